// The vkCmdSet* commands of dynamic state.
#include "api/draw/draw_state.h"
#include "api/draw/dynamic_value_checks.h"
#include "api/draw/viewport_checks.h"
#include "api/pipeline/graphics_parts.h"
#include "api/render_pass/pass_webgpu.h"
#include "generated/hooks.h"

#define DYNAMIC(call) (&draw_state_of(call_commands(call))->dynamic)
#define VALUES(call) (&DYNAMIC(call)->values)

// The next draw looks at the state again.
static void note_change(Call *call)
{
    draw_state_of(call_commands(call))->checked &=
        ~(uint32_t)(CHECKED_PIPELINE | CHECKED_INDEX_BUFFER);
}

// Each take_ function returns whether the command is to be forwarded. One that is not spoils the
// recording or puts its dynamic state in doubt, so values may be kept before that is known.

static bool take_first(Call *call, DynamicState state)
{
    DYNAMIC(call)->set |= (DynamicMask)1 << state;
    note_change(call);
    return allowed(call, check_state_settable(&call->check, state));
}

ALWAYS_INLINE bool take_state(Call *call, DynamicState state)
{
    return DYNAMIC(call)->set >> state & 1 || take_first(call, state);
}

ALWAYS_INLINE bool take_checked(Call *call, DynamicState state, Outcome outcome)
{
    return allowed(call, outcome) && take_state(call, state);
}

static bool take_switch(Call *call, DynamicState state, bool on)
{
    if ((VALUES(call)->enabled >> state & 1) != on) {
        VALUES(call)->enabled ^= (DynamicMask)1 << state;
        note_change(call);
    }
    return take_checked(call, state, on ? check_state_feature(&call->check, state, true) : FINE);
}

static void keep_bits(Call *call, uint32_t *kept, uint32_t bits, uint32_t value)
{
    if ((*kept ^ value) & bits)
        note_change(call);
    *kept = (*kept & ~bits) | (value & bits);
}

static void keep_faces(Call *call, uint32_t *kept, VkStencilFaceFlags faces, bool value)
{
    keep_bits(call, kept, faces & VK_STENCIL_FACE_FRONT_AND_BACK, value ? faces : 0);
}

// Slots that are too high to be tracked have no bit.
static uint32_t slot_bits(uint64_t first, uint32_t count)
{
    uint64_t bits = (UINT64_C(1) << MIN(count, MAX_COLOR_SLOTS)) - 1;
    return first < MAX_COLOR_SLOTS ? (uint32_t)(bits << first) : 0;
}

static bool take_slots(Call *call, DynamicState state, SlotState kind, uint32_t slots)
{
    keep_bits(call, &DYNAMIC(call)->slots_set[kind], slots, slots);
    return take_state(call, state);
}

static bool take_equations(Call *call, DynamicState state, uint32_t slots, uint32_t dual_source,
                           uint32_t constants)
{
    keep_bits(call, &VALUES(call)->dual_source, slots, dual_source);
    keep_bits(call, &VALUES(call)->blend_constants, slots, constants);
    bool taken = allowed(call, check_state_feature(&call->check, state, dual_source)) &&
                 take_slots(call, state, SLOTS_EQUATION, slots);
    DYNAMIC(call)->set |= EQUATION_FORMS;
    return taken;
}

// Every draw uses the first viewport and scissor, so later ones alone do not set the state.
ALWAYS_INLINE bool take_from(Call *call, DynamicState state, uint32_t first, Outcome outcome)
{
    if (UNLIKELY(first))
        return allowed(call, THEN(outcome, check_state_settable(&call->check, state)));
    return take_checked(call, state, outcome);
}

static bool take_viewports(Call *call, uint32_t first, uint32_t count, const VkViewport *viewports)
{
    return take_from(call, DYNAMIC_VIEWPORT, first,
                     check_viewports(&call->check, first, count, viewports));
}

