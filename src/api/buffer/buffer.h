// Buffers and buffer views. A buffer's backing is its memory, and a view's is its buffer.
#pragma once

#include "api/memory/placement.h"

typedef struct {
    Object base;
    VkDeviceSize size;
    // From VkBufferUsageFlags2CreateInfo, if that was chained. All bits are set if a struct that is
    // newer than the build may have replaced it.
    uint64_t usage;
    VkDeviceSize memory_offset;
    VkBufferCreateFlags flags;
    bool concurrent; // its sharing mode
    VkExternalMemoryHandleTypeFlags external_types;
    Placement placement; // only while portability is checked
} Buffer;

typedef struct {
    Object base;
    VkDeviceSize offset;
    VkDeviceSize range; // never VK_WHOLE_SIZE
    uint64_t usage;     // the buffer's, unless the view narrows it
    VkFormatFeatureFlags2 format_features;
    VkFormat format;
} BufferView;

#define BUFFER_USAGE_UNKNOWN UINT64_MAX

// The usage that counts, as Buffer.usage holds it.
uint64_t buffer_usage(const Device *device, const VkBufferCreateInfo *info);
bool buffer_usage_is_chained(const VkBufferCreateInfo *info);

// The usage of the view's own VkBufferUsageFlags2CreateInfo, or else the buffer's.
uint64_t buffer_view_usage(const Buffer *buffer, const VkBufferViewCreateInfo *info);
bool buffer_view_usage_is_chained(const VkBufferViewCreateInfo *info);

void buffer_init(Buffer *buffer, const Device *device, const VkBufferCreateInfo *info);
void buffer_view_init(BufferView *view, Device *device, const Buffer *buffer,
                      const VkBufferViewCreateInfo *info);

static inline bool buffer_is_sparse(const Buffer *buffer)
{
    return buffer->flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT;
}

static inline bool buffer_may_be_storage(const Buffer *buffer)
{
    return buffer->usage &
           (VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT);
}

// Whether any of its bytes lie in a mapped range.
bool buffer_is_mapped(const Buffer *buffer);
