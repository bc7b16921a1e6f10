// The vkCmdSet* commands, and the draws that consume what they set.
#include "support/draws.h"
#include "support/rule.h"

#include <math.h>

#define STATE_3 .test_driver = true, .extensions = "VK_EXT_extended_dynamic_state3"
#define VERTEX_INPUT .extensions = "VK_EXT_vertex_input_dynamic_state"
#define VEC4 VK_FORMAT_R32G32B32A32_SFLOAT

static const VkViewport viewports[2] = {{0, 0, 16, 16, 0, 1}, {0, 0, 16, 16, 0, 1}};
static const VkRect2D scissors[2] = {{.extent = {16, 16}}, {.extent = {16, 16}}};

RULE_TEST(draw, viewport_count, .disable = "multiViewport")
{
    vkCmdSetViewport(begin_commands(t), wrong, 1, viewports);
}

RULE_VARIANT(draw, viewport_count, limit)
{
    vkCmdSetScissor(begin_commands(t), t->limits.maxViewports - 1, wrong ? 2 : 1, scissors);
}

RULE_VARIANT(draw, viewport_count, unequal)
{
    VkCommandBuffer commands =
        begin_drawing(t, DYNAMIC_STATES(STATE(VIEWPORT_WITH_COUNT), STATE(SCISSOR_WITH_COUNT)));
    vkCmdSetViewportWithCount(commands, 2, viewports);
    vkCmdSetScissorWithCount(commands, wrong ? 1 : 2, scissors);
    draw_triangle(commands);
}

RULE_TEST(draw, single_viewport)
{
    vkCmdSetViewportWithCount(begin_commands(t), wrong ? 2 : 1, viewports);
}

RULE_TEST(draw, dynamic_state_set, .message = "VK_DYNAMIC_STATE_VIEWPORT")
{
    VkCommandBuffer commands = begin_drawing(t, DYNAMIC_STATES(STATE(VIEWPORT)));
    if (!wrong)
        vkCmdSetViewport(commands, 0, 1, viewports);
    draw_triangle(commands);
}

RULE_VARIANT(draw, dynamic_state_set, only_a_later_viewport)
{
    VkCommandBuffer commands = begin_drawing(t, DYNAMIC_STATES(STATE(VIEWPORT)));
    vkCmdSetViewport(commands, wrong ? 2 : 0, 1, viewports);
    vkCmdSetViewport(commands, 1, 1, viewports);
    draw_triangle(commands);
}

RULE_VARIANT(draw, dynamic_state_set, overwritten, .message = "has it static")
{
    VkPipeline dynamic = make_pipeline(t, DYNAMIC_STATES(STATE(CULL_MODE)));
    VkCommandBuffer commands = begin_drawing_with(t, dynamic);
    vkCmdSetCullMode(commands, VK_CULL_MODE_NONE);
    draw_triangle(commands);
    bind_graphics(commands,
                  wrong ? make_pipeline(t) : make_pipeline(t, DYNAMIC_STATES(STATE(CULL_MODE))));
    bind_graphics(commands, dynamic);
    draw_triangle(commands);
}

RULE_VARIANT(draw, dynamic_state_set, line_width)
{
    draw_triangle(begin_drawing(t, DYNAMIC_STATES(STATE(LINE_WIDTH)),
                                .assembly.topology = wrong ? VK_PRIMITIVE_TOPOLOGY_LINE_STRIP
                                                           : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP));
}

RULE_VARIANT(draw, dynamic_state_set, blend_constants)
{
    draw_triangle(begin_drawing(t, DYNAMIC_STATES(STATE(BLEND_CONSTANTS)),
                                .blends[0].blendEnable = VK_TRUE,
                                .blends[0].srcColorBlendFactor =
                                    wrong ? VK_BLEND_FACTOR_CONSTANT_COLOR : VK_BLEND_FACTOR_ONE));
}

RULE_VARIANT(draw, dynamic_state_set, switched_on, .no_khronos = true)
{
    VkCommandBuffer commands =
        begin_drawing(t, DYNAMIC_STATES(STATE(DEPTH_BIAS), STATE(DEPTH_BIAS_ENABLE)));
    vkCmdSetDepthBiasEnable(commands, VK_FALSE);
    draw_triangle(commands);
    vkCmdSetDepthBiasEnable(commands, wrong);
    draw_triangle(commands);
}

