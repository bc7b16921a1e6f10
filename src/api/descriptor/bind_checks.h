// The commands that bind descriptor sets, and those that push descriptors and constants.
#pragma once

#include "api/descriptor/bindings.h"
#include "api/descriptor/bound_sets.h"
#include "core/check.h"

// `points` has a bit for each BindPoint. VK_SHADER_STAGE_ALL names them all, and is let through.
ALWAYS_INLINE Outcome check_bind_points(Check *c, uint32_t points)
{
    _Static_assert(1 << BIND_POINT_GRAPHICS == VK_QUEUE_GRAPHICS_BIT &&
                       1 << BIND_POINT_COMPUTE == VK_QUEUE_COMPUTE_BIT,
                   "the bits agree");
    VkQueueFlags missing = points & 1U << BIND_POINT_OTHER ? 0 : points & ~c->recorder->queue_flags;
    REQUIRE(
        c, ENCODER_OPTIONS, !missing,
        VUID(
            "00361 00363 00366 09467 09468") "its bind point needs %s, which queue family %u lacks",
        ENUM_NAME(VkQueueFlagBits, missing), c->recorder->queue_family);
    return FINE;
}

Outcome check_bind_sets(Check *c, const PipelineLayout *layout, const SetBind *bind,
                        FoundSets *found);
// That descriptors can be pushed to this set of the layout.
Outcome check_pushed_set(Check *c, const PipelineLayout *layout, uint32_t set);
Outcome check_push_writes(Check *c, const PipelineLayout *layout, uint32_t set, uint32_t count,
                          const VkWriteDescriptorSet *writes);
Outcome check_push_template(Check *c, const PipelineLayout *layout, uint32_t set,
                            const DescriptorUpdateTemplate *update, const void *data);
Outcome check_push_constants(Check *c, const PipelineLayout *layout, VkShaderStageFlags stages,
                             uint32_t offset, uint32_t size);

// WebGPU's further rules for binds and pushes, and for what is bound at a draw or a submit.
Outcome check_portable_bind(Check *c, const SetBind *bind, const FoundSets *found);
Outcome check_portable_dynamic_offset(Check *c, bool uniform, uint32_t offset);
Outcome check_portable_push(Check *c, uint32_t offset, uint32_t size);

Outcome check_portable_block_size(Check *c, const Descriptor *descriptor, const DescriptorUse *use);
Outcome check_portable_pushed_words(Check *c, const ShaderPushWords *needed,
                                    const ShaderPushWords *pushed);
// `changed` has a bit for each set that has not been checked against `needs`.
Outcome check_portable_bound_sets(Check *c, const BindPointState *state, const PipelineNeeds *needs,
                                  uint32_t changed);
