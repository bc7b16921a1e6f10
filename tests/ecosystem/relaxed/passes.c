// What extensions relax in render passes and secondaries.
#include "ecosystem/relaxed/relaxed.h"
#include "support/copies.h"
#include "support/draws.h"

RELAXES(EXT_dynamic_rendering_unused_attachments, pipeline, "draw.pipeline-matches-pass")
{
    draw_triangle(begin_drawing(t, .color_count = 2, .colors[1] = COLOR_FORMAT));
}

RELAXES(EXT_dynamic_rendering_unused_attachments, secondary, "bundle.matches-pass")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .secondaries = true);
    execute(t, commands, begin_secondary_in_rendering(t, .colors[0] = VK_FORMAT_UNDEFINED));
}

RELAXES(KHR_maintenance7, inline_commands, "device.feature-enabled")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .secondaries = true, .flags = 0x10); // CONTENTS_INLINE
    bind_graphics(commands, make_pipeline(t));
    draw_triangle(commands);
    execute(t, commands, begin_secondary_in_rendering(t));
}

RELAXES(EXT_nested_command_buffer, inline_commands_without_their_flag, "bundle.subpass-contents")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .secondaries = true);
    bind_graphics(commands, make_pipeline(t));
    draw_triangle(commands);
}

RELAXES(EXT_nested_command_buffer, open_label, "label.secondary-balanced")
{
    begin_group(begin_secondary(t), "open");
}

RELAXES(NV_command_buffer_inheritance, bound_state, "bundle.state-reset", .unchecked = true)
{
    VkCommandBuffer commands = begin_commands(t);
    bind_graphics(commands, make_pipeline(t));
    begin_rendering(t, commands, .secondaries = true);
    VkCommandBuffer secondary = begin_secondary_in_rendering(t);
    vkCmdDrawIndexed(secondary, 3, 1, 0, 0, 0);
    execute(t, commands, secondary);
}

// A secondary that continues a pass of one colour attachment, with `chain` in its inheritance.
static VkCommandBuffer begin_inheriting(Test *t, VkSampleCountFlagBits samples, const void *chain)
{
    VkCommandBufferInheritanceRenderingInfo rendering = {
        STYPE(COMMAND_BUFFER_INHERITANCE_RENDERING_INFO), chain,
        .colorAttachmentCount = COUNTED(VkFormat, COLOR_FORMAT), .rasterizationSamples = samples};
    return begin_secondary_with(t, VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
                                (VkCommandBufferInheritanceInfo){.pNext = &rendering});
}

RELAXES(NV_inherited_viewport_scissor, unset, "bundle.state-reset")
{
    VkCommandBufferInheritanceViewportScissorInfoNV inherited = {
        STYPE(COMMAND_BUFFER_INHERITANCE_VIEWPORT_SCISSOR_INFO_NV), NULL, relaxed,
        COUNTED(VkViewport, {.maxDepth = 1})};
    VkCommandBuffer secondary = begin_inheriting(t, 1, &inherited);
    bind_graphics(secondary, make_pipeline(t, DYNAMIC_STATES(STATE(VIEWPORT), STATE(SCISSOR))));
    draw_triangle(secondary);
}

RELAXES(EXT_custom_resolve, in_a_secondary, "draw.pipeline-samples", .unchecked = true)
{
    VkCommandBuffer secondary = begin_inheriting(t, 4, struct_if(relaxed, 1000628002, VK_TRUE));
    bind_graphics(secondary, make_pipeline(t));
    draw_triangle(secondary);
}

RELAXES(EXT_custom_resolve, of_secondaries, "bundle.matches-pass", .unchecked = true,
        .command = "vkCmdBeginCustomResolveEXT")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .samples = 4, .secondaries = true);
#ifdef VK_EXT_custom_resolve
    if (relaxed)
        vkCmdBeginCustomResolveEXT(commands, NULL);
#endif
    execute(t, commands, begin_secondary_in_rendering(t));
}

RELAXES(QCOM_tile_shading, per_tile_dispatch, "encoder.outside-pass", .unchecked = true,
        .command = "vkCmdBeginPerTileExecutionQCOM")
{
    VkCommandBuffer commands = begin_computing(t, NULL, VK_NULL_HANDLE);
    begin_pass(t, commands);
#ifdef VK_QCOM_tile_shading
    if (relaxed)
        vkCmdBeginPerTileExecutionQCOM(commands,
                                       &(VkPerTileBeginInfoQCOM){STYPE(PER_TILE_BEGIN_INFO_QCOM)});
#endif
    vkCmdDispatch(commands, 1, 1, 1);
}

RELAXES(KHR_maintenance10, end_of_pass, "encoder.outside-pass", .command = "vkCmdEndRendering2KHR")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    typedef void (*End)(VkCommandBuffer commands, const void *info);
    if (relaxed)
        ((End)vkGetDeviceProcAddr(t->device, row->command))(commands, NULL);
    vkCmdFillBuffer(commands, make_buffer(t), 0, 4, 0);
    vkEndCommandBuffer(commands);
}

