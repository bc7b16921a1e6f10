#include "api/memory/sparse_checks.h"

#include "api/memory/group_checks.h"
#include "api/memory/option_checks.h"

enum {
    MAX_SPARSE_ASPECTS = 8 // three planes, or depth and stencil, and metadata
};

// What the driver says of a sparse resource. All that it does not say is 0.
typedef struct {
    const Object *resource;
    uint32_t memory_device;     // the index of the device whose memory it gets
    VkMemoryRequirements needs; // the alignment is the size of a block
    uint32_t aspect_count;
    VkSparseImageMemoryRequirements aspects[MAX_SPARSE_ASPECTS];
} Target;

static Outcome find_target(Check *c, const VkBindSparseInfo *batch, Object *resource,
                           Target *target)
{
    const Image *image = resource->kind == KIND_Image ? (const Image *)resource : NULL;
    INSIST(c, MEMORY_SPARSE_RANGE,
           image ? image_is_sparse(image) : buffer_is_sparse((const Buffer *)resource),
           "%s was not created for sparse binding", NAME(resource));
    MemoryBind bind = {resource};
    if (!is_disjoint_image(resource))
        memory_bind_ask_needs(&bind, c->device);
    const VkDeviceGroupBindSparseInfo *group = CHAINED(batch, VkDeviceGroupBindSparseInfo);
    *target = (Target){resource, group ? group->memoryDeviceIndex : 0, bind.needs};
    PFN_vkGetImageSparseMemoryRequirements ask = c->device->next.GetImageSparseMemoryRequirements;
    if (image && image->flags & VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT && ask) {
        target->aspect_count = MAX_SPARSE_ASPECTS;
        ask(c->device->handle, (VkImage)object_handle(resource), &target->aspect_count,
            target->aspects);
    }
    return FINE;
}

static Outcome check_memory(Check *c, const Target *target, VkDeviceMemory handle,
                            VkDeviceSize offset, VkDeviceSize size)
{
    const DeviceMemory *memory = FIND(c->device, DeviceMemory, handle);
    const VkMemoryRequirements *needs = &target->needs;
    if (!memory)
        return FINE;
    REQUIRE(c, MEMORY_SPARSE_RANGE, range_fits(offset, MAX(size, 1), memory->size),
            VUID("01102 01101 01105") "%" PRIu64 " bytes at memoryOffset %" PRIu64
                                      " do not fit in %s, which has %" PRIu64,
            size, offset, NAME(memory), memory->size);
    REQUIRE(c, MEMORY_SPARSE_BLOCKS,
            !(memory->properties & VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT),
            VUID("01097") "%s is lazily allocated", NAME(memory));
    REQUIRE(c, MEMORY_SPARSE_BLOCKS,
            !needs->memoryTypeBits || needs->memoryTypeBits >> memory->type & 1,
            VUID("01096 01105") "%s has memory type %u, which is not among the resource's "
                                "memoryTypeBits (0x%x)",
            NAME(memory), memory->type, needs->memoryTypeBits);
    REQUIRE(c, MEMORY_SPARSE_BLOCKS, is_aligned(offset, needs->alignment),
            VUID("01096 01105") "memoryOffset (%" PRIu64
                                ") is not a multiple of the block size (%" PRIu64 ")",
            offset, needs->alignment);
    TRY(check_has_instance(c, memory, target->memory_device));
    return check_memory_suits(c, target->resource, memory);
}

// A mip tail's offset is the driver's to choose, and may lie far beyond the image's size.
static bool is_in_mip_tail(const Target *target, const VkSparseMemoryBind *bind,
                           VkImageAspectFlags aspects)
{
    for (uint32_t i = 0; i < target->aspect_count; i++) {
        const VkSparseImageMemoryRequirements *aspect = &target->aspects[i];
        bool is_single = aspect->formatProperties.flags & VK_SPARSE_IMAGE_FORMAT_SINGLE_MIPTAIL_BIT;
        uint32_t further = is_single ? 0 : ((const Image *)target->resource)->layers - 1;
        uint64_t span = saturating_add(saturating_multiply(further, aspect->imageMipTailStride),
                                       aspect->imageMipTailSize);
        if (aspect->formatProperties.aspectMask & aspects &&
            bind->resourceOffset >= aspect->imageMipTailOffset &&
            range_fits(bind->resourceOffset - aspect->imageMipTailOffset, bind->size, span))
            return true;
    }
    return false;
}

