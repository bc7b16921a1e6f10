// Allocating descriptor sets, updating them, and resetting their pools.
#pragma once

#include "api/descriptor/descriptor_set.h"
#include "core/check.h"

bool check_allocate_sets(Check *c, const VkDescriptorSetAllocateInfo *info);
bool check_pool_reset(Check *c, DescriptorPool *pool);

// Each of these gives the set that is to change, if it can be found.
bool check_set_write(Check *c, const VkWriteDescriptorSet *write, DescriptorSet **set);
bool check_set_copy(Check *c, const VkCopyDescriptorSet *copy, DescriptorSet **set);

bool check_update_template(Check *c, const VkDescriptorUpdateTemplateCreateInfo *info);
bool check_template_update(Check *c, DescriptorSet *set, VkDescriptorUpdateTemplate handle,
                           const void *data);
