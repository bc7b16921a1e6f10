// The vkCmdSet* commands of dynamic state.
#include "checks/dynamic_values.h"
#include "checks/portability/pass.h"
#include "checks/viewport.h"
#include "generated/hooks.h"

#define DYNAMIC(call) (&call_buffer(call)->recording.draw.dynamic)
#define VALUES(call) (&DYNAMIC(call)->values)

// The next draw looks at the state again.
static void note_change(Call *call)
{
    call_buffer(call)->recording.draw.checked &=
        ~(uint32_t)(CHECKED_PIPELINE | CHECKED_INDEX_BUFFER);
}

// Each take_ function returns whether the command is to be forwarded. One that is not spoils the
// recording or blinds it, so values may be kept before that is known.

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

ALWAYS_INLINE bool take_checked(Call *call, DynamicState state, bool passed)
{
    return allowed(call, passed) && take_state(call, state);
}

static bool take_switch(Call *call, DynamicState state, bool on)
{
    if ((VALUES(call)->enabled >> state & 1) != on) {
        VALUES(call)->enabled ^= (DynamicMask)1 << state;
        note_change(call);
    }
    return take_checked(call, state, !on || check_state_feature(&call->check, state, true));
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
ALWAYS_INLINE bool take_from(Call *call, DynamicState state, uint32_t first, bool passed)
{
    if (UNLIKELY(first))
        return allowed(call, passed && check_state_settable(&call->check, state));
    return take_checked(call, state, passed);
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
        call_buffer(call)->recording.draw.checked &= ~(uint32_t)CHECKED_SCISSOR;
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
    if (take_checked(call, DYNAMIC_DEPTH_BOUNDS,
                     check_dynamic_depth_bounds(&call->check, low, high)))
        next_CmdSetDepthBounds(call, handle, low, high);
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
                                                attributes) &&
                          (draw_state_set_vertex_input(&c->recorder->recording.draw,
                                                       &c->recorder->arena, binding_count, bindings,
                                                       attribute_count, attributes) ||
                           check_out_of_memory(c))))
        next_CmdSetVertexInputEXT(call, handle, binding_count, bindings, attribute_count,
                                  attributes);
}

void hook_CmdSetFragmentShadingRateKHR(Call *call, VkCommandBuffer handle, const VkExtent2D *size,
                                       const VkFragmentShadingRateCombinerOpKHR combiners[2])
{
    if (take_checked(call, DYNAMIC_FRAGMENT_SHADING_RATE,
                     !call->check.device->checks_portability ||
                         check_portable_shading_rate(&call->check, *size, combiners)))
        next_CmdSetFragmentShadingRateKHR(call, handle, size, combiners);
}

void hook_CmdSetFragmentShadingRateEnumNV(Call *call, VkCommandBuffer handle,
                                          VkFragmentShadingRateNV rate,
                                          const VkFragmentShadingRateCombinerOpKHR combiners[2])
{
    if (take_state(call, DYNAMIC_FRAGMENT_SHADING_RATE))
        next_CmdSetFragmentShadingRateEnumNV(call, handle, rate, combiners);
}

// Switches.

void hook_CmdSetDepthTestEnable(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_DEPTH_TEST_ENABLE, on))
        next_CmdSetDepthTestEnable(call, handle, on);
}

void hook_CmdSetDepthWriteEnable(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_DEPTH_WRITE_ENABLE, on))
        next_CmdSetDepthWriteEnable(call, handle, on);
}

void hook_CmdSetDepthBoundsTestEnable(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_DEPTH_BOUNDS_TEST_ENABLE, on))
        next_CmdSetDepthBoundsTestEnable(call, handle, on);
}

void hook_CmdSetStencilTestEnable(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_STENCIL_TEST_ENABLE, on))
        next_CmdSetStencilTestEnable(call, handle, on);
}

void hook_CmdSetRasterizerDiscardEnable(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_RASTERIZER_DISCARD_ENABLE, on))
        next_CmdSetRasterizerDiscardEnable(call, handle, on);
}

void hook_CmdSetDepthBiasEnable(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_DEPTH_BIAS_ENABLE, on))
        next_CmdSetDepthBiasEnable(call, handle, on);
}

void hook_CmdSetPrimitiveRestartEnable(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_PRIMITIVE_RESTART_ENABLE, on))
        next_CmdSetPrimitiveRestartEnable(call, handle, on);
}

void hook_CmdSetDepthClampEnableEXT(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_DEPTH_CLAMP_ENABLE, on))
        next_CmdSetDepthClampEnableEXT(call, handle, on);
}

void hook_CmdSetAlphaToCoverageEnableEXT(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_ALPHA_TO_COVERAGE_ENABLE, on))
        next_CmdSetAlphaToCoverageEnableEXT(call, handle, on);
}

void hook_CmdSetAlphaToOneEnableEXT(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_ALPHA_TO_ONE_ENABLE, on))
        next_CmdSetAlphaToOneEnableEXT(call, handle, on);
}

void hook_CmdSetLogicOpEnableEXT(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_LOGIC_OP_ENABLE, on))
        next_CmdSetLogicOpEnableEXT(call, handle, on);
}

void hook_CmdSetSampleLocationsEnableEXT(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_SAMPLE_LOCATIONS_ENABLE, on))
        next_CmdSetSampleLocationsEnableEXT(call, handle, on);
}

void hook_CmdSetLineStippleEnableEXT(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_switch(call, DYNAMIC_LINE_STIPPLE_ENABLE, on))
        next_CmdSetLineStippleEnableEXT(call, handle, on);
}

// States on whose values no rule depends.

