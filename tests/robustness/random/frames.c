// Swapchains, and frames that are acquired, cleared and presented. Only the test driver has
// surfaces that need no display.
#include "robustness/random/program.h"

enum {
    FRAME_IMAGES = 3,
    FRAME_SIZE = 64
};

// They are the things that follow the swapchain.
static void add_images(Thing *swapchain)
{
    VkImage handles[16] = {0};
    uint32_t count = 0;
    VkSwapchainKHR handle = HANDLE(swapchain);
    ONCE(vkGetSwapchainImagesKHR(program.device, handle, &count, NULL));
    ONCE(vkGetSwapchainImagesKHR(program.device, handle, &count, handles));
    for (uint32_t i = 0; i < FRAME_IMAGES; i++) {
        Thing *image = add_thing(KIND_IMAGE, IMAGE_PRESENTABLE);
        image->handle = handles[i];
        image->parent = swapchain;
        image->levels = image->layers = 1;
        unite(&image->needs, &swapchain->needs);
    }
}

static Thing *need_swapchain(void)
{
    Thing *old = find_thing(KIND_SWAPCHAIN, 0, 0);
    if (old && !one_in(3))
        return old;
    if (!program.surface)
        program.surface = make_surface(program.test);
    VkSwapchainCreateInfoKHR info = {
        STYPE(SWAPCHAIN_CREATE_INFO_KHR),
        .flags = FLAGS(0),
        .surface = program.surface,
        .minImageCount = MODEST(FRAME_IMAGES),
        .imageFormat = FORMAT(VK_FORMAT_B8G8R8A8_UNORM),
        .imageColorSpace = CHOICE(VK_COLOR_SPACE_SRGB_NONLINEAR_KHR),
        .imageExtent = {NUMBER(FRAME_SIZE), FRAME_SIZE},
        .imageArrayLayers = NUMBER(1),
        .imageUsage = FLAGS(VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT),
        .preTransform = FLAGS(VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR),
        .compositeAlpha = FLAGS(VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR),
        .presentMode = CHOICE(VK_PRESENT_MODE_FIFO_KHR),
        .oldSwapchain = old ? HANDLE(old) : NULL,
    };
    if (old)
        spend_users(old);
    if (old && !mistake(50))
        old->spent = true;
    Thing *swapchain = add_thing(KIND_SWAPCHAIN, 0);
    CREATE(swapchain, vkCreateSwapchainKHR, &info);
    add_images(swapchain);
    return swapchain;
}

static void *give_to_display(Thing *thing)
{
    thing->quirks |= QUIRK_OF_DISPLAY | (program.is_gated ? QUIRK_GATED : 0);
    put_in_flight(thing, UNTIL_IDLE);
    return thing->handle;
}

static uint32_t acquire(Thing *swapchain, Thing *semaphore)
{
    Thing *fence = one_in(2) ? NULL : spoil_thing(need_fence());
    put_in_flight(swapchain, UNTIL_IDLE);
    VkAcquireNextImageInfoKHR info = {
        STYPE(ACQUIRE_NEXT_IMAGE_INFO_KHR),
        .swapchain = HANDLE(swapchain),
        .timeout = one_in(2) || program.is_only_warned ? 0 : UINT64_MAX,
        .semaphore = give_to_display(spoil_thing(semaphore)),
        .fence = fence ? give_to_display(fence) : NULL,
        .deviceMask = 1,
    };
    uint32_t index = 0;
    VkResult result = VK_ERROR_UNKNOWN;
    if (one_in(2))
        CALL(result = vkAcquireNextImage2KHR(program.device, &info, &index));
    else
        CALL(result = vkAcquireNextImageKHR(program.device, info.swapchain, info.timeout,
                                            info.semaphore, info.fence, &index));
    expect_signal(fence, result, 0);
    return index;
}

static Thing *record_frame(Thing *image)
{
    Thing *commands = begin_recording(NULL, false);
    if (!commands)
        return NULL;
    VkImage handle = use(commands, image);
    VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, NUMBER(0), 1, 0, NUMBER(1)};
    VkImageLayout layout =
        need_layout(commands, span_of_image(image),
                    ONE_OF(VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL));
    CALL(vkCmdClearColorImage(commands->handle, handle, layout, &(VkClearColorValue){{0}}, 1,
                              &range));
    need_layout(commands, span_of_image(image), VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    CALL(vkEndCommandBuffer(commands->handle));
    // The next time, the image may not be acquired.
    commands->spent = !mistake(50);
    return commands;
}

void present_some_frame(void)
{
    if (!program.test->on_test_driver)
        return;
    Thing *swapchain = need_swapchain();
    Thing *acquired = new_semaphore(KIND_SEMAPHORE, SEMAPHORE_OF_FRAME);
    Thing *rendered = new_semaphore(KIND_SEMAPHORE, SEMAPHORE_OF_FRAME);
    uint32_t index = acquire(swapchain, acquired);
    submit_between(acquired, record_frame(swapchain + 1 + index % FRAME_IMAGES), rendered);

    open_gate(); // the signal must not depend on one that is still to come
    VkSemaphore wait = give_to_display(spoil_thing(rendered));
    VkSwapchainKHR handle = give_to_display(spoil_thing(swapchain));
    index = NUMBER(index);
    VkPresentInfoKHR info = {STYPE(PRESENT_INFO_KHR), NULL, LENGTH(1), &wait, 1, &handle, &index};
    CALL(vkQueuePresentKHR(program.queue, &info));
    program.has_presents = true;
}
