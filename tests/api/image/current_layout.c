// Whether images are in the layouts that commands name for them.
#include "support/bound_sets.h"
#include "support/descriptors.h"
#include "support/passes.h"
#include "support/rule.h"
#include "support/swapchains.h"

#define LAYOUT(name) VK_IMAGE_LAYOUT_##name
#define GENERAL LAYOUT(GENERAL)
#define SOURCE LAYOUT(TRANSFER_SRC_OPTIMAL)
#define TARGET LAYOUT(TRANSFER_DST_OPTIMAL)
#define SAMPLED LAYOUT(SHADER_READ_ONLY_OPTIMAL)
#define COLOR VK_IMAGE_ASPECT_COLOR_BIT
#define ALL_STAGES VK_PIPELINE_STAGE_ALL_COMMANDS_BIT
#define LAYOUT_TEST(variant, says, ...) \
    RULE_VARIANT(texture, current_layout, variant, .message = (says), __VA_ARGS__)

static void record_barrier(VkCommandBuffer commands, VkImageMemoryBarrier barrier)
{
    barrier.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER;
    vkCmdPipelineBarrier(commands, ALL_STAGES, ALL_STAGES, 0, 0, NULL, 0, NULL, 1, &barrier);
}

#define move(commands, moved, from, to, ...) \
    record_barrier( \
        commands, (VkImageMemoryBarrier){.image = (moved), \
                                         .oldLayout = (from), \
                                         .newLayout = (to), \
                                         .subresourceRange.aspectMask = COLOR, \
                                         .subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS, \
                                         .subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS, \
                                         __VA_ARGS__})

static void clear_part(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                       uint32_t level, uint32_t layer)
{
    vkCmdClearColorImage(commands, image, layout, &(VkClearColorValue){{0}}, 1,
                         &(VkImageSubresourceRange){COLOR, level, 1, layer, 1});
}

static VkCommandBuffer record_clear(Test *t, VkImage image, VkImageLayout layout)
{
    VkCommandBuffer commands = begin_commands(t);
    clear_part(commands, image, layout, 0, 0);
    return commands;
}

static VkCommandBuffer record_layout(Test *t, VkImage image, VkImageLayout layout)
{
    VkCommandBuffer commands = begin_commands(t);
    set_layout(t, commands, image, layout);
    return commands;
}

static VkImage in_layout(Test *t, VkImage image, VkImageLayout layout)
{
    submit_and_wait(t, record_layout(t, image, layout));
    return image;
}

RULE_TEST(texture, current_layout,
          .message = "is in VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, as command 1, "
                     "vkCmdPipelineBarrier, left it")
{
    VkImage image = make_image(t);
    move(record_layout(t, image, TARGET), image, wrong ? SOURCE : TARGET, SAMPLED);
}

LAYOUT_TEST(never_moved, "is in VK_IMAGE_LAYOUT_UNDEFINED, as vkCreateImage left it")
{
    VkImage image = make_image(t);
    submit_and_wait(t, record_clear(t, wrong ? image : in_layout(t, image, TARGET), TARGET));
}

LAYOUT_TEST(earlier_submit, "command 1, vkCmdClearColorImage, needs VK_IMAGE_LAYOUT_GENERAL")
{
    VkImage image = in_layout(t, make_image(t), wrong ? TARGET : GENERAL);
    submit_and_wait(t, record_clear(t, image, GENERAL));
}

LAYOUT_TEST(submitted_again, "is in VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL")
{
    VkImage image = in_layout(t, make_image(t), TARGET);
    VkCommandBuffer commands = begin_commands(t);
    move(commands, image, TARGET, SOURCE);
    if (!wrong)
        move(commands, image, SOURCE, TARGET);
    submit_and_wait(t, commands);
    submit_and_wait(t, commands);
}

LAYOUT_TEST(order_within_a_submit, "VK_IMAGE_LAYOUT_UNDEFINED")
{
    VkImage image = make_image(t);
    VkCommandBuffer commands[2];
    commands[wrong] = record_layout(t, image, TARGET);
    commands[!wrong] = record_clear(t, image, TARGET);
    end_commands(t, commands[0]);
    end_commands(t, commands[1]);
    vkQueueSubmit(t->queue, 1,
                  &(VkSubmitInfo){STYPE(SUBMIT_INFO), .commandBufferCount = 2, commands},
                  VK_NULL_HANDLE);
    vkQueueWaitIdle(t->queue);
}

