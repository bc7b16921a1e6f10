#include "api/memory/memory_bind.h"

#include "api/swapchain/swapchain.h"
#include "core/device.h"
#include "util/range.h"

static void memory_finish(Device *device, Object *object)
{
    DeviceMemory *memory = (DeviceMemory *)object;
    memory_refund(memory, device);
    if (device->checks_portability)
        placements_detach(memory);
}

OBJECT_CLASS(DeviceMemory, .finish = memory_finish);

static uint8_t marks_of(const DeviceMemory *memory, const Object *resource, ByteRange range)
{
    if (resource->kind != KIND_Buffer)
        return MARK_ANY;
    const Buffer *buffer = (const Buffer *)resource;
    ByteRange mapping = memory_mapping(memory);
    bool mapped =
        mapping.size && ranges_overlap(range.offset, range.size, mapping.offset, mapping.size);
    bool staging = buffer->usage == VK_BUFFER_USAGE_TRANSFER_SRC_BIT ||
                   buffer->usage == VK_BUFFER_USAGE_TRANSFER_DST_BIT ||
                   buffer->usage == BUFFER_USAGE_UNKNOWN;
    return MARK_ANY | MARK_BUFFER | (mapped ? 0 : MARK_NEVER_MAPPED) |
           (buffer->size % 4 ? MARK_ODD_SIZE : 0) | (staging ? 0 : MARK_NOT_STAGING);
}

// An image that shares Android's or QNX's buffers has no requirements until it is bound.
enum {
    HANDLE_TYPE_QNX_SCREEN_BUFFER = 0x4000,
    LATE_HANDLE_TYPES = VK_EXTERNAL_MEMORY_HANDLE_TYPE_ANDROID_HARDWARE_BUFFER_BIT_ANDROID |
                        HANDLE_TYPE_QNX_SCREEN_BUFFER,
};

// The size of an image that shares a Direct3D or Metal texture has no meaning.
enum {
    HANDLE_TYPE_METAL_TEXTURE = 0x20000,
    SIZELESS_HANDLE_TYPES = VK_EXTERNAL_MEMORY_HANDLE_TYPE_D3D11_TEXTURE_BIT |
                            VK_EXTERNAL_MEMORY_HANDLE_TYPE_D3D11_TEXTURE_KMT_BIT |
                            VK_EXTERNAL_MEMORY_HANDLE_TYPE_D3D12_RESOURCE_BIT |
                            HANDLE_TYPE_METAL_TEXTURE,
};

static void ask_buffer(const MemoryBind *bind, const Device *device, VkMemoryRequirements2 *answer)
{
    VkBufferMemoryRequirementsInfo2 info = {VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2,
                                            .buffer = (VkBuffer)object_handle(bind->resource)};
    const DeviceDispatch *next = &device->next;
    if (HAS(device, KHR_get_memory_requirements2) && next->GetBufferMemoryRequirements2)
        next->GetBufferMemoryRequirements2(device->handle, &info, answer);
    else if (next->GetBufferMemoryRequirements)
        next->GetBufferMemoryRequirements(device->handle, info.buffer, &answer->memoryRequirements);
}

static void ask_image(const MemoryBind *bind, const Device *device, VkMemoryRequirements2 *answer)
{
    const Image *image = (const Image *)bind->resource;
    if (image->external_types & LATE_HANDLE_TYPES ||
        image->flags & VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT)
        return;
    VkImagePlaneMemoryRequirementsInfo plane = {
        VK_STRUCTURE_TYPE_IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO, .planeAspect = bind->plane};
    VkImageMemoryRequirementsInfo2 info = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
                                           bind->plane ? &plane : NULL,
                                           (VkImage)object_handle(bind->resource)};
    const DeviceDispatch *next = &device->next;
    if (HAS(device, KHR_get_memory_requirements2) && next->GetImageMemoryRequirements2)
        next->GetImageMemoryRequirements2(device->handle, &info, answer);
    else if (next->GetImageMemoryRequirements && !bind->plane)
        next->GetImageMemoryRequirements(device->handle, info.image, &answer->memoryRequirements);
    if (image->external_types & SIZELESS_HANDLE_TYPES)
        answer->memoryRequirements.size = 0;
}

