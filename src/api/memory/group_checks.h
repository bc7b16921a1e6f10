// Memory in a group of several physical devices, where a heap may have an instance on each.
#pragma once

#include "api/image/image.h"
#include "core/check.h"

Outcome check_single_instance(Check *c, const DeviceMemory *memory);
// `memory` may be NULL, and the index need not exist.
Outcome check_has_instance(Check *c, const DeviceMemory *memory, uint32_t device_index);
// There must be a rectangle for each pair of devices.
Outcome check_split_regions(Check *c, const Image *image, const VkRect2D *regions);
Outcome check_group_addresses(Check *c);
