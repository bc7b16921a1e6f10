// The portability rules of a graphics pipeline, but for those of its vertex input.
#include "support/pipelines.h"
#include "support/rule.h"

#include <math.h>

#define RGBA8 VK_FORMAT_R8G8B8A8_UNORM
#define DEPTH_AND_STENCIL VK_FORMAT_D32_SFLOAT_S8_UINT
#define LINES .assembly.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST
#define BLENDED .blends[0].blendEnable = VK_TRUE
#define COVERAGE .multisample.rasterizationSamples = 4, .multisample.alphaToCoverageEnable = VK_TRUE
#define DUAL_SOURCE \
    BLENDED, .blends[0].dstColorBlendFactor = VK_BLEND_FACTOR_SRC1_COLOR, \
             .fragment = "pipeline/dual.frag"
#define WITH_DUAL_SOURCE "features=dual-source-blending"
#define LINK(type, name, ...) (&(VkPipeline##type){STYPE(PIPELINE_##name), __VA_ARGS__})

RULE_TEST(render_pipeline, stages_webgpu, .message = "geometry")
{
    make_pipeline(t, .geometry = wrong ? "pipeline/plain.geom" : NULL);
}

RULE_TEST(render_pipeline, no_libraries, .extensions = LIBRARY_EXTENSIONS)
{
    make_pipeline(t, .parts = wrong ? LIBRARY_PART(VERTEX_INPUT_INTERFACE) : 0);
}

RULE_TEST(render_pipeline, dynamic_state, .message = "VK_DYNAMIC_STATE_DEPTH_BIAS")
{
    make_pipeline(t, DYNAMIC_STATES(VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR,
                                    VK_DYNAMIC_STATE_BLEND_CONSTANTS,
                                    wrong ? VK_DYNAMIC_STATE_DEPTH_BIAS
                                          : VK_DYNAMIC_STATE_STENCIL_REFERENCE));
}

RULE_TEST(render_pipeline, position_output)
{
    make_pipeline(t, .vertex = wrong ? "pipeline/empty.vert" : "pipeline/plain.vert");
}

RULE_TEST(render_pipeline, unclipped_depth,
          .settings = wrong ? NULL : "features=depth-clip-control")
{
    make_pipeline(t, .rasterization.depthClampEnable = VK_TRUE);
}

RULE_VARIANT(render_pipeline, unclipped_depth, explicit, .extensions = "VK_EXT_depth_clip_enable")
{
    make_pipeline(t, .rasterization.depthClampEnable = !wrong,
                  .rasterization.pNext = LINK(RasterizationDepthClipStateCreateInfoEXT,
                                              RASTERIZATION_DEPTH_CLIP_STATE_CREATE_INFO_EXT,
                                              .depthClipEnable = !wrong));
}

RULE_TEST(render_pipeline, polygon_mode)
{
    make_pipeline(t,
                  .rasterization.polygonMode = wrong ? VK_POLYGON_MODE_LINE : VK_POLYGON_MODE_FILL);
}

RULE_TEST(render_pipeline, line_width)
{
    make_pipeline(t, LINES, .rasterization.lineWidth = wrong ? 2 : 1);
}

RULE_VARIANT(render_pipeline, line_width, only_for_lines)
{
    make_pipeline(t, .rasterization.lineWidth = 2,
                  .assembly.topology = wrong ? VK_PRIMITIVE_TOPOLOGY_LINE_STRIP
                                             : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP);
}

RULE_VARIANT(render_pipeline, line_width, mode, .extensions = "VK_EXT_line_rasterization")
{
    make_pipeline(
        t, LINES,
        .rasterization.pNext =
            LINK(RasterizationLineStateCreateInfoEXT, RASTERIZATION_LINE_STATE_CREATE_INFO_EXT,
                 .lineRasterizationMode = wrong ? VK_LINE_RASTERIZATION_MODE_BRESENHAM_EXT : 0));
}

RULE_TEST(render_pipeline, no_discard_all)
{
    make_pipeline(t, .rasterization.rasterizerDiscardEnable = wrong,
                  .fragment = wrong ? NULL : "pipeline/plain.frag");
}

