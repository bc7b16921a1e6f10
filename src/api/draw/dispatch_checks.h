// Dispatches.
#pragma once

#include "api/buffer/buffer.h"
#include "core/check.h"

// Each has a value for x, y and z.
Outcome check_dispatch(Check *c, const uint32_t *bases, const uint32_t *counts);
Outcome check_dispatch_indirect(Check *c, const Buffer *buffer, VkDeviceSize offset);
// Only the bound state: the layer does not know what lies at an address.
Outcome check_dispatch_from_address(Check *c);
