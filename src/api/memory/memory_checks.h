#pragma once

#include "api/memory/memory_bind.h"
#include "core/check.h"

bool check_allocation(Check *c, const VkMemoryAllocateInfo *info);

// These guard `info` too, and fill in the zeroed `bind` as far as they get.
bool check_buffer_bind(Check *c, const VkBindBufferMemoryInfo *info, MemoryBind *bind);
bool check_image_bind(Check *c, const VkBindImageMemoryInfo *info, MemoryBind *bind);
