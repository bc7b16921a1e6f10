#include "api/swapchain/swapchain_checks.h"

#include "api/device/sharing_checks.h"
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
            VUID("01778") "%s does not support the usage %s",
            ENUM_NAME(VkFormat, info->imageFormat),
            ENUM_NAME(VkImageUsageFlagBits, info->imageUsage));
    VkExtent2D extent = info->imageExtent;
    REQUIRE(c, SWAPCHAIN_EXTENT,
            result != VK_SUCCESS ||
                (extent.width <= most.maxExtent.width && extent.height <= most.maxExtent.height),
            VUID("01778") "imageExtent (%ux%u) is above the %ux%u that an image of %s may have%s",
            extent.width, extent.height, most.maxExtent.width, most.maxExtent.height,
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
            VUID("01427") "the surface does not support %s",
            ENUM_NAME(VkImageUsageFlagBits, lacking));
    return check_images_supported(c, info);
}

static Outcome check_view_formats(Check *c, const VkSwapchainCreateInfoKHR *info)
{
    const VkImageFormatListCreateInfo *list = CHAINED(info, VkImageFormatListCreateInfo);
    uint32_t count = list ? list->viewFormatCount : 0;
    bool is_mutable = info->flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
    REQUIRE(c, SWAPCHAIN_VIEW_FORMATS, is_mutable || count <= 1,
            VUID("04100") "%u view formats are listed without MUTABLE_FORMAT", count);
    bool lists_own = false;
    uint8_t own_class = format_info(info->imageFormat)->compatibility_class;
    for (uint32_t i = 0; i < count; i++) {
        VkFormat format = list->pViewFormats[i];
        uint8_t its_class = format_info(format)->compatibility_class;
        lists_own |= format == info->imageFormat;
        REQUIRE(c, SWAPCHAIN_VIEW_FORMATS, its_class == own_class || !its_class || !own_class,
                VUID("04099") "pViewFormats[%u] (%s) is not compatible with imageFormat (%s)", i,
                ENUM_NAME(VkFormat, format), ENUM_NAME(VkFormat, info->imageFormat));
    }
    REQUIRE(
        c, SWAPCHAIN_VIEW_FORMATS, !is_mutable || lists_own,
        VUID("03168") "MUTABLE_FORMAT needs a list of view formats that includes imageFormat (%s)",
        ENUM_NAME(VkFormat, info->imageFormat));
    return FINE;
}

static Outcome check_options(Check *c, const VkSwapchainCreateInfoKHR *info,
                             const VkSurfaceCapabilitiesKHR *offered)
{
    if (is_shared_present_mode(info->presentMode))
        REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, info->minImageCount == 1,
                VUID("01383") "minImageCount (%u) is not 1, in a shared present mode",
                info->minImageCount);
    else
        REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, info->minImageCount >= offered->minImageCount,
                VUID("02839") "minImageCount (%u) is below the surface's minimum of %u",
                info->minImageCount, offered->minImageCount);
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED,
            !offered->maxImageCount || info->minImageCount <= offered->maxImageCount,
            VUID("01272") "minImageCount (%u) is above the surface's maximum of %u",
            info->minImageCount, offered->maxImageCount);
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED,
            info->imageArrayLayers && info->imageArrayLayers <= offered->maxImageArrayLayers,
            VUID("01275") "imageArrayLayers (%u) is outside 1..%u", info->imageArrayLayers,
            offered->maxImageArrayLayers);
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, info->preTransform & offered->supportedTransforms,
            VUID("01279") "the surface does not support the preTransform %s",
            ENUM_NAME(VkSurfaceTransformFlagBitsKHR, info->preTransform));
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, info->compositeAlpha & offered->supportedCompositeAlpha,
            VUID("01280") "the surface does not support the compositeAlpha %s",
            ENUM_NAME(VkCompositeAlphaFlagBitsKHR, info->compositeAlpha));
    return FINE;
}

