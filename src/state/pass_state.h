// The render pass instance that a command buffer is in.
#pragma once

#include "state/render_pass.h"

// What a secondary says of the primary that will execute it.
typedef struct {
    Ref framebuffer;
    VkRenderingFlags rendering_flags;
    VkSampleCountFlags samples;
    VkQueryControlFlags query_flags;
    VkQueryPipelineStatisticFlags statistics;
    bool occlusion_query;
    bool viewport_and_scissor; // VK_NV_inherited_viewport_scissor
} Inheritance;

// Where dynamic rendering crosses the ends of a command buffer, as command numbers or 0.
typedef struct {
    uint32_t first_begin;  // its first render pass instance, its secondaries' included
    uint32_t resumed_at;   // the same, if that resumes one from an earlier buffer
    uint32_t suspended_at; // the end of an instance that is still suspended
} Suspension;

// Zeroed at vkBeginCommandBuffer. A secondary with RENDER_PASS_CONTINUE is in instance 1
// throughout.
typedef struct {
    uint32_t instance;       // counts from 1 in this recording; 0 outside a pass
    uint32_t subpass_number; // the same, for subpasses

    // Zero outside a pass. In an inherited pass it has only `targets` and `samples`: the views and
    // layouts are known once the secondary is executed.
    Subpass subpass;
    // Interned targets that are known to suit the subpass, so that a draw compares one address.
    // Dynamic rendering starts with NULL, and the draw keeps here what it has found to suit.
    const Targets *suited;
    uint64_t draw_count; // in this instance; the draws count themselves
    VkExtent2D size;     // of the smallest attachment, or of the framebuffer; 0x0 if unknown
    VkRect2D area;
    uint32_t layers;
    bool inherited;
    bool area_known;
    bool takes_secondaries;
    VkRenderingFlags rendering_flags;

    const PassPlan *plan; // NULL for dynamic rendering
    Ref framebuffer;
    const Ref *views; // one for each attachment of the plan

    // The rest lasts from one pass to the next.
    uint32_t instance_count;
    uint32_t subpass_count;
    Suspension suspension;
    Inheritance inheritance;
    // For a secondary: what holds every rectangle that it clears, and the layers that they reach.
    VkRect2D cleared_area;
    uint32_t cleared_layers;
} PassState;

// 0 outside a pass.
static inline uint32_t pass_view_mask(const PassState *pass)
{
    return pass->subpass.targets ? pass->subpass.targets->view_mask : 0;
}
