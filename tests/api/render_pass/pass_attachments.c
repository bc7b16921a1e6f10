// The safety rules on a pass's attachments.
#include "api/render_pass/pass_scene.h"

#include <math.h>

#define FOUR VK_SAMPLE_COUNT_4_BIT
#define ONE VK_SAMPLE_COUNT_1_BIT
#define CLEAR VK_ATTACHMENT_LOAD_OP_CLEAR
#define LOAD VK_ATTACHMENT_LOAD_OP_LOAD

RULE_TEST(pass, color_count, .blocked = "vkCreateRenderPass")
{
    make_render_pass(t, .color_count = t->limits.maxColorAttachments + wrong);
}

RULE_VARIANT(pass, color_count, dynamic)
{
    begin_rendering(t, begin_commands(t), .color_count = t->limits.maxColorAttachments + wrong);
}

RULE_TEST(pass, color_format,
          .message = "pSubpasses[0]: color attachment 1 has format "
                     "VK_FORMAT_BC1_RGB_UNORM_BLOCK")
{
    make_render_pass(t, .color_count = 2,
                     .colors[1] = wrong ? VK_FORMAT_BC1_RGB_UNORM_BLOCK : VK_FORMAT_R8_UNORM);
}

RULE_VARIANT(pass, color_format, dynamic)
{
    begin_rendering(t, begin_commands(t), .colors[0] = wrong ? DEPTH_FORMAT : COLOR_FORMAT);
}

RULE_VARIANT(pass, color_format, inherited)
{
    begin_secondary_in_rendering(t, .colors[0] = wrong ? DEPTH_FORMAT : VK_FORMAT_UNDEFINED);
}

RULE_TEST(pass, depth_format)
{
    make_render_pass(t, .depth = wrong ? COLOR_FORMAT : VK_FORMAT_S8_UINT);
}

RULE_VARIANT(pass, depth_format, unsupported)
{
    if (t->on_test_driver)
        test_driver_set_format(VK_FORMAT_D16_UNORM_S8_UINT, (VkFormatProperties){0});
    make_render_pass(t, .depth = wrong ? VK_FORMAT_D16_UNORM_S8_UINT : DEPTH_STENCIL_FORMAT);
}

static void begin_depth_and_stencil(Test *t, VkImageView depth, VkImageView stencil)
{
    VkRenderingAttachmentInfo attachments[] = {
        {STYPE(RENDERING_ATTACHMENT_INFO), .imageView = depth,
         .imageLayout = VK_IMAGE_LAYOUT_GENERAL},
        {STYPE(RENDERING_ATTACHMENT_INFO), .imageView = stencil,
         .imageLayout = VK_IMAGE_LAYOUT_GENERAL}};
    VkRenderingInfo info = {STYPE(RENDERING_INFO), .renderArea.extent = {TARGET_SIZE, TARGET_SIZE},
                            .layerCount = 1, .pDepthAttachment = &attachments[0],
                            .pStencilAttachment = &attachments[1]};
    vkCmdBeginRendering(begin_commands(t), &info);
}

RULE_VARIANT(pass, depth_format, no_stencil_aspect, .message = "the stencil attachment")
{
    VkImageView view = make_target(t, .format = DEPTH_FORMAT);
    begin_depth_and_stencil(t, view, wrong ? view : VK_NULL_HANDLE);
}

RULE_VARIANT(pass, depth_format, two_views)
{
    VkImageView view = make_target(t, .format = DEPTH_STENCIL_FORMAT);
    begin_depth_and_stencil(t, view, wrong ? make_target(t, .format = DEPTH_STENCIL_FORMAT) : view);
}

EVERY_WAY(attachment_usage, color, (.message = "COLOR_ATTACHMENT"),
          .color.usage = wrong ? VK_IMAGE_USAGE_SAMPLED_BIT : 0)
EVERY_WAY(attachment_usage, depth, (), .depth.format = DEPTH_FORMAT,
          .depth.usage = wrong ? VK_IMAGE_USAGE_SAMPLED_BIT : 0)
