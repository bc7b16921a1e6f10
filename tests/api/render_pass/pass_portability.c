// Passes that Vulkan allows and WebGPU does not.
#include "api/render_pass/pass_scene.h"
#include "support/pipelines.h"

#define FOUR VK_SAMPLE_COUNT_4_BIT
#define CLEAR VK_ATTACHMENT_LOAD_OP_CLEAR
#define DISCARD VK_ATTACHMENT_STORE_OP_DONT_CARE
#define TRANSIENT (VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)

// A rule on formats alone, which a secondary can break too.
#define EVERY_SHAPE(rule, setup, ...) \
    RULE_TEST(pass, rule, SETUP_MEMBERS setup) \
    { \
        make_render_pass(t, __VA_ARGS__); \
    } \
    RULE_VARIANT(pass, rule, dynamic, SETUP_MEMBERS setup) \
    { \
        begin_rendering(t, begin_commands(t), __VA_ARGS__); \
    } \
    RULE_VARIANT(pass, rule, inherited, SETUP_MEMBERS setup) \
    { \
        begin_secondary_in_rendering(t, __VA_ARGS__); \
    }

static void allow_many_colors(TestDriverConfig *config)
{
    config->properties.limits.maxColorAttachments = 16;
}

EVERY_SHAPE(color_count_limit, (.configure = allow_many_colors), .color_count = wrong ? 9 : 8)
EVERY_SHAPE(has_attachment, (), .colors[0] = VK_FORMAT_UNDEFINED,
            .depth = wrong ? VK_FORMAT_UNDEFINED : DEPTH_FORMAT)
EVERY_SHAPE(bytes_per_sample, (), .color_count = wrong ? 4 : 3, .colors[1] = COLOR_FORMAT,
            .colors[2] = VK_FORMAT_R32G32B32A32_SFLOAT, .colors[3] = VK_FORMAT_R8_UNORM)
EVERY_SHAPE(format_webgpu, (), .colors[0] = wrong ? VK_FORMAT_R5G6B5_UNORM_PACK16 : COLOR_FORMAT)
EVERY_SHAPE(no_multiview, (), .view_mask = wrong ? 3 : 0)

RULE_VARIANT(pass, color_count_limit, requested, .configure = allow_many_colors,
             .settings = wrong ? NULL : "limits=maxColorAttachments=9")
{
    make_render_pass(t, .color_count = 9);
}

RULE_VARIANT(pass, format_webgpu, requested, .message = "rg11b10ufloat-renderable",
             .settings = wrong ? NULL : "features=rg11b10ufloat-renderable")
{
    make_render_pass(t, .colors[0] = VK_FORMAT_B10G11R11_UFLOAT_PACK32);
}

EVERY_WAY(view_type, cube, (), .color.layers = 6, .color.cube = wrong)
EVERY_WAY(view_type, resolve_to_a_slice, (), .color.samples = FOUR, .resolve.format = COLOR_FORMAT,
          .resolve.of_3d_image = wrong)
EVERY_WAY(single_layer, view, (), .color.layers = wrong ? 2 : 1)
EVERY_WAY(single_layer, pass, (), .color.format = VK_FORMAT_UNDEFINED, .layers = wrong ? 2 : 1)
EVERY_WAY(same_size, depth, (), .depth.format = DEPTH_FORMAT, .depth.width = wrong ? 17 : 16)
EVERY_WAY(render_area_full, width, (), .area.extent.width = wrong ? 15 : 16)

RULE_TEST(pass, all_aspects)
{
    VkRenderingAttachmentInfo depth = {
        STYPE(RENDERING_ATTACHMENT_INFO), .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
        .imageView = make_target(t, .format = wrong ? DEPTH_STENCIL_FORMAT : DEPTH_FORMAT)};
    VkRenderingInfo info = {STYPE(RENDERING_INFO), .renderArea.extent = {TARGET_SIZE, TARGET_SIZE},
                            .layerCount = 1, .pDepthAttachment = &depth};
    vkCmdBeginRendering(begin_commands(t), &info);
}

EVERY_WAY(no_mixed_samples, depth,
          (.test_driver = true, .extensions = "VK_AMD_mixed_attachment_samples"),
          .depth.format = DEPTH_FORMAT, .depth.samples = wrong ? FOUR : VK_SAMPLE_COUNT_1_BIT)

static const VkMultisampledRenderToSingleSampledInfoEXT four_samples_on_chip = {
    STYPE(MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_INFO_EXT),
    .multisampledRenderToSingleSampledEnable = VK_TRUE, .rasterizationSamples = FOUR};

ONE_WAY(no_mixed_samples, render_to_single_sampled, IMAGELESS,
        (.test_driver = true, .no_khronos = true,
         .extensions = "VK_EXT_multisampled_render_to_single_sampled"),
        .subpass_chain = &four_samples_on_chip,
        .color.samples = wrong ? VK_SAMPLE_COUNT_1_BIT : FOUR)

EVERY_WAY(attachments_distinct, layer, (.settings = "mute=pass.targets-apart"),
          .second_color.format = COLOR_FORMAT,
          .color.flags = VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT,
          .second_color.flags = VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT,
          .second_is_layer = wrong ? 1 : 2)
EVERY_WAY(transient_ops, stored, (), .color.usage = TRANSIENT, .color.load = CLEAR,
          .color.store = wrong ? VK_ATTACHMENT_STORE_OP_STORE : DISCARD)
ONE_WAY(transient_ops, loaded, DYNAMIC, (), .color.usage = TRANSIENT, .color.store = DISCARD,
        .color.load = wrong ? VK_ATTACHMENT_LOAD_OP_LOAD : CLEAR)
