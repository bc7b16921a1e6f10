// Transfers that read or write a buffer.
#include "api/copy/box_checks.h"
#include "api/copy/copy_checks.h"
#include "api/copy/overlap_checks.h"
#include "api/copy/transfer_checks.h"

enum {
    MAX_UPDATE_SIZE = 65536
};

static const char *buffer_role(bool is_source)
{
    return is_source ? "srcBuffer" : "dstBuffer";
}

static Outcome check_usage(Check *c, const Buffer *buffer, bool is_source)
{
    VkBufferUsageFlags usage =
        is_source ? VK_BUFFER_USAGE_TRANSFER_SRC_BIT : VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    REQUIRE(c, COPY_BUFFER_USAGE, buffer->usage & usage, "%s%s %s lacks %s; it has %s",
            is_source ? VUID("00118 00174") : VUID("00120 00191 00029 00034"),
            buffer_role(is_source), LABEL(buffer), ENUM_NAME(VkBufferUsageFlagBits, usage),
            ENUM_NAME(VkBufferUsageFlagBits, buffer->usage));
    return check_protection(c, &buffer->base, buffer->flags & VK_BUFFER_CREATE_PROTECTED_BIT,
                            is_source);
}

static Outcome check_bytes_fit(Check *c, RuleId rule, const Buffer *buffer, bool is_source,
                               uint64_t offset, uint64_t size)
{
    REQUIRE_ID(c, rule, range_fits(offset, size, buffer->size),
               "%s%" PRIu64 " bytes at offset %" PRIu64 " do not fit in %s %s, which has %" PRIu64
               " bytes",
               is_source ? VUID("00115 00113 00171") : VUID("00116 00114 00183 00027 00033"), size,
               offset, buffer_role(is_source), LABEL(buffer), buffer->size);
    return FINE;
}

static Outcome check_buffer_region(Check *c, const BufferCopy *copy, VkBufferCopy region)
{
    REQUIRE(c, COPY_NONZERO_SIZE, region.size, VUID("01988") "size is 0");
    TRY(check_bytes_fit(c, RULE_COPY_BUFFER_BOUNDS, copy->source, true, region.srcOffset,
                        region.size));
    return check_bytes_fit(c, RULE_COPY_BUFFER_BOUNDS, copy->destination, false, region.dstOffset,
                           region.size);
}

Outcome check_buffer_copy(Check *c, const BufferCopy *copy)
{
    TRY(check_usage(c, copy->source, true));
    TRY(check_usage(c, copy->destination, false));
    REQUIRE_AS(c, POLICY_REFUSE, COPY_NONZERO_SIZE, copy->regions.count, "regionCount is 0");
    for (uint32_t i = 0; i < copy->regions.count; i++)
        WITHIN_REGION(c, check_buffer_region(c, copy, buffer_region(copy, i)), i, copy->source,
                      copy->destination);
    TRY(check_buffer_copy_overlap(c, copy));
    TRY(check_buffer_writes_apart(c, copy));
    TRY_PORTABILITY(c, check_portable_buffer_copy(c, copy));
    return FINE;
}

static Outcome check_write_start(Check *c, const Buffer *buffer, VkDeviceSize offset)
{
    TRY(check_usage(c, buffer, false));
    REQUIRE(c, COPY_WRITE_ALIGN, is_aligned(offset, 4),
            VUID("00025 00036") "dstOffset (%" PRIu64 ") in %s is not a multiple of 4", offset,
            NAME(buffer));
    REQUIRE(c, COPY_WRITE_BOUNDS, offset < buffer->size,
            VUID("00024 00032") "dstOffset (%" PRIu64 ") is outside %s, which has %" PRIu64
                                " bytes",
            offset, NAME(buffer), buffer->size);
    return FINE;
}

static Outcome check_write_size(Check *c, const Buffer *buffer, VkDeviceSize offset,
                                VkDeviceSize size)
{
    REQUIRE(c, COPY_NONZERO_SIZE, size, VUID("00026") "the size to write to %s is 0", NAME(buffer));
    REQUIRE(c, COPY_WRITE_ALIGN, is_aligned(size, 4),
            VUID("00028 00038") "the size to write to %s (%" PRIu64 ") is not a multiple of 4",
            NAME(buffer), size);
    return check_bytes_fit(c, RULE_COPY_WRITE_BOUNDS, buffer, false, offset, size);
}

Outcome check_fill(Check *c, const Buffer *buffer, VkDeviceSize offset, VkDeviceSize size,
                   uint32_t value)
{
    TRY(check_write_start(c, buffer, offset));
    TRY(check_fill_queue(c));
    if (size != VK_WHOLE_SIZE)
        TRY(check_write_size(c, buffer, offset, size));
    TRY_PORTABILITY(c, check_portable_fill(c, buffer, offset, size, value));
    return FINE;
}

Outcome check_update(Check *c, const Buffer *buffer, VkDeviceSize offset, VkDeviceSize size)
{
    TRY(check_write_start(c, buffer, offset));
    REQUIRE(c, COPY_UPDATE_SIZE, size <= MAX_UPDATE_SIZE,
            VUID("00037") "dataSize (%" PRIu64 ") for %s is above %d", size, NAME(buffer),
            MAX_UPDATE_SIZE);
    return check_write_size(c, buffer, offset, size);
}

