// The fixture and the test driver, without the layer: the other tests rest on these.
#include "platform/thread.h"
#include "support/builders.h"

#include <stdio.h>
#include <string.h>

static void copy_through_an_image(Test *t)
{
    VkBuffer source = make_buffer(t, .size = 1024);
    VkBuffer target = make_buffer(t, .size = 1024);
    VkImage image = make_image(t);
    memset(map_buffer(t, source), 7, 1024);
    set_label(t, IMAGE, image, "in between");
    EXPECT_NE(make_view(t, image), VK_NULL_HANDLE);
    vkDestroySampler(t->device, make_sampler(t), NULL);

    VkCommandBuffer buffer = begin_commands(t);
    VkBufferImageCopy region = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                .imageExtent = {16, 16, 1}};
    set_layout(t, buffer, image, VK_IMAGE_LAYOUT_GENERAL);
    vkCmdCopyBufferToImage(buffer, source, image, VK_IMAGE_LAYOUT_GENERAL, 1, &region);
    vkCmdCopyImageToBuffer(buffer, image, VK_IMAGE_LAYOUT_GENERAL, target, 1, &region);
    EXPECT_EQ(submit_and_wait(t, buffer), VK_SUCCESS);
    EXPECT_EQ(((const char *)map_buffer(t, target))[1023], t->on_test_driver ? 0 : 7);
}

DEVICE_TEST(harness, builders_are_valid_on_lavapipe, .no_layer = true)
{
    copy_through_an_image(t);
}

TEST(harness, builders_are_valid_on_the_test_driver_at_each_version)
{
    for (uint32_t minor = 0; minor <= 3; minor++) {
        Test *t = open_device(.no_layer = true, .test_driver = true,
                              .extensions = "VK_EXT_robustness2", .enable = "nullDescriptor",
                              .api_version = VK_MAKE_API_VERSION(0, 1, minor, 0));
        copy_through_an_image(t);
        EXPECT_EQ(test_driver_calls("vkCmdCopyBufferToImage2KHR"), 1);
        EXPECT_EQ(test_driver_live_objects(VK_OBJECT_TYPE_BUFFER), 2);
        close_device(t);
        EXPECT_EQ(test_driver_calls("vkDestroyBuffer"), 2);
    }
}

static void misuse_a_disabled_feature(const char *unused)
{
    Test *t = open_device(.no_layer = true, .test_driver = true, .disable = "samplerAnisotropy");
    make_sampler(t, .anisotropyEnable = VK_TRUE, .maxAnisotropy = 2);
    printf("%s", test_read_file(test_path(".failures"), NULL));
    remove(test_path(".failures"));
}

TEST(harness, an_error_of_the_khronos_layer_fails_the_test)
{
    EXPECT_CONTAINS(run_child(misuse_a_disabled_feature, NULL, 60).output,
                    "the Khronos layer saw VUID-VkSamplerCreateInfo-anisotropyEnable-01070");
}

DEVICE_TEST(harness, driver_fails_the_chosen_call, .no_layer = true, .test_driver = true)
{
    test_driver_fail("vkCreateSampler", 2, VK_ERROR_OUT_OF_HOST_MEMORY);
    EXPECT_NE(make_sampler(t), VK_NULL_HANDLE);
    EXPECT_EQ(make_sampler(t), VK_NULL_HANDLE);
    EXPECT_NE(make_sampler(t), VK_NULL_HANDLE);
}

DEVICE_TEST(harness, driver_repeats_handles_on_request, .no_layer = true, .test_driver = true,
            .no_khronos = true)
{
    VkSampler first = make_sampler(t);
    vkDestroySampler(t->device, first, NULL);
    VkSampler second = make_sampler(t);
    EXPECT_NE(second, first);
    test_driver_config()->recycles_handles = true;
    vkDestroySampler(t->device, second, NULL);
    EXPECT_EQ(make_sampler(t), second);
    test_driver_config()->duplicated_type = VK_OBJECT_TYPE_SAMPLER;
    EXPECT_EQ(make_sampler(t), second);
}

static void *release_once_blocked(void *queue)
{
    EXPECT(test_driver_await_waiters(1));
    test_driver_release(queue);
    return NULL;
}

DEVICE_TEST(harness, held_work_blocks_what_waits_for_it, .no_layer = true, .test_driver = true)
{
    VkSemaphore link = make_semaphore(t);
    VkFence fence = make_fence(t, false);
    VkSubmitInfo signal = {STYPE(SUBMIT_INFO), .signalSemaphoreCount = 1,
                           .pSignalSemaphores = &link};
    VkSubmitInfo wait = {STYPE(SUBMIT_INFO), .waitSemaphoreCount = 1, .pWaitSemaphores = &link,
                         .pWaitDstStageMask =
                             &(VkPipelineStageFlags){VK_PIPELINE_STAGE_TRANSFER_BIT}};
    test_driver_hold(t->queue);
    vkQueueSubmit(t->queue, 1, &signal, VK_NULL_HANDLE);
    vkQueueSubmit(t->transfer_queue, 1, &wait, fence);
    EXPECT_EQ(vkGetFenceStatus(t->device, fence), VK_NOT_READY);

    Thread thread;
    ASSERT(thread_start(&thread, release_once_blocked, t->queue));
    EXPECT_EQ(wait_for_fence(t, fence), VK_SUCCESS);
    thread_join(thread);
}

DEVICE_TEST(harness, swapchains_can_share_images, .no_layer = true, .test_driver = true,
            .no_khronos = true, .extensions = "VK_KHR_swapchain")
{
    test_driver_config()->swapchains_share_images = true;
    VkSwapchainCreateInfoKHR info = {STYPE(SWAPCHAIN_CREATE_INFO_KHR), .surface = make_surface(t),
                                     .minImageCount = 2};
    VkImage images[2][2];
    for (int i = 0; i < 2; i++) {
        ASSERT_EQ(vkCreateSwapchainKHR(t->device, &info, NULL, &info.oldSwapchain), VK_SUCCESS);
        EXPECT_EQ(vkGetSwapchainImagesKHR(t->device, info.oldSwapchain, &(uint32_t){2}, images[i]),
                  VK_SUCCESS);
    }
    EXPECT_EQ(images[0][1], images[1][1]);
}

DEVICE_TEST(harness, driver_fails_part_of_a_batch, .no_layer = true, .test_driver = true,
            .no_khronos = true)
{
    VkComputePipelineCreateInfo infos[3] = {0};
    VkPipeline pipelines[3];
    test_driver_config()->failing_pipelines = 1 << 1;
    EXPECT_EQ(vkCreateComputePipelines(t->device, VK_NULL_HANDLE, 3, infos, NULL, pipelines),
              VK_ERROR_UNKNOWN);
    EXPECT(pipelines[0] && !pipelines[1] && pipelines[2]);
}

DEVICE_TEST(harness, held_batches_finish_one_by_one, .no_layer = true, .test_driver = true,
            .no_khronos = true)
{
    VkFence fences[] = {make_fence(t, false), make_fence(t, false)};
    test_driver_hold(t->queue);
    submit(t, VK_NULL_HANDLE, fences[0]);
    submit(t, VK_NULL_HANDLE, fences[1]);
    test_driver_finish(t->queue, 1);
    EXPECT_EQ(vkGetFenceStatus(t->device, fences[0]), VK_SUCCESS);
    EXPECT_EQ(vkGetFenceStatus(t->device, fences[1]), VK_NOT_READY);
    test_driver_lose(t->device);
    EXPECT_EQ(wait_for_fence(t, fences[1]), VK_ERROR_DEVICE_LOST);
}
