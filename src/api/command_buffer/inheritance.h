// What a secondary takes from the primary that executes it, and what it leaves behind there.
#pragma once

#include "core/command_buffer.h"

// Records what a secondary that has just begun inherits. Returns false when memory runs out.
bool command_buffer_inherit(CommandBuffer *commands, const VkCommandBufferBeginInfo *info);
// Adds a secondary's render pass work to the buffer that executes it.
void pass_add_secondary(CommandBuffer *commands, const CommandBuffer *secondary);
