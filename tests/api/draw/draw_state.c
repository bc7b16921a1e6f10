// The pipeline of a draw, against the pass and what else has been bound.
#include "support/draws.h"
#include "support/rule.h"

static void allow_small_meshes(TestDriverConfig *config)
{
    VkPhysicalDeviceMeshShaderPropertiesEXT *limits =
        test_driver_struct(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MESH_SHADER_PROPERTIES_EXT);
    limits->maxMeshOutputVertices = limits->maxMeshOutputPrimitives = 3;
    limits->maxMeshWorkGroupInvocations = 1;
    limits->maxMeshWorkGroupTotalCount = limits->maxTaskWorkGroupTotalCount = 1;
    for (int axis = 0; axis < 3; axis++) {
        limits->maxMeshWorkGroupSize[axis] = 1;
        limits->maxMeshWorkGroupCount[axis] = limits->maxTaskWorkGroupCount[axis] = 1;
    }
}

#define MESH_SHADERS \
    .configure = allow_small_meshes, .extensions = "VK_EXT_mesh_shader", .enable = "maintenance4", \
    .disable = "primitiveFragmentShadingRateMeshShader"
#define WRITES_DEPTH(writes) \
    .depth_format = DEPTH_FORMAT, .depth_stencil.depthTestEnable = VK_TRUE, \
    .depth_stencil.depthWriteEnable = (writes)

RULE_TEST(bind, pipeline_kind)
{
    vkCmdBindPipeline(begin_commands(t), VK_PIPELINE_BIND_POINT_COMPUTE,
                      wrong ? make_pipeline(t) : make_compute_pipeline(t, NULL, VK_NULL_HANDLE));
}

RULE_VARIANT(bind, pipeline_kind, library, .test_driver = true,
             .extensions = "VK_KHR_pipeline_library,VK_EXT_graphics_pipeline_library")
{
    VkGraphicsPipelineLibraryFlagsEXT parts =
        VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT;
    bind_graphics(begin_commands(t),
                  wrong ? make_pipeline(t, .vertex = NULL, .fragment = NULL, .parts = parts)
                        : make_pipeline(t));
}

RULE_TEST(bind, pipeline_bound, .blocked = "vkCmdDraw")
{
    VkCommandBuffer commands = begin_computing(t, NULL, VK_NULL_HANDLE);
    begin_rendering(t, commands);
    if (!wrong)
        bind_graphics(commands, make_pipeline(t));
    draw_triangle(commands);
}

RULE_VARIANT(bind, pipeline_bound, compute)
{
    vkCmdDispatch(wrong ? begin_commands(t) : begin_computing(t, NULL, VK_NULL_HANDLE), 1, 1, 1);
}

RULE_VARIANT(bind, pipeline_bound, mesh, MESH_SHADERS)
{
    VkCommandBuffer commands = begin_drawing(t, .vertex = NULL, .mesh = "draw/empty.mesh");
    vkCmdDrawMeshTasksEXT(commands, 1, 1, 1);
    if (wrong)
        draw_triangle(commands);
}

RULE_VARIANT(encoder, still_valid, destroyed_pipeline, .blocked = "vkCmdDraw")
{
    VkPipeline pipeline = make_pipeline(t);
    VkCommandBuffer commands = begin_drawing_with(t, pipeline);
    draw_triangle(commands);
    if (wrong)
        vkDestroyPipeline(t->device, pipeline, NULL);
    draw_triangle(commands);
}

RULE_TEST(draw, pipeline_matches_pass, .message = "color attachment 0")
{
    VkCommandBuffer commands = begin_drawing(t);
    draw_triangle(commands);
    vkCmdEndRendering(commands);
    begin_rendering(t, commands, .colors[0] = wrong ? VK_FORMAT_R8_UNORM : COLOR_FORMAT);
    draw_triangle(commands);
}

RULE_VARIANT(draw, pipeline_matches_pass, render_pass)
{
    VkRenderPass pass = make_render_pass(t, .colors[0] = wrong ? VK_FORMAT_R8_UNORM : COLOR_FORMAT);
    VkCommandBuffer commands = begin_commands(t);
    begin_pass(t, commands);
    bind_graphics(commands, make_pipeline(t, .render_pass = pass));
    draw_triangle(commands);
}