// True as well if the driver does not say.
static bool can_present(const Device *device, VkSurfaceKHR surface)
{
    PFN_vkGetPhysicalDeviceSurfaceSupportKHR ask =
        device->instance->next.GetPhysicalDeviceSurfaceSupportKHR;
    VkBool32 supported = !ask;
    for (uint32_t i = 0; i < device->queue_family_count && !supported; i++) {
        if (ask(device->physical, i, surface, &supported) != VK_SUCCESS)
            return true;
    }
    return supported;
}

static Outcome check_setting(Check *c, const VkSwapchainCreateInfoKHR *info)
{
    const SwapchainKHR *old = FIND(c->device, SwapchainKHR, info->oldSwapchain);
    REQUIRE(c, SWAPCHAIN_CREATION, !old || !old->retired,
            VUID("01933") "oldSwapchain is %s, which an earlier call has retired, even if that "
                          "call failed",
            NAME(old));
    REQUIRE(c, SWAPCHAIN_CREATION, can_present(c->device, info->surface),
            VUID("01270") "no queue family of the device can present to the surface");
    REQUIRE(c, SWAPCHAIN_CREATION,
            !(info->flags & VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR) ||
                c->device->physical_device_count > 1,
            VUID("01429") "images can be split only among several physical devices");
    return FINE;
}

Outcome check_swapchain(Check *c, const VkSwapchainCreateInfoKHR *info,
                        const SurfaceSupport *support)
{
    INSIST(c, DEVICE_HANDLE_ALIVE, info->surface, "surface is VK_NULL_HANDLE");
    TRY(check_sharing(c, info->imageSharingMode, info->queueFamilyIndexCount,
                      info->pQueueFamilyIndices));
    REQUIRE(c, SWAPCHAIN_FORMAT_SUPPORTED, lists_format(support, info),
            VUID("01273") "the surface does not list %s with %s",
            ENUM_NAME(VkFormat, info->imageFormat),
            ENUM_NAME(VkColorSpaceKHR, info->imageColorSpace));
    REQUIRE(c, SWAPCHAIN_EXTENT, info->imageExtent.width && info->imageExtent.height,
            VUID("01689") "imageExtent (%ux%u) is empty", info->imageExtent.width,
            info->imageExtent.height);
    TRY(check_usage(c, info, support));
    TRY(check_view_formats(c, info));
    REQUIRE(c, SWAPCHAIN_OPTIONS_SUPPORTED, lists_mode(support, info->presentMode),
            VUID("01281") "the surface does not support %s",
            ENUM_NAME(VkPresentModeKHR, info->presentMode));
    if (support->known)
        TRY(check_options(c, info, &support->capabilities));
    TRY(check_setting(c, info));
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
            VUID("01285") "%s has been retired, as the oldSwapchain of another", NAME(swapchain));
    REQUIRE_AS(c, POLICY_IF_ASKED, SWAPCHAIN_ACQUIRE_PROGRESS, info->semaphore || info->fence,
               VUID("01780 01782") "there is neither a semaphore nor a fence to signal");
    // While any image is not the app's, the wait may well end.
    REQUIRE_AS(c, refuse_if(swapchain->acquired_count == swapchain->image_count),
               SWAPCHAIN_ACQUIRE_PROGRESS,
               info->timeout != UINT64_MAX || swapchain->shared ||
                   swapchain->acquired_count + swapchain->surface_minimum <= swapchain->image_count,
               VUID("07783 07784") "the wait has no timeout, and the app already holds %u of the "
                                   "%u images of %s, of "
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
           VUID("01430") "image %u is outside %s, which has %u images", index, NAME(swapchain),
           swapchain->image_count);
    REQUIRE(c, SWAPCHAIN_IMAGE_ACQUIRED, swapchain->images[index].acquired,
            VUID("01430") "image %u of %s is not acquired", index, NAME(swapchain));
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
