// What extensions relax for swapchains.
#include "support/swapchains.h"

#include "ecosystem/relaxed/relaxed.h"
#include "support/descriptors.h"
#include "support/passes.h"

#include <stdio.h>

#define SWAPCHAINS .setup.extensions = "VK_KHR_swapchain"

RELAXES(KHR_extended_flags, swapchain_usage, "swapchain.usage-supported", SWAPCHAINS)
{
    VkSwapchainKHR swapchain = make_swapchain(
        t, .imageUsage = 0,
        .pNext = struct_if(relaxed, 1000668002, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT));
    if (!swapchain)
        return;
    VkImageView view =
        make_view(t, swapchain_image(t, swapchain, 0), .viewType = VK_IMAGE_VIEW_TYPE_2D,
                  .format = VK_FORMAT_B8G8R8A8_UNORM,
                  .subresourceRange.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT);
    begin_rendering(t, begin_commands(t), .color_views[0] = view);
}

RELAXES(EXT_swapchain_maintenance1, null_present_fence, "device.handle-alive", SWAPCHAINS)
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    uint32_t index = acquire_image(t, swapchain);
    submit_and_wait(t, record_for_present(t, swapchain_image(t, swapchain, index)));
    VkSwapchainPresentFenceInfoEXT fences = {STYPE(SWAPCHAIN_PRESENT_FENCE_INFO_EXT), NULL,
                                             COUNTED(VkFence, relaxed ? VK_NULL_HANDLE : JUNK)};
    vkQueuePresentKHR(t->queue, &(VkPresentInfoKHR){STYPE(PRESENT_INFO_KHR), &fences,
                                                    .swapchainCount = 1, &swapchain, &index});
}

RELAXES(EXT_swapchain_maintenance1, released_images, "swapchain.acquire-progress", SWAPCHAINS,
        .command = "vkReleaseSwapchainImagesEXT")
{
    VkSwapchainKHR swapchain = make_swapchain(t, .minImageCount = 2);
    VkReleaseSwapchainImagesInfoEXT info = {STYPE(RELEASE_SWAPCHAIN_IMAGES_INFO_EXT), NULL,
                                            swapchain,
                                            COUNTED(uint32_t, acquire_image(t, swapchain))};
    if (relaxed)
        ((PFN_vkReleaseSwapchainImagesEXT)vkGetDeviceProcAddr(t->device, row->command))(t->device,
                                                                                        &info);
    acquire_image(t, swapchain);
}

ALSO_RELAXES(KHR_swapchain_maintenance1, released_images,
             EXT_swapchain_maintenance1_released_images, "swapchain.acquire-progress", SWAPCHAINS,
             .command = "vkReleaseSwapchainImagesKHR")

static VkResult list_no_modes(VkPhysicalDevice device, VkSurfaceKHR surface, uint32_t *count,
                              VkPresentModeKHR *modes)
{
    *count = 0;
    return VK_SUCCESS;
}

RELAXES(KHR_shared_presentable_image, stays_acquired, "swapchain.image-acquired", SWAPCHAINS)
{
    test_driver_replace("vkGetPhysicalDeviceSurfacePresentModesKHR",
                        (PFN_vkVoidFunction)list_no_modes);
    VkSwapchainKHR swapchain =
        relaxed ? make_swapchain(t, .minImageCount = 1,
                                 .presentMode = VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR)
                : make_swapchain(t);
    uint32_t index = acquire_image(t, swapchain);
    submit_and_wait(t, record_for_present(t, swapchain_image(t, swapchain, index)));
    present_image(t, swapchain, index, VK_NULL_HANDLE);
    present_image(t, swapchain, index, VK_NULL_HANDLE);
}

// The rest are instance extensions.

static const char *offered_extension;
static PFN_vkEnumerateInstanceExtensionProperties list_extensions;

static VkResult list_one_more(const char *layer, uint32_t *count, VkExtensionProperties *list)
{
    VkResult result = list_extensions(layer, count, list);
    if (list)
        snprintf(list[*count].extensionName, sizeof list->extensionName, "%s", offered_extension);
    ++*count;
    return result;
}

static VkResult let_mode_have_one_image(VkPhysicalDevice device,
                                        const VkPhysicalDeviceSurfaceInfo2KHR *info,
                                        VkSurfaceCapabilities2KHR *answer)
{
    answer->surfaceCapabilities = test_driver_config()->surface;
    answer->surfaceCapabilities.minImageCount = 1;
    return VK_SUCCESS;
}

static VkResult list_wide_colors(VkPhysicalDevice device, VkSurfaceKHR surface, uint32_t *count,
                                 VkSurfaceFormatKHR *formats)
{
    *count = 2;
    for (uint32_t i = 0; formats && i < *count; i++)
        formats[i] =
            (VkSurfaceFormatKHR){VK_FORMAT_B8G8R8A8_UNORM, i ? VK_COLOR_SPACE_HDR10_ST2084_EXT : 0};
    return VK_SUCCESS;
}

static void offer_richer_surfaces(TestDriverConfig *config)
{
    list_extensions = (PFN_vkEnumerateInstanceExtensionProperties)test_driver_replace(
        "vkEnumerateInstanceExtensionProperties", (PFN_vkVoidFunction)list_one_more);
    test_driver_replace("vkGetPhysicalDeviceSurfaceCapabilities2KHR",
                        (PFN_vkVoidFunction)let_mode_have_one_image);
    test_driver_replace("vkGetPhysicalDeviceSurfaceFormatsKHR",
                        (PFN_vkVoidFunction)list_wide_colors);
}

static void expect_swapchain_needs(const char *extension, const char *rule, uint32_t image_count,
                                   VkColorSpaceKHR space)
{
    offered_extension = extension;
    // An older loader would hide an extension that it does not know.
    test_set_environment("VK_LOADER_DISABLE_INST_EXT_FILTER", "1");
    for (int relaxed = 0; relaxed < 2; relaxed++) {
        Test *t =
            open_device(WITH_SWAPCHAINS, .configure = offer_richer_surfaces, .no_khronos = true,
                        .instance_extensions = test_format("VK_KHR_get_surface_capabilities2,%s",
                                                           relaxed ? extension : ""));
        make_swapchain(t, .minImageCount = image_count, .imageColorSpace = space);
        EXPECT_UNCAPTURED(t, relaxed ? "" : rule);
        close_device(t);
    }
}

TEST(relaxed, surface_maintenance1__image_count_of_a_mode)
{
    expect_swapchain_needs("VK_EXT_surface_maintenance1", "swapchain.options-supported", 1, 0);
    expect_swapchain_needs("VK_KHR_surface_maintenance1", "swapchain.options-supported", 1, 0);
}

TEST(relaxed, EXT_swapchain_colorspace__wide_colors)
{
    expect_swapchain_needs("VK_EXT_swapchain_colorspace", "device.enum-valid", 3,
                           VK_COLOR_SPACE_HDR10_ST2084_EXT);
}