RULE_VARIANT(draw, pipeline_matches_pass, depth_in_secondary)
{
    VkCommandBuffer commands = begin_secondary_in_rendering(t, .depth = DEPTH_FORMAT);
    bind_graphics(commands, make_pipeline(t, .depth_format = wrong ? 0 : DEPTH_FORMAT));
    draw_triangle(commands);
}

RULE_TEST(draw, pipeline_samples)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .samples = VK_SAMPLE_COUNT_4_BIT);
    bind_graphics(commands, make_pipeline(t, .multisample.rasterizationSamples = wrong ? 1 : 4));
    draw_triangle(commands);
}

RULE_TEST(draw, pipeline_matches_at_bind)
{
    begin_drawing(t, .colors[0] = wrong ? VK_FORMAT_R8_UNORM : COLOR_FORMAT);
}

static VkCommandBuffer begin_read_only(Test *t, VkFormat format, bool secondaries)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .depth = format, .read_only = true, .secondaries = secondaries);
    return commands;
}

RULE_TEST(draw, depth_read_only)
{
    VkCommandBuffer commands = begin_read_only(t, DEPTH_FORMAT, false);
    bind_graphics(commands, make_pipeline(t, WRITES_DEPTH(wrong)));
    draw_triangle(commands);
}

RULE_VARIANT(draw, depth_read_only, dynamic)
{
    VkCommandBuffer commands = begin_read_only(t, DEPTH_FORMAT, false);
    bind_graphics(commands,
                  make_pipeline(t, WRITES_DEPTH(true), DYNAMIC_STATES(STATE(DEPTH_WRITE_ENABLE))));
    vkCmdSetDepthWriteEnable(commands, VK_FALSE);
    draw_triangle(commands);
    vkCmdSetDepthWriteEnable(commands, wrong);
    draw_triangle(commands);
}

RULE_VARIANT(draw, depth_read_only, without_the_test, .tolerate = "VUID-vkCmdDraw-None-06886",
             .because = "Vulkan disables depth writes together with the depth test")
{
    VkCommandBuffer commands = begin_read_only(t, DEPTH_FORMAT, false);
    bind_graphics(commands,
                  make_pipeline(t, WRITES_DEPTH(true), .depth_stencil.depthTestEnable = wrong));
    draw_triangle(commands);
}

RULE_VARIANT(draw, depth_read_only, secondary)
{
    VkCommandBuffer secondary = begin_secondary_in_rendering(t, .depth = DEPTH_FORMAT);
    bind_graphics(secondary, make_pipeline(t, WRITES_DEPTH(wrong)));
    draw_triangle(secondary);
    execute(t, begin_read_only(t, DEPTH_FORMAT, true), secondary);
}

RULE_TEST(draw, stencil_read_only)
{
    VkCommandBuffer commands = begin_read_only(t, DEPTH_STENCIL_FORMAT, false);
    bind_graphics(commands, make_pipeline(t, .depth_format = DEPTH_STENCIL_FORMAT,
                                          .stencil_format = DEPTH_STENCIL_FORMAT,
                                          .depth_stencil.stencilTestEnable = VK_TRUE,
                                          .depth_stencil.front.passOp = VK_STENCIL_OP_REPLACE,
                                          DYNAMIC_STATES(STATE(STENCIL_WRITE_MASK))));
    vkCmdSetStencilWriteMask(commands, VK_STENCIL_FACE_FRONT_AND_BACK, wrong);
    draw_triangle(commands);
}

RULE_TEST(draw, read_only_at_bind)
{
    bind_graphics(begin_read_only(t, DEPTH_FORMAT, false), make_pipeline(t, WRITES_DEPTH(wrong)));
}

RULE_TEST(draw, scissor_in_attachment)
{
    VkCommandBuffer commands = begin_drawing(t, DYNAMIC_STATES(STATE(SCISSOR)));
    vkCmdSetScissor(commands, 0, 1, &(VkRect2D){{0, 0}, {8, 8}});
    draw_triangle(commands);
    vkCmdSetScissor(commands, 0, 1, &(VkRect2D){{wrong ? 9 : 8, 0}, {8, 8}});
    draw_triangle(commands);
}

RULE_VARIANT(draw, scissor_in_attachment, secondary)
{
    VkCommandBuffer secondary = begin_secondary_in_rendering(t);
    bind_graphics(secondary, make_pipeline(t, .scissor.offset.y = wrong));
    draw_triangle(secondary);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .secondaries = true);
    execute(t, commands, secondary);
}

