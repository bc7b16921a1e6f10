// Allocations.
#pragma once

#include "core/device.h"

typedef struct Occupancy Occupancy;
typedef struct Placement Placement;

typedef struct {
    VkDeviceSize offset;
    VkDeviceSize size;
} ByteRange;

typedef struct {
    Object base;
    VkDeviceSize size;
    // Atomic, since a submit on another thread may read them. The size is 0 unless it is mapped.
    _Atomic VkDeviceSize mapped_offset, mapped_size;
    Ref dedicated_to;     // a buffer or an image, or NO_REF
    VkDeviceSize charged; // against the budget of its heap
    // These five are only kept while portability is checked: see api/memory/placement.h.
    Placement *placements;
    Placement *unsorted;
    _Atomic(Occupancy *) occupancy; // NULL unless the map is complete
    Occupancy *occupancy_block;     // outlasts the map's use, since a reader may still be in it
    uint32_t binds;
    VkMemoryPropertyFlags properties;
    uint32_t type;
    uint32_t heap;
    VkMemoryAllocateFlags flags;
    uint32_t instances; // the mask of the devices that have one; 0 if all share one
    VkExternalMemoryHandleTypeFlags exported_as;
    VkExternalMemoryHandleTypeFlags imported_as; // 0 as well for another platform's handle
} DeviceMemory;

// The size of an import or export that leaves it to the driver.
#define MEMORY_SIZE_UNKNOWN VK_WHOLE_SIZE

// What an allocation is for, by either of the two structs that can say so.
typedef struct {
    ObjectKind kind;
    uint64_t handle; // 0 unless the allocation is dedicated
} Dedication;

Dedication memory_dedication(const VkMemoryAllocateInfo *info);
bool memory_is_imported(const VkMemoryAllocateInfo *info);
bool memory_is_exported(const VkMemoryAllocateInfo *info);

void memory_init(DeviceMemory *memory, Device *device, const VkMemoryAllocateInfo *info);

// Gives its share of the budget back.
void memory_refund(DeviceMemory *memory, Device *device);

static inline ByteRange memory_mapping(const DeviceMemory *memory)
{
    return (ByteRange){atomic_load_explicit(&memory->mapped_offset, memory_order_relaxed),
                       atomic_load_explicit(&memory->mapped_size, memory_order_relaxed)};
}

static inline void memory_set_mapping(DeviceMemory *memory, Device *device, ByteRange range)
{
    atomic_store_explicit(&memory->mapped_offset, range.offset, memory_order_relaxed);
    atomic_store_explicit(&memory->mapped_size, range.size, memory_order_relaxed);
    if (object_reach(&memory->base))
        device->changes.mappings++;
}

// Gives VK_WHOLE_SIZE its meaning: the rest of `total`, which is nothing past its end.
static inline ByteRange resolve_range(VkDeviceSize offset, VkDeviceSize size, VkDeviceSize total)
{
    return (ByteRange){offset, size == VK_WHOLE_SIZE ? total - MIN(offset, total) : size};
}
