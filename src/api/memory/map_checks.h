#pragma once

#include "api/memory/memory.h"
#include "core/check.h"
#include "core/webgpu_limits.h"

Outcome check_map(Check *c, DeviceMemory *memory, VkDeviceSize offset, VkDeviceSize size);
Outcome check_unmap(Check *c, const DeviceMemory *memory);
// For a flush or an invalidation.
Outcome check_mapped_ranges(Check *c, uint32_t count, const VkMappedMemoryRange *ranges);

// WebGPU's further rules.
Outcome check_portable_map(Check *c, DeviceMemory *memory, ByteRange range);
