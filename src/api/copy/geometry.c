#include "api/copy/geometry.h"

#include "core/device.h"
#include "registry/structures.h"
#include "util/range.h"

#include <stdlib.h>
#include <string.h>

static void read_region(Regions regions, uint32_t index, void *region, size_t size)
{
    memcpy(region, regions.items + (size_t)index * regions.stride + regions.header, size);
}

bool region_is_transformed(const Device *device, Regions regions, uint32_t index)
{
    if (!regions.header)
        return false;
    const VkBaseInStructure *region =
        (const void *)(regions.items + (size_t)index * regions.stride);
    return CHAINED(region, VkCopyCommandTransformInfoQCOM) ||
           (device->may_meet_unreviewed && chain_has_unreviewed(region->pNext));
}

VkImageAspectFlags image_copy_aspects(const Image *image)
{
    const Format *format = format_info(image->format);
    return format->plane_count ? ((1U << format->plane_count) - 1) * VK_IMAGE_ASPECT_PLANE_0_BIT
                               : format->aspects;
}

// Depth and stencil are copied apart, and 24 bits of depth take four bytes.
static uint32_t aspect_size(const Format *format, VkImageAspectFlags aspect)
{
    if (!(format->aspects & DEPTH_AND_STENCIL))
        return format->block_size;
    if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT)
        return 1;
    return format->depth_bits == 16 ? 2 : 4;
}

static ImageBox image_box(const Image *image, bool is_source, VkImageSubresourceLayers subresource,
                          VkOffset3D offset, VkExtent3D extent)
{
    const Format *format = format_info(image->format);
    FormatPlane plane = {image->format, 1, 1};
    if (format->plane_count && aspect_plane(subresource.aspectMask) < format->plane_count) {
        plane = format->planes[aspect_plane(subresource.aspectMask)];
        format = format_info(plane.format);
    }
    VkExtent3D level = image_level_extent(image, subresource.mipLevel);
    uint32_t remaining = image->layers - MIN(subresource.baseArrayLayer, image->layers);
    return (ImageBox){
        .image = image,
        .is_source = is_source,
        .subresource = subresource,
        .layer_count = subresource.layerCount == VK_REMAINING_ARRAY_LAYERS ? remaining
                                                                           : subresource.layerCount,
        .format = plane.format,
        .block_size = aspect_size(format, subresource.aspectMask),
        .block = {format->block.width, format->block.height, format->block.depth},
        .level = {((int64_t)level.width + plane.width_divisor - 1) / plane.width_divisor,
                  ((int64_t)level.height + plane.height_divisor - 1) / plane.height_divisor,
                  level.depth},
        .offset = {offset.x, offset.y, offset.z},
        .extent = {extent.width, extent.height, extent.depth},
    };
}

VkBufferCopy buffer_region(const BufferCopy *copy, uint32_t index)
{
    VkBufferCopy region;
    read_region(copy->regions, index, &region, sizeof region);
    return region;
}

// A pitch of 0 means that the texels are tightly packed.
static uint64_t pitch_in_blocks(const ImageBox *box, int axis, uint32_t pitch)
{
    return (uint64_t)(pitch ? (pitch + box->block[axis] - 1) / box->block[axis]
                            : box_blocks(box, axis));
}

// The region of a host copy differs from that of a buffer only in its first member.
static VkBufferImageCopy host_region(Regions regions, uint32_t index)
{
    struct {
        const void *pointer;
        uint32_t row_length;
        uint32_t image_height;
        VkImageSubresourceLayers subresource;
        VkOffset3D offset;
        VkExtent3D extent;
    } region;
    read_region(regions, index, &region, sizeof region);
    return (VkBufferImageCopy){(uintptr_t)region.pointer, region.row_length, region.image_height,
                               region.subresource,        region.offset,     region.extent};
}