static bool take_scissors(Call *call, uint32_t first, uint32_t count, const VkRect2D *scissors)
{
    if (first == 0 && count && call->check.device->checks_portability) {
        VALUES(call)->scissor = scissors[0];
        draw_state_of(call_commands(call))->checked &= ~(uint32_t)CHECKED_SCISSOR;
    }
    return take_from(call, DYNAMIC_SCISSOR, first,
                     check_scissors(&call->check, first, count, scissors));
}

static bool has_factor(const VkColorBlendEquationEXT *equation, bool (*is_of_kind)(VkBlendFactor))
{
    return is_of_kind(equation->srcColorBlendFactor) || is_of_kind(equation->dstColorBlendFactor) ||
           is_of_kind(equation->srcAlphaBlendFactor) || is_of_kind(equation->dstAlphaBlendFactor);
}

void hook_CmdSetViewport(Call *call, VkCommandBuffer handle, uint32_t first, uint32_t count,
                         const VkViewport *viewports)
{
    if (take_viewports(call, first, count, viewports))
        next_CmdSetViewport(call, handle, first, count, viewports);
}

void hook_CmdSetViewportWithCount(Call *call, VkCommandBuffer handle, uint32_t count,
                                  const VkViewport *viewports)
{
    keep_bits(call, &VALUES(call)->viewport_count, UINT32_MAX, count);
    if (take_viewports(call, 0, count, viewports) && take_state(call, DYNAMIC_VIEWPORT_WITH_COUNT))
        next_CmdSetViewportWithCount(call, handle, count, viewports);
}

void hook_CmdSetScissor(Call *call, VkCommandBuffer handle, uint32_t first, uint32_t count,
                        const VkRect2D *scissors)
{
    if (take_scissors(call, first, count, scissors))
        next_CmdSetScissor(call, handle, first, count, scissors);
}

void hook_CmdSetScissorWithCount(Call *call, VkCommandBuffer handle, uint32_t count,
                                 const VkRect2D *scissors)
{
    keep_bits(call, &VALUES(call)->scissor_count, UINT32_MAX, count);
    if (take_scissors(call, 0, count, scissors) && take_state(call, DYNAMIC_SCISSOR_WITH_COUNT))
        next_CmdSetScissorWithCount(call, handle, count, scissors);
}

void hook_CmdSetLineWidth(Call *call, VkCommandBuffer handle, float width)
{
    if (take_checked(call, DYNAMIC_LINE_WIDTH, check_line_width(&call->check, width)))
        next_CmdSetLineWidth(call, handle, width);
}

void hook_CmdSetDepthBias(Call *call, VkCommandBuffer handle, float constant, float clamp,
                          float slope)
{
    if (take_checked(call, DYNAMIC_DEPTH_BIAS,
                     check_depth_bias(&call->check, constant, clamp, slope)))
        next_CmdSetDepthBias(call, handle, constant, clamp, slope);
}

#ifdef VK_EXT_depth_bias_control
void hook_CmdSetDepthBias2EXT(Call *call, VkCommandBuffer handle, const VkDepthBiasInfoEXT *info)
{
    if (take_checked(call, DYNAMIC_DEPTH_BIAS,
                     check_depth_bias(&call->check, info->depthBiasConstantFactor,
                                      info->depthBiasClamp, info->depthBiasSlopeFactor)))
        next_CmdSetDepthBias2EXT(call, handle, info);
}
#endif

void hook_CmdSetBlendConstants(Call *call, VkCommandBuffer handle, const float constants[4])
{
    if (take_checked(call, DYNAMIC_BLEND_CONSTANTS, check_blend_constants(&call->check, constants)))
        next_CmdSetBlendConstants(call, handle, constants);
}

void hook_CmdSetDepthBounds(Call *call, VkCommandBuffer handle, float low, float high)
{
    if (take_checked(call, DYNAMIC_DEPTH_BOUNDS, check_set_depth_bounds(&call->check, low, high)))
        next_CmdSetDepthBounds(call, handle, low, high);
}

