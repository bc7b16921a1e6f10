#include "api/memory/memory_checks.h"

#include "api/memory/option_checks.h"
#include "api/swapchain/swapchain.h"
#include "core/guard.h"

// An opaque resource must not make its allocation opaque, which would escape the budget.
GUARDED_BY_HAND(VkMemoryDedicatedAllocateInfo, image);
GUARDED_BY_HAND(VkMemoryDedicatedAllocateInfo, buffer);
GUARDED_BY_HAND(VkDedicatedAllocationMemoryAllocateInfoNV, image);
GUARDED_BY_HAND(VkDedicatedAllocationMemoryAllocateInfoNV, buffer);

// Like a guard, but it goes on wherever the call does.
static Outcome check_handle(Check *c, ObjectKind kind, uint64_t handle, Field field)
{
    return handle ? unless_refused(c, check_found(c, guard_record(c, kind, handle, field))) : FINE;
}

static Outcome check_dedication(Check *c, VkImage image, VkBuffer buffer)
{
    TRY(check_handle(c, KIND_Image, (uint64_t)image, FIELD("the dedicated image")));
    return check_handle(c, KIND_Buffer, (uint64_t)buffer, FIELD("the dedicated buffer"));
}

// The build has no types for other platforms' structs, such as that of an Android hardware buffer.
static bool imports_elsewhere(const VkMemoryAllocateInfo *info)
{
    FOR_EACH_LINK (link, info->pNext) {
        if (!structure_size(link->sType))
            return true;
    }
    return false;
}

Outcome check_allocation(Check *c, const VkMemoryAllocateInfo *info)
{
    const VkMemoryDedicatedAllocateInfo *core = CHAINED(info, VkMemoryDedicatedAllocateInfo);
    const VkDedicatedAllocationMemoryAllocateInfoNV *vendor =
        CHAINED(info, VkDedicatedAllocationMemoryAllocateInfoNV);
    if (core)
        TRY(check_dedication(c, core->image, core->buffer));
    if (vendor)
        TRY(check_dedication(c, vendor->image, vendor->buffer));

    const VkPhysicalDeviceMemoryProperties *memory = &c->device->memory;
    INSIST(c, MEMORY_ALLOCATION_TYPE, info->memoryTypeIndex < memory->memoryTypeCount,
           VUID("01714") "memoryTypeIndex (%u) is not below memoryTypeCount (%u)",
           info->memoryTypeIndex, memory->memoryTypeCount);
    REQUIRE(c, MEMORY_ALLOCATION_SIZE,
            info->allocationSize || memory_is_imported(info) || memory_is_exported(info) ||
                imports_elsewhere(info),
            VUID("07897") "allocationSize is 0");
    uint32_t heap = memory->memoryTypes[info->memoryTypeIndex].heapIndex;
    REQUIRE_ROOM(c, MEMORY_ALLOCATION_SIZE, VK_ERROR_OUT_OF_DEVICE_MEMORY,
                 info->allocationSize <= memory->memoryHeaps[heap].size,
                 VUID("01713") "allocationSize (%" PRIu64 ") is above the %" PRIu64
                               " bytes of heap %u",
                 info->allocationSize, memory->memoryHeaps[heap].size, heap);
    uint32_t most = c->device->limits.maxMemoryAllocationCount;
    REQUIRE_ROOM(
        c, MEMORY_ALLOCATION_COUNT, VK_ERROR_TOO_MANY_OBJECTS,
        device_object_count(c->device, KIND_DeviceMemory) < most,
        VUID("04101") "the device already has its maxMemoryAllocationCount of %u allocations",
        most);

    TRY(check_allocation_options(c, info));
    TRY_PORTABILITY(c, check_portable_allocation(c, info));
    return FINE;
}

GUARDED_BY_HAND(VkBindBufferMemoryInfo, buffer);
GUARDED_BY_HAND(VkBindBufferMemoryInfo, memory);
GUARDED_BY_HAND(VkBindImageMemoryInfo, image);
GUARDED_BY_HAND(VkBindImageMemoryInfo, memory);
GUARDED_BY_HAND(VkBindImageMemorySwapchainInfoKHR, swapchain);

