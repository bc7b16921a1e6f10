#pragma once

#include "checks/portability/portable.h"
#include "state/memory_bind.h"

bool check_portable_allocation(Check *c, const VkMemoryAllocateInfo *info);
bool check_portable_memory_bind(Check *c, const MemoryBind *bind);
