#include "api/swapchain/swapchain_checks.h"

#include "core/guard.h"
#include "queue/sync.h"

static bool lists_format(const SurfaceSupport *support, const VkSwapchainCreateInfoKHR *info)
{
    for (uint32_t i = 0; i < support->format_count; i++) {
        const VkSurfaceFormatKHR *offered = &support->formats[i];
        // Early drivers list UNDEFINED to mean any format.
        if ((offered->format == info->imageFormat || offered->format == VK_FORMAT_UNDEFINED) &&
            offered->colorSpace == info->imageColorSpace)
            return true;
    }
    return support->format_count == 0;
}

static bool lists_mode(const SurfaceSupport *support, VkPresentModeKHR mode)
{
    for (uint32_t i = 0; i < support->mode_count; i++) {
        if (support->modes[i] == mode)
            return true;
    }
    return support->mode_count == 0;
}

static Outcome check_images_supported(Check *c, const VkSwapchainCreateInfoKHR *info)
{
    VkImageCreateInfo image = swapchain_image_info(info);
    // With extended usage, it is for the view formats to allow it.
    if (!image.usage || image.flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT)
        return FINE;
    VkImageFormatProperties most;
    VkResult result = c->device->instance->next.GetPhysicalDeviceImageFormatProperties(
        c->device->physical, image.format, image.imageType, image.tiling, image.usage, 0, &most);
    REQUIRE(c, SWAPCHAIN_USAGE_SUPPORTED, result != VK_ERROR_FORMAT_NOT_SUPPORTED,
            "%s does not support the usage %s", ENUM_NAME(VkFormat, info->imageFormat),
            ENUM_NAME(VkImageUsageFlagBits, info->imageUsage));
    VkExtent2D extent = info->imageExtent;
    REQUIRE(c, SWAPCHAIN_EXTENT,
            result != VK_SUCCESS ||
                (extent.width <= most.maxExtent.width && extent.height <= most.maxExtent.height),
            "imageExtent (%ux%u) is above the %ux%u that an image of %s may have%s", extent.width,
            extent.height, most.maxExtent.width, most.maxExtent.height,
            ENUM_NAME(VkFormat, info->imageFormat),
            extent.width == UINT32_MAX ? "; a currentExtent of 0xFFFFFFFF asks the app to choose"
                                       : "");
    return FINE;
}

static Outcome check_usage(Check *c, const VkSwapchainCreateInfoKHR *info,
                           const SurfaceSupport *support)
{
    if (c->doubts & DOUBT_CALL)
        return FINE;
    REQUIRE(c, SWAPCHAIN_USAGE_SUPPORTED, info->imageUsage, "imageUsage is 0");
    VkImageUsageFlags lacking = info->imageUsage & ~support->capabilities.supportedUsageFlags;
    REQUIRE(c, SWAPCHAIN_USAGE_SUPPORTED,
            !support->known || !lacking || is_shared_present_mode(info->presentMode),
            "the surface does not support %s", ENUM_NAME(VkImageUsageFlagBits, lacking));
    return check_images_supported(c, info);
}

static Outcome check_view_formats(Check *c, const VkSwapchainCreateInfoKHR *info)
{
    const VkImageFormatListCreateInfo *list = CHAINED(info, VkImageFormatListCreateInfo);
    uint32_t count = list ? list->viewFormatCount : 0;
    bool is_mutable = info->flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
    REQUIRE(c, SWAPCHAIN_VIEW_FORMATS, is_mutable || count <= 1,
            "%u view formats are listed without MUTABLE_FORMAT", count);
    bool lists_own = false;
    uint8_t own_class = format_info(info->imageFormat)->compatibility_class;
    for (uint32_t i = 0; i < count; i++) {
        VkFormat format = list->pViewFormats[i];
        uint8_t its_class = format_info(format)->compatibility_class;
        lists_own |= format == info->imageFormat;
        REQUIRE(c, SWAPCHAIN_VIEW_FORMATS, its_class == own_class || !its_class || !own_class,
                "pViewFormats[%u] (%s) is not compatible with imageFormat (%s)", i,
                ENUM_NAME(VkFormat, format), ENUM_NAME(VkFormat, info->imageFormat));
    }
    REQUIRE(c, SWAPCHAIN_VIEW_FORMATS, !is_mutable || lists_own,
            "MUTABLE_FORMAT needs a list of view formats that includes imageFormat (%s)",
            ENUM_NAME(VkFormat, info->imageFormat));
    return FINE;
}

