#pragma once

#include "api/memory/memory_bind.h"
#include "core/webgpu_limits.h"

Outcome check_portable_allocation(Check *c, const VkMemoryAllocateInfo *info);
Outcome check_portable_memory_bind(Check *c, const MemoryBind *bind);