void memory_bind_ask_needs(MemoryBind *bind, Device *device)
{
    VkMemoryDedicatedRequirements dedicated = {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS};
    VkMemoryRequirements2 answer = {VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2,
                                    HAS(device, KHR_dedicated_allocation) ? &dedicated : NULL};
    if (bind->resource->kind == KIND_Buffer)
        ask_buffer(bind, device, &answer);
    else
        ask_image(bind, device, &answer);
    bind->needs = answer.memoryRequirements;
    // A plane cannot have dedicated memory.
    bind->needs_dedicated = dedicated.requiresDedicatedAllocation && !bind->plane;
}

static ImagePlane *plane_of(const MemoryBind *bind)
{
    return &((Image *)bind->resource)->planes[aspect_plane(bind->plane)];
}

bool memory_bind_is_first(const MemoryBind *bind)
{
    return bind->resource->unbound && !(bind->plane && plane_of(bind)->memory);
}

ByteRange memory_bind_range(const MemoryBind *bind)
{
    bool is_buffer = bind->resource->kind == KIND_Buffer;
    return (ByteRange){bind->offset,
                       is_buffer ? ((const Buffer *)bind->resource)->size : bind->needs.size};
}

// Where the resource's record keeps what the bind gives it.
typedef struct {
    Ref *memory;
    Placement *placement;
    VkDeviceSize *offset; // NULL for a plane
} Slots;

static Slots slots_of(const MemoryBind *bind)
{
    Object *resource = bind->resource;
    if (bind->plane)
        return (Slots){&plane_of(bind)->memory, &plane_of(bind)->placement, NULL};
    if (resource->kind == KIND_Buffer)
        return (Slots){&resource->backing, &((Buffer *)resource)->placement,
                       &((Buffer *)resource)->memory_offset};
    return (Slots){&resource->backing, &((Image *)resource)->placement,
                   &((Image *)resource)->memory_offset};
}

static bool lacks_a_plane(const Image *image)
{
    for (uint32_t i = 0; i < image->plane_count; i++) {
        if (!image->planes[i].memory)
            return true;
    }
    return false;
}

static void set_cause(Object *resource, Cause *cause)
{
    if (resource->cause)
        cause_release(resource->cause);
    resource->cause = cause ? cause_retain(cause) : NULL;
}

void memory_bind_apply(MemoryBind *bind, const Device *device)
{
    Object *resource = bind->resource;
    if (!resource)
        return;
    Slots slots = slots_of(bind);
    placement_remove(slots.placement);
    if (!memory_bind_is_first(bind)) {
        // Which of the two allocations it now relies on is not known.
        if (!bind->plane && !(resource->kind == KIND_Image && image_swapchain((Image *)resource)))
            resource->backing = NO_REF;
        return;
    }
    if (device->checks_portability && bind->memory && memory_bind_range(bind).size)
        placement_add(slots.placement, bind->memory, resource, memory_bind_range(bind),
                      marks_of(bind->memory, resource, memory_bind_range(bind)));
    *slots.memory = REF(bind->memory);
    if (slots.offset)
        *slots.offset = bind->offset;
    resource->unbound = bind->plane && bind->memory && lacks_a_plane((const Image *)resource);
    if (bind->swapchain)
        swapchain_bind_alias((const SwapchainKHR *)bind->swapchain, bind->swapchain_index,
                             (Image *)resource);
    if (!resource->unbound)
        set_cause(resource, NULL);
    bind->applied = true;
}

void memory_bind_fail(MemoryBind *bind, Cause *cause)
{
    if (bind->applied) {
        Slots slots = slots_of(bind);
        placement_remove(slots.placement);
        *slots.memory = NO_REF;
        bind->resource->unbound = true;
        bind->applied = false;
    }
    if (bind->resource && bind->resource->unbound)
        set_cause(bind->resource, cause);
}