void hook_CmdSetLineStippleEXT(Call *call, VkCommandBuffer handle, uint32_t factor,
                               uint16_t pattern)
{
    if (take_checked(call, DYNAMIC_LINE_STIPPLE, check_stipple_factor(&call->check, factor)))
        next_CmdSetLineStippleEXT(call, handle, factor, pattern);
}

void hook_CmdSetPolygonModeEXT(Call *call, VkCommandBuffer handle, VkPolygonMode mode)
{
    if (take_checked(
            call, DYNAMIC_POLYGON_MODE,
            check_state_feature(&call->check, DYNAMIC_POLYGON_MODE,
                                mode == VK_POLYGON_MODE_LINE || mode == VK_POLYGON_MODE_POINT)))
        next_CmdSetPolygonModeEXT(call, handle, mode);
}

void hook_CmdSetStencilWriteMask(Call *call, VkCommandBuffer handle, VkStencilFaceFlags faces,
                                 uint32_t mask)
{
    keep_faces(call, &VALUES(call)->stencil_writable, faces, mask != 0);
    if (take_state(call, DYNAMIC_STENCIL_WRITE_MASK))
        next_CmdSetStencilWriteMask(call, handle, faces, mask);
}

void hook_CmdSetStencilOp(Call *call, VkCommandBuffer handle, VkStencilFaceFlags faces,
                          VkStencilOp fail, VkStencilOp pass, VkStencilOp depth_fail,
                          VkCompareOp compare)
{
    keep_faces(call, &VALUES(call)->stencil_changes, faces,
               stencil_ops_change(fail, pass, depth_fail));
    if (take_state(call, DYNAMIC_STENCIL_OP))
        next_CmdSetStencilOp(call, handle, faces, fail, pass, depth_fail, compare);
}

void hook_CmdSetPrimitiveTopology(Call *call, VkCommandBuffer handle, VkPrimitiveTopology topology)
{
    if (VALUES(call)->topology != topology)
        note_change(call);
    VALUES(call)->topology = topology;
    if (take_state(call, DYNAMIC_PRIMITIVE_TOPOLOGY))
        next_CmdSetPrimitiveTopology(call, handle, topology);
}

void hook_CmdSetRasterizationSamplesEXT(Call *call, VkCommandBuffer handle,
                                        VkSampleCountFlagBits samples)
{
    keep_bits(call, &VALUES(call)->samples, UINT32_MAX, samples);
    if (take_state(call, DYNAMIC_RASTERIZATION_SAMPLES))
        next_CmdSetRasterizationSamplesEXT(call, handle, samples);
}

void hook_CmdSetConservativeRasterizationModeEXT(Call *call, VkCommandBuffer handle,
                                                 VkConservativeRasterizationModeEXT mode)
{
    if (take_switch(call, DYNAMIC_CONSERVATIVE_RASTERIZATION_MODE,
                    mode == VK_CONSERVATIVE_RASTERIZATION_MODE_OVERESTIMATE_EXT))
        next_CmdSetConservativeRasterizationModeEXT(call, handle, mode);
}

void hook_CmdSetColorBlendEnableEXT(Call *call, VkCommandBuffer handle, uint32_t first,
                                    uint32_t count, const VkBool32 *enables)
{
    for (uint32_t i = 0; i < count; i++)
        keep_bits(call, &VALUES(call)->blend_enabled, slot_bits((uint64_t)first + i, 1),
                  enables[i] ? UINT32_MAX : 0);
    if (take_slots(call, DYNAMIC_COLOR_BLEND_ENABLE, SLOTS_BLEND_ENABLE, slot_bits(first, count)))
        next_CmdSetColorBlendEnableEXT(call, handle, first, count, enables);
}

