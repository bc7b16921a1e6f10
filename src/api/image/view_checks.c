#include "api/image/view_checks.h"

#include "api/device/sharing_checks.h"
#include "api/image/conversion_checks.h"
#include "api/image/image_checks.h"
#include "api/image/subresource_checks.h"
#include "core/guard.h"

#define FORMAT_PLANE_ASPECTS \
    (VK_IMAGE_ASPECT_PLANE_0_BIT | VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT)

static bool views_a_plane(const Image *image, const ImageView *view)
{
    VkImageAspectFlags aspects = view->range.aspectMask;
    return aspects & FORMAT_PLANE_ASPECTS &&
           aspect_plane(aspects) < format_info(image->format)->plane_count;
}

static Outcome check_aspects(Check *c, const Image *image, const ImageView *view)
{
    VkImageAspectFlags aspects = view->range.aspectMask;
    VkImageAspectFlags available = format_info(image->format)->aspects;
    REQUIRE(c, VIEW_ASPECT, aspects, "aspectMask is 0");
    // Mesa 26 indexes an image's planes with the aspect.
    bool names_absent_plane = format_info(image->format)->plane_count <= 1 &&
                              aspects & (VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT);
    REQUIRE_AS(
        c, refuse_if(names_absent_plane), VIEW_ASPECT,
        !available || !(aspects & ~available) || views_a_plane(image, view),
        VUID("09594 07818 01670 02278") "aspectMask (%s) does not suit %s, whose format is %s",
        ENUM_NAME(VkImageAspectFlagBits, aspects), NAME(image), ENUM_NAME(VkFormat, image->format));
    return FINE;
}

static Outcome check_format(Check *c, const Image *image, const ImageView *view)
{
    const Format *own = format_info(image->format);
    bool is_mutable = image->flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    if (is_mutable && views_a_plane(image, view)) {
        VkFormat plane = own->planes[aspect_plane(view->range.aspectMask)].format;
        REQUIRE_AS(
            c, POLICY_REFUSE, VIEW_FORMAT, formats_share_class(plane, view->format),
            VUID("01586") "format (%s) is not compatible with %s, the format of that plane of %s",
            ENUM_NAME(VkFormat, view->format), ENUM_NAME(VkFormat, plane), NAME(image));
    } else if (view->format == image->format) {
        return FINE;
    } else {
        REQUIRE(c, VIEW_FORMAT, is_mutable,
                VUID("12397 01762") "format (%s) differs from the %s of %s, which lacks "
                                    "VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT",
                ENUM_NAME(VkFormat, view->format), ENUM_NAME(VkFormat, image->format), NAME(image));
        REQUIRE_AS(
            c,
            refuse_if(own->plane_count || own->block_size != format_info(view->format)->block_size),
            VIEW_FORMAT,
            !own->plane_count && image_can_be_viewed_as(image->format, image->flags, view->format),
            VUID("01761 01583 12398") "format (%s) is not compatible with the %s of %s",
            ENUM_NAME(VkFormat, view->format), ENUM_NAME(VkFormat, image->format), NAME(image));
    }
    REQUIRE(c, VIEW_FORMAT, !image->view_format_count || image_lists_format(image, view->format),
            VUID("01585") "format (%s) is not in the VkImageFormatListCreateInfo of %s",
            ENUM_NAME(VkFormat, view->format), NAME(image));
    return FINE;
}

static Outcome check_format_features(Check *c, const ImageView *view)
{
    static const VkFormatFeatureFlags2 color = VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT |
                                               VK_FORMAT_FEATURE_2_LINEAR_COLOR_ATTACHMENT_BIT_NV;
    const struct {
        VkImageUsageFlags usage;
        VkFormatFeatureFlags2 any_of;
        const char *vuid;
    } needs[] = {
        {VK_IMAGE_USAGE_SAMPLED_BIT, VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_BIT, VUID("02274")},
        {VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_2_STORAGE_IMAGE_BIT, VUID("02275")},
        {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, color, VUID("08931 02276")},
        {VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
         VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT, VUID("02277")},
        {VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
         color | VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT, VUID("08932 02652")},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        REQUIRE(c, VIEW_FORMAT_SUPPORTS_USAGE,
                !(view->usage & needs[i].usage) || view->format_features & needs[i].any_of,
                "%sthe device does not support %s for %s; a VkImageViewUsageCreateInfo can leave "
                "that usage out",
                needs[i].vuid, ENUM_NAME(VkImageUsageFlagBits, needs[i].usage),
                ENUM_NAME(VkFormat, view->format));
    }
    return FINE;
}

