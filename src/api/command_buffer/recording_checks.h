// The life cycle of command pools and command buffers.
#pragma once

#include "core/check.h"

Outcome check_command_pool(Check *c, const VkCommandPoolCreateInfo *info);
Outcome check_recorded_devices(Check *c, uint32_t mask);
Outcome check_not_pending(Check *c, Object *commands_or_pool);
Outcome check_begin(Check *c, CommandBuffer *commands, const VkCommandBufferBeginInfo *info);
Outcome check_reset(Check *c, CommandBuffer *commands);
Outcome check_end(Check *c, const CommandBuffer *commands);
