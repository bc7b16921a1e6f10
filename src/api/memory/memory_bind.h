// One bind of a buffer, an image or a plane to memory.
#pragma once

#include "api/buffer/buffer.h"
#include "api/image/image.h"

// A check fills it in as far as it gets.
typedef struct {
    Object *resource;        // NULL unless its record is sound
    DeviceMemory *memory;    // NULL for a swapchain's image, and where the layer cannot tell
    const Object *swapchain; // in place of memory
    uint32_t swapchain_index;
    VkImageAspectFlagBits plane; // of a disjoint image; else 0
    VkDeviceSize offset;
    VkMemoryRequirements needs; // zero if the driver cannot be asked
    bool needs_dedicated;
    bool applied;
} MemoryBind;

// Asks the driver for `needs` and `needs_dedicated`.
void memory_bind_ask_needs(MemoryBind *bind, Device *device);

// Whether what it binds is still without memory.
bool memory_bind_is_first(const MemoryBind *bind);
// The bytes of the allocation that the resource takes.
ByteRange memory_bind_range(const MemoryBind *bind);

// Records it ahead of the driver, so that the rest of a batch is judged with it in place.
void memory_bind_apply(MemoryBind *bind, const Device *device);
// Takes it back, if it was applied. A resource without memory keeps `cause`, which may be NULL.
void memory_bind_fail(MemoryBind *bind, Cause *cause);

static inline bool is_disjoint_image(const Object *resource)
{
    return resource && resource->kind == KIND_Image && ((const Image *)resource)->planes;
}