TexelRegion texel_region(const TexelCopy *copy, uint32_t index)
{
    VkBufferImageCopy given;
    if (copy->buffer)
        read_region(copy->regions, index, &given, sizeof given);
    else
        given = host_region(copy->regions, index);
    ImageBox box = image_box(copy->image, !copy->to_image, given.imageSubresource,
                             given.imageOffset, given.imageExtent);
    uint64_t row_pitch = pitch_in_blocks(&box, 0, given.bufferRowLength) * box.block_size;
    uint64_t slice_rows = pitch_in_blocks(&box, 1, given.bufferImageHeight);
    Footprint footprint = {
        .offset = given.bufferOffset,
        .row_size = (uint64_t)box_blocks(&box, 0) * box.block_size,
        .row_pitch = row_pitch,
        .row_count = (uint64_t)box_blocks(&box, 1),
        .slice_pitch = saturating_multiply(slice_rows, row_pitch),
        .slice_count = (uint64_t)box_slices(&box),
    };
    return (TexelRegion){given, box, footprint};
}

uint64_t footprint_size(const Footprint *footprint)
{
    if (!footprint->row_size || !footprint->row_count || !footprint->slice_count)
        return 0;
    uint64_t slices = saturating_multiply(footprint->slice_count - 1, footprint->slice_pitch);
    uint64_t rows = saturating_multiply(footprint->row_count - 1, footprint->row_pitch);
    return saturating_add(saturating_add(slices, rows), footprint->row_size);
}

VkImageBlit blit_region(const ImageTransfer *blit, uint32_t index)
{
    VkImageBlit region;
    read_region(blit->regions, index, &region, sizeof region);
    return region;
}

static ImageBox box_between(const Image *image, bool is_source,
                            VkImageSubresourceLayers subresource, const VkOffset3D corners[2])
{
    VkOffset3D a = corners[0];
    VkOffset3D b = corners[1];
    return image_box(
        image, is_source, subresource, (VkOffset3D){MIN(a.x, b.x), MIN(a.y, b.y), MIN(a.z, b.z)},
        (VkExtent3D){(uint32_t)llabs((int64_t)a.x - b.x), (uint32_t)llabs((int64_t)a.y - b.y),
                     (uint32_t)llabs((int64_t)a.z - b.z)});
}

// The extent is in the source's texels. The destination gets as many blocks, of which the last may
// hang over the edge of its level.
static void scale_destination(const ImageBox *source, ImageBox *destination)
{
    for (int axis = 0; axis < 3; axis++) {
        if (source->block[axis] == destination->block[axis])
            continue;
        int64_t extent = box_blocks(source, axis) * destination->block[axis];
        int64_t overhang = destination->offset[axis] + extent - destination->level[axis];
        bool ends_at_edge = extent && overhang > 0 && overhang < destination->block[axis];
        destination->extent[axis] = ends_at_edge ? extent - overhang : extent;
    }
}

ImageRegion image_region(const ImageTransfer *transfer, uint32_t index)
{
    const Image *source = transfer->source;
    const Image *destination = transfer->destination;
    if (transfer->kind == TRANSFER_BLIT) {
        VkImageBlit blit = blit_region(transfer, index);
        return (ImageRegion){box_between(source, true, blit.srcSubresource, blit.srcOffsets),
                             box_between(destination, false, blit.dstSubresource, blit.dstOffsets)};
    }
    _Static_assert(sizeof(VkImageCopy) == sizeof(VkImageResolve), "they have the same members");
    VkImageCopy copy;
    read_region(transfer->regions, index, &copy, sizeof copy);
    ImageRegion region = {
        image_box(source, true, copy.srcSubresource, copy.srcOffset, copy.extent),
        image_box(destination, false, copy.dstSubresource, copy.dstOffset, copy.extent),
    };
    if (transfer->kind == TRANSFER_RESOLVE)
        return region;
    scale_destination(&region.source, &region.destination);
    // The slices of a 3D image pair with the other's layers.
    if (source->type == VK_IMAGE_TYPE_3D && destination->type != VK_IMAGE_TYPE_3D)
        region.destination.extent[2] = 1;
    if (source->type != VK_IMAGE_TYPE_3D && destination->type == VK_IMAGE_TYPE_3D)
        region.source.extent[2] = 1;
    return region;
}
