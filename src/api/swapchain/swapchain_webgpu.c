#include "api/swapchain/swapchain_checks.h"

#include "core/webgpu_limits.h"

static VkFormat without_srgb(VkFormat format)
{
    if (format == VK_FORMAT_B8G8R8A8_SRGB)
        return VK_FORMAT_B8G8R8A8_UNORM;
    return format == VK_FORMAT_R8G8B8A8_SRGB ? VK_FORMAT_R8G8B8A8_UNORM : format;
}

static Outcome check_formats(Check *c, const VkSwapchainCreateInfoKHR *info)
{
    VkFormat format = info->imageFormat;
    REQUIRE(c, SWAPCHAIN_FORMAT,
            format == VK_FORMAT_B8G8R8A8_UNORM || format == VK_FORMAT_R8G8B8A8_UNORM ||
                format == VK_FORMAT_R16G16B16A16_SFLOAT,
            "%s is not a canvas format", ENUM_NAME(VkFormat, format));
    const VkImageFormatListCreateInfo *list = CHAINED(info, VkImageFormatListCreateInfo);
    for (uint32_t i = 0; list && i < list->viewFormatCount; i++) {
        REQUIRE(c, SWAPCHAIN_VIEW_FORMATS_SRGB,
                without_srgb(list->pViewFormats[i]) == without_srgb(format),
                "pViewFormats[%u] (%s) differs from imageFormat (%s) in more than sRGB", i,
                ENUM_NAME(VkFormat, list->pViewFormats[i]), ENUM_NAME(VkFormat, format));
    }
    return FINE;
}

static Outcome check_usage(Check *c, const VkSwapchainCreateInfoKHR *info)
{
    VkImageUsageFlags foreign =
        info->imageUsage &
        ~(VkImageUsageFlags)(VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                             VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                             VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    REQUIRE(c, SWAPCHAIN_USAGE, !foreign, "a canvas cannot have the usage %s",
            ENUM_NAME(VkImageUsageFlagBits, foreign));
    if (info->imageUsage & VK_IMAGE_USAGE_STORAGE_BIT &&
        info->imageFormat == VK_FORMAT_B8G8R8A8_UNORM)
        REQUIRE_FEATURE(c, SWAPCHAIN_USAGE, WEBGPU_FEATURE_BGRA8UNORM_STORAGE,
                        "storage usage of a BGRA8 canvas");
    return FINE;
}

static bool is_canvas_color_space(VkColorSpaceKHR space)
{
    return space == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR ||
           space == VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT ||
           space == VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT ||
           space == VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT ||
           space == VK_COLOR_SPACE_DISPLAY_P3_LINEAR_EXT;
}

Outcome check_portable_swapchain(Check *c, const VkSwapchainCreateInfoKHR *info)
{
    TRY(check_formats(c, info));
    TRY(check_usage(c, info));
    REQUIRE_LIMIT(c, SWAPCHAIN_EXTENT_LIMIT, WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_2D,
                  MAX(info->imageExtent.width, info->imageExtent.height),
                  "the longer side of imageExtent");
    REQUIRE(c, SWAPCHAIN_COMPOSITING, is_canvas_color_space(info->imageColorSpace),
            "a canvas cannot have %s", ENUM_NAME(VkColorSpaceKHR, info->imageColorSpace));
    REQUIRE(c, SWAPCHAIN_COMPOSITING,
            info->compositeAlpha &
                (VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR | VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR),
            "a canvas cannot have %s",
            ENUM_NAME(VkCompositeAlphaFlagBitsKHR, info->compositeAlpha));
    REQUIRE(c, SWAPCHAIN_PRESENTATION, info->imageArrayLayers == 1,
            "imageArrayLayers (%u) is not 1", info->imageArrayLayers);
    REQUIRE(c, SWAPCHAIN_PRESENTATION, info->preTransform == VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
            "a canvas cannot have %s",
            ENUM_NAME(VkSurfaceTransformFlagBitsKHR, info->preTransform));
    REQUIRE(c, SWAPCHAIN_PRESENTATION, info->presentMode == VK_PRESENT_MODE_FIFO_KHR,
            "a canvas cannot have %s", ENUM_NAME(VkPresentModeKHR, info->presentMode));
    REQUIRE(c, DEVICE_NO_GROUPS_OR_PROTECTED,
            !(info->flags & VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR), "the swapchain is protected");
    return FINE;
}
