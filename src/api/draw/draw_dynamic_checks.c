// Which dynamic states a draw needs. One that cannot affect the result may be left unset.
#include "api/draw/draw_checks.h"
#include "api/draw/draw_pipeline_checks.h"
#include "api/render_pass/pass_state.h"

#define WHEN(condition, states) ((condition) ? (states) : 0)
#define IS_ON(state) (values->enabled & DYNAMIC_BIT(state))

static const char *const vuids_of_unset[DYNAMIC_COUNT] = {
    [DYNAMIC_VIEWPORT] = VUID("07831"),
    [DYNAMIC_SCISSOR] = VUID("07832"),
    [DYNAMIC_LINE_WIDTH] = VUID("08617"),
    [DYNAMIC_DEPTH_BIAS] = VUID("07834"),
    [DYNAMIC_BLEND_CONSTANTS] = VUID("07835"),
    [DYNAMIC_DEPTH_BOUNDS] = VUID("07836"),
    [DYNAMIC_STENCIL_COMPARE_MASK] = VUID("07837"),
    [DYNAMIC_STENCIL_WRITE_MASK] = VUID("07838"),
    [DYNAMIC_STENCIL_REFERENCE] = VUID("07839"),
    [DYNAMIC_CULL_MODE] = VUID("07840"),
    [DYNAMIC_FRONT_FACE] = VUID("07841"),
    [DYNAMIC_PRIMITIVE_TOPOLOGY] = VUID("07842"),
    [DYNAMIC_VIEWPORT_WITH_COUNT] = VUID("03417"),
    [DYNAMIC_SCISSOR_WITH_COUNT] = VUID("03418"),
    [DYNAMIC_VERTEX_INPUT_BINDING_STRIDE] = VUID("04913"),
    [DYNAMIC_DEPTH_TEST_ENABLE] = VUID("07843"),
    [DYNAMIC_DEPTH_WRITE_ENABLE] = VUID("07844"),
    [DYNAMIC_DEPTH_COMPARE_OP] = VUID("07845"),
    [DYNAMIC_DEPTH_BOUNDS_TEST_ENABLE] = VUID("07846"),
    [DYNAMIC_STENCIL_TEST_ENABLE] = VUID("07847"),
    [DYNAMIC_STENCIL_OP] = VUID("07848"),
    [DYNAMIC_RASTERIZER_DISCARD_ENABLE] = VUID("04876"),
    [DYNAMIC_DEPTH_BIAS_ENABLE] = VUID("04877"),
    [DYNAMIC_PRIMITIVE_RESTART_ENABLE] = VUID("04879"),
    [DYNAMIC_LINE_STIPPLE] = VUID("07849"),
    [DYNAMIC_VERTEX_INPUT] = VUID("04914"),
    [DYNAMIC_PATCH_CONTROL_POINTS] = VUID("04875"),
    [DYNAMIC_LOGIC_OP] = VUID("04878"),
};

static DynamicMask geometry_states(const Device *device, const Pipeline *pipeline)
{
    const VertexInput *input = pipeline->vertex.input;
    return DYNAMIC_BIT(PRIMITIVE_TOPOLOGY) | DYNAMIC_BIT(PRIMITIVE_RESTART_ENABLE) |
           DYNAMIC_BIT(VERTEX_INPUT) | DYNAMIC_BIT(RASTERIZER_DISCARD_ENABLE) |
           WHEN(input && input->read_bindings, DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE)) |
           WHEN(pipeline->stages & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT,
                DYNAMIC_BIT(PATCH_CONTROL_POINTS) | DYNAMIC_BIT(TESSELLATION_DOMAIN_ORIGIN)) |
           WHEN(pipeline->stages & VK_SHADER_STAGE_GEOMETRY_BIT && device->features.geometryStreams,
                DYNAMIC_BIT(RASTERIZATION_STREAM));
}

static DynamicMask line_states(const Device *device, const Pipeline *pipeline,
                               const StateValues *values)
{
    const VkShaderStageFlags plain = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT;
    if (pipeline->stages & ~plain || !topology_is_lines(values->topology))
        return 0;
    const Features *features = &device->features;
    bool stipples = features->stippledRectangularLines || features->stippledBresenhamLines ||
                    features->stippledSmoothLines;
    return DYNAMIC_BIT(LINE_WIDTH) | WHEN(IS_ON(LINE_STIPPLE_ENABLE), DYNAMIC_BIT(LINE_STIPPLE)) |
           WHEN(stipples, DYNAMIC_BIT(LINE_RASTERIZATION_MODE) | DYNAMIC_BIT(LINE_STIPPLE_ENABLE));
}

