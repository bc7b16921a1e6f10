// How render passes, framebuffers and their views fit together, and how long each must live.
#include "api/render_pass/pass_scene.h"

RULE_TEST(pass, framebuffer_matches, .blocked = "vkCreateFramebuffer")
{
    VkImageView views[] = {make_target(t), make_target(t)};
    make_framebuffer(t, make_render_pass(t), wrong ? 2 : 1, views);
}

RULE_VARIANT(pass, framebuffer_matches, too_few_views)
{
    VkImageView views[] = {make_target(t), make_target(t, .format = DEPTH_FORMAT)};
    VkRenderPass pass = make_render_pass(t, .depth = DEPTH_FORMAT);
    begin_framebuffer(begin_commands(t), pass, make_framebuffer(t, pass, wrong ? 1 : 2, views),
                      VK_SUBPASS_CONTENTS_INLINE);
}

RULE_VARIANT(pass, framebuffer_matches, format,
             .message = "pAttachments[0]: image view \"albedo\" has format VK_FORMAT_R8G8B8A8_SRGB")
{
    VkImageView view = make_target(t, .format = wrong ? VK_FORMAT_R8G8B8A8_SRGB : COLOR_FORMAT);
    set_label(t, IMAGE_VIEW, view, "albedo");
    make_framebuffer(t, make_render_pass(t), 1, &view);
}

RULE_VARIANT(pass, framebuffer_matches, samples)
{
    VkImageView view =
        make_target(t, .samples = wrong ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT);
    make_framebuffer(t, make_render_pass(t), 1, &view);
}

static void begin_with_other_pass(Test *t, VkRenderPass made_for, VkRenderPass begun)
{
    VkImageView view = make_target(t);
    VkFramebuffer framebuffer = make_framebuffer(t, made_for, 1, &view);
    begin_framebuffer(begin_commands(t), begun, framebuffer, VK_SUBPASS_CONTENTS_INLINE);
}

// The twin's passes differ in their layouts, which do not count.
RULE_VARIANT(pass, framebuffer_matches, other_format, .message = "formats or sample counts")
{
    begin_with_other_pass(
        t, make_subpasses(t, 1, NULL),
        make_render_pass(t, .colors[0] = wrong ? VK_FORMAT_B8G8R8A8_UNORM : COLOR_FORMAT));
}

RULE_VARIANT(pass, framebuffer_matches, trailing_unused_slots)
{
    begin_with_other_pass(
        t, make_render_pass(t),
        make_render_pass(t, .color_count = 3,
                         .colors[2] = wrong ? COLOR_FORMAT : VK_FORMAT_UNDEFINED));
}

RULE_VARIANT(pass, framebuffer_matches, other_dependency, .message = "subpass dependencies")
{
    VkSubpassDependency dependency = {.srcSubpass = VK_SUBPASS_EXTERNAL,
                                      .srcStageMask = VK_PIPELINE_STAGE_TRANSFER_BIT,
                                      .dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT};
    VkRenderPass first = make_subpasses(t, 1, &dependency);
    dependency.srcAccessMask = wrong ? VK_ACCESS_TRANSFER_WRITE_BIT : 0;
    begin_with_other_pass(t, first, make_subpasses(t, 1, &dependency));
}

RULE_VARIANT(pass, framebuffer_matches, other_view_mask, .message = "view masks")
{
    begin_with_other_pass(t, make_render_pass(t, .view_mask = 1),
                          make_render_pass(t, .view_mask = wrong ? 0 : 1));
}