void hook_CmdSetStencilCompareMask(Call *call, VkCommandBuffer handle, VkStencilFaceFlags faces,
                                   uint32_t mask)
{
    if (take_state(call, DYNAMIC_STENCIL_COMPARE_MASK))
        next_CmdSetStencilCompareMask(call, handle, faces, mask);
}

void hook_CmdSetStencilReference(Call *call, VkCommandBuffer handle, VkStencilFaceFlags faces,
                                 uint32_t reference)
{
    if (take_state(call, DYNAMIC_STENCIL_REFERENCE))
        next_CmdSetStencilReference(call, handle, faces, reference);
}

void hook_CmdSetCullMode(Call *call, VkCommandBuffer handle, VkCullModeFlags mode)
{
    if (take_state(call, DYNAMIC_CULL_MODE))
        next_CmdSetCullMode(call, handle, mode);
}

void hook_CmdSetFrontFace(Call *call, VkCommandBuffer handle, VkFrontFace face)
{
    if (take_state(call, DYNAMIC_FRONT_FACE))
        next_CmdSetFrontFace(call, handle, face);
}

void hook_CmdSetDepthCompareOp(Call *call, VkCommandBuffer handle, VkCompareOp op)
{
    if (take_state(call, DYNAMIC_DEPTH_COMPARE_OP))
        next_CmdSetDepthCompareOp(call, handle, op);
}

void hook_CmdSetSampleLocationsEXT(Call *call, VkCommandBuffer handle,
                                   const VkSampleLocationsInfoEXT *info)
{
    if (take_state(call, DYNAMIC_SAMPLE_LOCATIONS))
        next_CmdSetSampleLocationsEXT(call, handle, info);
}

void hook_CmdSetLineStippleEXT(Call *call, VkCommandBuffer handle, uint32_t factor,
                               uint16_t pattern)
{
    if (take_state(call, DYNAMIC_LINE_STIPPLE))
        next_CmdSetLineStippleEXT(call, handle, factor, pattern);
}

void hook_CmdSetPatchControlPointsEXT(Call *call, VkCommandBuffer handle, uint32_t count)
{
    if (take_state(call, DYNAMIC_PATCH_CONTROL_POINTS))
        next_CmdSetPatchControlPointsEXT(call, handle, count);
}

void hook_CmdSetLogicOpEXT(Call *call, VkCommandBuffer handle, VkLogicOp op)
{
    if (take_state(call, DYNAMIC_LOGIC_OP))
        next_CmdSetLogicOpEXT(call, handle, op);
}

void hook_CmdSetColorWriteEnableEXT(Call *call, VkCommandBuffer handle, uint32_t count,
                                    const VkBool32 *enables)
{
    if (take_state(call, DYNAMIC_COLOR_WRITE_ENABLE))
        next_CmdSetColorWriteEnableEXT(call, handle, count, enables);
}

void hook_CmdSetTessellationDomainOriginEXT(Call *call, VkCommandBuffer handle,
                                            VkTessellationDomainOrigin origin)
{
    if (take_state(call, DYNAMIC_TESSELLATION_DOMAIN_ORIGIN))
        next_CmdSetTessellationDomainOriginEXT(call, handle, origin);
}

void hook_CmdSetSampleMaskEXT(Call *call, VkCommandBuffer handle, VkSampleCountFlagBits samples,
                              const VkSampleMask *mask)
{
    if (take_state(call, DYNAMIC_SAMPLE_MASK))
        next_CmdSetSampleMaskEXT(call, handle, samples, mask);
}

void hook_CmdSetRasterizationStreamEXT(Call *call, VkCommandBuffer handle, uint32_t stream)
{
    if (take_state(call, DYNAMIC_RASTERIZATION_STREAM))
        next_CmdSetRasterizationStreamEXT(call, handle, stream);
}

void hook_CmdSetExtraPrimitiveOverestimationSizeEXT(Call *call, VkCommandBuffer handle, float size)
{
    if (take_state(call, DYNAMIC_EXTRA_PRIMITIVE_OVERESTIMATION_SIZE))
        next_CmdSetExtraPrimitiveOverestimationSizeEXT(call, handle, size);
}

void hook_CmdSetDepthClipEnableEXT(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_state(call, DYNAMIC_DEPTH_CLIP_ENABLE))
        next_CmdSetDepthClipEnableEXT(call, handle, on);
}

void hook_CmdSetProvokingVertexModeEXT(Call *call, VkCommandBuffer handle,
                                       VkProvokingVertexModeEXT mode)
{
    if (take_state(call, DYNAMIC_PROVOKING_VERTEX_MODE))
        next_CmdSetProvokingVertexModeEXT(call, handle, mode);
}

void hook_CmdSetLineRasterizationModeEXT(Call *call, VkCommandBuffer handle,
                                         VkLineRasterizationModeEXT mode)
{
    if (take_state(call, DYNAMIC_LINE_RASTERIZATION_MODE))
        next_CmdSetLineRasterizationModeEXT(call, handle, mode);
}

void hook_CmdSetDepthClipNegativeOneToOneEXT(Call *call, VkCommandBuffer handle, VkBool32 on)
{
    if (take_state(call, DYNAMIC_DEPTH_CLIP_NEGATIVE_ONE_TO_ONE))
        next_CmdSetDepthClipNegativeOneToOneEXT(call, handle, on);
}

#ifdef VK_EXT_attachment_feedback_loop_dynamic_state
void hook_CmdSetAttachmentFeedbackLoopEnableEXT(Call *call, VkCommandBuffer handle,
                                                VkImageAspectFlags aspects)
{
    if (take_state(call, DYNAMIC_ATTACHMENT_FEEDBACK_LOOP_ENABLE))
        next_CmdSetAttachmentFeedbackLoopEnableEXT(call, handle, aspects);
}
#endif
