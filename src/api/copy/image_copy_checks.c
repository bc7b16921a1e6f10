// Transfers between images, and clears.
#include "api/copy/box_checks.h"
#include "api/copy/copy_checks.h"
#include "api/copy/overlap_checks.h"
#include "api/copy/transfer_checks.h"
#include "api/render_pass/pass_checks.h"
#include "core/guard.h"

#define FORMAT_NAME(owner) ENUM_NAME(VkFormat, (owner)->format)

static bool formats_are_known(const ImageTransfer *transfer)
{
    return image_copy_aspects(transfer->source) && image_copy_aspects(transfer->destination);
}

static Outcome check_copyable(Check *c, const Image *source, const Image *destination)
{
    REQUIRE(c, COPY_SAMPLE_COUNTS, source->samples == destination->samples,
            VUID("00136") "srcImage %s has %u samples, but dstImage %s has %u", LABEL(source),
            source->samples, LABEL(destination), destination->samples);
    REQUIRE_AS(c, POLICY_IF_ASKED, COPY_SLICE_COUNTS,
               (source->type == VK_IMAGE_TYPE_1D) == (destination->type == VK_IMAGE_TYPE_1D) ||
                   c->device->features.maintenance5,
               VUID("07743") "a copy from %s (%s) to %s (%s) needs the maintenance5 feature",
               NAME(source), ENUM_NAME(VkImageType, source->type), NAME(destination),
               ENUM_NAME(VkImageType, destination->type));
    return FINE;
}

static Outcome check_blit_side(Check *c, const Image *image, bool is_source,
                               VkFormatFeatureFlags needed)
{
    const char *role = is_source ? "srcImage" : "dstImage";
    REQUIRE(c, COPY_BLIT_FORMATS, image->samples == VK_SAMPLE_COUNT_1_BIT,
            "%s%s %s has %u samples, and a blit takes one",
            is_source ? VUID("00233") : VUID("00234"), role, LABEL(image), image->samples);
    REQUIRE(c, COPY_BLIT_FORMATS, !(needed & ~image->format_features),
            "%s%s %s has the format %s, which lacks %s",
            !is_source                                                ? VUID("02000")
            : image->format_features & VK_FORMAT_FEATURE_BLIT_SRC_BIT ? VUID("02001 02002")
                                                                      : VUID("01999"),
            role, LABEL(image), FORMAT_NAME(image),
            ENUM_NAME(VkFormatFeatureFlagBits, needed & ~image->format_features));
    return FINE;
}

static NumericFormat integer_class(const Format *format)
{
    bool is_integer = format->numeric == NUMERIC_UINT || format->numeric == NUMERIC_SINT;
    return is_integer ? format->numeric : NUMERIC_NONE;
}

static Outcome check_blittable(Check *c, const ImageTransfer *blit)
{
    const Image *source = blit->source;
    const Image *destination = blit->destination;
    VkFormatFeatureFlags needed = VK_FORMAT_FEATURE_BLIT_SRC_BIT;
    if (blit->filter == VK_FILTER_LINEAR)
        needed |= VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT;
    if (blit->filter == VK_FILTER_CUBIC_EXT)
        needed |= VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_CUBIC_BIT_EXT;
    TRY(check_blit_side(c, source, true, needed));
    TRY(check_blit_side(c, destination, false, VK_FORMAT_FEATURE_BLIT_DST_BIT));
    if (!formats_are_known(blit))
        return FINE;

    const Format *from = format_info(source->format);
    const Format *to = format_info(destination->format);
    bool is_color = !((from->aspects | to->aspects) & DEPTH_AND_STENCIL);
    REQUIRE(c, COPY_BLIT_FORMATS, is_color ? integer_class(from) == integer_class(to) : from == to,
            VUID("00229 00230 00231") "%s (%s) cannot be blitted to %s (%s): %s", NAME(source),
            FORMAT_NAME(source), NAME(destination), FORMAT_NAME(destination),
            is_color ? "integers go only to integers of the same signedness"
                     : "depth and stencil go only to the same format");
    REQUIRE(c, COPY_BLIT_FORMATS, is_color || blit->filter == VK_FILTER_NEAREST,
            VUID("00232") "the filter is %s, but the depth or stencil of %s takes only "
                          "VK_FILTER_NEAREST",
            ENUM_NAME(VkFilter, blit->filter), NAME(source));
    return FINE;
}