LAYOUT_TEST(two_uses_disagree, "as command 1, vkCmdClearColorImage, said before")
{
    VkImage image = make_image(t);
    clear_part(record_clear(t, image, TARGET), image, wrong ? GENERAL : TARGET, 0, 0);
}

LAYOUT_TEST(one_subresource, "level 2, layer 1 of")
{
    VkImage image = in_layout(t, make_image(t, .mipLevels = 3, .arrayLayers = 2), TARGET);
    VkCommandBuffer commands = begin_commands(t);
    move(commands, image, TARGET, SOURCE, .subresourceRange.baseMipLevel = 2,
         .subresourceRange.baseArrayLayer = 1);
    submit_and_wait(t, commands);
    commands = begin_commands(t);
    clear_part(commands, image, TARGET, 1, 1);
    clear_part(commands, image, TARGET, 2, wrong);
    submit_and_wait(t, commands);
}

LAYOUT_TEST(mipmaps, "srcImageLayout is VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, but level 1")
{
    VkImage image = make_image(t, .mipLevels = 3);
    VkCommandBuffer commands = record_layout(t, image, TARGET);
    for (uint32_t level = 0; level < 2; level++) {
        if (!wrong || !level)
            move(commands, image, TARGET, SOURCE, .subresourceRange.baseMipLevel = level,
                 .subresourceRange.levelCount = 1);
        VkImageBlit blit = {
            {COLOR, level, 0, 1}, {{0}, {2, 2, 1}}, {COLOR, level + 1, 0, 1}, {{0}, {1, 1, 1}}};
        vkCmdBlitImage(commands, image, SOURCE, image, TARGET, 1, &blit, VK_FILTER_NEAREST);
    }
}

LAYOUT_TEST(upload, "dstImageLayout is")
{
    VkImage image = make_image(t);
    vkCmdCopyBufferToImage(
        record_layout(t, image, wrong ? SOURCE : TARGET), make_buffer(t), image, TARGET, 1,
        &(VkBufferImageCopy){.imageSubresource = {COLOR, 0, 0, 1}, .imageExtent = {1, 1, 1}});
}

LAYOUT_TEST(stencil, "the stencil of")
{
    VkImage image = make_image(t, .format = DEPTH_STENCIL_FORMAT,
                               .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
    VkCommandBuffer commands =
        record_layout(t, image, LAYOUT(DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL));
    move(commands, image, LAYOUT(DEPTH_READ_ONLY_OPTIMAL), GENERAL,
         .subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT);
    move(commands, image,
         wrong ? LAYOUT(STENCIL_READ_ONLY_OPTIMAL) : LAYOUT(STENCIL_ATTACHMENT_OPTIMAL), GENERAL,
         .subresourceRange.aspectMask = VK_IMAGE_ASPECT_STENCIL_BIT);
}

LAYOUT_TEST(generic_name, "oldLayout is VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL")
{
    VkImage image =
        make_image(t, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT);
    move(record_layout(t, image, wrong ? SAMPLED : LAYOUT(COLOR_ATTACHMENT_OPTIMAL)), image,
         LAYOUT(ATTACHMENT_OPTIMAL), GENERAL);
}

LAYOUT_TEST(secondary, "command 1, vkCmdClearColorImage, needs")
{
    VkImage image = make_image(t);
    VkCommandBuffer secondary = begin_secondary(t);
    clear_part(secondary, image, TARGET, 0, 0);
    execute(t, record_layout(t, image, wrong ? GENERAL : TARGET), secondary);
}

LAYOUT_TEST(after_a_secondary, "vkCmdExecuteCommands, left it")
{
    VkImage image = make_image(t);
    VkCommandBuffer secondary = begin_secondary(t);
    set_layout(t, secondary, image, wrong ? GENERAL : TARGET);
    VkCommandBuffer commands = begin_commands(t);
    execute(t, commands, secondary);
    clear_part(commands, image, TARGET, 0, 0);
}

static VkImage make_drawable(Test *t, VkFormat format)
{
    return make_image(t, .format = format,
                      .usage =
                          VK_IMAGE_USAGE_SAMPLED_BIT |
                          (format == COLOR_FORMAT ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
                                                  : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT));
}

LAYOUT_TEST(rendering, "imageLayout in pColorAttachments is")
{
    VkImage image = make_drawable(t, COLOR_FORMAT);
    VkImageLayout layout = wrong ? SAMPLED : LAYOUT(COLOR_ATTACHMENT_OPTIMAL);
    begin_rendering(t, record_layout(t, image, layout), .color_views[0] = make_view(t, image));
}

LAYOUT_TEST(initial_layout, "an attachment's initialLayout is")
{
    VkImage image = make_drawable(t, DEPTH_FORMAT);
    VkImageLayout layout = wrong ? GENERAL : LAYOUT(DEPTH_STENCIL_READ_ONLY_OPTIMAL);
    begin_pass(t, record_layout(t, image, layout), .depth = DEPTH_FORMAT, .read_only = true,
               .depth_view = make_view(t, image));
}

LAYOUT_TEST(final_layout, "vkCmdEndRenderPass, left it")
{
    VkImage image = make_drawable(t, COLOR_FORMAT);
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands, .color_views[0] = make_view(t, image));
    vkCmdEndRenderPass(commands);
    move(commands, image, wrong ? SAMPLED : LAYOUT(COLOR_ATTACHMENT_OPTIMAL), GENERAL);
}

