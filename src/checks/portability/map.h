#pragma once

#include "checks/portability/portable.h"
#include "state/memory.h"

bool check_portable_map(Check *c, DeviceMemory *memory, ByteRange range);