static bool views_blocks_of_layers(const Device *device)
{
#ifdef VK_KHR_maintenance6
    return device->properties.Maintenance6KHR.blockTexelViewCompatibleMultipleLayers;
#else
    return device->features.maintenance6;
#endif
}

static Outcome check_reinterpretation(Check *c, const Image *image, const ImageView *view)
{
    REQUIRE(c, VIEW_REINTERPRETATION, view->format_features,
            VUID("02273") "the device has no use for %s with the tiling of %s",
            ENUM_NAME(VkFormat, view->format), NAME(image));
    if (!format_info(image->format)->compressed || format_info(view->format)->compressed)
        return FINE;
    REQUIRE(c, VIEW_REINTERPRETATION, view->range.levelCount == 1,
            VUID("07072") "a view of the blocks of %s has one level, not %u", NAME(image),
            view->range.levelCount);
    REQUIRE(c, VIEW_REINTERPRETATION,
            view->range.layerCount == 1 || views_blocks_of_layers(c->device),
            VUID("09487") "a view of the blocks of %s has one layer, not %u, without "
                          "blockTexelViewCompatibleMultipleLayers",
            NAME(image), view->range.layerCount);
    return FINE;
}

static Outcome check_usage(Check *c, const Image *image, const ImageView *view,
                           const VkImageViewCreateInfo *info)
{
    const VkImageUsageFlags transfers = VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                        VK_IMAGE_USAGE_TRANSFER_DST_BIT | IMAGE_HOST_TRANSFER_USAGE;
    REQUIRE(c, VIEW_IMAGE_USAGE, (image->usage | image->stencil_usage) & ~transfers,
            VUID("04441") "%s has only transfer usage, which no view serves", NAME(image));
    if (CHAINED(info, VkImageViewUsageCreateInfo)) {
        VkImageUsageFlags extra = view->usage & ~image_aspect_usage(image, view->range.aspectMask);
        REQUIRE(c, VIEW_USAGE_SUBSET, view->usage, "the usage of VkImageViewUsageCreateInfo is 0");
        REQUIRE(c, VIEW_USAGE_SUBSET, !extra,
                VUID("02662 02663 02664") "the usage of VkImageViewUsageCreateInfo holds %s, which "
                                          "%s lacks for %s",
                ENUM_NAME(VkImageUsageFlagBits, extra), NAME(image),
                ENUM_NAME(VkImageAspectFlagBits, view->range.aspectMask));
    }
    TRY(check_format_features(c, view));
    TRY(check_reinterpretation(c, image, view));
    TRY(check_view_conversion(c, image, view, info));
    return check_some_family_has(c, QUEUES_WITH_VIEWS);
}

static bool is_cube(VkImageViewType type)
{
    return type == VK_IMAGE_VIEW_TYPE_CUBE || type == VK_IMAGE_VIEW_TYPE_CUBE_ARRAY;
}

static bool type_suits_image(VkImageViewType type, VkImageType image_type)
{
    switch (type) {
    case VK_IMAGE_VIEW_TYPE_1D:
    case VK_IMAGE_VIEW_TYPE_1D_ARRAY:
        return image_type == VK_IMAGE_TYPE_1D;
    case VK_IMAGE_VIEW_TYPE_2D:
    case VK_IMAGE_VIEW_TYPE_2D_ARRAY:
        return image_type != VK_IMAGE_TYPE_1D;
    case VK_IMAGE_VIEW_TYPE_3D:
        return image_type == VK_IMAGE_TYPE_3D;
    default:
        return !is_cube(type) || image_type == VK_IMAGE_TYPE_2D;
    }
}

