#pragma once

#include "api/memory/memory.h"
#include "core/check.h"

bool check_map(Check *c, DeviceMemory *memory, VkDeviceSize offset, VkDeviceSize size);
bool check_unmap(Check *c, const DeviceMemory *memory);
// For a flush or an invalidation.
bool check_mapped_ranges(Check *c, uint32_t count, const VkMappedMemoryRange *ranges);