static Kernel make_sampling_kernel(Test *t, const char *shader, VkImage image)
{
    Kernel kernel = make_kernel(t, shader, make_set_layout(t, BINDING(0, COMBINED_IMAGE_SAMPLER)));
    write_descriptor(t, kernel.set, 0,
                     OF_IMAGE(COMBINED_IMAGE_SAMPLER, make_view(t, image), .imageLayout = SAMPLED,
                              .sampler = make_sampler(t)));
    return kernel;
}

LAYOUT_TEST(descriptor, "vkCmdDispatch, needs VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL")
{
    VkImage image = in_layout(t, make_image(t), wrong ? TARGET : SAMPLED);
    submit_and_wait(t, record_kernel(t, make_sampling_kernel(t, "sets/sample.comp", image)));
}

LAYOUT_TEST(texture_uploaded_again, "is in VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL")
{
    VkImage image = in_layout(t, make_image(t), SAMPLED);
    Kernel kernel = make_sampling_kernel(t, "sets/sample.comp", image);
    submit_and_wait(t, record_kernel(t, kernel));
    in_layout(t, in_layout(t, image, TARGET), wrong ? TARGET : SAMPLED);
    submit_and_wait(t, record_kernel(t, kernel));
}

LAYOUT_TEST(texture_moved_in_the_recording, "set 0: binding 0: the descriptor's imageLayout is")
{
    VkImage image = in_layout(t, make_image(t), SAMPLED);
    VkCommandBuffer commands = begin_kernel(t, make_sampling_kernel(t, "sets/sample.comp", image));
    move(commands, image, SAMPLED, TARGET);
    if (!wrong)
        move(commands, image, TARGET, SAMPLED);
    vkCmdDispatch(commands, 1, 1, 1);
}

LAYOUT_TEST(present, "as vkCreateSwapchainKHR left it", WITH_SWAPCHAINS)
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    uint32_t index = acquire_image(t, swapchain);
    if (!wrong)
        submit_and_wait(t, record_for_present(t, swapchain_image(t, swapchain, index)));
    present_image(t, swapchain, index, VK_NULL_HANDLE);
    vkDeviceWaitIdle(t->device);
}

#ifdef VK_EXT_host_image_copy
static void move_on_host(Test *t, VkImage image, VkImageLayout from, VkImageLayout to)
{
    vkTransitionImageLayoutEXT(
        t->device, 1,
        &(VkHostImageLayoutTransitionInfoEXT){STYPE(HOST_IMAGE_LAYOUT_TRANSITION_INFO_EXT),
                                              NULL,
                                              image,
                                              from,
                                              to,
                                              {COLOR, 0, 1, 0, 1}});
}

#define ON_HOST .extensions = "VK_EXT_host_image_copy"
#define HOST_USAGE (VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)

LAYOUT_TEST(host_after_device, "as vkCmdPipelineBarrier left it", ON_HOST)
{
    VkImage image = in_layout(t, make_image(t, .usage = HOST_USAGE), wrong ? TARGET : GENERAL);
    move_on_host(t, image, GENERAL, TARGET);
}

LAYOUT_TEST(device_after_host, "as vkTransitionImageLayout", ON_HOST)
{
    VkImage image = make_image(t, .usage = HOST_USAGE);
    move_on_host(t, image, LAYOUT(UNDEFINED), wrong ? TARGET : GENERAL);
    submit_and_wait(t, record_clear(t, image, GENERAL));
}

