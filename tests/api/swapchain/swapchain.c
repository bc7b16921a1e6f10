#include "support/rule.h"
#include "support/swapchains.h"

#define MUTABLE_FORMATS \
    .test_driver = true, .extensions = "VK_KHR_swapchain,VK_KHR_swapchain_mutable_format"

static const VkSurfaceFormatKHR offered[] = {
    {VK_FORMAT_B8G8R8A8_UNORM, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR},
    {VK_FORMAT_B8G8R8A8_SRGB, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR},
};

static VkSwapchainKHR make_mutable(Test *t, VkFormat first, VkFormat second)
{
    VkImageFormatListCreateInfo list = {STYPE(IMAGE_FORMAT_LIST_CREATE_INFO), .viewFormatCount = 2,
                                        .pViewFormats = (VkFormat[]){first, second}};
    return make_swapchain(t, .pNext = &list, .flags = VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR);
}

RULE_TEST(swapchain, format_supported, WITH_SWAPCHAINS, .blocked = "vkCreateSwapchainKHR")
{
    make_swapchain(t, .imageFormat = wrong ? VK_FORMAT_R8_UNORM : offered[1].format);
}

static void offer_few_usages(TestDriverConfig *config)
{
    config->surface.supportedUsageFlags =
        VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
}

RULE_TEST(swapchain, usage_supported, WITH_SWAPCHAINS, .configure = offer_few_usages)
{
    make_swapchain(t, .imageUsage = wrong ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT
                                          : VK_IMAGE_USAGE_TRANSFER_DST_BIT);
}

RULE_TEST(swapchain, extent, WITH_SWAPCHAINS)
{
    make_swapchain(t, .imageExtent.height = wrong ? 0 : 1);
}

RULE_VARIANT(swapchain, extent, left_to_the_app, WITH_SWAPCHAINS,
             .message = "asks the app to choose")
{
    make_swapchain(t, .imageExtent.width = wrong ? UINT32_MAX : t->limits.maxImageDimension2D);
}

RULE_VARIANT(swapchain, extent, too_high, WITH_SWAPCHAINS)
{
    make_swapchain(t, .imageExtent.height = t->limits.maxImageDimension2D + wrong);
}

RULE_TEST(swapchain, view_formats, MUTABLE_FORMATS, .message = "is not compatible")
{
    make_mutable(t, offered[0].format, wrong ? VK_FORMAT_R8_UNORM : offered[1].format);
}

RULE_VARIANT(swapchain, view_formats, own_format_missing, MUTABLE_FORMATS)
{
    make_mutable(t, wrong ? VK_FORMAT_R8G8B8A8_UNORM : offered[0].format, offered[1].format);
}

static void offer_two_to_four_images(TestDriverConfig *config)
{
    config->surface.minImageCount = 2;
    config->surface.maxImageCount = 4;
    config->surface.supportedCompositeAlpha =
        VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR | VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR;
    config->surface.supportedUsageFlags |=
        VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT | VK_IMAGE_USAGE_STORAGE_BIT;
    config->surface.maxImageExtent = (VkExtent2D){16384, 16384};
}

#define KNOWN_SURFACE WITH_SWAPCHAINS, .configure = offer_two_to_four_images

RULE_TEST(swapchain, options_supported, KNOWN_SURFACE, .message = "below the surface's minimum")
{
    make_swapchain(t, .minImageCount = wrong ? 1 : 2);
}

RULE_VARIANT(swapchain, options_supported, too_many_images, KNOWN_SURFACE)
{
    make_swapchain(t, .minImageCount = wrong ? 5 : 4);
}

RULE_VARIANT(swapchain, options_supported, present_mode, KNOWN_SURFACE)
{
    make_swapchain(t, .presentMode =
                          wrong ? VK_PRESENT_MODE_IMMEDIATE_KHR : VK_PRESENT_MODE_MAILBOX_KHR);
}

RULE_VARIANT(swapchain, options_supported, composite_alpha, KNOWN_SURFACE)
{
    make_swapchain(t, .compositeAlpha = wrong ? VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR
                                              : VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR);
}

RULE_TEST(swapchain, live, WITH_SWAPCHAINS, .message = "has been retired")
{
    VkSurfaceKHR surface = make_surface(t);
    VkSwapchainKHR old = make_swapchain(t, .surface = surface);
    uint32_t held = acquire_image(t, old);
    submit_and_wait(t, record_for_present(t, swapchain_image(t, old, held)));
    VkSwapchainKHR fresh = make_swapchain(t, .surface = surface, .oldSwapchain = old);
    present_image(t, old, held, VK_NULL_HANDLE);
    acquire_image(t, wrong ? old : fresh);
}

RULE_VARIANT(swapchain, live, destroyed, WITH_SWAPCHAINS, .no_warn_run = "the driver has no images")
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    if (wrong)
        vkDestroySwapchainKHR(t->device, swapchain, NULL);
    acquire_image(t, swapchain);
}

RULE_TEST(swapchain, image_acquired, WITH_SWAPCHAINS, .blocked = "vkQueuePresentKHR")
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    uint32_t index = acquire_image(t, swapchain);
    submit_and_wait(t, record_for_present(t, swapchain_image(t, swapchain, index)));
    present_image(t, swapchain, wrong ? index + 1 : index, VK_NULL_HANDLE);
}

RULE_VARIANT(swapchain, image_acquired, at_submit, WITH_SWAPCHAINS, .blocked = "vkQueueSubmit")
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    VkCommandBuffer recorded_early = record_for_present(t, swapchain_image(t, swapchain, 0));
    if (!wrong)
        ASSERT_EQ(acquire_image(t, swapchain), 0);
    submit_and_wait(t, recorded_early);
}

