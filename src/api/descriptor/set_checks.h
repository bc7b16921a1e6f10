// Allocating descriptor sets, updating them, and resetting their pools.
#pragma once

#include "api/descriptor/descriptor_set.h"
#include "core/check.h"

Outcome check_descriptor_pool(Check *c, const VkDescriptorPoolCreateInfo *info);
Outcome check_allocate_sets(Check *c, const VkDescriptorSetAllocateInfo *info);
Outcome check_pool_reset(Check *c, DescriptorPool *pool);

// Each of these gives the set that is to change, if it can be found.
Outcome check_set_write(Check *c, const VkWriteDescriptorSet *write, DescriptorSet **set);
Outcome check_set_copy(Check *c, const VkCopyDescriptorSet *copy, DescriptorSet **set);

Outcome check_update_template(Check *c, const VkDescriptorUpdateTemplateCreateInfo *info);
Outcome check_template_update(Check *c, DescriptorSet *set, VkDescriptorUpdateTemplate handle,
                              const void *data);