LAYOUT_TEST(host_copy, "dstImageLayout is VK_IMAGE_LAYOUT_GENERAL", ON_HOST)
{
    VkImage image = make_image(t, .usage = HOST_USAGE);
    move_on_host(t, image, LAYOUT(UNDEFINED), wrong ? TARGET : GENERAL);
    VkMemoryToImageCopyEXT region = {STYPE(MEMORY_TO_IMAGE_COPY_EXT), .pHostPointer = &(int){0},
                                     .imageSubresource = {COLOR, 0, 0, 1},
                                     .imageExtent = {1, 1, 1}};
    vkCopyMemoryToImageEXT(t->device,
                           &(VkCopyMemoryToImageInfoEXT){STYPE(COPY_MEMORY_TO_IMAGE_INFO_EXT), NULL,
                                                         0, image, GENERAL, 1, &region});
}
#endif

// In each of these an error would be false, and would fail the test.
#define SILENT_TEST(name, ...) DEVICE_TEST(layouts, name, .no_khronos = true, __VA_ARGS__)

SILENT_TEST(of_equal_layouts_in_a_barrier_are_ignored)
{
    VkImage image = make_image(t);
    VkCommandBuffer commands = record_layout(t, image, TARGET);
    move(commands, image, GENERAL, GENERAL);
    clear_part(commands, image, TARGET, 0, 0);
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
}

SILENT_TEST(of_a_descriptor_that_may_go_unused_do_not_matter)
{
    Kernel kernel = make_sampling_kernel(t, "sets/sample_maybe.comp", make_image(t));
    EXPECT_EQ(submit_and_wait(t, record_kernel(t, kernel)), VK_SUCCESS);
}

SILENT_TEST(pass_from_an_image_to_its_alias)
{
    VkImage first = make_image(t, .flags = VK_IMAGE_CREATE_ALIAS_BIT);
    VkImage second = make_unbound_image(t, .flags = VK_IMAGE_CREATE_ALIAS_BIT);
    vkBindImageMemory(t->device, second, memory_of(t, first), 0);
    in_layout(t, first, TARGET);
    EXPECT_EQ(submit_and_wait(t, record_clear(t, second, TARGET)), VK_SUCCESS);
}

SILENT_TEST(follow_the_order_of_a_timeline_and_not_of_the_submits, .test_driver = true)
{
    VkImage image = make_image(t);
    VkCommandBuffer later = record_clear(t, image, TARGET);
    move(later, image, TARGET, GENERAL);
    VkCommandBuffer earlier = record_layout(t, image, TARGET);
    VkSemaphore timeline = make_timeline(t, 0);
    end_commands(t, later);
    end_commands(t, earlier);
    submit_batch(t, .wait = timeline, .wait_value = 1, .commands = later);
    submit_batch(t, .queue = t->second_queue, .commands = earlier, .signal = timeline,
                 .signal_value = 1);
    vkDeviceWaitIdle(t->device);
    EXPECT_EQ(submit_and_wait(t, record_clear(t, image, GENERAL)), VK_SUCCESS);
}

SILENT_TEST(change_once_in_a_transfer_of_ownership, .test_driver = true)
{
    VkImage image = in_layout(t, make_image(t), TARGET);
    VkCommandBuffer release = begin_commands(t);
    VkCommandBuffer acquire =
        make_command_buffer(t, make_command_pool(t, 1, 0), VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(acquire, 0);
    move(release, image, TARGET, GENERAL, .dstQueueFamilyIndex = 1);
    move(acquire, image, TARGET, GENERAL, .dstQueueFamilyIndex = 1);
    clear_part(acquire, image, GENERAL, 0, 0);
    submit_and_wait(t, release);
    end_commands(t, acquire);
    EXPECT_EQ(submit_batch(t, .queue = t->compute_queue, .commands = acquire), VK_SUCCESS);
    vkDeviceWaitIdle(t->device);
}

SILENT_TEST(are_unknown_after_a_command_that_the_layer_cannot_follow, .test_driver = true)
{
    VkImage image = make_image(t);
    fetch_newer_command(t, "vkCmdPipelineBarrier3");
    EXPECT_EQ(submit_and_wait(t, record_clear(t, image, TARGET)), VK_SUCCESS);
}

SILENT_TEST(of_an_absurd_image_take_no_memory, .test_driver = true, .settings = "safety=warn")
{
    VkImage image = make_image(t, .mipLevels = INT32_MAX);
    VkCommandBuffer commands = begin_commands(t);
    move(commands, image, LAYOUT(UNDEFINED), TARGET, .subresourceRange.levelCount = 1);
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
}