static VkRenderPass make_multisampled_pass(Test *t, uint32_t attachment_count, bool resolves)
{
    VkAttachmentDescription2 attachments[2];
    VkAttachmentReference2 references[2];
    for (uint32_t i = 0; i < 2; i++) {
        attachments[i] = (VkAttachmentDescription2){
            STYPE(ATTACHMENT_DESCRIPTION_2), .format = COLOR_FORMAT,
            .samples = i ? VK_SAMPLE_COUNT_1_BIT : VK_SAMPLE_COUNT_4_BIT,
            .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR, .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
        references[i] = (VkAttachmentReference2){STYPE(ATTACHMENT_REFERENCE_2), .attachment = i,
                                                 .layout = VK_IMAGE_LAYOUT_GENERAL};
    }
    VkSubpassDescription2 subpass = {STYPE(SUBPASS_DESCRIPTION_2), .colorAttachmentCount = 1,
                                     .pColorAttachments = &references[0],
                                     .pResolveAttachments = resolves ? &references[1] : NULL};
    return create_render_pass2(t, (VkRenderPassCreateInfo2){.attachmentCount = attachment_count,
                                                            .pAttachments = attachments,
                                                            .subpassCount = 1,
                                                            .pSubpasses = &subpass});
}

// With one subpass the resolve does not count for compatibility, but its view must be there.
RULE_VARIANT(pass, framebuffer_matches, resolve_view_missing, .message = "uses attachment 1")
{
    VkImageView views[] = {make_target(t, .samples = VK_SAMPLE_COUNT_4_BIT), make_target(t)};
    uint32_t count = wrong ? 1 : 2;
    VkFramebuffer framebuffer =
        make_framebuffer(t, make_multisampled_pass(t, count, false), count, views);
    begin_framebuffer(begin_commands(t), make_multisampled_pass(t, 2, true), framebuffer,
                      VK_SUBPASS_CONTENTS_INLINE);
}

static void begin_imageless(Test *t, uint32_t view_count, VkImageView view)
{
    VkFormat format = COLOR_FORMAT;
    VkFramebufferAttachmentImageInfo image = {STYPE(FRAMEBUFFER_ATTACHMENT_IMAGE_INFO),
                                              .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                                       VK_IMAGE_USAGE_SAMPLED_BIT,
                                              .width = TARGET_SIZE,
                                              .height = TARGET_SIZE,
                                              .layerCount = 1,
                                              .viewFormatCount = 1,
                                              .pViewFormats = &format};
    VkFramebufferAttachmentsCreateInfo promised = {STYPE(FRAMEBUFFER_ATTACHMENTS_CREATE_INFO),
                                                   .attachmentImageInfoCount = 1,
                                                   .pAttachmentImageInfos = &image};
    VkRenderPass pass = make_render_pass(t);
    VkRenderPassBeginInfo info =
        pass_begin_info(pass, make_framebuffer(t, pass, 1, JUNK, .pNext = &promised,
                                               .flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT));
    VkRenderPassAttachmentBeginInfo given = {STYPE(RENDER_PASS_ATTACHMENT_BEGIN_INFO),
                                             .attachmentCount = view_count, .pAttachments = &view};
    info.pNext = &given;
    vkCmdBeginRenderPass(begin_commands(t), &info, VK_SUBPASS_CONTENTS_INLINE);
}

RULE_VARIANT(pass, framebuffer_matches, imageless_without_views)
{
    begin_imageless(t, !wrong, make_target(t));
}

RULE_VARIANT(pass, framebuffer_matches, imageless_format)
{
    begin_imageless(t, 1, make_target(t, .format = wrong ? VK_FORMAT_R8_UNORM : COLOR_FORMAT));
}

RULE_VARIANT(pass, attachment_size, smaller_than_promised)
{
    begin_imageless(t, 1, make_target(t, .extent.height = wrong ? 8 : TARGET_SIZE));
}

RULE_VARIANT(pass, framebuffer_matches, attachment_index,
             .message = "pColorAttachments[0] names attachment 7")
{
    VkAttachmentReference color = {wrong ? 7 : VK_ATTACHMENT_UNUSED, VK_IMAGE_LAYOUT_GENERAL};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &color};
    create_render_pass(t, (VkRenderPassCreateInfo){
                              .pAttachments = JUNK, .subpassCount = 1, .pSubpasses = &subpass});
}

RULE_VARIANT(pass, framebuffer_matches, no_subpass)
{
    make_subpasses(t, !wrong, NULL);
}

RULE_VARIANT(pass, framebuffer_matches, dependency_index)
{
    make_subpasses(t, 2,
                   &(VkSubpassDependency){.dstSubpass = wrong ? 2 : 1,
                                          .srcStageMask = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
                                          .dstStageMask = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT});
}

