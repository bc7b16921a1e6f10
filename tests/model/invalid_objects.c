// results=webgpu: a failed creation gives an invalid object, and invalidity spreads.
#include "support/passes.h"
#include "support/pipelines.h"
#include "support/swapchains.h"

#include <string.h>

#define WEBGPU .settings = "results=webgpu"

static void ignore_errors(Test *t)
{
    while (take_error(t).type != VK_ERROR_TYPE_NONE_EXT)
        continue;
}

static VkBuffer make_invalid_buffer(Test *t)
{
    VkBuffer buffer = make_unbound_buffer(t, .size = 0);
    EXPECT_UNCAPTURED(t, "buffer.size-nonzero");
    return buffer;
}

DEVICE_TEST(invalid_objects, come_of_each_type_of_error, WEBGPU, .test_driver = true)
{
    VkSamplerCreateInfo info = {STYPE(SAMPLER_CREATE_INFO)};
    const VkResult failures[] = {VK_SUCCESS, VK_ERROR_OUT_OF_DEVICE_MEMORY, VK_ERROR_UNKNOWN};
    for (VkErrorTypeEXT type = VK_ERROR_TYPE_VALIDATION_EXT; type <= VK_ERROR_TYPE_INTERNAL_EXT;
         type++) {
        info.minLod = type == VK_ERROR_TYPE_VALIDATION_EXT ? 1 : 0;
        test_driver_fail("vkCreateSampler", 1, failures[type - 1]);
        VkSampler sampler = VK_NULL_HANDLE;
        EXPECT_EQ(vkCreateSampler(t->device, &info, NULL, &sampler), VK_SUCCESS);
        EXPECT(sampler);
        EXPECT_EQ(take_error(t).type, type);
        set_label(t, SAMPLER, sampler, "no error");
        vkDestroySampler(t->device, sampler, NULL);
    }
    EXPECT_EQ(test_driver_calls("vkDestroySampler"), 0);
}

DEVICE_TEST(invalid_objects, do_not_come_of_a_routine_result, WEBGPU, .test_driver = true)
{
    test_driver_fail("vkCreateSampler", 1, VK_ERROR_FEATURE_NOT_PRESENT);
    EXPECT_EQ(make_sampler(t), VK_NULL_HANDLE);
}

DEVICE_TEST(invalid_objects, lead_back_to_the_root_after_those_between_are_gone, WEBGPU)
{
    VkImage image = make_image(t, .format = DEPTH_FORMAT, .mipLevels = 3,
                               .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
    set_label(t, IMAGE, image, "shadow map");
    VkImageView view = make_view(t, image, .subresourceRange.baseMipLevel = 3);
    set_label(t, IMAGE_VIEW, view, "cascade 3");
    VkCommandBuffer commands = begin_commands(t);
    set_label(t, COMMAND_BUFFER, commands, "frame 12");
    set_label(t, QUEUE, t->queue, "main");
    begin_group(commands, "Frame");
    begin_group(commands, "Shadows");
    VkRenderingAttachmentInfo depth = {STYPE(RENDERING_ATTACHMENT_INFO), .imageView = view,
                                       .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    vkCmdBeginRendering(commands, &(VkRenderingInfo){STYPE(RENDERING_INFO), .layerCount = 1,
                                                     .renderArea.extent = {1, 1},
                                                     .pDepthAttachment = &depth});
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_SUCCESS);
    vkDestroyImageView(t->device, view, NULL);
    vkDestroyImage(t->device, image, NULL);
    ignore_errors(t);

    VkFence fence = make_fence(t, false);
    EXPECT_EQ(submit_batch(t, .commands = commands, .fence = fence), VK_SUCCESS);
    EXPECT_EQ(wait_for_fence(t, fence), VK_SUCCESS);
    const char *message = EXPECT_UNCAPTURED(t, "view.mip-range");
    EXPECT_CONTAINS(message,
                    "validation error [view.mip-range] in vkQueueSubmit on queue \"main\"\n"
                    "  pCommandBuffers[0] \"frame 12\" is invalid\n"
                    "  in vkCmdBeginRendering (command 3), inside \"Frame\" > \"Shadows\": "
                    "pDepthAttachment: imageView \"cascade 3\" is invalid\n");
    EXPECT_CONTAINS(message, "\"cascade 3\" is invalid\n  in vkCreateImageView: levels 3..3 are "
                             "outside image \"shadow map\", which has 3 levels\n"
                             "  VUID-VkImageViewCreateInfo-subresourceRange-01478");
}

DEVICE_TEST(invalid_objects, failed_memory_never_maps_and_spoils_what_is_bound_to_it, WEBGPU,
            .test_driver = true)
{
    test_driver_fail("vkAllocateMemory", 1, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    VkDeviceMemory memory = make_memory(t);
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    void *mapped = &memory;
    EXPECT_EQ(vkMapMemory(t->device, memory, 0, VK_WHOLE_SIZE, 0, &mapped),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_EQ(mapped, NULL);
    EXPECT_EQ(take_error(t).type, VK_ERROR_TYPE_VALIDATION_EXT);

    VkBuffer buffer = make_unbound_buffer(t);
    EXPECT_EQ(vkBindBufferMemory(t->device, buffer, memory, 0), VK_SUCCESS);
    ignore_errors(t);
    record_fill(t, buffer, 0);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "driver.out-of-memory"), "in vkAllocateMemory");
    EXPECT_EQ(test_driver_calls("vkMapMemory") + test_driver_calls("vkBindBufferMemory"), 0);
}

DEVICE_TEST(invalid_objects, queries_get_harmless_answers, WEBGPU)
{
    VkBuffer buffer = make_invalid_buffer(t);
    VkMemoryRequirements requirements = {0};
    vkGetBufferMemoryRequirements(t->device, buffer, &requirements);
    EXPECT(requirements.size && requirements.alignment && requirements.memoryTypeBits);
    VkBufferDeviceAddressInfo info = {STYPE(BUFFER_DEVICE_ADDRESS_INFO), .buffer = buffer};
    EXPECT_EQ(vkGetBufferDeviceAddress(t->device, &info), 0);
    EXPECT_UNCAPTURED(t, "buffer.size-nonzero");
    EXPECT_UNCAPTURED(t, "buffer.size-nonzero");
}

DEVICE_TEST(invalid_objects, an_invalid_pool_gives_invalid_command_buffers, WEBGPU)
{
    VkCommandPool pool = make_command_pool(t, 40, 0);
    VkCommandBuffer commands = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    ASSERT(pool && commands);
    begin_command_buffer(commands, 0);
    ignore_errors(t);
    vkCmdSetLineWidth(commands, 1);
    EXPECT_EQ(take_error(t).type, VK_ERROR_TYPE_NONE_EXT);
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_SUCCESS);
    EXPECT_UNCAPTURED(t, "device.queue-request");
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "device.queue-request"), "in vkCreateCommandPool");
    vkFreeCommandBuffers(t->device, pool, 1, &commands);
}

