// What buffers, images, samplers and swapchains ask of the device's queue families.
#pragma once

#include "core/check.h"

Outcome check_concurrent_families(Check *c, uint32_t count, const uint32_t *families);

// The list is ignored, and may be junk, unless the mode is concurrent.
static inline Outcome check_sharing(Check *c, VkSharingMode mode, uint32_t count,
                                    const uint32_t *families)
{
    return mode == VK_SHARING_MODE_CONCURRENT ? check_concurrent_families(c, count, families)
                                              : FINE;
}

#define QUEUES_WITH_SHADERS (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT)
// Whatever a family can do beyond the core, such as video, may use a view.
#define QUEUES_WITH_VIEWS \
    (~(VkQueueFlags)(VK_QUEUE_TRANSFER_BIT | VK_QUEUE_SPARSE_BINDING_BIT | VK_QUEUE_PROTECTED_BIT))
#define QUEUES_WITH_RESOURCES (~(VkQueueFlags)VK_QUEUE_PROTECTED_BIT)

// That some family has one of the capabilities, and so a use for the new object.
Outcome check_some_family_has(Check *c, VkQueueFlags capabilities);