static Outcome check_opaque_bind(Check *c, const Target *target, const VkSparseMemoryBind *bind)
{
    const VkMemoryRequirements *needs = &target->needs;
    bool is_buffer = target->resource->kind == KIND_Buffer;
    bool in_tail = is_in_mip_tail(target, bind, ~0U);
    REQUIRE(c, MEMORY_SPARSE_RANGE,
            !needs->size || in_tail ||
                range_fits(bind->resourceOffset, MAX(bind->size, 1), needs->size),
            VUID("01100 01099") "%" PRIu64 " bytes at resourceOffset %" PRIu64
                                " do not fit in the resource, which has %" PRIu64,
            bind->size, bind->resourceOffset, needs->size);
    REQUIRE(c, MEMORY_SPARSE_BLOCKS, bind->size, VUID("01098") "size is 0");
    REQUIRE(c, MEMORY_SPARSE_BLOCKS, is_aligned(bind->resourceOffset, needs->alignment),
            "%sresourceOffset (%" PRIu64 ") is not a multiple of the block size (%" PRIu64 ")",
            is_buffer ? VUID("09491") : VUID("09492"), bind->resourceOffset, needs->alignment);
    REQUIRE(c, MEMORY_SPARSE_BLOCKS, !is_buffer || is_aligned(bind->size, needs->alignment),
            VUID("09491") "size (%" PRIu64 ") is not a multiple of the block size (%" PRIu64 ")",
            bind->size, needs->alignment);
    REQUIRE(c, MEMORY_SPARSE_BLOCKS,
            !(bind->flags & VK_SPARSE_MEMORY_BIND_METADATA_BIT) || !target->aspect_count ||
                is_in_mip_tail(target, bind, VK_IMAGE_ASPECT_METADATA_BIT),
            VUID("01103") "%" PRIu64 " bytes at resourceOffset %" PRIu64
                          " are not within the mip tail of the metadata",
            bind->size, bind->resourceOffset);
    return check_memory(c, target, bind->memory, bind->memoryOffset, bind->size);
}

static Outcome check_opaque_binds(Check *c, const VkBindSparseInfo *batch, Object *resource,
                                  uint32_t count, const VkSparseMemoryBind *binds)
{
    Target target;
    TRY(find_target(c, batch, resource, &target));
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_opaque_bind(c, &target, &binds[i]), "pBinds[%u], of %s", i, NAME(resource));
    return FINE;
}

// One axis of a bind, in texels.
typedef struct {
    int64_t start;
    int64_t size;
    int64_t level;
    int64_t block; // 0 if the driver does not say
} Span;

static Outcome check_span(Check *c, int axis, Span span)
{
    static const char *const vuids[][3] = {{VUID("09388"), VUID("01107"), VUID("01108")},
                                           {VUID("09389"), VUID("01109"), VUID("01110")},
                                           {VUID("09390"), VUID("01111"), VUID("01112")}};
    char name = "xyz"[axis];
    int64_t end = span.start + span.size;
    // The last block may hang over the edge of the level.
    int64_t stored =
        span.block ? (span.level + span.block - 1) / span.block * span.block : INT64_MAX;
    REQUIRE(c, MEMORY_SPARSE_RANGE, span.start >= 0 && span.start < span.level && end <= stored,
            "%c runs from %" PRId64 " to %" PRId64 ", outside the level, which ends at %" PRId64,
            name, span.start, end, span.level);
    REQUIRE(c, MEMORY_SPARSE_BLOCKS, span.size, "%sthe extent is empty along %c", vuids[axis][0],
            name);
    if (!span.block)
        return FINE;
    REQUIRE(c, MEMORY_SPARSE_BLOCKS, span.start % span.block == 0,
            "%soffset.%c (%" PRId64 ") is not a multiple of the block's %" PRId64 " texels",
            vuids[axis][1], name, span.start, span.block);
    REQUIRE(c, MEMORY_SPARSE_BLOCKS, span.size % span.block == 0 || end == span.level,
            "%sthe extent along %c (%" PRId64 ") is not a multiple of the block's %" PRId64
            " texels, and does not end at the level's edge (%" PRId64 ")",
            vuids[axis][2], name, span.size, span.block, span.level);
    return FINE;
}

static VkExtent3D block_of(const Target *target, VkImageAspectFlags aspects)
{
    for (uint32_t i = 0; i < target->aspect_count; i++) {
        if (target->aspects[i].formatProperties.aspectMask & aspects)
            return target->aspects[i].formatProperties.imageGranularity;
    }
    return (VkExtent3D){0};
}

