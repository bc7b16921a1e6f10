// Whether a command buffer can take a command now.
#pragma once

#include "core/check.h"

Outcome check_recording(Check *c, const CommandBuffer *commands);
// Why the recorder cannot take this command now. `situation` holds the bits that stand against it,
// and `queues` the capabilities of which it needs one.
Outcome check_command_fits(Check *c, uint32_t situation, VkQueueFlags queues);
