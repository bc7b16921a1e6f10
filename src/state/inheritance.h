#pragma once

#include "state/command_buffer.h"

// Records what a secondary that has just begun inherits. Returns false when memory runs out.
bool command_buffer_inherit(CommandBuffer *buffer, const VkCommandBufferBeginInfo *info);
