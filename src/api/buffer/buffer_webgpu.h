#pragma once

#include "api/buffer/buffer.h"
#include "core/webgpu_limits.h"

Outcome check_portable_buffer(Check *c, const VkBufferCreateInfo *info);
Outcome check_portable_buffer_view(Check *c, const Buffer *buffer);
Outcome check_portable_buffer_address(Check *c, const VkBufferDeviceAddressInfo *info);
