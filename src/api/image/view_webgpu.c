#include "api/image/view_checks.h"

#include "api/image/image_checks.h"
#include "webgpu/formats.h"

// The image's own format was judged when the image was created.
static Outcome check_other_format(Check *c, const Image *image, const ImageView *view)
{
    REQUIRE(c, TEXTURE_VIEW_FORMATS_SRGB, webgpu_formats_compatible(image->format, view->format),
            "format (%s) differs from the %s of %s in more than sRGB",
            ENUM_NAME(VkFormat, view->format), ENUM_NAME(VkFormat, image->format), NAME(image));
    REQUIRE(c, VIEW_FORMAT_DECLARED, image_lists_format(image, view->format),
            "format (%s) was not named in a VkImageFormatListCreateInfo of %s",
            ENUM_NAME(VkFormat, view->format), NAME(image));
    return check_portable_format(c, view->format, view->usage);
}

static Outcome check_type(Check *c, const Image *image, const ImageView *view)
{
    REQUIRE(c, VIEW_TYPE_WEBGPU, view->type != VK_IMAGE_VIEW_TYPE_1D_ARRAY,
            "WebGPU has no 1D array view");
    REQUIRE(c, VIEW_TYPE_WEBGPU,
            view->type != VK_IMAGE_VIEW_TYPE_2D_ARRAY || view->samples == VK_SAMPLE_COUNT_1_BIT,
            "%s is multisampled, and WebGPU has no array view of such a texture", NAME(image));
    REQUIRE(c, VIEW_TYPE_WEBGPU,
            !image_view_is_2d_of_3d(view) ||
                (view->range.layerCount == 1 && view->usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT),
            "%s is 3D, and WebGPU sees it as 2D only to render to one slice", NAME(image));
    return FINE;
}

static const char *extended_state(const VkImageViewCreateInfo *info)
{
    const VkImageViewMinLodCreateInfoEXT *lod = CHAINED(info, VkImageViewMinLodCreateInfoEXT);
    if (lod && lod->minLod != 0)
        return "minimum LOD";
#ifdef VK_EXT_image_sliced_view_of_3d
    if (CHAINED(info, VkImageViewSlicedCreateInfoEXT))
        return "range of slices";
#endif
    return CHAINED(info, VkImageViewASTCDecodeModeEXT) ? "ASTC decode mode" : NULL;
}

Outcome check_portable_view(Check *c, const Image *image, const ImageView *view,
                            const VkImageViewCreateInfo *info)
{
    if (view->format != image->format)
        TRY(check_other_format(c, image, view));
    TRY(check_type(c, image, view));
    REQUIRE(c, TEXTURE_TRANSIENT_WEBGPU,
            !(image->usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT) ||
                (view->format == image->format && view->usage == image->usage),
            "%s is transient, so in WebGPU its views keep its format and its whole usage",
            NAME(image));
    if (!view->identity_swizzle)
        REQUIRE_FEATURE(c, VIEW_SWIZZLE_FEATURE, WEBGPU_FEATURE_TEXTURE_COMPONENT_SWIZZLE,
                        "a swizzled view of %s", NAME(image));
    REQUIRE(c, VIEW_NO_EXTENDED_STATE, !extended_state(info), "a view has no %s in WebGPU",
            extended_state(info));
    return FINE;
}