static DynamicMask raster_states(const Device *device, const Pipeline *pipeline,
                                 const StateValues *values)
{
    const Features *features = &device->features;
    return VIEWPORT_FORMS | SCISSOR_FORMS | DYNAMIC_BIT(CULL_MODE) | DYNAMIC_BIT(FRONT_FACE) |
           DYNAMIC_BIT(DEPTH_BIAS_ENABLE) | DYNAMIC_BIT(POLYGON_MODE) |
           DYNAMIC_BIT(RASTERIZATION_SAMPLES) | DYNAMIC_BIT(SAMPLE_MASK) |
           DYNAMIC_BIT(ALPHA_TO_COVERAGE_ENABLE) | DYNAMIC_BIT(ATTACHMENT_FEEDBACK_LOOP_ENABLE) |
           WHEN(IS_ON(DEPTH_BIAS_ENABLE), DYNAMIC_BIT(DEPTH_BIAS)) |
           WHEN(features->alphaToOne, DYNAMIC_BIT(ALPHA_TO_ONE_ENABLE)) |
           WHEN(features->depthClamp, DYNAMIC_BIT(DEPTH_CLAMP_ENABLE)) |
           WHEN(features->depthClipEnable, DYNAMIC_BIT(DEPTH_CLIP_ENABLE)) |
           WHEN(features->depthClipControl, DYNAMIC_BIT(DEPTH_CLIP_NEGATIVE_ONE_TO_ONE)) |
           WHEN(features->pipelineFragmentShadingRate, DYNAMIC_BIT(FRAGMENT_SHADING_RATE)) |
           WHEN(HAS(device, EXT_provoking_vertex) && pipeline->stages & VK_SHADER_STAGE_VERTEX_BIT,
                DYNAMIC_BIT(PROVOKING_VERTEX_MODE)) |
           WHEN(HAS(device, EXT_conservative_rasterization),
                DYNAMIC_BIT(CONSERVATIVE_RASTERIZATION_MODE)) |
           WHEN(IS_ON(CONSERVATIVE_RASTERIZATION_MODE),
                DYNAMIC_BIT(EXTRA_PRIMITIVE_OVERESTIMATION_SIZE)) |
           WHEN(HAS(device, EXT_sample_locations), DYNAMIC_BIT(SAMPLE_LOCATIONS_ENABLE)) |
           WHEN(IS_ON(SAMPLE_LOCATIONS_ENABLE), DYNAMIC_BIT(SAMPLE_LOCATIONS));
}

static DynamicMask depth_states(const Device *device, const StateValues *values)
{
    return DYNAMIC_BIT(DEPTH_TEST_ENABLE) |
           WHEN(IS_ON(DEPTH_TEST_ENABLE),
                DYNAMIC_BIT(DEPTH_WRITE_ENABLE) | DYNAMIC_BIT(DEPTH_COMPARE_OP)) |
           WHEN(device->features.depthBounds, DYNAMIC_BIT(DEPTH_BOUNDS_TEST_ENABLE)) |
           WHEN(IS_ON(DEPTH_BOUNDS_TEST_ENABLE), DYNAMIC_BIT(DEPTH_BOUNDS));
}

static DynamicMask stencil_states(const StateValues *values)
{
    return DYNAMIC_BIT(STENCIL_TEST_ENABLE) |
           WHEN(IS_ON(STENCIL_TEST_ENABLE),
                DYNAMIC_BIT(STENCIL_OP) | DYNAMIC_BIT(STENCIL_COMPARE_MASK) |
                    DYNAMIC_BIT(STENCIL_WRITE_MASK) | DYNAMIC_BIT(STENCIL_REFERENCE));
}

static DynamicMask color_states(const Device *device, const StateValues *values, uint32_t active)
{
    uint32_t blended = values->blend_enabled & active;
    return DYNAMIC_BIT(COLOR_BLEND_ENABLE) | DYNAMIC_BIT(COLOR_WRITE_MASK) |
           DYNAMIC_BIT(COLOR_WRITE_ENABLE) | WHEN(blended, EQUATION_FORMS) |
           WHEN(blended & values->blend_constants, DYNAMIC_BIT(BLEND_CONSTANTS)) |
           WHEN(device->features.logicOp, DYNAMIC_BIT(LOGIC_OP_ENABLE)) |
           WHEN(IS_ON(LOGIC_OP_ENABLE), DYNAMIC_BIT(LOGIC_OP));
}

static DynamicMask needed_states(const Check *c, const Pipeline *pipeline,
                                 const StateValues *values, uint32_t active)
{
    const Device *device = c->device;
    const Targets *pass = c->recorder->pass->subpass.targets;
    const Targets *own = pipeline->targets;
    if (IS_ON(RASTERIZER_DISCARD_ENABLE))
        return geometry_states(device, pipeline);
    return geometry_states(device, pipeline) | raster_states(device, pipeline, values) |
           line_states(device, pipeline, values) |
           WHEN(pass->depth_format && own->depth_format, depth_states(device, values)) |
           WHEN(pass->stencil_format && own->stencil_format, stencil_states(values)) |
           WHEN(active, color_states(device, values, active));
}

