#include "api/copy/box_checks.h"

static const char axis_names[] = "xyz";
static const char *const size_names[] = {"width", "height", "depth"};

// The valid usages of a destination and of a source, and then of each axis.
static const char *const bounds_vuids[2][3] = {
    {VUID("00150 00248 00274 07971 06223 04565"),
     VUID("00151 00152 10908 00249 00275 00276 07972 07979 06224"),
     VUID("00153 01786 01788 10907 00251 00277 00278 09104 07980")},
    {VUID("00144 00243 00269 07971 00197 04566"),
     VUID("00145 00146 00244 00270 00271 07972 07979 00198"),
     VUID("00147 01785 01787 01790 00246 00272 00273 09104 07980")},
};
static const char *const block_offset_vuids[2][3] = {
    {VUID("07281 07274"), VUID("07282 07275"), VUID("07283 07276")},
    {VUID("07278 07274"), VUID("07279 07275"), VUID("07280 07276")},
};
static const char *const block_extent_vuids[3] = {VUID("01728 00207"), VUID("01729 00208"),
                                                  VUID("01730 00209")};
static const char *const empty_vuids[3] = {VUID("06668 06659"), VUID("06669 06660"),
                                           VUID("06670 06661")};

Outcome check_transfer_aspects(Check *c, const Image *image, const char *role, bool is_source,
                               VkImageAspectFlags aspects)
{
    VkImageAspectFlags present = image_copy_aspects(image);
    REQUIRE(c, COPY_ASPECT_EXISTS, aspects, "the aspectMask for %s is 0", role);
    REQUIRE(c, COPY_ASPECT_EXISTS, !present || !(aspects & ~present),
            "%sthe aspectMask for %s holds %s, but its format %s has only %s",
            is_source
                ? VUID("00142 00241 11800 10993 09105 01557 00167 00168 02247")
                : VUID("00143 00242 11801 10993 09105 01556 00167 00168 02247 02825 02826 00014"),
            role, ENUM_NAME(VkImageAspectFlagBits, aspects & ~present),
            ENUM_NAME(VkFormat, image->format), ENUM_NAME(VkImageAspectFlagBits, present));
    REQUIRE(c, COPY_SINGLE_ASPECT,
            !(present & VK_IMAGE_ASPECT_PLANE_0_BIT) || is_single_bit(aspects),
            "%sthe aspectMask for %s (%s) names more than one plane",
            is_source ? VUID("08713 07981") : VUID("08714 07981"), role,
            ENUM_NAME(VkImageAspectFlagBits, aspects));
    return FINE;
}

static const char *usage_vuids(VkImageUsageFlags usage)
{
    if (usage == VK_IMAGE_USAGE_TRANSFER_SRC_BIT)
        return VUID("06662 06664 00186 00219 06762");
    if (usage == VK_IMAGE_USAGE_TRANSFER_DST_BIT)
        return VUID("06663 06665 00177 00224 06764 00002 02660 02658 02659");
    return VUID("09113 09111 09112 09055");
}

Outcome check_transfer_usage(Check *c, const Image *image, const char *role,
                             VkImageAspectFlags aspects, VkImageUsageFlags usage)
{
    REQUIRE(c, COPY_IMAGE_USAGE, image_aspect_usage(image, aspects) & usage,
            "%s%s lacks %s for %s; it has %s", usage_vuids(usage), role,
            ENUM_NAME(VkImageUsageFlagBits, usage), ENUM_NAME(VkImageAspectFlagBits, aspects),
            ENUM_NAME(VkImageUsageFlagBits, image_aspect_usage(image, aspects)));
    return FINE;
}

Outcome check_box_subresource(Check *c, const ImageBox *box)
{
    const Image *image = box->image;
    const char *role = box_role(box);
    VkImageSubresourceLayers named = box->subresource;
    VkImageUsageFlags usage =
        box->is_source ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT : VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    TRY(check_transfer_aspects(c, image, role, box->is_source, named.aspectMask));
    TRY(check_transfer_usage(c, image, role, named.aspectMask,
                             c->recorder ? usage : IMAGE_HOST_TRANSFER_USAGE));
    REQUIRE(c, COPY_MIP_LEVEL, named.mipLevel < image->levels,
            "%smipLevel %u is outside %s, which has %u levels",
            box->is_source ? VUID("07967 01705 01709") : VUID("07967 01706 01710"), named.mipLevel,
            role, image->levels);
    REQUIRE(c, COPY_NONZERO_SIZE, named.layerCount, VUID("01700") "the layerCount for %s is 0",
            role);
    REQUIRE(c, COPY_LAYER_RANGE,
            named.layerCount != VK_REMAINING_ARRAY_LAYERS || c->device->features.maintenance5,
            VUID("09243") "VK_REMAINING_ARRAY_LAYERS for %s needs the maintenance5 feature", role);
    REQUIRE(c, COPY_LAYER_RANGE,
            range_fits(named.baseArrayLayer, MAX(box->layer_count, 1), image->layers),
            "%slayers %u..%" PRIu64 " are outside %s, which has %u layers",
            box->is_source ? VUID("07968 01707 01711 04443 07983")
                           : VUID("07968 01708 01712 04444 04447 07983"),
            named.baseArrayLayer, (uint64_t)named.baseArrayLayer + MAX(box->layer_count, 1) - 1,
            role, image->layers);
    return FINE;
}

Outcome check_box_not_empty(Check *c, const ImageBox *box)
{
    for (int axis = 0; axis < 3; axis++)
        REQUIRE(c, COPY_NONZERO_SIZE, box->extent[axis], "%sthe extent's %s is 0",
                empty_vuids[axis], size_names[axis]);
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
                   "%s%c runs from %" PRId64 " to %" PRId64 ", outside level %u of %s, whose %s is "
                   "%" PRId64,
                   bounds_vuids[box->is_source][axis], axis_names[axis], box->offset[axis], end,
                   box->subresource.mipLevel, box_role(box), size_names[axis], box->level[axis]);
    }
    return FINE;
}

Outcome check_box_block_offset(Check *c, const ImageBox *box)
{
    for (int axis = 0; axis < 3; axis++)
        REQUIRE(c, COPY_BLOCK_OFFSET, box->offset[axis] % box->block[axis] == 0,
                "%s%c (%" PRId64 ") in %s is not a multiple of %" PRId64 ", the block %s of %s",
                block_offset_vuids[box->is_source][axis], axis_names[axis], box->offset[axis],
                box_role(box), box->block[axis], size_names[axis],
                ENUM_NAME(VkFormat, box->format));
    return FINE;
}

Outcome check_box_block_extent(Check *c, const ImageBox *box)
{
    for (int axis = 0; axis < 3; axis++)
        REQUIRE(c, COPY_BLOCK_EXTENT,
                box->extent[axis] % box->block[axis] == 0 ||
                    box->offset[axis] + box->extent[axis] == box->level[axis],
                "%sthe %s (%" PRId64 ") is not a multiple of %" PRId64 ", the block %s of %s, and "
                "does not end at the edge of %s (%" PRId64 ")",
                block_extent_vuids[axis], size_names[axis], box->extent[axis], box->block[axis],
                size_names[axis], ENUM_NAME(VkFormat, box->format), box_role(box),
                box->level[axis]);
    return FINE;
}