EVERY_WAY(depth_unit_range, clear,
          (.test_driver = true, .extensions = "VK_EXT_depth_range_unrestricted"),
          .depth.format = DEPTH_FORMAT, .depth.load = CLEAR, .clear_depth = wrong ? 2 : 1)
EVERY_WAY(read_only_ops, discarded, (), .depth.format = DEPTH_FORMAT,
          .depth.layout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL,
          .depth.store = wrong ? DISCARD : VK_ATTACHMENT_STORE_OP_NONE)

// The twins have the op on an aspect that the format lacks, and on a resolve target.
EVERY_WAY(load_store_ops, load, (), .depth.format = wrong ? DEPTH_STENCIL_FORMAT : DEPTH_FORMAT,
          .depth.stencil_load = VK_ATTACHMENT_LOAD_OP_DONT_CARE)
ONE_WAY(load_store_ops, store, FRAMEBUFFER, (), .color.samples = FOUR,
        .color.store = wrong ? VK_ATTACHMENT_STORE_OP_NONE : DISCARD,
        .resolve.format = COLOR_FORMAT, .resolve.load = VK_ATTACHMENT_LOAD_OP_DONT_CARE)

EVERY_WAY(resolve_image_format, srgb, (), .color.samples = FOUR, .resolve.format = COLOR_FORMAT,
          .resolve.image_format = wrong ? VK_FORMAT_R8G8B8A8_SRGB : COLOR_FORMAT)
EVERY_WAY(resolve_format_webgpu, float32, (), .color.samples = FOUR,
          .color.format = wrong ? VK_FORMAT_R32_SFLOAT : VK_FORMAT_R16_SFLOAT,
          .resolve.format = wrong ? VK_FORMAT_R32_SFLOAT : VK_FORMAT_R16_SFLOAT)
EVERY_WAY(resolve_not_transient, usage, (), .color.samples = FOUR, .resolve.format = COLOR_FORMAT,
          .resolve.usage = wrong ? TRANSIENT : 0)
EVERY_WAY(no_depth_resolve, depth, (), .color.samples = FOUR, .depth.format = DEPTH_FORMAT,
          .depth.samples = FOUR, .depth_resolve.format = wrong ? DEPTH_FORMAT : VK_FORMAT_UNDEFINED)

// 10,000 runs of 5,000 draws are exactly the limit.
RULE_TEST(pass, max_draw_count, .test_driver = true, .no_khronos = true,
          .message = "50000001 draws")
{
    VkPipeline pipeline = make_pipeline(t);
    VkFormat format = COLOR_FORMAT;
    VkCommandBufferInheritanceRenderingInfo rendering = {
        STYPE(COMMAND_BUFFER_INHERITANCE_RENDERING_INFO), .colorAttachmentCount = 1,
        .pColorAttachmentFormats = &format, .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    VkCommandBuffer many =
        begin_secondary_with(t,
                             VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT |
                                 VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT,
                             (VkCommandBufferInheritanceInfo){.pNext = &rendering});
    vkCmdBindPipeline(many, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    for (uint32_t i = 0; i < 5000; i++)
        vkCmdDraw(many, 3, 1, 0, 0);
    end_commands(t, many);
    VkCommandBuffer last = begin_secondary_in_rendering(t);
    vkCmdBindPipeline(last, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    if (wrong)
        vkCmdDraw(last, 3, 1, 0, 0);

    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .secondaries = true);
    for (uint32_t i = 0; i < 10000; i++)
        vkCmdExecuteCommands(commands, 1, &many);
    execute(t, commands, last);
}

RULE_TEST(pass, no_suspend)
{
    begin_rendering(t, begin_commands(t), .flags = wrong ? VK_RENDERING_SUSPENDING_BIT : 0);
}

RULE_TEST(pass, single_subpass)
{
    make_subpasses(t, wrong ? 2 : 1, NULL);
}

RULE_VARIANT(pass, no_input_attachments, barrier)
{
    VkSubpassDependency self = {.srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                .dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT};
    VkCommandBuffer commands =
        begin_subpasses(t, make_subpasses(t, 1, &self), VK_SUBPASS_CONTENTS_INLINE);
    if (!wrong)
        vkCmdEndRenderPass(commands);
    record_barrier(commands);
}

#define SHADING_RATE .test_driver = true, .extensions = "VK_KHR_fragment_shading_rate"

RULE_TEST(pass, no_shading_rate, SHADING_RATE, .no_khronos = true)
{
    VkRenderingFragmentShadingRateAttachmentInfoKHR rate = {
        STYPE(RENDERING_FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR),
        .imageLayout = VK_IMAGE_LAYOUT_GENERAL, .shadingRateAttachmentTexelSize = {16, 16}};
    // It is smaller than the pass, which is no error.
    if (wrong)
        rate.imageView =
            make_target(t, .format = VK_FORMAT_R8_UINT, .extent.width = 1, .extent.height = 1,
                        .usage = VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR);
    begin_scene(t, WAY_DYNAMIC, SCENE(.subpass_chain = &rate));
}

RULE_VARIANT(pass, no_shading_rate, command, SHADING_RATE, .no_khronos = true)
{
    VkFragmentShadingRateCombinerOpKHR keep[2] = {0};
    vkCmdSetFragmentShadingRateKHR(begin_commands(t), &(VkExtent2D){wrong ? 2 : 1, 1}, keep);
}

RULE_VARIANT(copy, clear_command, attachments)
{
    VkCommandBuffer commands = begin_scene(t, WAY_DYNAMIC, SCENE(.color.load = CLEAR));
    if (wrong)
        clear_rectangle(commands, (VkClearRect){{{0, 0}, {TARGET_SIZE, TARGET_SIZE}}, 0, 1});
}