static Outcome check_slices(Check *c, const Image *image, const ImageView *view)
{
    VkImageCreateFlags allowing = VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT;
    if (view->type == VK_IMAGE_VIEW_TYPE_2D)
        allowing |= VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT;
    REQUIRE_AS(c, POLICY_IF_ASKED, VIEW_TYPE_MATCHES_IMAGE, image->flags & allowing,
               "%s%s is 3D, so %s needs VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT",
               view->type == VK_IMAGE_VIEW_TYPE_2D ? VUID("06728") : VUID("06723"), NAME(image),
               ENUM_NAME(VkImageViewType, view->type));
    REQUIRE(c, VIEW_TYPE_MATCHES_IMAGE, view->range.levelCount <= 1,
            VUID("04970") "%s is 3D, so a 2D view of it has one level, not %u", NAME(image),
            view->range.levelCount);
    return FINE;
}

static Outcome check_type(Check *c, const Image *image, const ImageView *view)
{
    VkImageViewType type = view->type;
    REQUIRE(c, VIEW_MULTISAMPLE_TYPE,
            image->samples == VK_SAMPLE_COUNT_1_BIT || type == VK_IMAGE_VIEW_TYPE_2D ||
                type == VK_IMAGE_VIEW_TYPE_2D_ARRAY,
            VUID("04972") "%s is multisampled, so its views are 2D or 2D_ARRAY, not %s",
            NAME(image), ENUM_NAME(VkImageViewType, type));
    REQUIRE(c, VIEW_TYPE_MATCHES_IMAGE, type_suits_image(type, image->type),
            VUID("01021") "%s does not suit %s, which is %s", ENUM_NAME(VkImageViewType, type),
            NAME(image), ENUM_NAME(VkImageType, image->type));
    REQUIRE(c, VIEW_CUBE, !is_cube(type) || image->flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT,
            VUID("01003") "%s needs VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT, which %s lacks",
            ENUM_NAME(VkImageViewType, type), NAME(image));
    REQUIRE(c, VIEW_CUBE,
            type != VK_IMAGE_VIEW_TYPE_CUBE_ARRAY || c->device->features.imageCubeArray,
            VUID("01004") "a cube array view needs the imageCubeArray feature");
    return image_view_is_2d_of_3d(view) ? check_slices(c, image, view) : FINE;
}

static Outcome check_range(Check *c, const Image *image, const ImageView *view,
                           const VkImageSubresourceRange *given)
{
    const VkImageSubresourceRange *range = &view->range;
    TRY(check_subresource_range(c, image, given, image_view_available_layers(view, image)));
    REQUIRE_AS(c, POLICY_IF_ASKED, VIEW_LAYER_COUNT,
               view->type > VK_IMAGE_VIEW_TYPE_3D || range->layerCount == 1,
               VUID("04973 04974") "a view of %s has one layer, not %u",
               ENUM_NAME(VkImageViewType, view->type), range->layerCount);
    REQUIRE(c, VIEW_LAYER_COUNT, view->type != VK_IMAGE_VIEW_TYPE_CUBE || range->layerCount == 6,
            VUID("02960 02962") "a cube view has 6 layers, not %u", range->layerCount);
    REQUIRE(c, VIEW_LAYER_COUNT,
            view->type != VK_IMAGE_VIEW_TYPE_CUBE_ARRAY || range->layerCount % 6 == 0,
            VUID("02961 02963") "a cube array view has a multiple of 6 layers, not %u",
            range->layerCount);
    return FINE;
}

Outcome check_image_view(Check *c, Image *image, const ImageView *view,
                         const VkImageViewCreateInfo *info)
{
    TRY(guard_backing(c, &image->base, FIELD("image")));
    if (chain_may_replace_flags(c->device, info->pNext))
        return cannot_tell(UNCHECKED_STRUCT);
    TRY(check_aspects(c, image, view));
    TRY(check_format(c, image, view));
    TRY(check_type(c, image, view));
    TRY(check_range(c, image, view, &info->subresourceRange));
    TRY(check_usage(c, image, view, info));
    TRY_PORTABILITY(c, check_portable_view(c, image, view, info));
    return FINE;
}