void hook_CmdSetColorBlendEquationEXT(Call *call, VkCommandBuffer handle, uint32_t first,
                                      uint32_t count, const VkColorBlendEquationEXT *equations)
{
    uint32_t dual_source = 0;
    uint32_t constants = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t bit = slot_bits((uint64_t)first + i, 1);
        dual_source |= has_factor(&equations[i], blend_factor_is_dual_source) ? bit : 0;
        constants |= has_factor(&equations[i], blend_factor_is_constant) ? bit : 0;
    }
    if (take_equations(call, DYNAMIC_COLOR_BLEND_EQUATION, slot_bits(first, count), dual_source,
                       constants))
        next_CmdSetColorBlendEquationEXT(call, handle, first, count, equations);
}

void hook_CmdSetColorBlendAdvancedEXT(Call *call, VkCommandBuffer handle, uint32_t first,
                                      uint32_t count, const VkColorBlendAdvancedEXT *blends)
{
    if (take_equations(call, DYNAMIC_COLOR_BLEND_ADVANCED, slot_bits(first, count), 0, 0))
        next_CmdSetColorBlendAdvancedEXT(call, handle, first, count, blends);
}

void hook_CmdSetColorWriteMaskEXT(Call *call, VkCommandBuffer handle, uint32_t first,
                                  uint32_t count, const VkColorComponentFlags *masks)
{
    if (take_slots(call, DYNAMIC_COLOR_WRITE_MASK, SLOTS_WRITE_MASK, slot_bits(first, count)))
        next_CmdSetColorWriteMaskEXT(call, handle, first, count, masks);
}

void hook_CmdSetVertexInputEXT(Call *call, VkCommandBuffer handle, uint32_t binding_count,
                               const VkVertexInputBindingDescription2EXT *bindings,
                               uint32_t attribute_count,
                               const VkVertexInputAttributeDescription2EXT *attributes)
{
    Check *c = &call->check;
    if (allowed(call, check_vertex_descriptions(c, binding_count, bindings, attribute_count,
                                                attributes)) &&
        recorded(call, draw_state_set_vertex_input(draw_state_of(call_commands(call)),
                                                   &call_commands(call)->arena, binding_count,
                                                   bindings, attribute_count, attributes)))
        next_CmdSetVertexInputEXT(call, handle, binding_count, bindings, attribute_count,
                                  attributes);
}

void hook_CmdSetFragmentShadingRateKHR(Call *call, VkCommandBuffer handle, const VkExtent2D *size,
                                       const VkFragmentShadingRateCombinerOpKHR combiners[2])
{
    if (take_checked(
            call, DYNAMIC_FRAGMENT_SHADING_RATE,
            PORTABILITY(&call->check, check_portable_shading_rate(&call->check, *size, combiners))))
        next_CmdSetFragmentShadingRateKHR(call, handle, size, combiners);
}

void hook_CmdSetFragmentShadingRateEnumNV(Call *call, VkCommandBuffer handle,
                                          VkFragmentShadingRateNV rate,
                                          const VkFragmentShadingRateCombinerOpKHR combiners[2])
{
    if (take_state(call, DYNAMIC_FRAGMENT_SHADING_RATE))
        next_CmdSetFragmentShadingRateEnumNV(call, handle, rate, combiners);
}