static Outcome check_pitch(Check *c, RuleId rule, const char *name, uint32_t pitch,
                           const ImageBox *box, int axis)
{
    REQUIRE_ID(c, rule, !pitch || pitch >= box->extent[axis],
               "%s%s (%u) is less than the %" PRId64 " texels that are copied",
               axis ? VUID("09102") : VUID("09101"), name, pitch, box->extent[axis]);
    REQUIRE_ID(c, rule, pitch % box->block[axis] == 0,
               "%s%s (%u) is not a whole number of the %" PRId64 "x%" PRId64 " blocks of %s",
               axis ? VUID("09107") : VUID("09106"), name, pitch, box->block[0], box->block[1],
               ENUM_NAME(VkFormat, box->format));
    return FINE;
}

static Outcome check_buffer_layout(Check *c, const TexelCopy *copy, const TexelRegion *region)
{
    const VkBufferImageCopy *given = &region->given;
    const ImageBox *box = &region->box;
    uint32_t alignment = box->subresource.aspectMask & DEPTH_AND_STENCIL ? 4 : box->block_size;
    REQUIRE(c, COPY_BUFFER_OFFSET_ALIGN,
            !copy->buffer || !alignment || given->bufferOffset % alignment == 0,
            VUID("07975 07976 07978") "bufferOffset (%" PRIu64
                                      ") is not a multiple of %u, as %s needs",
            given->bufferOffset, alignment, ENUM_NAME(VkFormat, box->format));
    const char *row_name = copy->buffer ? "bufferRowLength" : "memoryRowLength";
    const char *height_name = copy->buffer ? "bufferImageHeight" : "memoryImageHeight";
    TRY(check_pitch(c, RULE_COPY_ROW_LENGTH, row_name, given->bufferRowLength, box, 0));
    REQUIRE_AS(c, POLICY_REFUSE, COPY_ROW_LENGTH,
               !given->bufferRowLength || region->footprint.row_pitch <= INT32_MAX,
               VUID("09108") "%s (%u) makes rows of %" PRIu64 " bytes, which is 2 GiB or more",
               row_name, given->bufferRowLength, region->footprint.row_pitch);
    TRY(check_pitch(c, RULE_COPY_IMAGE_HEIGHT, height_name, given->bufferImageHeight, box, 1));
    if (!copy->buffer)
        return FINE;
    return check_bytes_fit(c, RULE_COPY_BUFFER_FOOTPRINT, copy->buffer, copy->to_image,
                           given->bufferOffset, footprint_size(&region->footprint));
}

static Outcome check_texel_region(Check *c, const TexelCopy *copy, uint32_t index)
{
    TexelRegion region = texel_region(copy, index);
    VkImageAspectFlags aspects = region.box.subresource.aspectMask;
    REQUIRE(c, COPY_SINGLE_ASPECT, is_single_bit(aspects),
            VUID("09103") "aspectMask (%s) must name exactly one aspect",
            ENUM_NAME(VkImageAspectFlagBits, aspects));
    TRY(check_box_subresource(c, &region.box));
    TRY(check_box_not_empty(c, &region.box));
    if (region_is_transformed(c->device, copy->regions, index))
        return FINE;
    // The planes of an unknown format may be smaller than the image, but never larger.
    TRY(check_box_bounds(c, &region.box));
    TRY(check_box_block_offset(c, &region.box));
    TRY(check_box_block_extent(c, &region.box));
    return check_buffer_layout(c, copy, &region);
}

Outcome check_texel_regions(Check *c, const TexelCopy *copy)
{
    const Object *image = &copy->image->base;
    const Object *buffer = (const Object *)copy->buffer;
    REQUIRE(c, COPY_SINGLE_SAMPLED, copy->image->samples == VK_SAMPLE_COUNT_1_BIT,
            VUID("07973") "%s has %u samples, and cannot be copied to or from %s", NAME(image),
            copy->image->samples, buffer ? "a buffer" : "host memory");
    REQUIRE_AS(c, POLICY_REFUSE, COPY_NONZERO_SIZE, copy->regions.count, "regionCount is 0");
    for (uint32_t i = 0; i < copy->regions.count; i++) {
        if (buffer)
            WITHIN_REGION(c, check_texel_region(c, copy, i), i, copy->to_image ? buffer : image,
                          copy->to_image ? image : buffer);
        else
            WITHIN(c, check_texel_region(c, copy, i), "pRegions[%u], of %s", i, NAME(image));
    }
    return check_texel_writes_apart(c, copy);
}

Outcome check_texel_copy(Check *c, const TexelCopy *copy)
{
    const Object *source = copy->to_image ? &copy->buffer->base : &copy->image->base;
    const Object *destination = copy->to_image ? &copy->image->base : &copy->buffer->base;
    TRY(check_usage(c, copy->buffer, copy->to_image));
    TRY(check_texel_regions(c, copy));
    TRY(check_texel_copy_overlap(c, copy));
    TRY(check_transferred_image(c, copy->image, copy->layout, !copy->to_image));
    TRY(check_texel_copy_queue(c, copy));
    for (uint32_t i = 0; i < copy->regions.count && c->device->checks_portability; i++)
        WITHIN_REGION(c, check_portable_texel_region(c, copy, i), i, source, destination);
    return FINE;
}
