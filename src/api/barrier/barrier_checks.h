// The barriers of vkCmdPipelineBarrier, vkCmdSetEvent2 and vkCmdWaitEvents, one by one.
#pragma once

#include "api/barrier/barrier.h"
#include "api/image/image.h"
#include "core/check.h"

// VK_DEPENDENCY_QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES_BIT_KHR and
// VK_DEPENDENCY_ASYMMETRIC_EVENT_BIT_KHR, which older headers lack.
enum {
    DEPENDENCY_USES_ALL_STAGES = 0x20,
    DEPENDENCY_ASYMMETRIC_EVENT = 0x40,
};

Outcome check_barriers(Check *c, const Barriers *barriers);
// What vkTransitionImageLayout has in common with an image barrier.
Outcome check_host_transition(Check *c, const Image *image, const VkImageSubresourceRange *range,
                              VkImageLayout from, VkImageLayout to);
// For a command of the second form.
Outcome check_synchronization2(Check *c);