static Outcome check_options(Check *c, const VkSwapchainCreateInfoKHR *info,
                             const VkSurfaceCapabilitiesKHR *offered)
{
    if (is_shared_present_mode(info->presentMode))
        REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, info->minImageCount == 1,
                "minImageCount (%u) is not 1, in a shared present mode", info->minImageCount);
    else
        REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, info->minImageCount >= offered->minImageCount,
                "minImageCount (%u) is below the surface's minimum of %u", info->minImageCount,
                offered->minImageCount);
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED,
            !offered->maxImageCount || info->minImageCount <= offered->maxImageCount,
            "minImageCount (%u) is above the surface's maximum of %u", info->minImageCount,
            offered->maxImageCount);
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED,
            info->imageArrayLayers && info->imageArrayLayers <= offered->maxImageArrayLayers,
            "imageArrayLayers (%u) is outside 1..%u", info->imageArrayLayers,
            offered->maxImageArrayLayers);
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, info->preTransform & offered->supportedTransforms,
            "the surface does not support the preTransform %s",
            ENUM_NAME(VkSurfaceTransformFlagBitsKHR, info->preTransform));
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, info->compositeAlpha & offered->supportedCompositeAlpha,
            "the surface does not support the compositeAlpha %s",
            ENUM_NAME(VkCompositeAlphaFlagBitsKHR, info->compositeAlpha));
    return FINE;
}

Outcome check_swapchain(Check *c, const VkSwapchainCreateInfoKHR *info,
                        const SurfaceSupport *support)
{
    INSIST(c, DEVICE_HANDLE_ALIVE, info->surface, "surface is VK_NULL_HANDLE");
    if (info->imageSharingMode == VK_SHARING_MODE_CONCURRENT)
        TRY(guard_pointer(c, info->pQueueFamilyIndices, "pQueueFamilyIndices"));
    REQUIRE(c, SWAPCHAIN_FORMAT_SUPPORTED, lists_format(support, info),
            "the surface does not list %s with %s", ENUM_NAME(VkFormat, info->imageFormat),
            ENUM_NAME(VkColorSpaceKHR, info->imageColorSpace));
    REQUIRE(c, SWAPCHAIN_EXTENT, info->imageExtent.width && info->imageExtent.height,
            "imageExtent (%ux%u) is empty", info->imageExtent.width, info->imageExtent.height);
    TRY(check_usage(c, info, support));
    TRY(check_view_formats(c, info));
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, lists_mode(support, info->presentMode),
            "the surface does not support %s", ENUM_NAME(VkPresentModeKHR, info->presentMode));
    if (support->known)
        TRY(check_options(c, info, &support->capabilities));
    TRY_PORTABILITY(c, check_portable_swapchain(c, info));
    return FINE;
}

Outcome check_acquire(Check *c, const VkAcquireNextImageInfoKHR *info)
{
    INSIST(c, SWAPCHAIN_LIVE, FIND(c->device, SwapchainKHR, info->swapchain),
           "swapchain (0x%" PRIx64 ") is not a live swapchain of this device",
           (uint64_t)info->swapchain);
    const SwapchainKHR *swapchain =
        GUARD_RECORD(c, SwapchainKHR, info->swapchain, FIELD("swapchain"));
    TRY(check_found(c, swapchain));
    REQUIRE(c, SWAPCHAIN_LIVE, !swapchain->retired,
            "%s has been retired, as the oldSwapchain of another", NAME(swapchain));
    REQUIRE_AS(c, POLICY_IF_ASKED, SWAPCHAIN_ACQUIRE_PROGRESS, info->semaphore || info->fence,
               "there is neither a semaphore nor a fence to signal");
    // While any image is not the app's, the wait may well end.
    REQUIRE_AS(c, refuse_if(swapchain->acquired_count == swapchain->image_count),
               SWAPCHAIN_ACQUIRE_PROGRESS,
               info->timeout != UINT64_MAX || swapchain->shared ||
                   swapchain->acquired_count + swapchain->surface_minimum <= swapchain->image_count,
               "the wait has no timeout, and the app already holds %u of the %u images of %s, of "
               "which the surface needs %u",
               swapchain->acquired_count, swapchain->image_count, NAME(swapchain),
               swapchain->surface_minimum);
    REQUIRE(c, SWAPCHAIN_ONE_IMAGE, !swapchain->acquired_count,
            "the app already holds an image of %s", NAME(swapchain));
    return FINE;
}

Outcome check_image_is_acquired(Check *c, const SwapchainKHR *swapchain, uint32_t index)
{
    INSIST(c, SWAPCHAIN_IMAGE_ACQUIRED, index < swapchain->image_count,
           "image %u is outside %s, which has %u images", index, NAME(swapchain),
           swapchain->image_count);
    REQUIRE(c, SWAPCHAIN_IMAGE_ACQUIRED, swapchain->images[index].acquired,
            "image %u of %s is not acquired", index, NAME(swapchain));
    return FINE;
}

Outcome check_present(Check *c, const VkPresentInfoKHR *info)
{
    TRY(guard_VkPresentInfoKHR(c, info));
    for (uint32_t i = 0; i < info->swapchainCount; i++)
        TRY(check_image_is_acquired(c, FIND(c->device, SwapchainKHR, info->pSwapchains[i]),
                                    info->pImageIndices[i]));
    return FINE;
}
