// The rules between a pipeline and the descriptor sets and push constants that are bound.
#pragma once

#include "api/descriptor/bindings.h"
#include "api/descriptor/descriptor_set.h"
#include "api/descriptor/set_accesses.h"
#include "core/check.h"

Outcome check_changed_bindings(Check *c, const BindPointState *state, const PipelineNeeds *needs,
                               bool runs);

// For each draw and dispatch. `needs` is NULL where they are not known, as with shader objects. A
// command that may run no shader, such as an indirect draw, is not held to the rules on accesses.
ALWAYS_INLINE Outcome check_bindings(Check *c, BindPoint point, const PipelineNeeds *needs,
                                     bool runs)
{
    const BindPointState *state = &c->recorder->bindings->points[point];
    bool unchanged = (runs ? state->checked : state->latest) == needs && !state->dirty;
    return LIKELY(unchanged) || !needs ? FINE : check_changed_bindings(c, state, needs, runs);
}

// The first descriptor of the set's large arrays that `needs` cannot use, if any. Those that may be
// updated after a bind count only if `updatable`.
DescriptorFault find_array_fault(const Device *device, const DescriptorSet *set,
                                 const SetNeeds *needs, bool updatable, DescriptorAccess *place);