RULE_VARIANT(draw, dynamic_state_set, discard, .no_khronos = true)
{
    VkCommandBuffer commands =
        begin_drawing(t, DYNAMIC_STATES(STATE(FRONT_FACE), STATE(RASTERIZER_DISCARD_ENABLE)));
    vkCmdSetRasterizerDiscardEnable(commands, !wrong);
    draw_triangle(commands);
}

RULE_VARIANT(draw, dynamic_state_set, stride)
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX),
                                             DYNAMIC_STATES(STATE(VERTEX_INPUT_BINDING_STRIDE)));
    VkBuffer buffer = make_buffer(t, .usage = USAGE(VERTEX));
    vkCmdBindVertexBuffers2(commands, 0, 1, &buffer, &(VkDeviceSize){0}, NULL,
                            wrong ? NULL : &(VkDeviceSize){16});
    draw_triangle(commands);
}

RULE_VARIANT(draw, dynamic_state_set, each_attachment, STATE_3, .message = "color attachment 0")
{
    VkCommandBuffer commands = begin_drawing(t, DYNAMIC_STATES(STATE(COLOR_WRITE_MASK_EXT)));
    vkCmdSetColorWriteMaskEXT(commands, wrong, 1, &(VkColorComponentFlags){0xF});
    draw_triangle(commands);
}

RULE_VARIANT(draw, pipeline_samples, dynamic, STATE_3)
{
    VkCommandBuffer commands = begin_drawing(t, DYNAMIC_STATES(STATE(RASTERIZATION_SAMPLES_EXT)));
    vkCmdSetRasterizationSamplesEXT(commands, VK_SAMPLE_COUNT_1_BIT);
    draw_triangle(commands);
    vkCmdSetRasterizationSamplesEXT(commands,
                                    wrong ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT);
    draw_triangle(commands);
}

RULE_VARIANT(render_pipeline, coverage_output, dynamic, STATE_3)
{
    VkCommandBuffer commands = begin_drawing(t, .fragment = "pipeline/empty.frag",
                                             DYNAMIC_STATES(STATE(ALPHA_TO_COVERAGE_ENABLE_EXT)));
    vkCmdSetAlphaToCoverageEnableEXT(commands, wrong);
    draw_triangle(commands);
}

static void forbid_blending(TestDriverConfig *config)
{
    test_driver_set_format(
        COLOR_FORMAT,
        (VkFormatProperties){.optimalTilingFeatures = VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT |
                                                      VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT});
}

RULE_VARIANT(render_pipeline, blendable_device, dynamic, STATE_3, .configure = forbid_blending)
{
    VkCommandBuffer commands = begin_drawing(t, DYNAMIC_STATES(STATE(COLOR_BLEND_ENABLE_EXT)));
    vkCmdSetColorBlendEnableEXT(commands, 0, 1, &(VkBool32){wrong});
    draw_triangle(commands);
}

RULE_VARIANT(render_pipeline, dual_source_feature, dynamic, STATE_3, .disable = "dualSrcBlend")
{
    VkColorBlendEquationEXT equation = {.dstAlphaBlendFactor = wrong ? VK_BLEND_FACTOR_SRC1_ALPHA
                                                                     : VK_BLEND_FACTOR_ONE};
    vkCmdSetColorBlendEquationEXT(begin_commands(t), 0, 1, &equation);
}

RULE_VARIANT(render_pipeline, depth_clamp_feature, dynamic, STATE_3, .disable = "depthClamp")
{
    vkCmdSetDepthClampEnableEXT(begin_commands(t), wrong);
}

RULE_VARIANT(render_pipeline, restart_on_lists, at_draw)
{
    VkCommandBuffer commands = begin_drawing(
        t, DYNAMIC_STATES(STATE(PRIMITIVE_TOPOLOGY), STATE(PRIMITIVE_RESTART_ENABLE)));
    vkCmdSetPrimitiveRestartEnable(commands, VK_TRUE);
    vkCmdSetPrimitiveTopology(commands, wrong ? VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST
                                              : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP);
    draw_triangle(commands);
}