// Finds the resource and what it is bound to. The second is guarded even if the first is opaque,
// since an invalid handle must not go to the driver with it.
static Object *guard_pair(Check *c, MemoryBind *bind, ObjectKind kind, uint64_t resource,
                          ObjectKind backing_kind, uint64_t backing)
{
    bind->resource = guard_record(c, kind, resource, FIELD(object_kinds[kind].noun));
    if (UNLIKELY(c->error))
        return NULL;
    Object *found = guard_record(c, backing_kind, backing,
                                 FIELD(backing_kind == KIND_DeviceMemory ? "memory" : "swapchain"));
    return bind->resource ? found : NULL;
}

static Outcome check_first_bind(Check *c, const MemoryBind *bind, bool sparse)
{
    const Object *resource = bind->resource;
    REQUIRE(c, MEMORY_BIND_ONCE, !sparse,
            VUID("01030 01045") "%s is sparse, and gets memory from vkQueueBindSparse",
            NAME(resource));
    if (LIKELY(memory_bind_is_first(bind)) || resource->duplicates)
        return FINE;
    REQUIRE(c, MEMORY_BIND_ONCE, !bind->plane, VUID("07460 04006") "%s of %s is already bound",
            ENUM_NAME(VkImageAspectFlagBits, bind->plane), NAME(resource));
    REQUIRE(c, MEMORY_BIND_ONCE, !resource->backing,
            VUID("07459 07460 04006") "%s is already bound to %s", NAME(resource),
            ref_name(c->device, resource->backing).text);
    REQUIRE(c, MEMORY_BIND_ONCE, false, VUID("07459 07460") "%s is already bound", NAME(resource));
    return FINE;
}

static Outcome check_dedicated_bind(Check *c, const MemoryBind *bind)
{
    const Object *resource = bind->resource;
    Ref owner = bind->memory->dedicated_to;
    if (!owner) {
        REQUIRE(c, MEMORY_BIND_DEDICATED, !bind->needs_dedicated,
                VUID("01444 01445") "%s requires a dedicated allocation, which %s is not",
                NAME(resource), NAME(bind->memory));
        return FINE;
    }
    bool may_alias = c->device->features.dedicatedAllocationImageAliasing &&
                     resource->kind == KIND_Image && ref_address(owner)->kind == KIND_Image;
    REQUIRE(c, MEMORY_BIND_DEDICATED, owner == object_ref(resource) || may_alias,
            VUID("01508 02628 10925 10926") "%s is dedicated to %s, not to %s", NAME(bind->memory),
            ref_name(c->device, owner).text, NAME(resource));
    REQUIRE(c, MEMORY_BIND_DEDICATED, bind->offset == 0,
            VUID("01508 02628") "memoryOffset (%" PRIu64 ") is not 0, and %s is dedicated",
            bind->offset, NAME(bind->memory));
    return FINE;
}

static Outcome check_fit(Check *c, MemoryBind *bind)
{
    const Object *resource = bind->resource;
    const DeviceMemory *memory = bind->memory;
    const VkMemoryRequirements *needs = &bind->needs;
    memory_bind_ask_needs(bind, c->device);
    // In tile memory a resource has another size and alignment than the driver has just named.
    const VkMemoryHeapFlags tile_memory = 0x8;
    if (UNLIKELY(c->device->memory.memoryHeaps[memory->heap].flags & tile_memory) &&
        HAS(c->device, QCOM_tile_memory_heap))
        check_doubt(c, DOUBT_MEMORY, UNCHECKED_NOT_FOLLOWED);
    TRY(check_dedicated_bind(c, bind));
    REQUIRE(c, MEMORY_BIND_TYPE,
            !needs->memoryTypeBits || needs->memoryTypeBits >> memory->type & 1,
            VUID("01035 01047 01615 01619") "%s has memory type %u, which is not among the "
                                            "memoryTypeBits (0x%x) of %s",
            NAME(memory), memory->type, needs->memoryTypeBits, NAME(resource));
    // Lavapipe reads and writes an image with instructions that need their alignment.
    REQUIRE_AS(
        c, refuse_if(resource->kind == KIND_Image), MEMORY_BIND_ALIGNMENT,
        is_aligned(bind->offset, needs->alignment),
        VUID("10739 10735 01616 01620 01036 01048") "memoryOffset (%" PRIu64
                                                    ") is not a multiple of the alignment (%" PRIu64
                                                    ") of %s",
        bind->offset, needs->alignment, NAME(resource));
    REQUIRE(c, MEMORY_BIND_RANGE, range_fits(bind->offset, MAX(needs->size, 1), memory->size),
            VUID("10741 10737 01617 01621 01037 01049 01031 01046") "the %" PRIu64
                                                                    " bytes that %s needs at "
                                                                    "offset %" PRIu64
                                                                    " do not fit in %s, which has "
                                                                    "%" PRIu64,
            needs->size, NAME(resource), bind->offset, NAME(memory), memory->size);
    TRY(check_memory_suits(c, resource, memory));
    TRY_PORTABILITY(c, check_portable_memory_bind(c, bind));
    return FINE;
}