#define SWITCH_HOOK(command, state) \
    void hook_##command(Call *call, VkCommandBuffer handle, VkBool32 on) \
    { \
        if (take_switch(call, DYNAMIC_##state, on)) \
            next_##command(call, handle, on); \
    }

SWITCH_HOOK(CmdSetDepthTestEnable, DEPTH_TEST_ENABLE)
SWITCH_HOOK(CmdSetDepthWriteEnable, DEPTH_WRITE_ENABLE)
SWITCH_HOOK(CmdSetDepthBoundsTestEnable, DEPTH_BOUNDS_TEST_ENABLE)
SWITCH_HOOK(CmdSetStencilTestEnable, STENCIL_TEST_ENABLE)
SWITCH_HOOK(CmdSetRasterizerDiscardEnable, RASTERIZER_DISCARD_ENABLE)
SWITCH_HOOK(CmdSetDepthBiasEnable, DEPTH_BIAS_ENABLE)
SWITCH_HOOK(CmdSetPrimitiveRestartEnable, PRIMITIVE_RESTART_ENABLE)
SWITCH_HOOK(CmdSetDepthClampEnableEXT, DEPTH_CLAMP_ENABLE)
SWITCH_HOOK(CmdSetAlphaToCoverageEnableEXT, ALPHA_TO_COVERAGE_ENABLE)
SWITCH_HOOK(CmdSetAlphaToOneEnableEXT, ALPHA_TO_ONE_ENABLE)
SWITCH_HOOK(CmdSetLogicOpEnableEXT, LOGIC_OP_ENABLE)
SWITCH_HOOK(CmdSetSampleLocationsEnableEXT, SAMPLE_LOCATIONS_ENABLE)
SWITCH_HOOK(CmdSetLineStippleEnableEXT, LINE_STIPPLE_ENABLE)

// For states on whose values no rule depends.
#define STATE_HOOK(command, state, type) \
    void hook_##command(Call *call, VkCommandBuffer handle, type value) \
    { \
        if (take_state(call, DYNAMIC_##state)) \
            next_##command(call, handle, value); \
    }
#define STATE_HOOK_2(command, state, first_type, second_type) \
    void hook_##command(Call *call, VkCommandBuffer handle, first_type first, second_type second) \
    { \
        if (take_state(call, DYNAMIC_##state)) \
            next_##command(call, handle, first, second); \
    }

STATE_HOOK_2(CmdSetStencilCompareMask, STENCIL_COMPARE_MASK, VkStencilFaceFlags, uint32_t)
STATE_HOOK_2(CmdSetStencilReference, STENCIL_REFERENCE, VkStencilFaceFlags, uint32_t)
STATE_HOOK(CmdSetCullMode, CULL_MODE, VkCullModeFlags)
STATE_HOOK(CmdSetFrontFace, FRONT_FACE, VkFrontFace)
STATE_HOOK(CmdSetDepthCompareOp, DEPTH_COMPARE_OP, VkCompareOp)
STATE_HOOK(CmdSetSampleLocationsEXT, SAMPLE_LOCATIONS, const VkSampleLocationsInfoEXT *)
STATE_HOOK(CmdSetPatchControlPointsEXT, PATCH_CONTROL_POINTS, uint32_t)
STATE_HOOK(CmdSetLogicOpEXT, LOGIC_OP, VkLogicOp)
STATE_HOOK_2(CmdSetColorWriteEnableEXT, COLOR_WRITE_ENABLE, uint32_t, const VkBool32 *)
STATE_HOOK(CmdSetTessellationDomainOriginEXT, TESSELLATION_DOMAIN_ORIGIN,
           VkTessellationDomainOrigin)
STATE_HOOK_2(CmdSetSampleMaskEXT, SAMPLE_MASK, VkSampleCountFlagBits, const VkSampleMask *)
STATE_HOOK(CmdSetRasterizationStreamEXT, RASTERIZATION_STREAM, uint32_t)
STATE_HOOK(CmdSetExtraPrimitiveOverestimationSizeEXT, EXTRA_PRIMITIVE_OVERESTIMATION_SIZE, float)
STATE_HOOK(CmdSetDepthClipEnableEXT, DEPTH_CLIP_ENABLE, VkBool32)
STATE_HOOK(CmdSetProvokingVertexModeEXT, PROVOKING_VERTEX_MODE, VkProvokingVertexModeEXT)
STATE_HOOK(CmdSetLineRasterizationModeEXT, LINE_RASTERIZATION_MODE, VkLineRasterizationModeEXT)
STATE_HOOK(CmdSetDepthClipNegativeOneToOneEXT, DEPTH_CLIP_NEGATIVE_ONE_TO_ONE, VkBool32)
#ifdef VK_EXT_attachment_feedback_loop_dynamic_state
STATE_HOOK(CmdSetAttachmentFeedbackLoopEnableEXT, ATTACHMENT_FEEDBACK_LOOP_ENABLE,
           VkImageAspectFlags)
#endif