DEVICE_TEST(invalid_objects, waiting_for_an_invalid_fence_does_not_hang, WEBGPU,
            .test_driver = true)
{
    test_driver_fail("vkCreateFence", 1, VK_ERROR_OUT_OF_HOST_MEMORY);
    VkFence fence = make_fence(t, false);
    EXPECT_EQ(submit_batch(t, .fence = fence), VK_SUCCESS);
    EXPECT_EQ(vkWaitForFences(t->device, 1, &fence, VK_TRUE, UINT64_MAX),
              VK_ERROR_VALIDATION_FAILED_EXT);
    for (int call = 0; call < 3; call++)
        EXPECT_UNCAPTURED(t, "driver.out-of-memory");
}

DEVICE_TEST(invalid_objects, an_invalid_swapchain_has_no_images_and_can_be_replaced, WEBGPU,
            WITH_SWAPCHAINS)
{
    VkSurfaceKHR surface = make_surface(t);
    VkSwapchainKHR invalid = make_swapchain(t, .surface = surface, .imageExtent.width = 0);
    uint32_t count = 9;
    vkGetSwapchainImagesKHR(t->device, invalid, &count, NULL);
    EXPECT_EQ(count, 0);
    acquire_image(t, invalid);
    ignore_errors(t);
    EXPECT(swapchain_image(t, make_swapchain(t, .surface = surface, .oldSwapchain = invalid), 0));
}

DEVICE_TEST(invalid_objects, private_data_never_reaches_the_driver, WEBGPU)
{
    VkPrivateDataSlot slot = VK_NULL_HANDLE;
    vkCreatePrivateDataSlot(t->device,
                            &(VkPrivateDataSlotCreateInfo){STYPE(PRIVATE_DATA_SLOT_CREATE_INFO)},
                            NULL, &slot);
    uint64_t handle = (uint64_t)make_invalid_buffer(t);
    uint64_t data = 9;
    EXPECT_EQ(vkSetPrivateData(t->device, VK_OBJECT_TYPE_BUFFER, handle, slot, 5), VK_SUCCESS);
    vkGetPrivateData(t->device, VK_OBJECT_TYPE_BUFFER, handle, slot, &data);
    EXPECT_EQ(data, 0);
}

DEVICE_TEST(invalid_objects, stay_out_of_a_member_that_vulkan_ignores, WEBGPU, .test_driver = true)
{
    VkImageView view = make_view(t, make_image(t), .subresourceRange.baseMipLevel = 1);
    EXPECT_UNCAPTURED(t, "view.mip-range");
    VkRenderingAttachmentInfo unused = {STYPE(RENDERING_ATTACHMENT_INFO), .resolveImageView = view};
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginRendering(commands,
                        &(VkRenderingInfo){STYPE(RENDERING_INFO), .renderArea.extent = {1, 1},
                                           .layerCount = 1, .pDepthAttachment = &unused});
    vkEndCommandBuffer(commands);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "view.mip-range"), "resolveImageView");
    EXPECT_EQ(test_driver_calls("vkCmdBeginRendering"), 0);
}

DEVICE_TEST(invalid_objects, are_refused_even_when_rules_only_warn, .test_driver = true,
            .settings = "results=webgpu safety=warn mute=device.*")
{
    test_driver_fail("vkCreateEvent", 1, VK_ERROR_OUT_OF_HOST_MEMORY);
    EXPECT_EQ(vkSetEvent(t->device, make_event(t)), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_EQ(test_driver_calls("vkSetEvent"), 0);
    ignore_errors(t);
}

DEVICE_TEST(invalid_objects, a_long_chain_is_cut_and_keeps_its_root, WEBGPU)
{
    char *label = memset(test_allocate(1000), 'x', 999);
    VkComputePipelineCreateInfo info = compute_info(t, NULL, VK_NULL_HANDLE);
    info.stage.pName = "absent";
    VkPipeline pipeline = create_compute_pipeline(t, info);
    info.stage.pName = "main";
    info.flags = VK_PIPELINE_CREATE_DERIVATIVE_BIT;
    info.basePipelineIndex = -1;
    for (int generation = 0; generation < 14; generation++) {
        ignore_errors(t);
        set_label(t, PIPELINE, pipeline, label);
        info.basePipelineHandle = pipeline;
        pipeline = create_compute_pipeline(t, info);
    }
    const char *message = EXPECT_UNCAPTURED(t, "shader.entry-point");
    EXPECT_CONTAINS(message, "\n  ...\n");
    EXPECT_CONTAINS(message, "\"absent\"");
}
