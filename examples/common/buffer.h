// A named buffer with memory of its own, mapped for as long as it lives.
#pragma once

#include "common/gpu.h"

typedef struct {
    VkBuffer handle;
    VkDeviceMemory memory;
    void *bytes;
} Buffer;

// Call buffer_destroy whatever the result.
VkResult buffer_create(const Gpu *gpu, Buffer *buffer, const char *name, VkDeviceSize size,
                       VkBufferUsageFlags usage);
void buffer_destroy(const Gpu *gpu, Buffer *buffer);
