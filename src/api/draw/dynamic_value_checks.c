#include "api/draw/dynamic_value_checks.h"

#include "api/draw/draw_checks.h"
#include "api/pipeline/graphics_parts.h"
#include "core/guard.h"

Outcome check_state_settable(Check *c, DynamicState state)
{
    return c->device->features.shaderObject ? FINE
                                            : check_dynamic_features(c, (DynamicMask)1 << state);
}

Outcome check_state_feature(Check *c, DynamicState state, bool used)
{
    REQUIRE_ENABLED(c, depthBounds, used && state == DYNAMIC_DEPTH_BOUNDS_TEST_ENABLE,
                    VUID("10010") "the depth bounds test");
    REQUIRE_ENABLED(c, alphaToOne, used && state == DYNAMIC_ALPHA_TO_ONE_ENABLE, "alpha to one");
    REQUIRE_ENABLED(c, logicOp, used && state == DYNAMIC_LOGIC_OP_ENABLE, "a logic op");
    REQUIRE_ENABLED(c, fillModeNonSolid, used && state == DYNAMIC_POLYGON_MODE,
                    "this polygon mode");
    REQUIRE(c, RENDER_PIPELINE_DEPTH_CLAMP_FEATURE,
            !used || state != DYNAMIC_DEPTH_CLAMP_ENABLE || c->device->features.depthClamp,
            "depthClampEnable needs the depthClamp feature");
    REQUIRE(c, RENDER_PIPELINE_DUAL_SOURCE_FEATURE,
            !used || state != DYNAMIC_COLOR_BLEND_EQUATION || c->device->features.dualSrcBlend,
            "a SRC1 blend factor needs the dualSrcBlend feature");
    return FINE;
}

Outcome check_line_width(Check *c, float width)
{
    REQUIRE_ENABLED(c, wideLines, width != 1, VUID("00788") "a lineWidth other than 1");
    TRY_PORTABILITY(c, check_portable_line_width(c, width));
    return FINE;
}

Outcome check_depth_bias(Check *c, float constant, float clamp, float slope)
{
    REQUIRE_ENABLED(c, depthBiasClamp, clamp != 0, VUID("00790") "a depthBiasClamp other than 0");
    TRY_PORTABILITY(
        c, check_portable_finite(c, "depth bias value", 3, (float[]){constant, clamp, slope}));
    return FINE;
}

Outcome check_set_depth_bounds(Check *c, float low, float high)
{
    TRY(check_depth_bounds_range(c, low, high));
    REQUIRE(c, DRAW_STATE_VALUE, !(low > high),
            VUID("10912") "minDepthBounds (%g) is above maxDepthBounds (%g)", low, high);
    return FINE;
}

Outcome check_stipple_factor(Check *c, uint32_t factor)
{
    REQUIRE(c, DRAW_STATE_VALUE, factor >= 1 && factor <= 256,
            VUID("02776") "lineStippleFactor (%u) is outside 1..256", factor);
    return FINE;
}

Outcome check_blend_constants(Check *c, const float *constants)
{
    TRY(guard_pointer(c, constants, "blendConstants"));
    TRY_PORTABILITY(c, check_portable_finite(c, "blend constant", 4, constants));
    return FINE;
}

// A number that is too high to be tracked has no bit.
static uint64_t slot_bit(uint32_t number)
{
    return number < VERTEX_SLOT_LIMIT ? UINT64_C(1) << number : 0;
}

static Outcome check_binding(Check *c, const VkVertexInputBindingDescription2EXT *binding,
                             uint64_t earlier)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDINGS_DEVICE,
            binding->binding < limits->maxVertexInputBindings,
            "binding (%u) is not below maxVertexInputBindings (%u)", binding->binding,
            limits->maxVertexInputBindings);
    REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDING_LINKS, !(earlier & slot_bit(binding->binding)),
            "binding %u is described twice", binding->binding);
    REQUIRE(c, RENDER_PIPELINE_STRIDE_DEVICE,
            binding->stride <= limits->maxVertexInputBindingStride,
            "stride (%u) is above maxVertexInputBindingStride (%u)", binding->stride,
            limits->maxVertexInputBindingStride);
    if (binding->inputRate != VK_VERTEX_INPUT_RATE_INSTANCE)
        return FINE;
    REQUIRE_ENABLED(c, vertexAttributeInstanceRateZeroDivisor, !binding->divisor, "a divisor of 0");
    REQUIRE_ENABLED(c, vertexAttributeInstanceRateDivisor, binding->divisor > 1,
                    "a divisor above 1");
    return FINE;
}

static Outcome check_attribute(Check *c, const VkVertexInputAttributeDescription2EXT *attribute,
                               uint64_t bindings, uint64_t earlier)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    TRY(check_attribute_limits(c, attribute->location, attribute->offset, attribute->format));
    REQUIRE(c, RENDER_PIPELINE_ATTRIBUTE_UNIQUE, !(earlier & slot_bit(attribute->location)),
            "location %u is described twice", attribute->location);
    REQUIRE(c, RENDER_PIPELINE_VERTEX_BINDING_LINKS,
            attribute->binding < limits->maxVertexInputBindings &&
                !(slot_bit(attribute->binding) & ~bindings),
            "binding %u is not in pVertexBindingDescriptions", attribute->binding);
    return FINE;
}

Outcome check_vertex_descriptions(Check *c, uint32_t binding_count,
                                  const VkVertexInputBindingDescription2EXT *bindings,
                                  uint32_t attribute_count,
                                  const VkVertexInputAttributeDescription2EXT *attributes)
{
    TRY(check_state_settable(c, DYNAMIC_VERTEX_INPUT));
    uint64_t described = 0;
    uint64_t locations = 0;
    for (uint32_t i = 0; i < binding_count; i++) {
        WITHIN(c, check_binding(c, &bindings[i], described), "pVertexBindingDescriptions[%u]", i);
        described |= slot_bit(bindings[i].binding);
    }
    for (uint32_t i = 0; i < attribute_count; i++) {
        WITHIN(c, check_attribute(c, &attributes[i], described, locations),
               "pVertexAttributeDescriptions[%u]", i);
        locations |= slot_bit(attributes[i].location);
    }
    return MAX(binding_count, attribute_count) <= VERTEX_SLOT_LIMIT ? FINE
                                                                    : cannot_tell(UNCHECKED_LIMIT);
}
