// The life cycle of command pools and buffers.
#pragma once

#include "core/check.h"

Outcome check_command_pool(Check *c, const VkCommandPoolCreateInfo *info);
// Why the recorder cannot take this command now. `situation` holds the bits that stand against it,
// and `queues` the capabilities of which it needs one.
Outcome check_command_fits(Check *c, uint32_t situation, VkQueueFlags queues);

Outcome check_not_pending(Check *c, Object *buffer_or_pool);
Outcome check_begin(Check *c, CommandBuffer *commands, const VkCommandBufferBeginInfo *info);
Outcome check_reset(Check *c, CommandBuffer *commands);
Outcome check_recording(Check *c, const CommandBuffer *commands);
Outcome check_end(Check *c, const CommandBuffer *commands);