ALSO_RELAXES(EXT_fragment_density_map_offset, end_of_pass, KHR_maintenance10_end_of_pass,
             "encoder.outside-pass", .command = "vkCmdEndRendering2EXT")

// The layer never asks for colour here, so the mistake is a resolve of one sample.
RELAXES(KHR_maintenance10, depth_resolve, "pass.resolve-samples")
{
    VkImage source = make_image(t, .format = DEPTH_FORMAT, .samples = relaxed ? 4 : 1);
    resolve_image(t, source, make_image(t, .format = DEPTH_FORMAT), BOTH_ASPECTS(DEPTH_ASPECT));
}

RELAXES(NV_coverage_reduction_mode, mixed_samples, "draw.pipeline-samples",
        .extensions = "VK_NV_coverage_reduction_mode,VK_NV_framebuffer_mixed_samples")
{
    draw_triangle(begin_drawing(t, .multisample.rasterizationSamples = 4));
}

RELAXES(QCOM_render_pass_shader_resolve, other_format, "pass.resolve-format")
{
    VkAttachmentDescription attachments[] = {
        {0, COLOR_FORMAT, 4, .initialLayout = GENERAL_LAYOUT, GENERAL_LAYOUT},
        {0, VK_FORMAT_R8_UNORM, 1, .initialLayout = GENERAL_LAYOUT, GENERAL_LAYOUT}};
    VkSubpassDescription subpass = {
        relaxed ? VK_SUBPASS_DESCRIPTION_SHADER_RESOLVE_BIT_QCOM : 0, .colorAttachmentCount = 1,
        &(VkAttachmentReference){0, GENERAL_LAYOUT}, &(VkAttachmentReference){1, GENERAL_LAYOUT}};
    VkRenderPass pass = create_render_pass(
        t, (VkRenderPassCreateInfo){.attachmentCount = 2, attachments, 1, &subpass});
    if (pass)
        make_pipeline(t, .render_pass = pass);
}

RELAXES(QCOM_render_pass_transform, rotated_area, "pass.render-area")
{
    VkRenderPass pass = make_render_pass(t);
    VkImageView view = make_target(t);
    VkRenderPassBeginInfo info =
        pass_begin_info(pass, make_framebuffer(t, pass, 1, &view, .height = 8));
    info.pNext = struct_if(relaxed, VK_STRUCTURE_TYPE_RENDER_PASS_TRANSFORM_BEGIN_INFO_QCOM,
                           VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR);
    info.renderArea.extent.width = 8;
    vkCmdBeginRenderPass(begin_commands(t), &info, VK_SUBPASS_CONTENTS_INLINE);
}

// Attaches one texel through `chain`, which holds `*view`, or else as the colour attachment.
static void attach_one_texel(Test *t, bool relaxed, VkImageUsageFlags usage, const void *chain,
                             VkImageView *view)
{
    *view = make_target(t, .extent.width = 1, .extent.height = 1,
                        .usage = relaxed ? usage : FROM_DEFAULT);
    VkRenderingAttachmentInfo color = {STYPE(RENDERING_ATTACHMENT_INFO), NULL, *view,
                                       GENERAL_LAYOUT};
    vkCmdBeginRendering(begin_commands(t),
                        &(VkRenderingInfo){STYPE(RENDERING_INFO), relaxed ? chain : NULL,
                                           .renderArea.extent = {16, 16}, 1, 0, !relaxed, &color});
}

RELAXES(EXT_fragment_density_map, small_attachment, "pass.attachment-size")
{
    VkRenderingFragmentDensityMapAttachmentInfoEXT map = {
        STYPE(RENDERING_FRAGMENT_DENSITY_MAP_ATTACHMENT_INFO_EXT), .imageLayout = GENERAL_LAYOUT};
    attach_one_texel(t, relaxed, VK_IMAGE_USAGE_FRAGMENT_DENSITY_MAP_BIT_EXT, &map, &map.imageView);
}

RELAXES(KHR_fragment_shading_rate, small_attachment, "pass.attachment-size")
{
    VkRenderingFragmentShadingRateAttachmentInfoKHR rate = {
        STYPE(RENDERING_FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR),
        .imageLayout = GENERAL_LAYOUT,
        {16, 16}};
    attach_one_texel(t, relaxed, VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR, &rate,
                     &rate.imageView);
}

RELAXES(KHR_extended_flags, imageless_framebuffer, "pass.attachment-usage", .unchecked = true)
{
    VkFramebufferAttachmentImageInfo image = {
        STYPE(FRAMEBUFFER_ATTACHMENT_IMAGE_INFO),
        struct_if(relaxed, 1000668002, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT),
        .width = 16,
        16,
        1,
        COUNTED(VkFormat, COLOR_FORMAT)};
    VkFramebufferAttachmentsCreateInfo images = {STYPE(FRAMEBUFFER_ATTACHMENTS_CREATE_INFO), NULL,
                                                 1, &image};
    make_framebuffer(t, make_render_pass(t), 1, NULL, .pNext = &images,
                     .flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT);
}
