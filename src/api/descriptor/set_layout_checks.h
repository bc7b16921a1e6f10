#pragma once

#include "core/check.h"

Outcome check_set_layout(Check *c, const VkDescriptorSetLayoutCreateInfo *info);

static inline bool device_can_push_descriptors(const Device *device)
{
    return device->enabled[EXTENSION_KHR_push_descriptor] || device->features.pushDescriptor;
}