RULE_VARIANT(render_pipeline, no_discard_all, culling)
{
    make_pipeline(t, .rasterization.cullMode =
                         wrong ? VK_CULL_MODE_FRONT_AND_BACK : VK_CULL_MODE_BACK_BIT);
}

RULE_TEST(render_pipeline, no_extended_raster, .extensions = "VK_EXT_provoking_vertex")
{
    make_pipeline(t,
                  .rasterization.pNext = LINK(RasterizationProvokingVertexStateCreateInfoEXT,
                                              RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT,
                                              .provokingVertexMode = wrong));
}

RULE_VARIANT(render_pipeline, no_extended_raster, conservative, .test_driver = true,
             .extensions = "VK_EXT_conservative_rasterization")
{
    make_pipeline(t, .rasterization.pNext = LINK(RasterizationConservativeStateCreateInfoEXT,
                                                 RASTERIZATION_CONSERVATIVE_STATE_CREATE_INFO_EXT,
                                                 .conservativeRasterizationMode = wrong));
}

RULE_VARIANT(render_pipeline, no_extended_raster, feedback,
             .extensions = "VK_EXT_transform_feedback")
{
    make_pipeline(t, .vertex = wrong ? "pipeline/feedback.vert" : "pipeline/varying.vert");
}

RULE_TEST(render_pipeline, depth_bias_topology)
{
    make_pipeline(t, LINES, .rasterization.depthBiasEnable = VK_TRUE,
                  .rasterization.depthBiasSlopeFactor = wrong ? 1 : 0);
}

RULE_VARIANT(device, float_finite, depth_bias)
{
    make_pipeline(t, .rasterization.depthBiasEnable = wrong,
                  .rasterization.depthBiasConstantFactor = INFINITY);
}

RULE_VARIANT(device, float_finite, blend_constants)
{
    make_pipeline(t, BLENDED, .blends[0].srcColorBlendFactor = VK_BLEND_FACTOR_CONSTANT_COLOR,
                  .blend.blendConstants[2] = wrong ? NAN : 1);
}

RULE_TEST(render_pipeline, samples_1_or_4, .test_driver = true)
{
    make_pipeline(t, .multisample.rasterizationSamples = wrong ? 2 : 4);
}

RULE_TEST(render_pipeline, multisample_webgpu)
{
    make_pipeline(t, .multisample.sampleShadingEnable = wrong);
}

RULE_VARIANT(render_pipeline, multisample_webgpu, alpha_to_one)
{
    make_pipeline(t, .multisample.alphaToOneEnable = wrong);
}

RULE_TEST(render_pipeline, coverage_samples)
{
    make_pipeline(t, COVERAGE, .multisample.rasterizationSamples = wrong ? 1 : 4);
}

RULE_TEST(render_pipeline, coverage_sample_mask)
{
    make_pipeline(t, COVERAGE, .multisample.alphaToCoverageEnable = wrong,
                  .fragment = "pipeline/sample_mask.frag");
}

RULE_TEST(render_pipeline, coverage_target)
{
    make_pipeline(t, COVERAGE, .colors[0] = wrong ? VK_FORMAT_R8G8_UNORM : RGBA8);
}

RULE_VARIANT(render_pipeline, coverage_target, blendable,
             .settings = wrong ? NULL : "features=float32-blendable")
{
    make_pipeline(t, COVERAGE, .colors[0] = VK_FORMAT_R32G32B32A32_SFLOAT);
}

RULE_TEST(render_pipeline, has_attachment)
{
    make_pipeline(t, .color_count = 0, .depth_format = wrong ? 0 : VK_FORMAT_D16_UNORM);
}

static void allow_ten_colors(TestDriverConfig *config)
{
    config->properties.limits.maxColorAttachments = 10;
}

RULE_TEST(render_pipeline, color_count_webgpu, .configure = allow_ten_colors)
{
    make_pipeline(t, .color_count = 8 + wrong);
}

RULE_TEST(render_pipeline, color_bytes, .message = "(40)")
{
    make_pipeline(t, .color_count = 4 + wrong, .colors = {RGBA8, RGBA8, RGBA8, RGBA8, RGBA8});
}

RULE_TEST(render_pipeline, color_needs_fragment)
{
    make_pipeline(t, .fragment = NULL, .color_count = wrong, .depth_format = VK_FORMAT_D16_UNORM);
}