RULE_TEST(swapchain, acquire_progress, KNOWN_SURFACE, .message = "already holds 2 of the 3 images")
{
    VkSwapchainKHR swapchain = make_swapchain(t, .minImageCount = wrong ? 3 : 4);
    for (int i = 0; i < 3; i++)
        acquire_image(t, swapchain);
}

RULE_VARIANT(swapchain, acquire_progress, nothing_to_signal, WITH_SWAPCHAINS)
{
    VkAcquireNextImageInfoKHR info = {STYPE(ACQUIRE_NEXT_IMAGE_INFO_KHR),
                                      .swapchain = make_swapchain(t), .deviceMask = 1,
                                      .semaphore = wrong ? VK_NULL_HANDLE : make_semaphore(t)};
    vkAcquireNextImage2KHR(t->device, &info, &(uint32_t){0});
}

RULE_VARIANT(submit, semaphore_signal, by_an_acquire, WITH_SWAPCHAINS)
{
    VkSemaphore semaphore = make_semaphore(t);
    submit_batch(t, .signal = semaphore);
    if (!wrong)
        submit_batch(t, .wait = semaphore);
    vkQueueWaitIdle(t->queue);
    vkAcquireNextImageKHR(t->device, make_swapchain(t), 0, semaphore, VK_NULL_HANDLE,
                          &(uint32_t){0});
}

RULE_VARIANT(submit, semaphore_wait, by_a_present, WITH_SWAPCHAINS,
             .no_warn_run = "the driver would wait for ever")
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    uint32_t index = acquire_image(t, swapchain);
    VkSemaphore rendered = make_semaphore(t);
    submit_batch(t, .commands = record_for_present(t, swapchain_image(t, swapchain, index)),
                 .signal = wrong ? VK_NULL_HANDLE : rendered);
    present_image(t, swapchain, index, rendered);
}

RULE_TEST(swapchain, in_use, WITH_SWAPCHAINS)
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    VkImage image = swapchain_image(t, swapchain, acquire_image(t, swapchain));
    Flight flight = launch(t, record_for_present(t, image));
    if (!wrong)
        land(t, flight);
    vkDestroySwapchainKHR(t->device, swapchain, NULL);
    if (wrong)
        land(t, flight);
}

RULE_VARIANT(swapchain, in_use, surface, WITH_SWAPCHAINS, .message = "the surface still has")
{
    VkSurfaceKHR surface = make_surface(t);
    VkSwapchainKHR swapchain = make_swapchain(t, .surface = surface);
    if (!wrong)
        vkDestroySwapchainKHR(t->device, swapchain, NULL);
    vkDestroySurfaceKHR(t->instance, surface, NULL);
    if (wrong)
        vkDestroySwapchainKHR(t->device, swapchain, NULL);
    EXPECT_EQ(test_driver_live_objects(VK_OBJECT_TYPE_SWAPCHAIN_KHR), 0);
}

static void share_images(TestDriverConfig *config)
{
    config->swapchains_share_images = true;
}

DEVICE_TEST(swapchain, shared_images_outlive_the_old_swapchain, WITH_SWAPCHAINS,
            .configure = share_images, .no_khronos = true)
{
    VkSurfaceKHR surface = make_surface(t);
    VkSwapchainKHR old = make_swapchain(t, .surface = surface);
    VkImage image = swapchain_image(t, old, 0);
    VkSwapchainKHR fresh = make_swapchain(t, .surface = surface, .oldSwapchain = old);
    ASSERT_EQ(swapchain_image(t, fresh, 0), image);
    vkDestroySwapchainKHR(t->device, old, NULL);
    uint32_t index = acquire_image(t, fresh);
    EXPECT_EQ(submit_and_wait(t, record_for_present(t, swapchain_image(t, fresh, index))),
              VK_SUCCESS);
    EXPECT_EQ(present_image(t, fresh, index, VK_NULL_HANDLE), VK_SUCCESS);
}

RULE_TEST(swapchain, format, WITH_SWAPCHAINS)
{
    make_swapchain(t, .imageFormat = offered[wrong].format);
}

RULE_TEST(swapchain, usage, KNOWN_SURFACE)
{
    make_swapchain(t, .imageUsage = wrong ? VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT
                                          : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
}

RULE_VARIANT(swapchain, usage, storage, KNOWN_SURFACE,
             .settings = wrong ? NULL : "features=bgra8unorm-storage")
{
    make_swapchain(t, .imageUsage = VK_IMAGE_USAGE_STORAGE_BIT);
}

RULE_TEST(swapchain, extent_limit, KNOWN_SURFACE)
{
    make_swapchain(t, .imageExtent.width = wrong ? 8193 : 8192);
}

RULE_TEST(swapchain, view_formats_srgb, MUTABLE_FORMATS)
{
    make_mutable(t, offered[0].format, wrong ? VK_FORMAT_R8G8B8A8_UNORM : offered[1].format);
}

RULE_TEST(swapchain, compositing, KNOWN_SURFACE)
{
    make_swapchain(t, .compositeAlpha = wrong ? VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR
                                              : VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR);
}

RULE_TEST(swapchain, presentation, WITH_SWAPCHAINS)
{
    make_swapchain(t,
                   .presentMode = wrong ? VK_PRESENT_MODE_MAILBOX_KHR : VK_PRESENT_MODE_FIFO_KHR);
}

RULE_TEST(swapchain, one_image, KNOWN_SURFACE)
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    uint32_t index = acquire_image(t, swapchain);
    submit_and_wait(t, record_for_present(t, swapchain_image(t, swapchain, index)));
    if (!wrong)
        present_image(t, swapchain, index, VK_NULL_HANDLE);
    acquire_image(t, swapchain);
}
