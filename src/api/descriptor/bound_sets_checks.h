// The rules between a pipeline and the descriptor sets and push constants that are bound.
#pragma once

#include "api/descriptor/bindings.h"
#include "core/check.h"

Outcome check_changed_bindings(Check *c, BindPointState *state, const PipelineNeeds *needs);

// For each draw and dispatch. It also notes the descriptors that the command uses. `needs` is NULL
// where they are not known, as with shader objects.
ALWAYS_INLINE Outcome check_bindings(Check *c, BindPoint point, const PipelineNeeds *needs)
{
    BindPointState *state = &c->recorder->bindings->points[point];
    return LIKELY(state->checked == needs && !state->dirty)
               ? FINE
               : check_changed_bindings(c, state, needs);
}

// The same for a command that may run no shader, such as an indirect draw or one of no vertices.
// It is not held to the rules on accesses.
Outcome check_idle_bindings(Check *c, BindPoint point, const PipelineNeeds *needs);
