// How a command buffer passes from one recording to the next.
#pragma once

#include "core/command_buffer.h"

void command_buffer_init(CommandBuffer *commands, const CommandPool *pool,
                         VkCommandBufferLevel level);
void command_buffer_reset(CommandBuffer *commands);
void command_buffer_begin(CommandBuffer *commands, VkCommandBufferUsageFlags usage);
// Without an error it becomes executable.
void command_buffer_end(CommandBuffer *commands);
