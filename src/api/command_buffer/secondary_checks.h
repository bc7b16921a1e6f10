// Secondary command buffers, and how render passes meet the ends of a command buffer.
#pragma once

#include "core/check.h"

// For vkBeginCommandBuffer on a secondary. Nothing behind pInheritanceInfo has been guarded.
Outcome check_inheritance(Check *c, const CommandBuffer *buffer,
                          const VkCommandBufferBeginInfo *info);

// For vkCmdExecuteCommands: the buffer that records it, then these two for each secondary.
Outcome check_execute_commands(Check *c);
Outcome check_executable(Check *c, const CommandBuffer *secondary, uint32_t index);
Outcome check_secondary(Check *c, CommandBuffer *secondary);

// For the start of a pass, or a secondary that has work: it resumes exactly if one is suspended.
Outcome check_resumption(Check *c, bool resumes);
// For vkEndCommandBuffer.
Outcome check_pass_closed(Check *c, const CommandBuffer *buffer);
// For one batch of a submit. The passes of all its buffers are known.
Outcome check_suspension(Check *c, CommandBuffer *const *buffers, uint32_t count);
