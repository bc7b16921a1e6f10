// The beginning and the end of a device's record, and of all that hangs on it.
#pragma once

#include "core/device.h"

// Reads the physical device and `info`, before the driver sees it. NULL when memory runs out.
Device *device_create(Instance *instance, VkPhysicalDevice physical,
                      const VkDeviceCreateInfo *info);
void device_destroy(Device *device);
