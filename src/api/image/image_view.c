#include "api/image/image_view.h"

#include "registry/formats.h"
#include "registry/structures.h"

OBJECT_CLASS(ImageView);

static bool keeps_channel(VkComponentSwizzle swizzle, VkComponentSwizzle channel)
{
    return swizzle == VK_COMPONENT_SWIZZLE_IDENTITY || swizzle == channel;
}

static bool is_identity(VkComponentMapping components)
{
    return keeps_channel(components.r, VK_COMPONENT_SWIZZLE_R) &&
           keeps_channel(components.g, VK_COMPONENT_SWIZZLE_G) &&
           keeps_channel(components.b, VK_COMPONENT_SWIZZLE_B) &&
           keeps_channel(components.a, VK_COMPONENT_SWIZZLE_A);
}

static uint32_t divide_up(uint32_t value, uint32_t divisor)
{
    return value / divisor + (value % divisor != 0);
}

static VkExtent3D view_extent(const ImageView *view, const Image *image)
{
    const Format *format = format_info(image->format);
    uint32_t plane = aspect_plane(view->range.aspectMask);
    VkExtent3D divisor = {1, 1, 1};
    if (plane < format->plane_count)
        divisor = (VkExtent3D){format->planes[plane].width_divisor,
                               format->planes[plane].height_divisor, 1};
    else if (format->compressed && !format_info(view->format)->compressed)
        divisor = format->block;
    VkExtent3D extent = image_level_extent(image, view->range.baseMipLevel);
    return (VkExtent3D){divide_up(extent.width, divisor.width),
                        divide_up(extent.height, divisor.height),
                        divide_up(extent.depth, divisor.depth)};
}

uint32_t image_view_available_layers(const ImageView *view, const Image *image)
{
    return image_view_is_2d_of_3d(view) ? image_level_extent(image, view->range.baseMipLevel).depth
                                        : image->layers;
}

static void resolve_remaining(ImageView *view, const Image *image)
{
    VkImageSubresourceRange *range = &view->range;
    uint32_t layers = image_view_available_layers(view, image);
    if (range->levelCount == VK_REMAINING_MIP_LEVELS)
        range->levelCount = image->levels - MIN(range->baseMipLevel, image->levels);
    if (range->layerCount != VK_REMAINING_ARRAY_LAYERS)
        return;
    range->layerCount = layers - MIN(range->baseArrayLayer, layers);
    // What remains of a 3D image may be read as its slices or as its one layer.
    if (image_view_is_2d_of_3d(view) && view->type == VK_IMAGE_VIEW_TYPE_2D)
        range->layerCount = MIN(range->layerCount, 1);
}

void image_view_init(ImageView *view, Device *device, const Image *image,
                     const VkImageViewCreateInfo *info)
{
    const VkImageViewUsageCreateInfo *narrowed = CHAINED(info, VkImageViewUsageCreateInfo);
    view->base.backing = REF(image);
    view->type = info->viewType;
    view->format = info->format;
    view->range = info->subresourceRange;
    view->usage = narrowed ? narrowed->usage : image_aspect_usage(image, view->range.aspectMask);
    view->format_features = info->format == image->format
                                ? image->format_features
                                : image_features_of(image, device, info->format);
    view->extent = view_extent(view, image);
    view->samples = image->samples;
    view->image_type = image->type;
    view->image_format = image->format;
    view->image_flags = image->flags;
    view->image_usage = image->usage;
    view->image_is_writable =
        (image->usage | image_aspect_usage(image, VK_IMAGE_ASPECT_STENCIL_BIT)) &
        ~(VkImageUsageFlags)(VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                             VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    view->identity_swizzle = is_identity(info->components);
    view->converts_ycbcr = CHAINED(info, VkSamplerYcbcrConversionInfo) != NULL;
    resolve_remaining(view, image);
}
