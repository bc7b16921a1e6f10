// Calls that look wrong, but that the specification or the Khronos layer accepts, or once did.
#include "support/copies.h"
#include "support/draws.h"
#include "support/rule.h"

static const VkRenderingAttachmentInfo null_view = {STYPE(RENDERING_ATTACHMENT_INFO)};

// A null pointer suits any format, and a null view only none.
static void draw_without_depth_stencil(Test *t, const VkRenderingAttachmentInfo *depth,
                                       const VkRenderingAttachmentInfo *stencil)
{
    VkRenderingAttachmentInfo color = {STYPE(RENDERING_ATTACHMENT_INFO), NULL, make_target(t),
                                       VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginRendering(commands,
                        &(VkRenderingInfo){STYPE(RENDERING_INFO), .renderArea.extent = {16, 16}, 1,
                                           0, 1, &color, depth, stencil});
    bind_graphics(commands, make_pipeline(t, .depth_format = DEPTH_STENCIL_FORMAT,
                                          .stencil_format = DEPTH_STENCIL_FORMAT));
    draw_triangle(commands);
}

RULE_VARIANT(draw, pipeline_matches_pass, omitted_depth, .message = "depth")
{
    draw_without_depth_stencil(t, wrong ? &null_view : NULL, NULL);
}

RULE_VARIANT(draw, pipeline_matches_pass, omitted_stencil, .message = "stencil")
{
    draw_without_depth_stencil(t, NULL, wrong ? &null_view : NULL);
}

#define RENDERS_TO_ONE_SAMPLE \
    .test_driver = true, .extensions = wrong ? NULL : "VK_EXT_multisampled_render_to_single_sampled"

RULE_VARIANT(draw, pipeline_samples, feature_without_its_struct, RENDERS_TO_ONE_SAMPLE)
{
    draw_triangle(begin_drawing(t, .multisample.rasterizationSamples = 4));
}

RULE_VARIANT(render_pipeline, samples_match, feature_without_its_struct, RENDERS_TO_ONE_SAMPLE)
{
    make_pipeline(t, .render_pass = make_render_pass(t), .multisample.rasterizationSamples = 4);
}

// VUID 06631 asks for it, but drivers need it only for the output.
RULE_VARIANT(render_pipeline, state_present, library_without_multisample_state,
             .tolerate = "VUID-VkGraphicsPipelineCreateInfo-renderpass-06631",
             .because = "later releases of that layer accept it", .extensions = LIBRARY_EXTENSIONS)
{
    VkGraphicsPipelineCreateInfo info = graphics_info(
        t, .render_pass = make_render_pass(t),
        .parts = wrong ? LIBRARY_PART(FRAGMENT_OUTPUT_INTERFACE) : LIBRARY_PART(FRAGMENT_SHADER));
    info.pMultisampleState = NULL;
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(texture, view_formats, other_compressed_format,
             .tolerate = "VUID-VkImageCreateInfo-pNext-06722",
             .because = "later releases of that layer accept it")
{
    VkImageFormatListCreateInfo list = {
        STYPE(IMAGE_FORMAT_LIST_CREATE_INFO), NULL,
        COUNTED(VkFormat, VK_FORMAT_BC3_UNORM_BLOCK,
                wrong ? VK_FORMAT_BC1_RGB_UNORM_BLOCK : VK_FORMAT_BC2_UNORM_BLOCK)};
    make_image_of(t, BC3_UNORM_BLOCK, .pNext = &list,
                  .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT |
                           VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT);
}

static VkResult render_to(Test *t, VkImageView view, uint32_t layers, VkAttachmentLoadOp load)
{
    VkRenderingAttachmentInfo color = {STYPE(RENDERING_ATTACHMENT_INFO), NULL, view, GENERAL_LAYOUT,
                                       .loadOp = load};
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginRendering(commands,
                        &(VkRenderingInfo){STYPE(RENDERING_INFO), .renderArea.extent = {16, 16},
                                           layers, 0, 1, &color});
    bind_graphics(commands, make_pipeline(t));
    draw_triangle(commands);
    return submit_and_wait(t, commands);
}

DEVICE_TEST(borderline, views_that_only_newer_specifications_forbid_are_let_through,
            .no_extension = true, .no_khronos = true, .settings = "safety=auto")
{
    const VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    VkImageView levels = make_view(t, make_image(t, .mipLevels = 2, .usage = usage),
                                   .subresourceRange.levelCount = 2);
    EXPECT_EQ(render_to(t, levels, 1, VK_ATTACHMENT_LOAD_OP_CLEAR), VK_SUCCESS);
    EXPECT_EQ(
        render_to(t, make_view(t, make_volume(t, .usage = usage)), 4, VK_ATTACHMENT_LOAD_OP_CLEAR),
        VK_SUCCESS);
    EXPECT_EQ(render_to(t, make_target(t), 2, VK_ATTACHMENT_LOAD_OP_LOAD), VK_SUCCESS);
    const char *const broken[] = {"pass.single-mip", "pass.view-not-3d", "pass.attachment-size"};
    for (size_t i = 0; i < COUNT_OF(broken); i++)
        EXPECT_CONTAINS(line_containing(read_report(t), broken[i]), "\"refused\":false");
}

#ifdef VK_KHR_dynamic_rendering_local_read
RULE_VARIANT(encoder, inside_pass, locations_for_secondaries, .no_khronos = true,
             .test_driver = true, .extensions = "VK_KHR_dynamic_rendering_local_read")
{
    VkCommandBuffer commands = begin_commands(t);
    if (!wrong)
        begin_rendering(t, commands, .secondaries = true);
    vkCmdSetRenderingAttachmentLocationsKHR(
        commands, &(VkRenderingAttachmentLocationInfoKHR){
                      STYPE(RENDERING_ATTACHMENT_LOCATION_INFO_KHR), .colorAttachmentCount = 1});
    vkCmdSetRenderingInputAttachmentIndicesKHR(
        commands, &(VkRenderingInputAttachmentIndexInfoKHR){
                      STYPE(RENDERING_INPUT_ATTACHMENT_INDEX_INFO_KHR), .colorAttachmentCount = 1});
}
#endif

#ifdef VK_EXT_shader_object
DEVICE_TEST(borderline, mesh_stages_may_be_unbound_without_their_extension,
            .extensions = "VK_EXT_shader_object")
{
    VkShaderStageFlagBits stages[] = {VK_SHADER_STAGE_TASK_BIT_EXT, VK_SHADER_STAGE_MESH_BIT_EXT,
                                      VK_SHADER_STAGE_RAYGEN_BIT_KHR};
    for (uint32_t count = 2; count <= 3; count++) {
        VkCommandBuffer commands = begin_commands(t);
        vkCmdBindShadersEXT(commands, count, stages, NULL);
        vkEndCommandBuffer(commands);
        EXPECT_UNCAPTURED(t, count == 2 ? "" : "device.enum-valid");
    }
}
#endif

static PFN_vkEnumerateDeviceExtensionProperties list_extensions;

static VkResult list_second_revisions(VkPhysicalDevice physical, const char *layer, uint32_t *count,
                                      VkExtensionProperties *list)
{
    VkResult result = list_extensions(physical, layer, count, list);
    for (uint32_t i = 0; list && i < *count; i++)
        list[i].specVersion = 2;
    return result;
}

static void offer_second_revisions(TestDriverConfig *config)
{
    list_extensions = (PFN_vkEnumerateDeviceExtensionProperties)test_driver_replace(
        "vkEnumerateDeviceExtensionProperties", (PFN_vkVoidFunction)list_second_revisions);
}

// The oldest headers have only the first revisions, without these states.
DEVICE_TEST(borderline, dynamic_states_of_second_revisions_pass,
            .configure = offer_second_revisions, .no_khronos = true,
            .extensions = "VK_EXT_discard_rectangles,VK_NV_scissor_exclusive")
{
    const VkDynamicState discard_rectangle_enable = (VkDynamicState)1000099001;
    const VkDynamicState discard_rectangle_mode = (VkDynamicState)1000099002;
    const VkDynamicState exclusive_scissor_enable = (VkDynamicState)1000205000;
    VkCommandBuffer commands =
        begin_drawing(t, DYNAMIC_STATES(discard_rectangle_enable, discard_rectangle_mode,
                                        exclusive_scissor_enable));
    draw_triangle(commands);
    EXPECT_EQ(end_commands(t, commands), VK_SUCCESS);
}

#ifndef VK_KHR_maintenance5
static void offer_maintenance5(TestDriverConfig *config)
{
    config->extra_extensions = "VK_KHR_maintenance5";
}

// Chromium binds its indices with a command that the oldest headers lack.
DEVICE_TEST(borderline, a_newer_command_may_have_bound_the_indices, .configure = offer_maintenance5,
            .no_khronos = true, .extensions = "VK_KHR_maintenance5", .settings = "safety=enforce")
{
    for (int fetched = 0; fetched <= 1; fetched++) {
        if (fetched)
            fetch_newer_command(t, "vkCmdBindIndexBuffer2KHR");
        VkCommandBuffer commands = begin_drawing(t);
        vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
        end_commands(t, commands);
        EXPECT_UNCAPTURED(t, fetched ? "" : "draw.index-bound");
    }
}
#endif
