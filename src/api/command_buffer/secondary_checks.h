// Secondary command buffers.
#pragma once

#include "core/check.h"

// For vkBeginCommandBuffer on a secondary. Nothing behind pInheritanceInfo has been guarded.
Outcome check_inheritance(Check *c, const CommandBuffer *commands,
                          const VkCommandBufferBeginInfo *info);

// For vkCmdExecuteCommands: the buffer that records it, then these two for each secondary.
Outcome check_execute_commands(Check *c);
Outcome check_executable(Check *c, const CommandBuffer *secondary, uint32_t index);
Outcome check_secondary(Check *c, CommandBuffer *secondary);
