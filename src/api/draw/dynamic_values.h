// The dynamic state that a command buffer has set, with the values that the rules depend on.
#pragma once

#include "api/pipeline/pipeline.h"

// The states that are set for each colour slot. An advanced blend counts as an equation.
typedef enum {
    SLOTS_BLEND_ENABLE,
    SLOTS_EQUATION,
    SLOTS_WRITE_MASK,
    SLOT_STATE_COUNT
} SlotState;

typedef struct {
    DynamicMask enabled; // the switches that are on
    VkPrimitiveTopology topology;
    VkSampleCountFlags samples;
    uint32_t viewport_count;
    uint32_t scissor_count;
    VkRect2D scissor; // the first
    // VkStencilFaceFlags.
    uint32_t stencil_writable; // the write mask is not 0
    uint32_t stencil_changes;  // some op is not KEEP
    // As in FragmentOutputPart.
    uint32_t blend_enabled;
    uint32_t dual_source;
    uint32_t blend_constants;
} StateValues;

typedef struct {
    DynamicMask set;
    DynamicMask overwritten; // by a pipeline, at some time after it was set
    uint32_t slots_set[SLOT_STATE_COUNT];
    uint64_t strides_set; // a bit for each vertex binding
    StateValues values;
} DynamicValues;

#define EQUATION_FORMS (DYNAMIC_BIT(COLOR_BLEND_EQUATION) | DYNAMIC_BIT(COLOR_BLEND_ADVANCED))
#define VIEWPORT_FORMS (DYNAMIC_BIT(VIEWPORT) | DYNAMIC_BIT(VIEWPORT_WITH_COUNT))
#define SCISSOR_FORMS (DYNAMIC_BIT(SCISSOR) | DYNAMIC_BIT(SCISSOR_WITH_COUNT))
#define STRIDE_FORMS (DYNAMIC_BIT(VERTEX_INPUT) | DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE))

// Unsets what the pipeline has as static state.
void dynamic_values_overwrite(DynamicValues *dynamic, const Pipeline *pipeline);
// What a draw with the pipeline gets. A state that is dynamic and not set is zero.
StateValues state_in_effect(const DynamicValues *dynamic, const Pipeline *pipeline);
// The depth and stencil aspects that these values write.
VkImageAspectFlags aspects_written(const StateValues *values);

static inline bool stencil_ops_change(VkStencilOp fail, VkStencilOp pass, VkStencilOp depth_fail)
{
    return fail != VK_STENCIL_OP_KEEP || pass != VK_STENCIL_OP_KEEP ||
           depth_fail != VK_STENCIL_OP_KEEP;
}