RULE_TEST(render_pipeline, blendable_webgpu,
          .settings = wrong ? NULL : "features=float32-blendable")
{
    make_pipeline(t, BLENDED, .colors[0] = VK_FORMAT_R32_SFLOAT);
}

RULE_VARIANT(render_pipeline, blendable_webgpu, never, .message = "which WebGPU cannot blend")
{
    make_pipeline(t, .blends[0].blendEnable = wrong, .colors[0] = VK_FORMAT_R5G6B5_UNORM_PACK16);
}

RULE_TEST(render_pipeline, blend_min_max)
{
    make_pipeline(t, BLENDED, .blends[0].alphaBlendOp = VK_BLEND_OP_MAX,
                  .blends[0].srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
                  .blends[0].dstAlphaBlendFactor =
                      wrong ? VK_BLEND_FACTOR_ZERO : VK_BLEND_FACTOR_ONE);
}

RULE_TEST(render_pipeline, blend_webgpu)
{
    make_pipeline(t, BLENDED, .blends[0].srcAlphaBlendFactor = VK_BLEND_FACTOR_CONSTANT_ALPHA,
                  .blends[0].srcColorBlendFactor =
                      wrong ? VK_BLEND_FACTOR_CONSTANT_ALPHA : VK_BLEND_FACTOR_CONSTANT_COLOR);
}

RULE_VARIANT(render_pipeline, blend_webgpu, logic_op)
{
    make_pipeline(t, .blend.logicOpEnable = wrong);
}

RULE_TEST(render_pipeline, dual_source_webgpu, .settings = wrong ? NULL : WITH_DUAL_SOURCE)
{
    make_pipeline(t, DUAL_SOURCE);
}

RULE_VARIANT(render_pipeline, dual_source_webgpu, one_target, .settings = WITH_DUAL_SOURCE)
{
    make_pipeline(t, DUAL_SOURCE, .color_count = 1 + wrong);
}

RULE_VARIANT(render_pipeline, dual_source_webgpu, second_output, .settings = WITH_DUAL_SOURCE)
{
    make_pipeline(t, DUAL_SOURCE, .fragment = wrong ? "pipeline/plain.frag" : "pipeline/dual.frag");
}

RULE_TEST(render_pipeline, output_written)
{
    make_pipeline(t, .color_count = 2, .colors[1] = RGBA8, .unwritten_colors = wrong ? 0 : 2);
}

RULE_TEST(render_pipeline, output_type)
{
    make_pipeline(t, .colors[0] = wrong ? VK_FORMAT_R8G8B8A8_UINT : VK_FORMAT_R16G16_SFLOAT);
}

RULE_VARIANT(render_pipeline, output_type, linked, .extensions = LIBRARY_EXTENSIONS)
{
    make_linked_pipeline(t, .colors[0] = wrong ? VK_FORMAT_R8G8B8A8_SINT : RGBA8);
}

RULE_TEST(render_pipeline, output_components)
{
    make_pipeline(t, .fragment = "pipeline/rgb.frag",
                  .colors[0] = wrong ? RGBA8 : VK_FORMAT_R8G8_UNORM);
}

RULE_VARIANT(render_pipeline, output_components, source_alpha)
{
    make_pipeline(t, BLENDED, .fragment = "pipeline/rgb.frag", .colors[0] = VK_FORMAT_R8G8_UNORM,
                  .blends[0].srcColorBlendFactor =
                      wrong ? VK_BLEND_FACTOR_SRC_ALPHA : VK_BLEND_FACTOR_SRC_COLOR);
}

RULE_TEST(render_pipeline, depth_needs_aspect)
{
    make_pipeline(t, .stencil_format = DEPTH_AND_STENCIL, .depth_stencil.depthTestEnable = VK_TRUE,
                  .depth_stencil.depthCompareOp =
                      wrong ? VK_COMPARE_OP_LESS : VK_COMPARE_OP_ALWAYS);
}