RULE_VARIANT(render_pipeline, line_width, set)
{
    vkCmdSetLineWidth(begin_commands(t), wrong ? 2 : 1);
}

RULE_VARIANT(device, feature_enabled, set_line_width, .disable = "wideLines")
{
    vkCmdSetLineWidth(begin_commands(t), wrong ? 2 : 1);
}

RULE_VARIANT(device, feature_enabled, set_polygon_mode, STATE_3,
             .disable = wrong ? "extendedDynamicState3PolygonMode" : NULL)
{
    vkCmdSetPolygonModeEXT(begin_commands(t), VK_POLYGON_MODE_FILL);
}

RULE_VARIANT(device, float_in_range, set_depth_bounds)
{
    vkCmdSetDepthBounds(begin_commands(t), 0, wrong ? 2 : 1);
}

RULE_VARIANT(device, float_finite, set_blend_constants)
{
    vkCmdSetBlendConstants(begin_commands(t), (float[]){0, 0, 0, wrong ? INFINITY : 1});
}

static void set_input(VkCommandBuffer commands, uint32_t stride,
                      VkVertexInputAttributeDescription attribute)
{
    vkCmdSetVertexInputEXT(
        commands, 1,
        &(VkVertexInputBindingDescription2EXT){STYPE(VERTEX_INPUT_BINDING_DESCRIPTION_2_EXT),
                                               .stride = stride, .divisor = 1},
        1,
        &(VkVertexInputAttributeDescription2EXT){
            STYPE(VERTEX_INPUT_ATTRIBUTE_DESCRIPTION_2_EXT), .location = attribute.location,
            .binding = attribute.binding, .format = attribute.format, .offset = attribute.offset});
}

// Draws three valid vertices, and then three of the given kind.
static void draw_with_input(Test *t, uint32_t stride, VkVertexInputAttributeDescription attribute)
{
    VkCommandBuffer commands = begin_drawing(t, .vertex = "pipeline/attribute.vert",
                                             DYNAMIC_STATES(STATE(VERTEX_INPUT_EXT)));
    bind_vertices(t, commands, 0, 48, 0);
    set_input(commands, 0, (VkVertexInputAttributeDescription){0, 0, VEC4, 32});
    draw_triangle(commands);
    set_input(commands, stride, attribute);
    draw_triangle(commands);
}

RULE_VARIANT(draw, vertex_range, dynamic_input, VERTEX_INPUT)
{
    draw_with_input(t, 16, (VkVertexInputAttributeDescription){0, 0, VEC4, wrong ? 4 : 0});
}

RULE_VARIANT(render_pipeline, vertex_input_provided, at_draw, VERTEX_INPUT)
{
    draw_with_input(t, 16, (VkVertexInputAttributeDescription){wrong, 0, VEC4});
}

RULE_VARIANT(render_pipeline, vertex_input_type, at_draw, VERTEX_INPUT)
{
    VkFormat format = wrong ? VK_FORMAT_R32_UINT : VK_FORMAT_R32_SFLOAT;
    draw_with_input(t, 16, (VkVertexInputAttributeDescription){0, 0, format});
}

RULE_VARIANT(render_pipeline, vertex_binding_links, set, VERTEX_INPUT)
{
    draw_with_input(t, 16, (VkVertexInputAttributeDescription){0, wrong ? UINT32_MAX : 0, VEC4});
}

RULE_VARIANT(render_pipeline, stride_device, set, VERTEX_INPUT)
{
    set_input(begin_commands(t), t->limits.maxVertexInputBindingStride + wrong,
              (VkVertexInputAttributeDescription){0, 0, VEC4});
}

RULE_VARIANT(draw, viewport_size, set_by_command)
{
    vkCmdSetViewport(begin_commands(t), 0, 1, &(VkViewport){0, 0, wrong ? 0 : 1, 16, 0, 1});
}

RULE_VARIANT(draw, scissor_valid, set_by_command)
{
    vkCmdSetScissor(begin_commands(t), 0, 1, &(VkRect2D){.offset.x = wrong ? -1 : 0});
}
