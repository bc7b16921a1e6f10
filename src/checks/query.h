#pragma once

#include "checks/check.h"

// For vkEndCommandBuffer.
bool check_queries_closed(Check *c, const CommandBuffer *buffer);
// For all command buffers of a submit, in order. The progress lock is held.
bool check_queries_at_submit(Check *c, CommandBuffer *const *buffers, uint32_t count);
// For vkCmdNextSubpass, vkCmdEndRenderPass and vkCmdEndRendering.
bool check_queries_leave_subpass(Check *c);
// For each secondary of vkCmdExecuteCommands. What it inherits is for the caller to check.
bool check_queries_executed(Check *c, const CommandBuffer *secondary);
