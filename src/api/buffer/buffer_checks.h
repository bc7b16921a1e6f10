#pragma once

#include "api/buffer/buffer.h"
#include "core/check.h"
#include "core/webgpu_limits.h"

Outcome check_buffer(Check *c, const VkBufferCreateInfo *info);
// The safety rules alone, for a query about a buffer that is not created.
Outcome check_buffer_description(Check *c, const VkBufferCreateInfo *info);

Outcome check_buffer_view(Check *c, Buffer *buffer, const VkBufferViewCreateInfo *info);

Outcome check_buffer_address(Check *c, const VkBufferDeviceAddressInfo *info);
Outcome check_buffer_capture_address(Check *c, const VkBufferDeviceAddressInfo *info);

// WebGPU's further rules.
Outcome check_portable_buffer(Check *c, const VkBufferCreateInfo *info);
Outcome check_portable_buffer_view(Check *c, const Buffer *buffer);
Outcome check_portable_buffer_address(Check *c, const VkBufferDeviceAddressInfo *info);
