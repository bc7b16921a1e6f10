// Calls on a device, queue or command buffer that the layer has no record of. Such a handle may
// point to freed memory, so it is never simply read.
#pragma once

#include "core/device.h"

// Each gives the device to report on, or NULL.
Device *device_of_unknown_queue(VkQueue handle);
Device *device_of_stale_commands(VkCommandBuffer handle);

// Reports the call to any instance that is left, or else on stderr. Returns the error's cause.
Cause *refuse_without_device(CommandId command, const char *name, const void *handle);
