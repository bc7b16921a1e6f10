#include "api/pipeline/graphics_parts.h"

#include <stddef.h>

// The bits of the states from `first` to `last`.
#define STATES_BETWEEN(first, last) (2 * DYNAMIC_BIT(last) - DYNAMIC_BIT(first))
#define NEEDS(state, feature) [DYNAMIC_##state] = {#feature, offsetof(Features, feature)}

static const struct {
    const char *name;
    size_t offset;
} features[DYNAMIC_COUNT] = {
    NEEDS(VERTEX_INPUT, vertexInputDynamicState),
    NEEDS(PATCH_CONTROL_POINTS, extendedDynamicState2PatchControlPoints),
    NEEDS(LOGIC_OP, extendedDynamicState2LogicOp),
    NEEDS(COLOR_WRITE_ENABLE, colorWriteEnable),
    NEEDS(TESSELLATION_DOMAIN_ORIGIN, extendedDynamicState3TessellationDomainOrigin),
    NEEDS(DEPTH_CLAMP_ENABLE, extendedDynamicState3DepthClampEnable),
    NEEDS(POLYGON_MODE, extendedDynamicState3PolygonMode),
    NEEDS(RASTERIZATION_SAMPLES, extendedDynamicState3RasterizationSamples),
    NEEDS(SAMPLE_MASK, extendedDynamicState3SampleMask),
    NEEDS(ALPHA_TO_COVERAGE_ENABLE, extendedDynamicState3AlphaToCoverageEnable),
    NEEDS(ALPHA_TO_ONE_ENABLE, extendedDynamicState3AlphaToOneEnable),
    NEEDS(LOGIC_OP_ENABLE, extendedDynamicState3LogicOpEnable),
    NEEDS(COLOR_BLEND_ENABLE, extendedDynamicState3ColorBlendEnable),
    NEEDS(COLOR_BLEND_EQUATION, extendedDynamicState3ColorBlendEquation),
    NEEDS(COLOR_WRITE_MASK, extendedDynamicState3ColorWriteMask),
    NEEDS(RASTERIZATION_STREAM, extendedDynamicState3RasterizationStream),
    NEEDS(CONSERVATIVE_RASTERIZATION_MODE, extendedDynamicState3ConservativeRasterizationMode),
    NEEDS(EXTRA_PRIMITIVE_OVERESTIMATION_SIZE,
          extendedDynamicState3ExtraPrimitiveOverestimationSize),
    NEEDS(DEPTH_CLIP_ENABLE, extendedDynamicState3DepthClipEnable),
    NEEDS(SAMPLE_LOCATIONS_ENABLE, extendedDynamicState3SampleLocationsEnable),
    NEEDS(COLOR_BLEND_ADVANCED, extendedDynamicState3ColorBlendAdvanced),
    NEEDS(PROVOKING_VERTEX_MODE, extendedDynamicState3ProvokingVertexMode),
    NEEDS(LINE_RASTERIZATION_MODE, extendedDynamicState3LineRasterizationMode),
    NEEDS(LINE_STIPPLE_ENABLE, extendedDynamicState3LineStippleEnable),
    NEEDS(DEPTH_CLIP_NEGATIVE_ONE_TO_ONE, extendedDynamicState3DepthClipNegativeOneToOne),
};

Outcome check_dynamic_features(Check *c, DynamicMask states)
{
    if (c->device->api_version < VK_API_VERSION_1_3) {
        REQUIRE_ENABLED(c, extendedDynamicState, states & STATES_BETWEEN(CULL_MODE, STENCIL_OP),
                        "before Vulkan 1.3, a state of pDynamicStates");
        REQUIRE_ENABLED(c, extendedDynamicState2,
                        states &
                            STATES_BETWEEN(RASTERIZER_DISCARD_ENABLE, PRIMITIVE_RESTART_ENABLE),
                        "before Vulkan 1.3, a state of pDynamicStates");
    }
    const char *enabled = (const char *)&c->device->features;
    FOR_EACH_BIT (state, states) {
        REQUIRE(c, DEVICE_FEATURE_ENABLED, !features[state].name || enabled[features[state].offset],
                "%s needs the %s feature",
                ENUM_NAME(VkDynamicState, dynamic_state_value((DynamicState)state)),
                features[state].name);
    }
    return FINE;
}
