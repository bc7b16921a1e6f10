#include "api/draw/dynamic_values.h"

void dynamic_values_overwrite(DynamicValues *dynamic, const Pipeline *pipeline)
{
    DynamicMask lost = dynamic->set & pipeline->fixed;
    if (LIKELY(!lost))
        return;
    // A state that is dynamic in a wider form is not static.
    if (pipeline_is_dynamic(pipeline, DYNAMIC_BIT(VIEWPORT_WITH_COUNT)))
        lost &= ~VIEWPORT_FORMS;
    if (pipeline_is_dynamic(pipeline, DYNAMIC_BIT(SCISSOR_WITH_COUNT)))
        lost &= ~SCISSOR_FORMS;
    if (pipeline_is_dynamic(pipeline, DYNAMIC_BIT(VERTEX_INPUT)))
        lost &= ~STRIDE_FORMS;
    if (pipeline_is_dynamic(pipeline, EQUATION_FORMS))
        lost &= ~EQUATION_FORMS;
    dynamic->set &= ~lost;
    dynamic->overwritten |= lost;
    dynamic->values.enabled &= ~lost;
    if (lost & DYNAMIC_BIT(COLOR_BLEND_ENABLE))
        dynamic->slots_set[SLOTS_BLEND_ENABLE] = dynamic->values.blend_enabled = 0;
    if (lost & EQUATION_FORMS)
        dynamic->slots_set[SLOTS_EQUATION] = 0;
    if (lost & DYNAMIC_BIT(COLOR_WRITE_MASK))
        dynamic->slots_set[SLOTS_WRITE_MASK] = 0;
    if (lost & DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE))
        dynamic->strides_set = 0;
}

#define SWITCH(state, on) ((DynamicMask)(on) << DYNAMIC_##state)

static StateValues static_values(const Pipeline *pipeline)
{
    const FragmentShaderPart *fragment = &pipeline->fragment;
    StateValues values = {
        .enabled = SWITCH(PRIMITIVE_RESTART_ENABLE, pipeline->vertex.primitive_restart) |
                   SWITCH(RASTERIZER_DISCARD_ENABLE, pipeline->raster.discards) |
                   SWITCH(DEPTH_BIAS_ENABLE, pipeline->raster.depth_bias) |
                   SWITCH(LINE_STIPPLE_ENABLE, pipeline->raster.line_stipple) |
                   SWITCH(DEPTH_TEST_ENABLE, fragment->depth_test) |
                   SWITCH(DEPTH_WRITE_ENABLE, fragment->depth_write) |
                   SWITCH(DEPTH_BOUNDS_TEST_ENABLE, fragment->depth_bounds_test) |
                   SWITCH(STENCIL_TEST_ENABLE, fragment->stencil_test) |
                   SWITCH(LOGIC_OP_ENABLE, pipeline->output.logic_op),
        .topology = pipeline->vertex.topology,
        .samples = pipeline->output.samples,
        .viewport_count = pipeline->raster.viewport_count,
        .scissor_count = pipeline->raster.scissor_count,
        .scissor = pipeline->raster.scissor,
        .blend_enabled = pipeline->output.blend_enabled,
        .dual_source = pipeline->output.dual_source,
        .blend_constants = pipeline->output.blend_constants,
    };
    for (uint32_t face = 0; face < COUNT_OF(fragment->stencil); face++) {
        const VkStencilOpState *ops = &fragment->stencil[face];
        values.stencil_writable |= (uint32_t)(ops->writeMask != 0) << face;
        values.stencil_changes |=
            (uint32_t)stencil_ops_change(ops->failOp, ops->passOp, ops->depthFailOp) << face;
    }
    return values;
}

#define TAKE(states, member) \
    (values.member = taken & (states) ? dynamic->values.member : values.member)

StateValues state_in_effect(const DynamicValues *dynamic, const Pipeline *pipeline)
{
    StateValues values = static_values(pipeline);
    DynamicMask taken = pipeline->dynamic & dynamic->set;
    values.enabled |= dynamic->values.enabled & taken;
    TAKE(DYNAMIC_BIT(PRIMITIVE_TOPOLOGY), topology);
    TAKE(DYNAMIC_BIT(RASTERIZATION_SAMPLES), samples);
    TAKE(DYNAMIC_BIT(VIEWPORT_WITH_COUNT), viewport_count);
    TAKE(DYNAMIC_BIT(SCISSOR_WITH_COUNT), scissor_count);
    TAKE(SCISSOR_FORMS, scissor);
    TAKE(DYNAMIC_BIT(STENCIL_WRITE_MASK), stencil_writable);
    TAKE(DYNAMIC_BIT(STENCIL_OP), stencil_changes);
    TAKE(DYNAMIC_BIT(COLOR_BLEND_ENABLE), blend_enabled);
    TAKE(EQUATION_FORMS, dual_source);
    TAKE(EQUATION_FORMS, blend_constants);
    return values;
}

VkImageAspectFlags aspects_written(const StateValues *values)
{
    if (values->enabled & DYNAMIC_BIT(RASTERIZER_DISCARD_ENABLE))
        return 0;
    bool depth = values->enabled & DYNAMIC_BIT(DEPTH_TEST_ENABLE) &&
                 values->enabled & DYNAMIC_BIT(DEPTH_WRITE_ENABLE);
    bool stencil = values->enabled & DYNAMIC_BIT(STENCIL_TEST_ENABLE) && values->stencil_changes &&
                   values->stencil_writable == VK_STENCIL_FACE_FRONT_AND_BACK;
    return (depth ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) | (stencil ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
}