static Outcome check_resolvable(Check *c, const Image *source, const Image *destination)
{
    REQUIRE(c, PASS_RESOLVE_SAMPLES, source->samples != VK_SAMPLE_COUNT_1_BIT,
            VUID("00257") "srcImage %s has only one sample", LABEL(source));
    REQUIRE(c, PASS_RESOLVE_SAMPLES, destination->samples == VK_SAMPLE_COUNT_1_BIT,
            VUID("00259") "dstImage %s has %u samples, not one", LABEL(destination),
            destination->samples);
    REQUIRE(c, PASS_RESOLVE_FORMAT, source->format == destination->format,
            VUID("01386") "srcImage %s has the format %s, but dstImage %s has %s", LABEL(source),
            FORMAT_NAME(source), LABEL(destination), FORMAT_NAME(destination));
    return FINE;
}

static Outcome check_same_aspects(Check *c, RuleId rule, const ImageRegion *region)
{
    VkImageAspectFlags from = region->source.subresource.aspectMask;
    VkImageAspectFlags to = region->destination.subresource.aspectMask;
    REQUIRE_ID(
        c, rule, from == to,
        VUID("01551 12201 00238 11802") "the aspectMask is %s for srcImage, but %s for dstImage",
        ENUM_NAME(VkImageAspectFlagBits, from), ENUM_NAME(VkImageAspectFlagBits, to));
    return FINE;
}

static Outcome check_depth_with_color(Check *c, const ImageBox *depth, const ImageBox *color)
{
    REQUIRE_AS(c, POLICY_IF_ASKED, COPY_FORMAT_COMPATIBLE, c->device->features.maintenance8,
               VUID("01551 07940") "a copy between %s and %s needs the maintenance8 feature",
               FORMAT_NAME(depth), FORMAT_NAME(color));
    REQUIRE(
        c, COPY_FORMAT_COMPATIBLE,
        is_single_bit(depth->subresource.aspectMask) && depth->block_size == color->block_size &&
            format_info(color->format)->component_count == 1,
        VUID("10211 10212 10214 10215") "%s does not have one component of the size of %s in %s",
        FORMAT_NAME(color), ENUM_NAME(VkImageAspectFlagBits, depth->subresource.aspectMask),
        FORMAT_NAME(depth));
    return FINE;
}

static Outcome check_copy_formats(Check *c, const ImageRegion *region)
{
    const ImageBox *source = &region->source;
    const ImageBox *destination = &region->destination;
    const Format *from = format_info(source->format);
    const Format *to = format_info(destination->format);
    bool from_depth = from->aspects & DEPTH_AND_STENCIL;
    bool to_depth = to->aspects & DEPTH_AND_STENCIL;
    if (from_depth != to_depth)
        return from_depth ? check_depth_with_color(c, source, destination)
                          : check_depth_with_color(c, destination, source);
    if (from_depth) {
        REQUIRE(c, COPY_FORMAT_COMPATIBLE, from == to,
                VUID("01548") "the depth-stencil formats %s and %s are not the same",
                FORMAT_NAME(source), FORMAT_NAME(destination));
        return check_same_aspects(c, RULE_COPY_FORMAT_COMPATIBLE, region);
    }
    REQUIRE(c, COPY_FORMAT_COMPATIBLE, from->block_size == to->block_size,
            VUID("01548 01549") "a block of %s has %u bytes, but one of %s has %u",
            FORMAT_NAME(source), from->block_size, FORMAT_NAME(destination), to->block_size);
    REQUIRE(c, COPY_FORMAT_COMPATIBLE,
            !from->compressed || !to->compressed ||
                (from->block.width == to->block.width && from->block.height == to->block.height),
            VUID("09247") "the compressed formats %s and %s have blocks of different extents",
            FORMAT_NAME(source), FORMAT_NAME(destination));
    return FINE;
}

static Outcome check_slice_counts(Check *c, const ImageRegion *region, int64_t from, int64_t to)
{
    bool both_remaining = region->source.subresource.layerCount == VK_REMAINING_ARRAY_LAYERS &&
                          region->destination.subresource.layerCount == VK_REMAINING_ARRAY_LAYERS;
    REQUIRE(c, COPY_SLICE_COUNTS, from == to || both_remaining,
            VUID("08793 08794 01791 01792 08800 08801 08803 08804 04446") "it covers %" PRId64
                                                                          " layers or slices of "
                                                                          "srcImage, but %" PRId64
                                                                          " of dstImage",
            from, to);
    return FINE;
}