Outcome check_buffer_bind(Check *c, const VkBindBufferMemoryInfo *info, MemoryBind *bind)
{
    bind->offset = info->memoryOffset;
    bind->memory = (DeviceMemory *)guard_pair(c, bind, KIND_Buffer, (uint64_t)info->buffer,
                                              KIND_DeviceMemory, (uint64_t)info->memory);
    TRY(check_found(c, bind->memory));
    TRY(guard_VkBindBufferMemoryInfo(c, info));
    TRY(check_first_bind(c, bind, buffer_is_sparse((const Buffer *)bind->resource)));
    if (UNLIKELY(info->pNext))
        TRY(check_buffer_bind_options(c, info));
    return check_fit(c, bind);
}

static Outcome check_swapchain_bind(Check *c, const VkBindImageMemoryInfo *info,
                                    const VkBindImageMemorySwapchainInfoKHR *source,
                                    MemoryBind *bind)
{
    bind->swapchain_index = source->imageIndex;
    bind->swapchain = guard_pair(c, bind, KIND_Image, (uint64_t)info->image, KIND_SwapchainKHR,
                                 (uint64_t)source->swapchain);
    TRY(unless_refused(c, check_found(c, bind->swapchain)));
    TRY(guard_not_invalid(c, KIND_DeviceMemory, (uint64_t)info->memory, FIELD("memory")));
    TRY(check_found(c, bind->swapchain));
    TRY(guard_VkBindImageMemoryInfo(c, info));
    uint32_t count = ((const SwapchainKHR *)bind->swapchain)->image_count;
    REQUIRE(c, MEMORY_BIND_RANGE, source->imageIndex < count,
            "imageIndex (%u) is outside %s, which has %u images", source->imageIndex,
            NAME(bind->swapchain), count);
    TRY(check_image_bind_options(c, (const Image *)bind->resource, info));
    return check_first_bind(c, bind, image_is_sparse((const Image *)bind->resource));
}

static Outcome check_plane(Check *c, const VkBindImageMemoryInfo *info, MemoryBind *bind)
{
    const Image *image = (const Image *)bind->resource;
    const VkBindImagePlaneMemoryInfo *plane = CHAINED(info, VkBindImagePlaneMemoryInfo);
    INSIST(c, MEMORY_BIND_ONCE, plane,
           VUID("07736 01608") "%s is disjoint, so each plane is bound with a "
                               "VkBindImagePlaneMemoryInfo",
           NAME(image));
    INSIST(c, MEMORY_BIND_ONCE, aspect_plane(plane->planeAspect) < image->plane_count,
           VUID("02283 02284") "planeAspect (%s) is not one of the %u planes of %s",
           ENUM_NAME(VkImageAspectFlagBits, plane->planeAspect), image->plane_count, NAME(image));
    bind->plane = plane->planeAspect;
    return FINE;
}

Outcome check_image_bind(Check *c, const VkBindImageMemoryInfo *info, MemoryBind *bind)
{
    const VkBindImageMemorySwapchainInfoKHR *source =
        CHAINED(info, VkBindImageMemorySwapchainInfoKHR);
    if (source)
        return check_swapchain_bind(c, info, source, bind);
    bind->offset = info->memoryOffset;
    bind->memory = (DeviceMemory *)guard_pair(c, bind, KIND_Image, (uint64_t)info->image,
                                              KIND_DeviceMemory, (uint64_t)info->memory);
    TRY(check_found(c, bind->memory));
    TRY(guard_VkBindImageMemoryInfo(c, info));
    if (is_disjoint_image(bind->resource))
        TRY(check_plane(c, info, bind));
    TRY(check_first_bind(c, bind, image_is_sparse((const Image *)bind->resource)));
    TRY(check_image_bind_options(c, (const Image *)bind->resource, info));
    return check_fit(c, bind);
}
