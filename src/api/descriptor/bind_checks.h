// The commands that bind descriptor sets, and those that push descriptors and constants.
#pragma once

#include "api/descriptor/bindings.h"
#include "api/descriptor/bound_sets.h"
#include "core/check.h"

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