static Outcome check_copy_region(Check *c, const ImageTransfer *copy, const ImageRegion *region)
{
    const ImageBox *source = &region->source;
    const ImageBox *destination = &region->destination;
    TRY(check_box_not_empty(c, source));
    REQUIRE(c, COPY_NONZERO_SIZE, destination->extent[2], VUID("06670") "the extent's depth is 0");
    TRY(check_box_bounds(c, source));
    if (!formats_are_known(copy))
        return FINE;
    TRY(check_copy_formats(c, region));
    // The specification leaves open whether a layer stands for one slice of deep blocks, or for
    // all.
    if (MAX(source->block[2], destination->block[2]) > 1 &&
        source->image->type != destination->image->type)
        return cannot_tell(UNCHECKED_NOT_FOLLOWED);
    TRY(check_slice_counts(c, region, box_slices(source), box_slices(destination)));
    TRY(check_box_bounds(c, destination));
    TRY(check_box_block_offset(c, source));
    TRY(check_box_block_offset(c, destination));
    return check_box_block_extent(c, source);
}

// An axis that the image lacks runs from 0 to 1, and cannot be flipped.
static Outcome check_blit_corners(Check *c, const ImageBox *box, const VkOffset3D corners[2])
{
    VkImageType type = box->image->type;
    REQUIRE(
        c, COPY_IMAGE_BOUNDS, type != VK_IMAGE_TYPE_1D || (corners[0].y == 0 && corners[1].y == 1),
        "%sy runs from %d to %d in %s, but from 0 to 1 in a 1D image",
        box->is_source ? VUID("00245") : VUID("00250"), corners[0].y, corners[1].y, box_role(box));
    REQUIRE(
        c, COPY_IMAGE_BOUNDS, type == VK_IMAGE_TYPE_3D || (corners[0].z == 0 && corners[1].z == 1),
        "%sz runs from %d to %d in %s, but from 0 to 1 in an image that is not 3D",
        box->is_source ? VUID("00247") : VUID("00252"), corners[0].z, corners[1].z, box_role(box));
    return check_box_bounds(c, box);
}

static Outcome check_blit_region(Check *c, const ImageRegion *region, VkImageBlit given)
{
    const ImageBox *source = &region->source;
    const ImageBox *destination = &region->destination;
    TRY(check_same_aspects(c, RULE_COPY_BLIT_FORMATS, region));
    TRY(check_blit_corners(c, source, given.srcOffsets));
    TRY(check_blit_corners(c, destination, given.dstOffsets));
    bool pairs_slices_with_layers =
        (source->image->type == VK_IMAGE_TYPE_3D) != (destination->image->type == VK_IMAGE_TYPE_3D);
    return (pairs_slices_with_layers && c->device->features.maintenance8)
               ? FINE
               : check_slice_counts(c, region, source->layer_count, destination->layer_count);
}

static Outcome check_region(Check *c, const ImageTransfer *transfer, uint32_t index)
{
    ImageRegion region = image_region(transfer, index);
    TRY(check_box_subresource(c, &region.source));
    TRY(check_box_subresource(c, &region.destination));
    if (transfer->kind == TRANSFER_COPY)
        return check_copy_region(c, transfer, &region);
    if (transfer->kind == TRANSFER_BLIT)
        return check_blit_region(c, &region, blit_region(transfer, index));
    TRY(check_slice_counts(c, &region, region.source.layer_count, region.destination.layer_count));
    TRY(check_box_bounds(c, &region.source));
    return check_box_bounds(c, &region.destination);
}

Outcome check_image_regions(Check *c, const ImageTransfer *transfer)
{
    const Image *source = transfer->source;
    const Image *destination = transfer->destination;
    if (transfer->kind == TRANSFER_COPY)
        TRY(check_copyable(c, source, destination));
    else if (transfer->kind == TRANSFER_BLIT)
        TRY(check_blittable(c, transfer));
    else
        TRY(check_resolvable(c, source, destination));
    REQUIRE_AS(c, POLICY_REFUSE, COPY_NONZERO_SIZE, transfer->regions.count, "regionCount is 0");
    for (uint32_t i = 0; i < transfer->regions.count; i++)
        WITHIN_REGION(c, check_region(c, transfer, i), i, source, destination);
    TRY(check_image_transfer_overlap(c, transfer));
    return transfer->kind == TRANSFER_COPY ? check_image_writes_apart(c, transfer) : FINE;
}

Outcome check_image_transfer(Check *c, const ImageTransfer *transfer)
{
    TRY(check_image_regions(c, transfer));
    TRY(check_transfer_command(c, transfer));
    TRY_PORTABILITY(c, check_portable_image_transfer(c, transfer));
    return FINE;
}

