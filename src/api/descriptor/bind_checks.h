// The commands that bind descriptor sets, and those that push descriptors and constants.
#pragma once

#include "api/descriptor/bound_sets.h"
#include "core/check.h"

bool check_bind_sets(Check *c, const PipelineLayout *layout, const SetBind *bind, FoundSets *found);
// That descriptors can be pushed to this set of the layout.
bool check_pushed_set(Check *c, const PipelineLayout *layout, uint32_t set);
bool check_push_writes(Check *c, const PipelineLayout *layout, uint32_t set, uint32_t count,
                       const VkWriteDescriptorSet *writes);
bool check_push_template(Check *c, const PipelineLayout *layout, uint32_t set,
                         const DescriptorUpdateTemplate *update, const void *data);
bool check_push_constants(Check *c, const PipelineLayout *layout, VkShaderStageFlags stages,
                          uint32_t offset, uint32_t size);