RULE_VARIANT(pass, framebuffer_matches, view_mask_count)
{
    uint32_t masks[] = {1, 1};
    VkRenderPassMultiviewCreateInfo multiview = {STYPE(RENDER_PASS_MULTIVIEW_CREATE_INFO),
                                                 .subpassCount = wrong ? 1 : 2,
                                                 .pViewMasks = masks};
    VkSubpassDescription subpasses[2] = {0};
    create_render_pass(t, (VkRenderPassCreateInfo){
                              .pNext = &multiview, .subpassCount = 2, .pSubpasses = subpasses});
}

RULE_VARIANT(device, handle_alive, framebuffer_view)
{
    VkImageView view = wrong ? VK_NULL_HANDLE : make_target(t);
    make_framebuffer(t, make_render_pass(t), 1, &view);
}

// A framebuffer outlives the render pass that it was made for, but needs its views.
RULE_VARIANT(device, handle_alive, view_behind_a_framebuffer, .message = "which framebuffer")
{
    VkRenderPass first = make_render_pass(t);
    VkImageView view = make_target(t);
    VkFramebuffer framebuffer = make_framebuffer(t, first, 1, &view);
    vkDestroyRenderPass(t->device, first, NULL);
    if (wrong)
        vkDestroyImageView(t->device, view, NULL);
    begin_framebuffer(begin_commands(t), make_render_pass(t), framebuffer,
                      VK_SUBPASS_CONTENTS_INLINE);
}

// A driver may look at the views as soon as the secondary clears or draws.
RULE_VARIANT(device, handle_alive, view_behind_an_inherited_framebuffer,
             .message = "which framebuffer")
{
    VkRenderPass pass = make_render_pass(t);
    VkImageView view = make_target(t);
    VkFramebuffer framebuffer = make_framebuffer(t, pass, 1, &view);
    if (wrong)
        vkDestroyImageView(t->device, view, NULL);
    begin_secondary_with(
        t, VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
        (VkCommandBufferInheritanceInfo){.renderPass = pass, .framebuffer = framebuffer});
}

RULE_VARIANT(encoder, still_valid, render_pass_destroyed_while_open, .test_driver = true,
             .no_khronos = true)
{
    VkRenderPass pass = make_subpasses(t, 2, NULL);
    VkCommandBuffer commands = begin_subpasses(t, pass, VK_SUBPASS_CONTENTS_INLINE);
    if (wrong)
        vkDestroyRenderPass(t->device, pass, NULL);
    vkCmdNextSubpass(commands, VK_SUBPASS_CONTENTS_INLINE);
}

RULE_VARIANT(submit, resource_in_use, view_behind_a_framebuffer, .test_driver = true)
{
    VkImageView view = make_target(t);
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands, .color_views[0] = view);
    test_driver_hold(t->queue);
    submit(t, commands, VK_NULL_HANDLE);
    if (wrong)
        vkDestroyImageView(t->device, view, NULL);
    test_driver_release(t->queue);
}

DEVICE_TEST(pass, a_clear_reaches_the_image)
{
    VkImage image = make_image(t, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                           VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
    VkImageView view = make_view(t, image);
    VkBuffer texels = make_buffer(t, .size = 4);
    VkRenderPass pass = make_subpasses(t, 1, NULL);
    VkCommandBuffer secondary = begin_secondary_in_pass(t, pass, 0);
    VkClearAttachment red = {VK_IMAGE_ASPECT_COLOR_BIT, .clearValue.color.float32 = {1, 0, 0, 1}};
    vkCmdClearAttachments(secondary, 1, &red, 1, &(VkClearRect){{{0, 0}, {1, 1}}, 0, 1});

    VkCommandBuffer commands = begin_commands(t);
    begin_framebuffer(commands, pass, make_framebuffer(t, pass, 1, &view),
                      VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
    execute(t, commands, secondary);
    vkCmdEndRenderPass(commands);
    record_barrier(commands);
    VkBufferImageCopy corner = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                .imageExtent = {1, 1, 1}};
    vkCmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_GENERAL, texels, 1, &corner);
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
    EXPECT_EQ(*(const uint32_t *)map_buffer(t, texels), 0xFF0000FF);
}
