// The safety rules of a graphics pipeline's rasterization, depth and blend state.
#include "support/passes.h"
#include "support/pipelines.h"
#include "support/rule.h"

#define RGBA8 VK_FORMAT_R8G8B8A8_UNORM
#define TWO_COLORS .color_count = 2, .colors[1] = RGBA8
#define DYNAMIC_IF(condition, state) \
    DYNAMIC_STATES((condition) ? VK_DYNAMIC_STATE_##state : VK_DYNAMIC_STATE_FRONT_FACE)
// The Khronos layer 1.3.239 reads much that dynamic state makes ignored.
#define IGNORED_IF_DYNAMIC .extensions = DYNAMIC_EXTENSIONS, .no_khronos = true

#define FEATURE_TEST(feature, ...) \
    RULE_VARIANT(device, feature_enabled, pipeline_##feature, .test_driver = true, \
                 .disable = wrong ? #feature : NULL, .message = #feature) \
    { \
        make_pipeline(t, __VA_ARGS__); \
    }

FEATURE_TEST(fillModeNonSolid, .rasterization.polygonMode = VK_POLYGON_MODE_LINE)
FEATURE_TEST(wideLines, .rasterization.lineWidth = 2)
FEATURE_TEST(depthBiasClamp, .rasterization.depthBiasEnable = VK_TRUE,
             .rasterization.depthBiasClamp = 1)
FEATURE_TEST(sampleRateShading, .multisample.sampleShadingEnable = VK_TRUE)
FEATURE_TEST(alphaToOne, .multisample.alphaToOneEnable = VK_TRUE)
FEATURE_TEST(depthBounds, .depth_format = VK_FORMAT_D16_UNORM,
             .depth_stencil.depthBoundsTestEnable = VK_TRUE)
FEATURE_TEST(logicOp, .blend.logicOpEnable = VK_TRUE)
FEATURE_TEST(multiviewGeometryShader, .view_mask = 3, .geometry = "pipeline/plain.geom")

RULE_VARIANT(device, feature_enabled, dynamic_state, .extensions = DYNAMIC_EXTENSIONS,
             .disable = wrong ? "extendedDynamicState3PolygonMode" : NULL,
             .message = "VK_DYNAMIC_STATE_POLYGON_MODE_EXT needs")
{
    make_pipeline(t, DYNAMIC_STATES(VK_DYNAMIC_STATE_POLYGON_MODE_EXT));
}

RULE_VARIANT(device, feature_enabled, dynamic_state_before_1_3, .api_version = VK_API_VERSION_1_2,
             .extensions = "VK_EXT_extended_dynamic_state",
             .disable = wrong ? "extendedDynamicState" : NULL)
{
    make_pipeline(t, .render_pass = make_render_pass(t),
                  DYNAMIC_STATES(VK_DYNAMIC_STATE_STENCIL_OP));
}

RULE_VARIANT(device, feature_enabled, dynamic_line_width, .disable = "wideLines")
{
    make_pipeline(t, .rasterization.lineWidth = 0, DYNAMIC_IF(!wrong, LINE_WIDTH));
}

RULE_VARIANT(device, float_in_range, min_sample_shading)
{
    make_pipeline(t, .multisample.sampleShadingEnable = VK_TRUE,
                  .multisample.minSampleShading = wrong ? 1.5F : 1);
}

RULE_VARIANT(device, float_in_range, depth_bounds, .test_driver = true,
             .extensions = wrong ? NULL : "VK_EXT_depth_range_unrestricted")
{
    make_pipeline(t, .depth_format = VK_FORMAT_D32_SFLOAT,
                  .depth_stencil.depthBoundsTestEnable = VK_TRUE,
                  .depth_stencil.maxDepthBounds = 2);
}

RULE_TEST(render_pipeline, depth_clamp_feature, .disable = wrong ? "depthClamp" : NULL)
{
    make_pipeline(t, .rasterization.depthClampEnable = VK_TRUE);
}

RULE_VARIANT(render_pipeline, depth_clamp_feature, dynamic, IGNORED_IF_DYNAMIC,
             .disable = "depthClamp")
{
    make_pipeline(t, .rasterization.depthClampEnable = VK_TRUE,
                  DYNAMIC_IF(!wrong, DEPTH_CLAMP_ENABLE_EXT));
}

RULE_TEST(render_pipeline, viewport_count)
{
    make_pipeline(t, .viewport_count = t->limits.maxViewports + wrong);
}

RULE_VARIANT(render_pipeline, viewport_count, feature, .disable = wrong ? "multiViewport" : NULL)
{
    make_pipeline(t, .viewport_count = 2);
}

RULE_VARIANT(render_pipeline, viewport_count, zero)
{
    make_pipeline(t, .viewport_count = 0, .rasterization.rasterizerDiscardEnable = !wrong,
                  .fragment = wrong ? "pipeline/plain.frag" : NULL);
}

static void make_with_counts(Test *t, VkDynamicState dynamic, uint32_t viewports, uint32_t scissors)
{
    VkGraphicsPipelineCreateInfo info =
        graphics_info(t, .viewport_count = 2, DYNAMIC_STATES(dynamic));
    VkPipelineViewportStateCreateInfo state = *info.pViewportState;
    state.viewportCount = viewports;
    state.scissorCount = scissors;
    info.pViewportState = &state;
    create_graphics_pipeline(t, info);
}

RULE_VARIANT(render_pipeline, viewport_count, unequal)
{
    make_with_counts(t, VK_DYNAMIC_STATE_VIEWPORT, 2, wrong ? 1 : 2);
}

RULE_VARIANT(render_pipeline, viewport_count, dynamic)
{
    make_with_counts(t, VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT, wrong, 1);
}

RULE_TEST(render_pipeline, samples_match, .message = "rasterizationSamples is 1, but subpass 0")
{
    make_pipeline(t, .render_pass = make_render_pass(t, .samples = 4),
                  .multisample.rasterizationSamples = wrong ? 1 : 4);
}

RULE_VARIANT(render_pipeline, samples_match, one_bit)
{
    make_pipeline(t, .multisample.rasterizationSamples = wrong ? 5 : 4);
}

RULE_VARIANT(render_pipeline, samples_match, dynamic, IGNORED_IF_DYNAMIC)
{
    make_pipeline(t, .render_pass = make_render_pass(t, .samples = 4),
                  .multisample.rasterizationSamples = 0,
                  DYNAMIC_IF(!wrong, RASTERIZATION_SAMPLES_EXT));
}

RULE_VARIANT(render_pipeline, samples_match, mixed, .test_driver = true,
             .extensions = wrong ? NULL : "VK_NV_framebuffer_mixed_samples")
{
    make_pipeline(t, .render_pass = make_render_pass(t), .multisample.rasterizationSamples = 4);
}

RULE_TEST(render_pipeline, color_count_device)
{
    make_pipeline(t, .color_count = t->limits.maxColorAttachments + wrong);
}

RULE_TEST(render_pipeline, color_format, .message = "pColorAttachmentFormats[1]")
{
    make_pipeline(t, TWO_COLORS, .colors[1] = wrong ? VK_FORMAT_D16_UNORM : VK_FORMAT_UNDEFINED);
}

RULE_TEST(render_pipeline, depth_format, .message = "has no depth")
{
    make_pipeline(t, .depth_format = wrong ? VK_FORMAT_S8_UINT : VK_FORMAT_D16_UNORM);
}

RULE_VARIANT(render_pipeline, depth_format, stencil, .message = "has no stencil")
{
    make_pipeline(t, .stencil_format = wrong ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_D32_SFLOAT_S8_UINT);
}

RULE_VARIANT(render_pipeline, depth_format, equal, .message = "differ")
{
    make_pipeline(t, .stencil_format = VK_FORMAT_D32_SFLOAT_S8_UINT,
                  .depth_format = wrong ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_D32_SFLOAT_S8_UINT);
}

static void only_sample_d16(TestDriverConfig *config)
{
    test_driver_set_format(
        VK_FORMAT_D16_UNORM,
        (VkFormatProperties){.optimalTilingFeatures = VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT});
}

RULE_VARIANT(render_pipeline, depth_format, unsupported, .configure = only_sample_d16)
{
    make_pipeline(t, .depth_format = wrong ? VK_FORMAT_D16_UNORM : VK_FORMAT_D32_SFLOAT);
}

RULE_TEST(render_pipeline, blend_count)
{
    make_pipeline(t, TWO_COLORS, .blend.attachmentCount = wrong ? 1 : 2);
}

RULE_VARIANT(render_pipeline, blend_count, render_pass)
{
    make_pipeline(t, .render_pass = make_render_pass(t), .blend.attachmentCount = wrong ? 2 : 1);
}

RULE_VARIANT(render_pipeline, blend_count, dynamic, IGNORED_IF_DYNAMIC, .test_driver = true)
{
    make_pipeline(
        t, .blend.attachmentCount = 3,
        DYNAMIC_STATES(VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT,
                       VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT,
                       wrong ? VK_DYNAMIC_STATE_CULL_MODE : VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT));
}

RULE_TEST(render_pipeline, write_mask)
{
    make_pipeline(t, .blends[0].colorWriteMask = wrong ? 0x1F : 0xF);
}

RULE_VARIANT(render_pipeline, write_mask, dynamic, IGNORED_IF_DYNAMIC)
{
    make_pipeline(t, .blends[0].colorWriteMask = 0xFF, DYNAMIC_IF(!wrong, COLOR_WRITE_MASK_EXT));
}

static void stop_blending_r8(TestDriverConfig *config)
{
    test_driver_set_format(
        VK_FORMAT_R8_UNORM,
        (VkFormatProperties){.optimalTilingFeatures = VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT});
}

RULE_TEST(render_pipeline, blendable_device, .configure = stop_blending_r8)
{
    make_pipeline(t, .colors[0] = VK_FORMAT_R8_UNORM, .blends[0].blendEnable = wrong);
}

RULE_VARIANT(render_pipeline, blendable_device, unused_slot, .configure = stop_blending_r8,
             .no_khronos = true)
{
    make_pipeline(t, TWO_COLORS, .colors[1] = wrong ? VK_FORMAT_R8_UNORM : VK_FORMAT_UNDEFINED,
                  .blends[1].blendEnable = VK_TRUE);
}

RULE_TEST(render_pipeline, independent_blend, .disable = wrong ? "independentBlend" : NULL)
{
    make_pipeline(t, TWO_COLORS, .unwritten_colors = 2);
}

RULE_VARIANT(render_pipeline, independent_blend, dynamic, IGNORED_IF_DYNAMIC,
             .disable = "independentBlend")
{
    make_pipeline(t, TWO_COLORS, .unwritten_colors = 2, DYNAMIC_IF(!wrong, COLOR_WRITE_MASK_EXT));
}

RULE_TEST(render_pipeline, dual_source_feature, .disable = wrong ? "dualSrcBlend" : NULL)
{
    make_pipeline(t, .fragment = "pipeline/dual.frag", .blends[0].blendEnable = VK_TRUE,
                  .blends[0].dstAlphaBlendFactor = VK_BLEND_FACTOR_SRC1_ALPHA);
}

RULE_VARIANT(render_pipeline, dual_source_feature, dynamic, IGNORED_IF_DYNAMIC,
             .disable = "dualSrcBlend")
{
    make_pipeline(t, .blends[0].srcColorBlendFactor = VK_BLEND_FACTOR_SRC1_COLOR,
                  DYNAMIC_IF(!wrong, COLOR_BLEND_EQUATION_EXT));
}
