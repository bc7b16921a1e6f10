// What a device has switched on: its version, extensions and features, and how much of that the
// build knows.
#pragma once

#include "core/device.h"

// Returns whether the device uses a version or extension that the build's vk.xml lacks.
bool device_read_enabled(Device *device, const VkDeviceCreateInfo *info);

// The app has been given a command that the build does not know, whose calls go past the layer.
void device_note_unseen_command(Device *device, const char *name);

// What the driver offers. The list is the caller's to free, and is NULL on any failure.
VkExtensionProperties *device_offered_extensions(const Device *device, uint32_t *count);
