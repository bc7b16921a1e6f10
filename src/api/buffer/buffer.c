#include "api/buffer/buffer.h"

#include "core/device.h"
#include "registry/structures.h"
#include "util/range.h"

static void buffer_unlist(Object *object)
{
    placement_remove(&((Buffer *)object)->placement);
}

OBJECT_CLASS(Buffer, .unlist = buffer_unlist);
OBJECT_CLASS(BufferView);

// The usage of a chained VkBufferUsageFlags2CreateInfo, or NULL. The oldest headers lack the
// struct.
static const uint64_t *chained_usage(const void *chain)
{
    const struct {
        VkBaseInStructure link;
        uint64_t usage;
    } *wide = chain_find(chain, (VkStructureType)1000470006);
    return wide ? &wide->usage : NULL;
}

uint64_t buffer_usage(const Device *device, const VkBufferCreateInfo *info)
{
    const uint64_t *chained = chained_usage(info->pNext);
    if (chained)
        return *chained;
    bool may_be_replaced = device->may_meet_unreviewed && chain_has_unreviewed(info->pNext);
    return may_be_replaced ? BUFFER_USAGE_UNKNOWN : info->usage;
}

bool buffer_usage_is_chained(const VkBufferCreateInfo *info)
{
    return chained_usage(info->pNext) != NULL;
}

uint64_t buffer_view_usage(const Buffer *buffer, const VkBufferViewCreateInfo *info)
{
    const uint64_t *narrowed = chained_usage(info->pNext);
    return narrowed ? *narrowed : buffer->usage;
}

bool buffer_view_usage_is_chained(const VkBufferViewCreateInfo *info)
{
    return chained_usage(info->pNext) != NULL;
}

void buffer_init(Buffer *buffer, const Device *device, const VkBufferCreateInfo *info)
{
    const VkExternalMemoryBufferCreateInfo *external =
        CHAINED(info, VkExternalMemoryBufferCreateInfo);
    buffer->external_types = external ? external->handleTypes : 0;
    buffer->size = info->size;
    buffer->usage = buffer_usage(device, info);
    buffer->flags = info->flags;
    buffer->concurrent = info->sharingMode == VK_SHARING_MODE_CONCURRENT;
    buffer->base.unbound = !buffer_is_sparse(buffer);
}

void buffer_view_init(BufferView *view, Device *device, const Buffer *buffer,
                      const VkBufferViewCreateInfo *info)
{
    view->base.backing = REF(buffer);
    view->offset = info->offset;
    view->range = resolve_range(info->offset, info->range, buffer->size).size;
    view->usage = buffer_view_usage(buffer, info);
    view->format = info->format;
    view->format_features = device_format_features(device, info->format).buffer;
}

bool buffer_is_mapped(const Buffer *buffer)
{
    const DeviceMemory *memory = DEREF(DeviceMemory, buffer->base.backing);
    ByteRange mapping = memory ? memory_mapping(memory) : (ByteRange){0};
    return mapping.size &&
           ranges_overlap(buffer->memory_offset, buffer->size, mapping.offset, mapping.size);
}
