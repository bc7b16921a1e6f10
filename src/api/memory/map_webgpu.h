#pragma once

#include "api/memory/memory.h"
#include "core/webgpu_limits.h"

Outcome check_portable_map(Check *c, DeviceMemory *memory, ByteRange range);
