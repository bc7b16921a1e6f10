#include "api/pipeline/graphics_parts.h"

#include "util/repeats.h"

#include <stddef.h>

// The bits of the states from `first` to `last`.
#define STATES_BETWEEN(first, last) (2 * DYNAMIC_BIT(last) - DYNAMIC_BIT(first))
#define NEEDS(state, feature, vuids) \
    [DYNAMIC_##state] = {#feature, offsetof(Features, feature), vuids}

static const struct {
    const char *name;
    size_t offset;
    const char *vuids;
} features[DYNAMIC_COUNT] = {
    NEEDS(VERTEX_INPUT, vertexInputDynamicState, VUID("04807")),
    NEEDS(PATCH_CONTROL_POINTS, extendedDynamicState2PatchControlPoints, VUID("04870")),
    NEEDS(LOGIC_OP, extendedDynamicState2LogicOp, VUID("04869")),
    NEEDS(COLOR_WRITE_ENABLE, colorWriteEnable, VUID("04800")),
    NEEDS(TESSELLATION_DOMAIN_ORIGIN, extendedDynamicState3TessellationDomainOrigin, VUID("07370")),
    NEEDS(DEPTH_CLAMP_ENABLE, extendedDynamicState3DepthClampEnable, VUID("07371")),
    NEEDS(POLYGON_MODE, extendedDynamicState3PolygonMode, VUID("07372")),
    NEEDS(RASTERIZATION_SAMPLES, extendedDynamicState3RasterizationSamples, VUID("07373")),
    NEEDS(SAMPLE_MASK, extendedDynamicState3SampleMask, VUID("07374")),
    NEEDS(ALPHA_TO_COVERAGE_ENABLE, extendedDynamicState3AlphaToCoverageEnable, VUID("07375")),
    NEEDS(ALPHA_TO_ONE_ENABLE, extendedDynamicState3AlphaToOneEnable, VUID("07376")),
    NEEDS(LOGIC_OP_ENABLE, extendedDynamicState3LogicOpEnable, VUID("07377")),
    NEEDS(COLOR_BLEND_ENABLE, extendedDynamicState3ColorBlendEnable, VUID("07378")),
    NEEDS(COLOR_BLEND_EQUATION, extendedDynamicState3ColorBlendEquation, VUID("07379")),
    NEEDS(COLOR_WRITE_MASK, extendedDynamicState3ColorWriteMask, VUID("07380")),
    NEEDS(RASTERIZATION_STREAM, extendedDynamicState3RasterizationStream, VUID("07381")),
    NEEDS(CONSERVATIVE_RASTERIZATION_MODE, extendedDynamicState3ConservativeRasterizationMode,
          VUID("07382")),
    NEEDS(EXTRA_PRIMITIVE_OVERESTIMATION_SIZE,
          extendedDynamicState3ExtraPrimitiveOverestimationSize, VUID("07383")),
    NEEDS(DEPTH_CLIP_ENABLE, extendedDynamicState3DepthClipEnable, VUID("07384")),
    NEEDS(SAMPLE_LOCATIONS_ENABLE, extendedDynamicState3SampleLocationsEnable, VUID("07385")),
    NEEDS(COLOR_BLEND_ADVANCED, extendedDynamicState3ColorBlendAdvanced, VUID("07386")),
    NEEDS(PROVOKING_VERTEX_MODE, extendedDynamicState3ProvokingVertexMode, VUID("07387")),
    NEEDS(LINE_RASTERIZATION_MODE, extendedDynamicState3LineRasterizationMode, VUID("07388")),
    NEEDS(LINE_STIPPLE_ENABLE, extendedDynamicState3LineStippleEnable, VUID("07389")),
    NEEDS(DEPTH_CLIP_NEGATIVE_ONE_TO_ONE, extendedDynamicState3DepthClipNegativeOneToOne,
          VUID("07390")),
};

Outcome check_dynamic_features(Check *c, DynamicMask states)
{
    if (c->device->api_version < VK_API_VERSION_1_3) {
        REQUIRE_ENABLED(c, extendedDynamicState, states & STATES_BETWEEN(CULL_MODE, STENCIL_OP),
                        VUID("03378 08971") "before Vulkan 1.3, a state of pDynamicStates");
        REQUIRE_ENABLED(c, extendedDynamicState2,
                        states &
                            STATES_BETWEEN(RASTERIZER_DISCARD_ENABLE, PRIMITIVE_RESTART_ENABLE),
                        VUID("04868 08970") "before Vulkan 1.3, a state of pDynamicStates");
    }
    const char *enabled = (const char *)&c->device->features;
    FOR_EACH_BIT (state, states) {
        REQUIRE(c, DEVICE_FEATURE_ENABLED, !features[state].name || enabled[features[state].offset],
                "%s%s needs the %s feature", features[state].vuids,
                ENUM_NAME(VkDynamicState, dynamic_state_value((DynamicState)state)),
                features[state].name);
    }
    return FINE;
}

Outcome check_dynamic_list(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineDynamicStateCreateInfo *list = recipe->info->pDynamicState;
    if (!list || !list->dynamicStateCount)
        return FINE;
    uint32_t state = 0;
    Repeat repeat = find_repeat((const uint32_t *)list->pDynamicStates, list->dynamicStateCount,
                                sizeof *list->pDynamicStates, &state);
    TRY(repeat != REPEAT_OUT_OF_MEMORY ? FINE : check_out_of_memory(c));
    REQUIRE(c, RENDER_PIPELINE_STATE_CONSISTENT, repeat == REPEAT_NONE,
            VUID("01442") "pDynamicStates holds %s twice", ENUM_NAME(VkDynamicState, state));
    REQUIRE(c, RENDER_PIPELINE_STATE_CONSISTENT,
            ~recipe->dynamic & (DYNAMIC_BIT(VIEWPORT) | DYNAMIC_BIT(VIEWPORT_WITH_COUNT)),
            VUID("04132") "pDynamicStates holds both VIEWPORT and VIEWPORT_WITH_COUNT");
    REQUIRE(c, RENDER_PIPELINE_STATE_CONSISTENT,
            ~recipe->dynamic & (DYNAMIC_BIT(SCISSOR) | DYNAMIC_BIT(SCISSOR_WITH_COUNT)),
            VUID("04133") "pDynamicStates holds both SCISSOR and SCISSOR_WITH_COUNT");
    return FINE;
}