ONE_WAY(attachment_usage, resolve, DYNAMIC, (), .color.samples = FOUR,
        .resolve.format = COLOR_FORMAT, .resolve.usage = wrong ? VK_IMAGE_USAGE_SAMPLED_BIT : 0)

RULE_VARIANT(pass, attachment_usage, narrowed_by_the_view)
{
    VkImageViewUsageCreateInfo usage = {STYPE(IMAGE_VIEW_USAGE_CREATE_INFO),
                                        .usage = wrong ? VK_IMAGE_USAGE_SAMPLED_BIT
                                                       : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    VkImage image =
        make_image(t, .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    begin_pass(t, begin_commands(t), .color_views[0] = make_view(t, image, .pNext = &usage));
}

// Its one attachment is an input, or else is not used at all.
static VkRenderPass make_input_pass(Test *t, bool is_used, VkAttachmentLoadOp load)
{
    const VkImageLayout layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    VkAttachmentDescription attachment = {.format = COLOR_FORMAT,
                                          .samples = ONE,
                                          .loadOp = load,
                                          .initialLayout = layout,
                                          .finalLayout = layout};
    VkAttachmentReference input = {is_used ? 0 : VK_ATTACHMENT_UNUSED, layout};
    VkSubpassDescription subpass = {.inputAttachmentCount = 1, .pInputAttachments = &input};
    return create_render_pass(t, (VkRenderPassCreateInfo){.attachmentCount = 1,
                                                          .pAttachments = &attachment,
                                                          .subpassCount = 1,
                                                          .pSubpasses = &subpass});
}

RULE_VARIANT(pass, attachment_usage, input, .message = "INPUT_ATTACHMENT")
{
    VkImageView view = make_target(t);
    make_framebuffer(t, make_input_pass(t, wrong, LOAD), 1, &view);
}

RULE_VARIANT(pass, read_only_no_clear, input)
{
    make_input_pass(t, true, wrong ? CLEAR : LOAD);
}

RULE_VARIANT(pass, no_input_attachments, input)
{
    make_input_pass(t, wrong, LOAD);
}

EVERY_WAY(view_not_3d, slice, (), .color.of_3d_image = true, .color.view_3d = wrong)
EVERY_WAY(single_mip, levels, (), .color.levels = wrong ? 2 : 1)
EVERY_WAY(identity_swizzle, red, (),
          .color.components.r = wrong ? VK_COMPONENT_SWIZZLE_G : VK_COMPONENT_SWIZZLE_R)

EVERY_WAY(sample_counts, depth, (), .depth.format = DEPTH_FORMAT,
          .depth.samples = wrong ? FOUR : ONE)
ONE_WAY(sample_counts, mixed_samples, FRAMEBUFFER,
        (.test_driver = true, .extensions = wrong ? NULL : "VK_AMD_mixed_attachment_samples"),
        .depth.format = DEPTH_FORMAT, .depth.samples = FOUR)
ONE_WAY(sample_counts, colors_never_mix, FRAMEBUFFER,
        (.test_driver = true, .extensions = "VK_NV_framebuffer_mixed_samples"),
        .second_color.format = COLOR_FORMAT, .second_color.samples = wrong ? FOUR : ONE)
ONE_WAY(sample_counts, render_to_single_sampled, DYNAMIC,
        (.test_driver = true,
         .extensions = wrong ? NULL : "VK_EXT_multisampled_render_to_single_sampled"),
        .second_color.format = COLOR_FORMAT, .second_color.samples = FOUR)

EVERY_WAY(attachment_size, width, (.message = "is 15x16, but the pass needs 16x16"),
          .color.width = wrong ? 15 : 17)
EVERY_WAY(attachment_size, layers, (), .layers = 2, .color.layers = wrong ? 1 : 2)
EVERY_WAY(attachment_size, multiview, (), .view_mask = 0x5, .color.layers = wrong ? 2 : 3)
ONE_WAY(attachment_size, offset, DYNAMIC, (), .area.offset.x = 1, .color.width = wrong ? 16 : 17)

RULE_VARIANT(pass, attachment_size, mip_level)
{
    VkImage image = make_image(t, .mipLevels = 2, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    VkImageView view = make_view(t, image, .subresourceRange.baseMipLevel = 1);
    make_framebuffer(t, make_render_pass(t), 1, &view, .width = 8, .height = wrong ? 9 : 8);
}

RULE_VARIANT(pass, attachment_size, device_limit)
{
    make_framebuffer(t, make_render_pass(t, .color_count = 0), 0, JUNK,
                     .width = t->limits.maxFramebufferWidth + wrong);
}

RULE_VARIANT(pass, attachment_size, no_layers)
{
    make_framebuffer(t, make_render_pass(t, .color_count = 0), 0, NULL, .layers = !wrong);
}

EVERY_WAY(render_area, negative, (), .area.offset.y = wrong ? -1 : 1, .area.extent.height = 8)
RENDER_PASS_WAYS(render_area, past_the_edge, (), .area.offset.x = 8,
                 .area.extent.width = wrong ? 9 : 8)
EVERY_WAY(render_area, wrapping, (), .area.offset.x = 8,
          .area.extent.width = wrong ? UINT32_MAX : 8)
ONE_WAY(render_area, no_layers, DYNAMIC, (), .layers = 0, .view_mask = wrong ? 0 : 1)

RULE_VARIANT(pass, render_area, replaced_by_a_device_group)
{
    VkRenderPass pass = make_render_pass(t);
    VkImageView view = make_target(t);
    VkRenderPassBeginInfo info = pass_begin_info(pass, make_framebuffer(t, pass, 1, &view));
    VkRect2D area = info.renderArea;
    VkDeviceGroupRenderPassBeginInfo group = {STYPE(DEVICE_GROUP_RENDER_PASS_BEGIN_INFO),
                                              .deviceMask = 1, .deviceRenderAreaCount = !wrong,
                                              .pDeviceRenderAreas = &area};
    info.pNext = &group;
    info.renderArea.extent.width = 1000;
    vkCmdBeginRenderPass(begin_commands(t), &info, VK_SUBPASS_CONTENTS_INLINE);
}

RENDER_PASS_WAYS(attachment_overlap, same_layer, (), .second_color.format = COLOR_FORMAT,
                 .second_is_layer = wrong ? 1 : 2)
ONE_WAY(attachment_overlap, same_slice, FRAMEBUFFER, (), .color.of_3d_image = true,
        .second_color.format = COLOR_FORMAT, .second_is_layer = wrong ? 1 : 2)
ONE_WAY(attachment_overlap, may_alias, FRAMEBUFFER, (.settings = "mute=pass.targets-apart"),
        .second_color.format = COLOR_FORMAT, .second_is_layer = 1,
        .color.flags = VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT,
        .second_color.flags = wrong ? 0 : VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT)

RULE_VARIANT(pass, attachment_overlap, two_images_in_one_place)
{
    VkDeviceMemory memory = make_memory(t, .allocationSize = 1 << 18);
    VkImageView views[2];
    for (uint32_t i = 0; i < 2; i++) {
        VkImage image = make_unbound_image(t, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
        vkBindImageMemory(t->device, image, memory, wrong ? 0 : i << 17);
        views[i] = make_view(t, image);
    }
    begin_pass(t, begin_commands(t), .color_count = 2, .colors[1] = COLOR_FORMAT,
               .color_views[0] = views[0], .color_views[1] = views[1]);
}

static void begin_with_clear_values(Test *t, uint32_t count, const VkClearValue *values,
                                    VkAttachmentLoadOp load)
{
    VkAttachmentDescription attachment = {.format = DEPTH_FORMAT,
                                          .samples = ONE,
                                          .loadOp = load,
                                          .stencilLoadOp = CLEAR,
                                          .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    VkAttachmentReference depth = {0, VK_IMAGE_LAYOUT_GENERAL};
    VkSubpassDescription subpass = {.pDepthStencilAttachment = &depth};
    VkRenderPass pass = create_render_pass(t, (VkRenderPassCreateInfo){.attachmentCount = 1,
                                                                       .pAttachments = &attachment,
                                                                       .subpassCount = 1,
                                                                       .pSubpasses = &subpass});
    VkImageView view = make_target(t, .format = DEPTH_FORMAT);
    VkRenderPassBeginInfo info = pass_begin_info(pass, make_framebuffer(t, pass, 1, &view));
    info.clearValueCount = count;
    info.pClearValues = values;
    vkCmdBeginRenderPass(begin_commands(t), &info, VK_SUBPASS_CONTENTS_INLINE);
}

// The twin clears only an aspect that the format lacks.
RULE_TEST(pass, clear_value_given, .blocked = "vkCmdBeginRenderPass")
{
    begin_with_clear_values(t, 0, JUNK, wrong ? CLEAR : VK_ATTACHMENT_LOAD_OP_DONT_CARE);
}

RULE_VARIANT(pass, clear_value_given, null_pointer)
{
    begin_with_clear_values(t, 1, wrong ? NULL : &(VkClearValue){0}, CLEAR);
}

EVERY_WAY(clear_depth_range, above, (), .depth.format = DEPTH_FORMAT, .depth.load = CLEAR,
          .clear_depth = wrong ? 1.5F : 1)
EVERY_WAY(clear_depth_range, unused_value, (), .depth.format = DEPTH_FORMAT, .color.load = CLEAR,
          .depth.load = wrong ? CLEAR : LOAD, .clear_depth = NAN)
ONE_WAY(clear_depth_range, unrestricted, DYNAMIC,
        (.test_driver = true, .extensions = wrong ? NULL : "VK_EXT_depth_range_unrestricted"),
        .depth.format = DEPTH_FORMAT, .depth.load = CLEAR, .clear_depth = -2)

RENDER_PASS_WAYS(read_only_no_clear, depth, (), .depth.format = DEPTH_STENCIL_FORMAT,
                 .depth.layout = VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
                 .depth.stencil_load = CLEAR, .depth.load = wrong ? CLEAR : LOAD)
RENDER_PASS_WAYS(read_only_no_clear, stencil, (), .depth.format = DEPTH_STENCIL_FORMAT,
                 .depth.layout = VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
                 .depth.load = CLEAR, .depth.stencil_load = wrong ? CLEAR : LOAD)

RULE_VARIANT(pass, read_only_no_clear, only_at_the_first_use)
{
    VkAttachmentDescription attachment = {.format = DEPTH_FORMAT,
                                          .samples = ONE,
                                          .loadOp = CLEAR,
                                          .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    VkAttachmentReference uses[] = {{0, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL},
                                    {0, VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL}};
    VkSubpassDescription subpasses[] = {{.pDepthStencilAttachment = &uses[wrong]},
                                        {.pDepthStencilAttachment = &uses[!wrong]}};
    create_render_pass(t, (VkRenderPassCreateInfo){.attachmentCount = 1,
                                                   .pAttachments = &attachment,
                                                   .subpassCount = 2,
                                                   .pSubpasses = subpasses});
}

EVERY_WAY(resolve_samples, source, (), .color.samples = wrong ? ONE : FOUR,
          .resolve.format = COLOR_FORMAT)
EVERY_WAY(resolve_samples, target, (), .color.samples = FOUR, .resolve.format = COLOR_FORMAT,
          .resolve.samples = wrong ? FOUR : ONE)
EVERY_WAY(resolve_samples, depth, (), .color.samples = FOUR, .depth.format = DEPTH_FORMAT,
          .depth.samples = FOUR, .depth_resolve.format = DEPTH_FORMAT,
          .depth_resolve.samples = wrong ? FOUR : ONE)
ONE_WAY(resolve_samples, unused_source, FRAMEBUFFER, (), .color.samples = FOUR,
        .color.format = wrong ? VK_FORMAT_UNDEFINED : COLOR_FORMAT, .resolve.format = COLOR_FORMAT)

// Without a view the rest of an attachment is ignored.
RULE_VARIANT(pass, resolve_samples, no_target)
{
    VkRenderingAttachmentInfo color = {
        STYPE(RENDERING_ATTACHMENT_INFO),
        .imageView = wrong ? make_target(t, .samples = FOUR) : VK_NULL_HANDLE,
        .imageLayout = VK_IMAGE_LAYOUT_GENERAL, .resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT};
    VkRenderingInfo info = {STYPE(RENDERING_INFO), .renderArea.extent = {TARGET_SIZE, TARGET_SIZE},
                            .layerCount = 1, .colorAttachmentCount = 1,
                            .pColorAttachments = &color};
    vkCmdBeginRendering(begin_commands(t), &info);
}

// With this extension a single-sampled attachment is its own resolve target.
RULE_VARIANT(pass, resolve_samples, render_to_single_sampled, .test_driver = true,
             .no_khronos = true, .extensions = "VK_EXT_multisampled_render_to_single_sampled")
{
    VkMultisampledRenderToSingleSampledInfoEXT on_chip = {
        STYPE(MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_INFO_EXT),
        .multisampledRenderToSingleSampledEnable = !wrong,
        .rasterizationSamples = VK_SAMPLE_COUNT_4_BIT};
    VkRenderingAttachmentInfo color = {
        STYPE(RENDERING_ATTACHMENT_INFO), .imageView = make_target(t),
        .imageLayout = VK_IMAGE_LAYOUT_GENERAL, .resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT};
    VkRenderingInfo info = {STYPE(RENDERING_INFO),
                            .pNext = &on_chip,
                            .renderArea.extent = {TARGET_SIZE, TARGET_SIZE},
                            .layerCount = 1,
                            .colorAttachmentCount = 1,
                            .pColorAttachments = &color};
    vkCmdBeginRendering(begin_commands(t), &info);
}

EVERY_WAY(resolve_format, color, (), .color.samples = FOUR,
          .resolve.format = wrong ? VK_FORMAT_B8G8R8A8_UNORM : COLOR_FORMAT)
ONE_WAY(resolve_format, one_aspect, FRAMEBUFFER, (), .color.samples = FOUR,
        .depth.format = VK_FORMAT_D32_SFLOAT_S8_UINT, .depth.samples = FOUR,
        .depth_resolve.format = wrong ? VK_FORMAT_D16_UNORM : VK_FORMAT_D32_SFLOAT)

RULE_VARIANT(device, feature_enabled, multiview_pass,
             .disable = wrong ? "multiview,multiviewGeometryShader,multiviewTessellationShader"
                              : NULL)
{
    make_render_pass(t, .view_mask = 1);
}

RULE_VARIANT(device, enum_valid, attachment_without_samples)
{
    make_render_pass(t, .samples = wrong ? 0 : VK_SAMPLE_COUNT_1_BIT);
}

RULE_VARIANT(device, enum_valid, inherited_samples)
{
    begin_secondary_in_rendering(t, .samples = wrong ? 3 : VK_SAMPLE_COUNT_1_BIT);
}

RULE_VARIANT(device, handle_alive, image_of_a_framebuffer, .blocked = "vkCreateFramebuffer")
{
    VkImage image = make_image(t, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    VkImageView view = make_view(t, image);
    if (wrong)
        vkDestroyImage(t->device, image, NULL);
    make_framebuffer(t, make_render_pass(t), 1, &view);
}

RULE_VARIANT(memory, bound_before_use, framebuffer, .blocked = "vkCreateFramebuffer")
{
    VkImage image = make_image(t, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    VkImageView view = make_view(t, image);
    if (wrong)
        vkFreeMemory(t->device, memory_of(t, image), NULL);
    make_framebuffer(t, make_render_pass(t), 1, &view);
}

RULE_VARIANT(device, feature_enabled, imageless_framebuffer,
             .disable = wrong ? "imagelessFramebuffer" : NULL)
{
    begin_scene(t, WAY_IMAGELESS, SCENE());
}

RULE_VARIANT(device, feature_enabled, begin_rendering, .disable = wrong ? "dynamicRendering" : NULL)
{
    begin_scene(t, WAY_DYNAMIC, SCENE());
}
