#include "api/copy/box_checks.h"

static const char axis_names[] = "xyz";
static const char *const size_names[] = {"width", "height", "depth"};

Outcome check_transfer_aspects(Check *c, const Image *image, const char *role,
                               VkImageAspectFlags aspects)
{
    VkImageAspectFlags present = image_copy_aspects(image);
    REQUIRE(c, COPY_ASPECT_EXISTS, aspects, "the aspectMask for %s is 0", role);
    REQUIRE(c, COPY_ASPECT_EXISTS, !present || !(aspects & ~present),
            "the aspectMask for %s holds %s, but its format %s has only %s", role,
            ENUM_NAME(VkImageAspectFlagBits, aspects & ~present),
            ENUM_NAME(VkFormat, image->format), ENUM_NAME(VkImageAspectFlagBits, present));
    REQUIRE(c, COPY_SINGLE_ASPECT,
            !(present & VK_IMAGE_ASPECT_PLANE_0_BIT) || is_single_bit(aspects),
            "the aspectMask for %s (%s) names more than one plane", role,
            ENUM_NAME(VkImageAspectFlagBits, aspects));
    return FINE;
}

Outcome check_transfer_usage(Check *c, const Image *image, const char *role,
                             VkImageAspectFlags aspects, VkImageUsageFlags usage)
{
    REQUIRE(c, COPY_IMAGE_USAGE, image_aspect_usage(image, aspects) & usage,
            "%s lacks %s for %s; it has %s", role, ENUM_NAME(VkImageUsageFlagBits, usage),
            ENUM_NAME(VkImageAspectFlagBits, aspects),
            ENUM_NAME(VkImageUsageFlagBits, image_aspect_usage(image, aspects)));
    return FINE;
}

Outcome check_box_subresource(Check *c, const ImageBox *box)
{
    const Image *image = box->image;
    const char *role = box_role(box);
    VkImageSubresourceLayers named = box->subresource;
    TRY(check_transfer_aspects(c, image, role, named.aspectMask));
    TRY(check_transfer_usage(c, image, role, named.aspectMask,
                             box->is_source ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT
                                            : VK_IMAGE_USAGE_TRANSFER_DST_BIT));
    REQUIRE(c, COPY_MIP_LEVEL, named.mipLevel < image->levels,
            "mipLevel %u is outside %s, which has %u levels", named.mipLevel, role, image->levels);
    REQUIRE(c, COPY_NONZERO_SIZE, named.layerCount, "the layerCount for %s is 0", role);
    REQUIRE(c, COPY_LAYER_RANGE,
            named.layerCount != VK_REMAINING_ARRAY_LAYERS || c->device->features.maintenance5,
            "VK_REMAINING_ARRAY_LAYERS for %s needs the maintenance5 feature", role);
    REQUIRE(c, COPY_LAYER_RANGE,
            range_fits(named.baseArrayLayer, MAX(box->layer_count, 1), image->layers),
            "layers %u..%" PRIu64 " are outside %s, which has %u layers", named.baseArrayLayer,
            (uint64_t)named.baseArrayLayer + MAX(box->layer_count, 1) - 1, role, image->layers);
    return FINE;
}

Outcome check_box_not_empty(Check *c, const ImageBox *box)
{
    for (int axis = 0; axis < 3; axis++)
        REQUIRE(c, COPY_NONZERO_SIZE, box->extent[axis], "the extent's %s is 0", size_names[axis]);
    return FINE;
}

Outcome check_box_bounds(Check *c, const ImageBox *box)
{
    for (int axis = 0; axis < 3; axis++) {
        int64_t end = box->offset[axis] + box->extent[axis];
        // The memory of a level holds whole blocks, and apps often copy those of a small level.
        int64_t block = box->block[axis];
        int64_t stored = (box->level[axis] + block - 1) / block * block;
        REQUIRE_AS(c, refuse_if(box->offset[axis] < 0 || end > stored), COPY_IMAGE_BOUNDS,
                   box->offset[axis] >= 0 && end <= box->level[axis],
                   "%c runs from %" PRId64 " to %" PRId64 ", outside level %u of %s, whose %s is "
                   "%" PRId64,
                   axis_names[axis], box->offset[axis], end, box->subresource.mipLevel,
                   box_role(box), size_names[axis], box->level[axis]);
    }
    return FINE;
}

Outcome check_box_block_offset(Check *c, const ImageBox *box)
{
    for (int axis = 0; axis < 3; axis++)
        REQUIRE(c, COPY_BLOCK_OFFSET, box->offset[axis] % box->block[axis] == 0,
                "%c (%" PRId64 ") in %s is not a multiple of %" PRId64 ", the block %s of %s",
                axis_names[axis], box->offset[axis], box_role(box), box->block[axis],
                size_names[axis], ENUM_NAME(VkFormat, box->format));
    return FINE;
}

Outcome check_box_block_extent(Check *c, const ImageBox *box)
{
    for (int axis = 0; axis < 3; axis++)
        REQUIRE(c, COPY_BLOCK_EXTENT,
                box->extent[axis] % box->block[axis] == 0 ||
                    box->offset[axis] + box->extent[axis] == box->level[axis],
                "the %s (%" PRId64 ") is not a multiple of %" PRId64 ", the block %s of %s, and "
                "does not end at the edge of %s (%" PRId64 ")",
                size_names[axis], box->extent[axis], box->block[axis], size_names[axis],
                ENUM_NAME(VkFormat, box->format), box_role(box), box->level[axis]);
    return FINE;
}