static Outcome check_image_bind(Check *c, const Target *target, const VkSparseImageMemoryBind *bind)
{
    const Image *image = (const Image *)target->resource;
    const Format *format = format_info(image->format);
    VkImageSubresource named = bind->subresource;
    VkImageAspectFlags present =
        format->aspects | ((1U << format->plane_count) - 1) * VK_IMAGE_ASPECT_PLANE_0_BIT;
    REQUIRE(c, MEMORY_SPARSE_RANGE, named.mipLevel < image->levels,
            VUID("01722") "mipLevel %u is outside the image, which has %u levels", named.mipLevel,
            image->levels);
    REQUIRE(c, MEMORY_SPARSE_RANGE, named.arrayLayer < image->layers,
            VUID("01723") "arrayLayer %u is outside the image, which has %u layers",
            named.arrayLayer, image->layers);
    REQUIRE(c, MEMORY_SPARSE_RANGE,
            !present || (named.aspectMask && !(named.aspectMask & ~present)),
            VUID("01106") "aspectMask (%s) does not suit %s",
            ENUM_NAME(VkImageAspectFlagBits, named.aspectMask), ENUM_NAME(VkFormat, image->format));
    // A plane has texels of its own.
    if (format->plane_count)
        return check_memory(c, target, bind->memory, bind->memoryOffset, 0);
    VkExtent3D level = image_level_extent(image, named.mipLevel);
    VkExtent3D block = block_of(target, named.aspectMask);
    const Span spans[] = {
        {bind->offset.x, bind->extent.width, level.width, block.width},
        {bind->offset.y, bind->extent.height, level.height, block.height},
        {bind->offset.z, bind->extent.depth, level.depth, block.depth},
    };
    uint64_t bytes = target->needs.alignment;
    for (int axis = 0; axis < 3; axis++) {
        Span span = spans[axis];
        TRY(check_span(c, axis, span));
        bytes = saturating_multiply(
            bytes, span.block ? (uint64_t)((span.size + span.block - 1) / span.block) : 0);
    }
    return check_memory(c, target, bind->memory, bind->memoryOffset, bytes);
}

static Outcome check_image_binds(Check *c, const VkBindSparseInfo *batch,
                                 const VkSparseImageMemoryBindInfo *info)
{
    Image *image = FIND(c->device, Image, info->image);
    INSIST(c, MEMORY_SPARSE_RANGE, image->flags & VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT,
           VUID("02901") "%s lacks VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT", NAME(image));
    Target target;
    TRY(find_target(c, batch, &image->base, &target));
    for (uint32_t i = 0; i < info->bindCount; i++)
        WITHIN(c, check_image_bind(c, &target, &info->pBinds[i]), "pBinds[%u], of %s", i,
               NAME(image));
    return FINE;
}

static Outcome check_batch(Check *c, const VkBindSparseInfo *info)
{
    for (uint32_t i = 0; i < info->bufferBindCount; i++) {
        const VkSparseBufferMemoryBindInfo *binds = &info->pBufferBinds[i];
        WITHIN(c,
               check_opaque_binds(c, info, &FIND(c->device, Buffer, binds->buffer)->base,
                                  binds->bindCount, binds->pBinds),
               "pBufferBinds[%u]", i);
    }
    for (uint32_t i = 0; i < info->imageOpaqueBindCount; i++) {
        const VkSparseImageOpaqueMemoryBindInfo *binds = &info->pImageOpaqueBinds[i];
        WITHIN(c,
               check_opaque_binds(c, info, &FIND(c->device, Image, binds->image)->base,
                                  binds->bindCount, binds->pBinds),
               "pImageOpaqueBinds[%u]", i);
    }
    for (uint32_t i = 0; i < info->imageBindCount; i++)
        WITHIN(c, check_image_binds(c, info, &info->pImageBinds[i]), "pImageBinds[%u]", i);
    const VkDeviceGroupBindSparseInfo *group = CHAINED(info, VkDeviceGroupBindSparseInfo);
    if (!group)
        return FINE;
    TRY(check_device_index(c, RULE_MEMORY_BIND_OPTIONS, VUID("01118"), "resourceDeviceIndex",
                           group->resourceDeviceIndex));
    return check_device_index(c, RULE_MEMORY_BIND_OPTIONS, VUID("01118"), "memoryDeviceIndex",
                              group->memoryDeviceIndex);
}

Outcome check_sparse_binds(Check *c, uint32_t count, const VkBindSparseInfo *infos)
{
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_batch(c, &infos[i]), "pBindInfo[%u]", i);
    return FINE;
}
