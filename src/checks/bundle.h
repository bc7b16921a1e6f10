// Secondary command buffers, and how render passes meet the ends of a command buffer.
#pragma once

#include "checks/check.h"

// For vkBeginCommandBuffer on a secondary. Nothing behind pInheritanceInfo has been guarded.
bool check_inheritance(Check *c, const CommandBuffer *buffer, const VkCommandBufferBeginInfo *info);
// For vkEndCommandBuffer.
bool check_pass_closed(Check *c, const CommandBuffer *buffer);
// For one batch of a submit. None of the buffers is blind.
bool check_suspension(Check *c, CommandBuffer *const *buffers, uint32_t count);
