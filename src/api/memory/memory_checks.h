#pragma once

#include "api/memory/memory_bind.h"
#include "core/check.h"
#include "core/webgpu_limits.h"

Outcome check_allocation(Check *c, const VkMemoryAllocateInfo *info);

// These guard `info` too, and fill in the zeroed `bind` as far as they get.
Outcome check_buffer_bind(Check *c, const VkBindBufferMemoryInfo *info, MemoryBind *bind);
Outcome check_image_bind(Check *c, const VkBindImageMemoryInfo *info, MemoryBind *bind);

// WebGPU's further rules.
Outcome check_portable_allocation(Check *c, const VkMemoryAllocateInfo *info);
Outcome check_portable_memory_bind(Check *c, const MemoryBind *bind);
