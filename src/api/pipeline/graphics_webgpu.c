#include "api/pipeline/graphics_parts.h"

#include "api/draw/draw_checks.h"
#include "api/draw/viewport_checks.h"
#include "core/webgpu_limits.h"

#include <math.h>

#define WEBGPU_DYNAMIC_STATES \
    (DYNAMIC_BIT(VIEWPORT) | DYNAMIC_BIT(SCISSOR) | DYNAMIC_BIT(BLEND_CONSTANTS) | \
     DYNAMIC_BIT(STENCIL_REFERENCE))

// A struct in the chain of `owner`, unless dynamic state takes its place.
#define STATIC_LINK(owner, type, dynamic_state) \
    (recipe_is_dynamic(recipe, DYNAMIC_BIT(dynamic_state)) \
         ? NULL \
         : chain_find((owner).pNext, VK_STRUCTURE_TYPE_PIPELINE_##type))

Outcome check_portable_ray_tracing(Check *c)
{
    REQUIRE(c, RENDER_PIPELINE_STAGES_WEBGPU, false, "WebGPU has no ray tracing");
    return FINE;
}

// The list holds one of `states`.
static VkDynamicState first_listed(const VkPipelineDynamicStateCreateInfo *list, DynamicMask states)
{
    const VkDynamicState *state = list->pDynamicStates;
    while (!(states >> dynamic_state_index(*state) & 1))
        state++;
    return *state;
}

static Outcome check_makeup(Check *c, const GraphicsRecipe *recipe)
{
    for (GraphicsStage stage = STAGE_VERTEX + 1; stage < STAGE_FRAGMENT; stage++)
        REQUIRE(c, RENDER_PIPELINE_STAGES_WEBGPU, !recipe->stages[stage], "WebGPU has no %s stage",
                stage_noun(stage));
    REQUIRE(c, RENDER_PIPELINE_NO_LIBRARIES, !recipe->library && !recipe->library_count,
            "the pipeline is %s", recipe->library ? "a library" : "linked from libraries");
    REQUIRE(c, PASS_NO_MULTIVIEW, !recipe->targets.view_mask, "viewMask (0x%x) is not 0",
            recipe->targets.view_mask);
    DynamicMask foreign = recipe->dynamic & ~WEBGPU_DYNAMIC_STATES;
    REQUIRE(c, RENDER_PIPELINE_DYNAMIC_STATE, !foreign,
            "pDynamicStates has %s, which WebGPU fixes in the pipeline",
            ENUM_NAME(VkDynamicState, first_listed(recipe->info->pDynamicState, foreign)));
    return FINE;
}

static Outcome check_depth_clip(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineRasterizationDepthClipStateCreateInfoEXT *clip = STATIC_LINK(
        recipe->rasterization, RASTERIZATION_DEPTH_CLIP_STATE_CREATE_INFO_EXT, DEPTH_CLIP_ENABLE);
    bool unclipped = clip ? !clip->depthClipEnable : recipe->rasterization.depthClampEnable;
    if (unclipped && !recipe_is_dynamic(recipe, DYNAMIC_BIT(DEPTH_CLIP_ENABLE)))
        REQUIRE_FEATURE(c, RENDER_PIPELINE_UNCLIPPED_DEPTH, WEBGPU_FEATURE_DEPTH_CLIP_CONTROL,
                        "turning depth clipping off");
    return FINE;
}

static bool may_draw_lines(const Pipeline *pipeline)
{
    const VkShaderStageFlags reshaping =
        VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT | VK_SHADER_STAGE_GEOMETRY_BIT;
    return !pipeline->vertex.has_topology || topology_is_lines(pipeline->vertex.topology) ||
           pipeline->stages & reshaping || pipeline->raster.polygon_mode == VK_POLYGON_MODE_LINE ||
           pipeline_is_dynamic(pipeline, DYNAMIC_BIT(POLYGON_MODE));
}

static Outcome check_lines(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline)
{
    const VkPipelineRasterizationLineStateCreateInfoEXT *line = STATIC_LINK(
        recipe->rasterization, RASTERIZATION_LINE_STATE_CREATE_INFO_EXT, LINE_RASTERIZATION_MODE);
    if (!may_draw_lines(pipeline))
        return FINE;
    TRY(check_portable_line_width(c, recipe->rasterization.lineWidth));
    REQUIRE(c, RENDER_PIPELINE_LINE_WIDTH, !pipeline->raster.line_stipple,
            "WebGPU has no stippled lines");
    REQUIRE(c, RENDER_PIPELINE_LINE_WIDTH,
            !line || line->lineRasterizationMode == VK_LINE_RASTERIZATION_MODE_DEFAULT_EXT,
            "lineRasterizationMode (%d) is not the default", (int)line->lineRasterizationMode);
    return FINE;
}

static const char *extended_rasterization(const GraphicsRecipe *recipe, const Pipeline *pipeline)
{
    const VkPipelineRasterizationConservativeStateCreateInfoEXT *conservative =
        STATIC_LINK(recipe->rasterization, RASTERIZATION_CONSERVATIVE_STATE_CREATE_INFO_EXT,
                    CONSERVATIVE_RASTERIZATION_MODE);
    const VkPipelineRasterizationProvokingVertexStateCreateInfoEXT *provoking =
        STATIC_LINK(recipe->rasterization, RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT,
                    PROVOKING_VERTEX_MODE);
    const VkPipelineViewportDepthClipControlCreateInfoEXT *depth_range =
        STATIC_LINK(recipe->viewport, VIEWPORT_DEPTH_CLIP_CONTROL_CREATE_INFO_EXT,
                    DEPTH_CLIP_NEGATIVE_ONE_TO_ONE);
    const VkPipelineSampleLocationsStateCreateInfoEXT *locations = STATIC_LINK(
        recipe->multisample, SAMPLE_LOCATIONS_STATE_CREATE_INFO_EXT, SAMPLE_LOCATIONS_ENABLE);
    const VkPipelineFragmentShadingRateStateCreateInfoKHR *rate = STATIC_LINK(
        *recipe->info, FRAGMENT_SHADING_RATE_STATE_CREATE_INFO_KHR, FRAGMENT_SHADING_RATE);
    const ShaderReflection *last = pipeline->shaders[stage_before(pipeline, STAGE_FRAGMENT)];

    if (conservative && conservative->conservativeRasterizationMode)
        return "conservative rasterization";
    if (provoking && provoking->provokingVertexMode == VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT)
        return "last provoking vertex";
    if (depth_range && depth_range->negativeOneToOne)
        return "clip-space depth from -1 to 1";
    if (locations && locations->sampleLocationsEnable)
        return "custom sample locations";
    if (rate && recipe->own_parts & SHADER_PARTS &&
        (rate->fragmentSize.width > 1 || rate->fragmentSize.height > 1 || rate->combinerOps[0] ||
         rate->combinerOps[1]))
        return "variable shading rate";
    if (recipe->own_parts & PART_PRE_RASTER && last && shader_mode(last, SpvExecutionModeXfb))
        return "transform feedback";
    return NULL;
}

static Outcome check_rasterization(Check *c, const GraphicsRecipe *recipe, const Pipeline *pipeline)
{
    const VkPipelineRasterizationStateCreateInfo *state = &recipe->rasterization;
    REQUIRE(c, RENDER_PIPELINE_NO_DISCARD_ALL, !state->rasterizerDiscardEnable,
            "rasterizerDiscardEnable is set");
    REQUIRE(c, RENDER_PIPELINE_NO_DISCARD_ALL, state->cullMode != VK_CULL_MODE_FRONT_AND_BACK,
            "cullMode is VK_CULL_MODE_FRONT_AND_BACK");
    REQUIRE(c, RENDER_PIPELINE_POLYGON_MODE, state->polygonMode == VK_POLYGON_MODE_FILL,
            "polygonMode is %s, which WebGPU lacks", ENUM_NAME(VkPolygonMode, state->polygonMode));
    REQUIRE(c, DEVICE_FLOAT_FINITE,
            isfinite(state->depthBiasConstantFactor) && isfinite(state->depthBiasSlopeFactor) &&
                isfinite(state->depthBiasClamp),
            "the depth bias (constant %g, slope %g, clamp %g) is not finite",
            state->depthBiasConstantFactor, state->depthBiasSlopeFactor, state->depthBiasClamp);
    TRY(check_depth_clip(c, recipe));
    TRY(check_lines(c, recipe, pipeline));
    // check_viewports has seen those that are static.
    if (!recipe->viewport.pViewports && !recipe->viewport.pScissors)
        TRY(check_portable_viewport_slots(
            c, MAX(recipe->viewport.viewportCount, recipe->viewport.scissorCount), "viewport"));
    return FINE;
}

static Outcome check_bias_topology(Check *c, const Pipeline *pipeline)
{
    VkPrimitiveTopology topology = pipeline->vertex.topology;
    REQUIRE(c, RENDER_PIPELINE_DEPTH_BIAS_TOPOLOGY,
            !pipeline->raster.biases ||
                !(pipeline_takes_points(pipeline) || topology_is_lines(topology)),
            "there is a depth bias, but topology is %s", ENUM_NAME(VkPrimitiveTopology, topology));
    return FINE;
}

Outcome check_portable_render_pipeline(Check *c, const GraphicsRecipe *recipe,
                                       const Pipeline *pipeline)
{
    TRY(check_makeup(c, recipe));
    TRY(check_portable_vertex_state(c, recipe, pipeline));
    if (recipe->own_parts & PART_PRE_RASTER)
        TRY(check_rasterization(c, recipe, pipeline));
    const char *extended = extended_rasterization(recipe, pipeline);
    REQUIRE(c, RENDER_PIPELINE_NO_EXTENDED_RASTER, !extended, "WebGPU has no %s", extended);
    if (recipe_joins(recipe, PART_VERTEX_INPUT | PART_PRE_RASTER))
        TRY(check_bias_topology(c, pipeline));
    TRY(check_portable_fragment_state(c, recipe, pipeline));
    return check_portable_interfaces(c, recipe, pipeline);
}