// What is inherited, or may have been set by a command that is newer than the build.
static DynamicMask unseen_states(const Check *c)
{
    DynamicMask states =
        WHEN(c->device->newer_than_build, DYNAMIC_BIT(DEPTH_BIAS) | DYNAMIC_BIT(LINE_STIPPLE)) |
        WHEN(c->recorder->pass->inheritance.viewport_and_scissor, VIEWPORT_FORMS | SCISSOR_FORMS);
#ifndef VK_EXT_attachment_feedback_loop_dynamic_state
    states |= DYNAMIC_BIT(ATTACHMENT_FEEDBACK_LOOP_ENABLE);
#endif
    return states;
}

static Outcome check_slots_set(Check *c, const Pipeline *pipeline, DynamicMask states,
                               SlotState kind, uint32_t needed)
{
    const DynamicValues *dynamic = &c->recorder->draw->dynamic;
    uint32_t missing = needed & ~dynamic->slots_set[kind];
    states &= pipeline->dynamic & dynamic->set;
    REQUIRE_AS(
        c, POLICY_IF_ASKED, DRAW_DYNAMIC_STATE_SET, !states || !missing,
        "%s has %s, which is not set for color attachment %d", NAME(pipeline),
        ENUM_NAME(VkDynamicState, dynamic_state_value((DynamicState)__builtin_ctzll(states))),
        __builtin_ctz(missing));
    return FINE;
}

static COLD Outcome check_unset(Check *c, const Pipeline *pipeline, DynamicState index)
{
    const DrawState *state = c->recorder->draw;
    EnumName name = enum_name(ENUM_VkDynamicState, dynamic_state_value(index));
    const char *vuids = vuids_of_unset[index] ? vuids_of_unset[index] : "";
    if (state->dynamic.overwritten >> index & 1) {
        // The driver has the value of the one or of the other.
        REQUIRE_AS(
            c, POLICY_IF_ASKED, DRAW_DYNAMIC_STATE_SET, false,
            "%s%s has %s, which was not set again after a pipeline that has it static was bound",
            vuids, NAME(pipeline), name.text);
        return FINE;
    }
    // These say where a draw reads and writes. Any other state that is missing only has a wrong
    // value.
    const DynamicMask addressing =
        VIEWPORT_FORMS | SCISSOR_FORMS | STRIDE_FORMS | DYNAMIC_BIT(PRIMITIVE_TOPOLOGY) |
        DYNAMIC_BIT(PATCH_CONTROL_POINTS) | DYNAMIC_BIT(RASTERIZATION_SAMPLES) |
        DYNAMIC_BIT(SAMPLE_LOCATIONS);
    REQUIRE_PRESENT_AS(c, refuse_if(addressing >> index & 1), DRAW_DYNAMIC_STATE_SET, false,
                       state->lost.states >> index & 1, "%s%s has %s, which is not set", vuids,
                       NAME(pipeline), name.text);
    return FINE;
}

// The bind has unset all that is static, so what is set of that came later. A stride is simply
// ignored then, and a pipeline need not say anything of an extension's state.
static Outcome check_static_states_kept(Check *c, const Pipeline *pipeline)
{
    const DynamicMask core =
        (2 * DYNAMIC_BIT(PRIMITIVE_RESTART_ENABLE) - 1) & ~DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE);
    DynamicMask disturbed = c->recorder->draw->dynamic.set & pipeline->fixed & core;
    REQUIRE(c, DRAW_STATIC_STATE_KEPT, !disturbed,
            VUID("08608") "%s was set after the bind of %s, which has that state static",
            ENUM_NAME(VkDynamicState,
                      dynamic_state_value((DynamicState)(63 - __builtin_clzll(disturbed)))),
            NAME(pipeline));
    return FINE;
}

Outcome check_states_set(Check *c, const Pipeline *pipeline, const StateValues *values)
{
    TRY(check_static_states_kept(c, pipeline));
    uint32_t active =
        c->recorder->pass->subpass.targets->used_colors & pipeline->targets->used_colors;
    DynamicMask unset = pipeline->dynamic & ~c->recorder->draw->dynamic.set;
    FOR_EACH_BIT (
        index, WHEN(unset, unset & needed_states(c, pipeline, values, active) & ~unseen_states(c)))
        TRY(check_unset(c, pipeline, (DynamicState)index));

    const DynamicMask enable = DYNAMIC_BIT(COLOR_BLEND_ENABLE);
    const DynamicMask mask = DYNAMIC_BIT(COLOR_WRITE_MASK);
    if (!pipeline_is_dynamic(pipeline, enable | mask | EQUATION_FORMS) ||
        IS_ON(RASTERIZER_DISCARD_ENABLE))
        return FINE;
    TRY(check_slots_set(c, pipeline, enable, SLOTS_BLEND_ENABLE, active));
    TRY(check_slots_set(c, pipeline, mask, SLOTS_WRITE_MASK, active));
    return check_slots_set(c, pipeline, EQUATION_FORMS, SLOTS_EQUATION,
                           active & values->blend_enabled);
}
