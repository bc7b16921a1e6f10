// The resources that every invocation of a stage reads or writes through the bound sets.
#pragma once

#include "api/descriptor/bound_sets.h"
#include "api/descriptor/set_accesses.h"
#include "api/draw/draw_state.h"
#include "core/check.h"

typedef struct {
    const Object *resource; // a Buffer, a BufferView or an ImageView
    const DescriptorUse *use;
    uint32_t set;
} CertainAccess;

// Runs `check` on each such access that the point's pipeline makes to these sets.
ALWAYS_INLINE Outcome check_certain_accesses(Check *c, BindPoint point, uint32_t sets,
                                             Outcome (*check)(Check *, const CertainAccess *))
{
    const PipelineNeeds *needs = c->recorder->draw->pipelines[point].needs;
    const BindPointState *state = &c->recorder->bindings->points[point];
    FOR_EACH_BIT (number, needs ? sets & needs->used_sets & state->bound : 0) {
        const SetNeeds *wanted = needs->sets[number];
        Descriptors descriptors;
        if (!bindings_descriptors(state, needs, (uint32_t)number, &descriptors))
            continue;
        for (const DescriptorUse *use = wanted->uses; use < wanted->uses + wanted->count; use++) {
            const LayoutBinding *binding = use->binding;
            if (!use->unconditional ||
                !(use->access & (SHADER_ACCESS_READ | SHADER_ACCESS_WRITE)) ||
                binding_is_partial(binding) || binding_is_updatable(binding) ||
                use->first >= descriptors_in(&descriptors, binding))
                continue;
            CertainAccess access = {
                ref_get(descriptors.items[binding->first + use->first].resource), use,
                (uint32_t)number};
            if (access.resource && access.resource->soundness == OBJECT_SOUND)
                WITHIN(c, check(c, &access), "set %u, %s", access.set,
                       ELEMENT_NAME(binding, use->first));
        }
    }
    return FINE;
}