// `count` may be VK_REMAINING_MIP_LEVELS or VK_REMAINING_ARRAY_LAYERS, which are equal.
static Outcome check_cleared_span(Check *c, RuleId rule, const char *noun, uint32_t first,
                                  uint32_t count, uint32_t total)
{
    REQUIRE(c, COPY_NONZERO_SIZE, count, VUID("01720 01721") "the number of %s is 0", noun);
    uint64_t least = count == VK_REMAINING_MIP_LEVELS ? 1 : MAX(count, 1);
    REQUIRE_ID(c, rule, range_fits(first, least, total),
               "%s%s %u..%" PRIu64 " are outside the image, which has %u %s",
               rule == RULE_COPY_MIP_LEVEL ? VUID("01692 01470 01694 01474")
                                           : VUID("01693 01472 01695 01476"),
               noun, first, first + least - 1, total, noun);
    return FINE;
}

static Outcome check_cleared_range(Check *c, const Image *image, VkImageAspectFlags clearable,
                                   const VkImageSubresourceRange *range)
{
    REQUIRE(c, COPY_ASPECT_EXISTS, !(range->aspectMask & ~clearable),
            VUID("02498 02824") "aspectMask holds %s, which this command does not clear",
            ENUM_NAME(VkImageAspectFlagBits, range->aspectMask & ~clearable));
    TRY(check_transfer_aspects(c, image, "the image", false, range->aspectMask));
    TRY(check_transfer_usage(c, image, "the image", range->aspectMask,
                             VK_IMAGE_USAGE_TRANSFER_DST_BIT));
    TRY(check_cleared_span(c, RULE_COPY_MIP_LEVEL, "levels", range->baseMipLevel, range->levelCount,
                           image->levels));
    return check_cleared_span(c, RULE_COPY_LAYER_RANGE, "layers", range->baseArrayLayer,
                              range->layerCount, image->layers);
}

static Outcome check_cleared_ranges(Check *c, const Image *image, VkImageAspectFlags clearable,
                                    uint32_t count, const VkImageSubresourceRange *ranges)
{
    REQUIRE(c, COPY_NONZERO_SIZE, count, "rangeCount is 0");
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_cleared_range(c, image, clearable, &ranges[i]), "pRanges[%u], of %s", i,
               NAME(image));
    return FINE;
}

Outcome check_clear_color(Check *c, const Image *image, VkImageLayout layout,
                          const VkClearColorValue *value, uint32_t count,
                          const VkImageSubresourceRange *ranges)
{
    INSIST(c, DEVICE_STRUCT_WELL_FORMED, value, VUID("04961") "pColor is NULL");
    TRY(check_cleared_ranges(c, image, VK_IMAGE_ASPECT_COLOR_BIT, count, ranges));
    const Format *format = format_info(image->format);
    REQUIRE(c, COPY_FORMAT_COMPATIBLE, format->block.width == 1,
            VUID("00007") "%s has the format %s, whose blocks cannot be cleared", NAME(image),
            FORMAT_NAME(image));
    REQUIRE(c, COPY_COMMAND_SUITS_IMAGE, !format_needs_conversion(c->device, image->format),
            VUID("01545") "%s has the YCbCr format %s, which cannot be cleared", NAME(image),
            FORMAT_NAME(image));
    REQUIRE(
        c, COPY_COMMAND_SUITS_IMAGE, format->component_bits != 64 || format->component_count <= 2,
        VUID("09678") "%s has the format %s, and a clear value holds only two 64-bit components",
        NAME(image), FORMAT_NAME(image));
    TRY(check_transferred_image(c, image, layout, false));
    TRY_PORTABILITY(c, check_portable_clear(c, image));
    return FINE;
}

Outcome check_clear_depth_stencil(Check *c, const Image *image, VkImageLayout layout,
                                  const VkClearDepthStencilValue *value, uint32_t count,
                                  const VkImageSubresourceRange *ranges)
{
    TRY(check_cleared_ranges(c, image, DEPTH_AND_STENCIL, count, ranges));
    VkImageAspectFlags cleared = 0;
    for (uint32_t i = 0; i < count; i++)
        cleared |= ranges[i].aspectMask;
    if (cleared & VK_IMAGE_ASPECT_DEPTH_BIT)
        WITHIN(c, check_clear_depth(c, value->depth), "%s", NAME(image));
    TRY(check_transferred_image(c, image, layout, false));
    TRY_PORTABILITY(c, check_portable_clear(c, image));
    return FINE;
}
