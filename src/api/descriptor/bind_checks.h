// The commands that bind descriptor sets, and those that push descriptors and constants.
#pragma once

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