RULE_TEST(render_pipeline, stencil_needs_aspect)
{
    make_pipeline(t, .depth_format = VK_FORMAT_D16_UNORM,
                  .depth_stencil.stencilTestEnable = VK_TRUE,
                  .depth_stencil.front.compareOp = VK_COMPARE_OP_ALWAYS,
                  .depth_stencil.back.compareOp = VK_COMPARE_OP_ALWAYS,
                  .depth_stencil.back.passOp = wrong ? VK_STENCIL_OP_ZERO : VK_STENCIL_OP_KEEP);
}

RULE_TEST(render_pipeline, frag_depth_needs_aspect)
{
    make_pipeline(t, .fragment = "pipeline/depth.frag",
                  .depth_format = wrong ? 0 : VK_FORMAT_D16_UNORM);
}

RULE_TEST(render_pipeline, depth_stencil_webgpu)
{
    make_pipeline(t, .stencil_format = DEPTH_AND_STENCIL,
                  .depth_stencil.stencilTestEnable = VK_TRUE,
                  .depth_stencil.front.writeMask = UINT32_MAX,
                  .depth_stencil.back.writeMask = wrong ? 0x7F : 0xFF);
}

RULE_VARIANT(render_pipeline, depth_stencil_webgpu, bounds, .test_driver = true)
{
    make_pipeline(t, .depth_format = VK_FORMAT_D16_UNORM,
                  .depth_stencil.depthBoundsTestEnable = wrong);
}

RULE_TEST(render_pipeline, vertex_outputs_webgpu)
{
    make_pipeline(t, .vertex = wrong ? "pipeline/location_16.vert" : "pipeline/sixteen.vert");
}

RULE_VARIANT(render_pipeline, vertex_outputs_webgpu, points)
{
    make_pipeline(t, .vertex = "pipeline/sixteen.vert",
                  .assembly.topology =
                      wrong ? VK_PRIMITIVE_TOPOLOGY_POINT_LIST : VK_PRIMITIVE_TOPOLOGY_LINE_LIST);
}

RULE_VARIANT(render_pipeline, vertex_outputs_webgpu, clip_distances,
             .settings = wrong ? NULL : "limits=maxInterStageShaderVariables=17")
{
    make_pipeline(t, .vertex = "pipeline/clip.vert");
}

RULE_TEST(render_pipeline, fragment_inputs_webgpu)
{
    make_pipeline(t, .vertex = "pipeline/sixteen.vert",
                  .fragment = wrong ? "pipeline/sixteen_facing.frag" : "pipeline/sixteen.frag");
}

RULE_TEST(render_pipeline, varying_exact, .message = "interpolation")
{
    make_pipeline(t, .vertex = "pipeline/varying.vert",
                  .fragment = wrong ? "pipeline/varying_flat.frag" : "pipeline/varying.frag");
}

RULE_VARIANT(render_pipeline, varying_exact, length, .enable = "maintenance4")
{
    make_pipeline(t, .vertex = wrong ? "pipeline/varying.vert" : "pipeline/varying_short.vert",
                  .fragment = "pipeline/varying_short.frag");
}

RULE_TEST(render_pipeline, interface_shapes, .message = "array")
{
    make_pipeline(t, .vertex = wrong ? "pipeline/varying_array.vert" : "pipeline/varying.vert");
}

RULE_VARIANT(render_pipeline, interface_shapes, component, .message = "Component")
{
    make_pipeline(t, .vertex = wrong ? "pipeline/varying_packed.vert" : "pipeline/varying.vert");
}

RULE_VARIANT(pass, no_multiview, pipeline)
{
    make_pipeline(t, .view_mask = wrong ? 3 : 0);
}

RULE_VARIANT(texture, format_webgpu, pipeline)
{
    make_pipeline(t, .colors[0] = wrong ? VK_FORMAT_R5G6B5_UNORM_PACK16 : RGBA8);
}

RULE_VARIANT(texture, format_feature, pipeline,
             .settings = wrong ? NULL : "features=depth32float-stencil8")
{
    make_pipeline(t, .stencil_format = DEPTH_AND_STENCIL);
}

RULE_VARIANT(texture, renderable_format, pipeline,
             .settings = wrong ? NULL : "features=rg11b10ufloat-renderable")
{
    make_pipeline(t, .colors[0] = VK_FORMAT_B10G11R11_UFLOAT_PACK32);
}
