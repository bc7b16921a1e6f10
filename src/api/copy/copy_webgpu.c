// WebGPU copies one region at a time, so each is judged alone.
#include "api/copy/copy_checks.h"

#include "api/copy/box_checks.h"
#include "webgpu/formats.h"

enum {
    ROW_PITCH_ALIGNMENT = 256
};

static Outcome check_buffer_region(Check *c, VkBufferCopy region)
{
    REQUIRE(c, COPY_BUFFER_ALIGN, is_aligned(region.srcOffset | region.dstOffset | region.size, 4),
            "srcOffset (%" PRIu64 "), dstOffset (%" PRIu64 ") and size (%" PRIu64
            ") are not all multiples of 4",
            region.srcOffset, region.dstOffset, region.size);
    return FINE;
}

Outcome check_portable_buffer_copy(Check *c, const BufferCopy *copy)
{
    REQUIRE(c, COPY_BUFFER_DISTINCT, copy->source != copy->destination,
            "%s is both srcBuffer and dstBuffer", NAME(copy->source));
    for (uint32_t i = 0; i < copy->regions.count; i++)
        WITHIN_REGION(c, check_buffer_region(c, buffer_region(copy, i)), i, copy->source,
                      copy->destination);
    return FINE;
}

Outcome check_portable_fill(Check *c, const Buffer *buffer, VkDeviceSize offset, VkDeviceSize size,
                            uint32_t value)
{
    VkDeviceSize rest = resolve_range(offset, size, buffer->size).size;
    REQUIRE(c, COPY_FILL_WHOLE_SIZE, size != VK_WHOLE_SIZE || is_aligned(rest, 4),
            "VK_WHOLE_SIZE stands for %" PRIu64 " bytes of %s, which is not a multiple of 4", rest,
            NAME(buffer));
    REQUIRE(c, COPY_FILL_ZERO, value == 0, "%s is filled with 0x%x, and WebGPU fills only with 0",
            NAME(buffer), value);
    return FINE;
}

static Outcome check_whole_level(Check *c, const ImageBox *box)
{
    bool is_color = !(box->subresource.aspectMask & DEPTH_AND_STENCIL);
    REQUIRE(c, COPY_WHOLE_SUBRESOURCE,
            (is_color && box->image->samples == VK_SAMPLE_COUNT_1_BIT) ||
                (box->extent[0] == box->level[0] && box->extent[1] == box->level[1]),
            "it covers %" PRId64 "x%" PRId64 " of the %" PRId64 "x%" PRId64
            " texels of %s, and WebGPU copies only whole levels of %s image",
            box->extent[0], box->extent[1], box->level[0], box->level[1], box_role(box),
            is_color ? "a multisampled" : "a depth or stencil");
    return FINE;
}

Outcome check_portable_texel_region(Check *c, const TexelCopy *copy, uint32_t index)
{
    TexelRegion region = texel_region(copy, index);
    VkImageAspectFlags aspect = region.box.subresource.aspectMask;
    const WebGpuFormat *format = webgpu_format(copy->image->format);
    // A format that WebGPU lacks was a finding when the image was created.
    REQUIRE(c, COPY_DEPTH_COPYABLE,
            !format->name || aspect != VK_IMAGE_ASPECT_DEPTH_BIT ||
                aspect & (copy->to_image ? format->copy_destination : format->copy_source),
            "WebGPU cannot copy the depth of %s %s a buffer", format->name,
            copy->to_image ? "from" : "to");
    TRY(check_whole_level(c, &region.box));
    const Footprint *rows = &region.footprint;
    REQUIRE(c, COPY_ROW_PITCH_256,
            (rows->row_count <= 1 && rows->slice_count <= 1) ||
                is_aligned(rows->row_pitch, ROW_PITCH_ALIGNMENT),
            "rows are %" PRIu64 " bytes apart, which is not a multiple of %d", rows->row_pitch,
            ROW_PITCH_ALIGNMENT);
    return FINE;
}

static Outcome check_copy_region(Check *c, const ImageTransfer *copy, uint32_t index)
{
    ImageRegion region = image_region(copy, index);
    VkImageSubresourceLayers from = region.source.subresource;
    VkImageSubresourceLayers to = region.destination.subresource;
    TRY(check_whole_level(c, &region.source));
    TRY(check_whole_level(c, &region.destination));
    REQUIRE(c, COPY_ALL_ASPECTS,
            image_copy_aspects(copy->source) != DEPTH_AND_STENCIL ||
                from.aspectMask == DEPTH_AND_STENCIL,
            "it copies only %s, and WebGPU copies depth and stencil together",
            ENUM_NAME(VkImageAspectFlagBits, from.aspectMask));
    REQUIRE(c, COPY_DISTINCT_SUBRESOURCES,
            copy->source != copy->destination || from.mipLevel != to.mipLevel ||
                !ranges_overlap(from.baseArrayLayer, region.source.layer_count, to.baseArrayLayer,
                                region.destination.layer_count),
            "it both reads and writes layer %u of level %u",
            MAX(from.baseArrayLayer, to.baseArrayLayer), from.mipLevel);
    return FINE;
}

Outcome check_portable_image_transfer(Check *c, const ImageTransfer *transfer)
{
    const Image *source = transfer->source;
    const Image *destination = transfer->destination;
    REQUIRE(c, COPY_BLIT, transfer->kind != TRANSFER_BLIT,
            "%s is blitted to %s, and WebGPU has no blits", NAME(source), NAME(destination));
    REQUIRE(c, COPY_RESOLVE_COMMAND, transfer->kind != TRANSFER_RESOLVE,
            "%s is resolved to %s, and WebGPU resolves only in a render pass", NAME(source),
            NAME(destination));
    if (transfer->kind != TRANSFER_COPY)
        return FINE;
    REQUIRE(c, COPY_FORMAT_SAME,
            source->format == destination->format ||
                webgpu_formats_compatible(source->format, destination->format),
            "srcImage %s (%s) and dstImage %s (%s) have formats that differ in more than sRGB",
            LABEL(source), ENUM_NAME(VkFormat, source->format), LABEL(destination),
            ENUM_NAME(VkFormat, destination->format));
    for (uint32_t i = 0; i < transfer->regions.count; i++)
        WITHIN_REGION(c, check_copy_region(c, transfer, i), i, source, destination);
    return FINE;
}

Outcome check_portable_clear(Check *c, const Image *image)
{
    REQUIRE(c, COPY_CLEAR_COMMAND, false,
            "%s is cleared by a command, and WebGPU clears only as a render pass begins",
            NAME(image));
    return FINE;
}
