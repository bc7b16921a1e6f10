// The life cycle of command pools and buffers.
#pragma once

#include "core/check.h"

bool check_command_pool(Check *c, const VkCommandPoolCreateInfo *info);
// Why the recorder cannot take this command now. `situation` holds the bits that stand against it,
// and `queues` the capabilities of which it needs one.
bool check_command_fits(Check *c, uint32_t situation, VkQueueFlags queues);

bool check_not_pending(Check *c, Object *buffer_or_pool);
bool check_begin(Check *c, CommandBuffer *buffer, const VkCommandBufferBeginInfo *info);
bool check_reset(Check *c, CommandBuffer *buffer);
bool check_recording(Check *c, const CommandBuffer *buffer);
bool check_end(Check *c, const CommandBuffer *buffer);