RULE_TEST(render_pipeline, dual_source_count, .test_driver = true)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .color_count = 2, .colors[1] = COLOR_FORMAT);
    bind_graphics(commands,
                  make_pipeline(t, .fragment = "draw/two_outputs.frag", .color_count = 2,
                                .colors[1] = COLOR_FORMAT, .blends[0].blendEnable = wrong,
                                .blends[0].srcColorBlendFactor = VK_BLEND_FACTOR_SRC1_COLOR));
    draw_triangle(commands);
}

RULE_VARIANT(render_pipeline, restart_webgpu, indexed_strip)
{
    VkCommandBuffer commands =
        begin_drawing(t, .assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP);
    bind_indices(t, commands, 6, 0, VK_INDEX_TYPE_UINT16);
    draw_triangle(commands);
    if (wrong)
        vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
}

RULE_TEST(bundle, state_reset, .message = "vkCmdExecuteCommands has reset")
{
    VkCommandBuffer commands = begin_computing(t, NULL, VK_NULL_HANDLE);
    vkCmdDispatch(commands, 1, 1, 1);
    if (wrong)
        execute(t, commands, begin_secondary(t));
    vkCmdDispatch(commands, 1, 1, 1);
}

RULE_VARIANT(bundle, state_reset, vertex_buffer)
{
    VkCommandBuffer commands = begin_commands(t);
    bind_vertices(t, commands, 0, 48, 0);
    if (wrong)
        execute(t, commands, begin_secondary(t));
    begin_rendering(t, commands);
    bind_graphics(commands, make_pipeline(t, READS_ELEMENTS(16, VERTEX)));
    draw_triangle(commands);
}

RULE_VARIANT(bundle, state_reset, in_secondary, .message = "inherits no state")
{
    VkCommandBuffer commands = begin_secondary_in_rendering(t);
    bind_graphics(commands, make_pipeline(t, DYNAMIC_STATES(STATE(SCISSOR))));
    if (!wrong)
        vkCmdSetScissor(commands, 0, 1, &(VkRect2D){.extent = {8, 8}});
    draw_triangle(commands);
}

RULE_TEST(encoder, state_per_pass)
{
    VkPipeline pipeline = make_pipeline(t);
    VkCommandBuffer commands = begin_drawing_with(t, pipeline);
    draw_triangle(commands);
    vkCmdEndRendering(commands);
    begin_rendering(t, commands);
    if (!wrong)
        bind_graphics(commands, pipeline);
    draw_triangle(commands);
}

RULE_VARIANT(encoder, state_per_pass, vertex_buffer)
{
    VkCommandBuffer commands = begin_commands(t);
    bind_vertices(t, commands, 0, 48, 0);
    begin_rendering(t, commands);
    bind_graphics(commands, make_pipeline(t, READS_ELEMENTS(16, VERTEX)));
    if (!wrong)
        bind_vertices(t, commands, 0, 48, 0);
    draw_triangle(commands);
}

RULE_VARIANT(encoder, state_per_pass, constants)
{
    const float color[4] = {0};
    VkPipelineLayout layout = layout_of_ranges(t, {VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof color});
    VkCommandBuffer commands = begin_commands(t);
    vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof color, color);
    begin_rendering(t, commands);
    bind_graphics(commands, make_pipeline(t, .fragment = "draw/pushed.frag", .layout = layout));
    if (!wrong)
        vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof color, color);
    draw_triangle(commands);
}

RULE_TEST(encoder, conditional_rendering, .extensions = "VK_EXT_conditional_rendering")
{
    VkConditionalRenderingBeginInfoEXT info = {
        STYPE(CONDITIONAL_RENDERING_BEGIN_INFO_EXT),
        .buffer = make_buffer(t, .usage = VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT)};
    VkCommandBuffer commands = begin_drawing(t);
    if (wrong)
        vkCmdBeginConditionalRenderingEXT(commands, &info);
    draw_triangle(commands);
    if (wrong)
        vkCmdEndConditionalRenderingEXT(commands);
}

RULE_TEST(encoder, other_work, MESH_SHADERS)
{
    VkCommandBuffer commands = begin_drawing(t, .vertex = NULL, .mesh = "draw/empty.mesh");
    if (wrong)
        vkCmdDrawMeshTasksIndirectEXT(commands, make_arguments(t, 12), 0, 1, 0);
}
