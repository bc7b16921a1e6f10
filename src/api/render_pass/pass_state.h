// The render pass instance that a command buffer is in.
#pragma once

#include "api/render_pass/attachment_map.h"
#include "api/render_pass/render_pass.h"
#include "core/command_buffer.h"

enum {
    RENDERING_CONTENTS_INLINE = 0x10 // VK_RENDERING_CONTENTS_INLINE_BIT_KHR
};

// The smallest box around some rectangles and their layers. Zeroed, it is empty.
typedef struct {
    int64_t left, top, right, bottom;
    uint64_t layers; // one past the last
} ClearedRegion;

// What a secondary says of the primary that will execute it.
typedef struct {
    Ref framebuffer;
    VkQueryControlFlags query_flags;
    VkQueryPipelineStatisticFlags statistics;
    VkRenderingFlags rendering_flags;
    bool occlusion_query;
    bool viewport_and_scissor; // VK_NV_inherited_viewport_scissor
} Inheritance;

// Zeroed at vkBeginCommandBuffer. A secondary with RENDER_PASS_CONTINUE is in instance 1
// throughout.
struct PassState {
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
    uint32_t unmapped_colors; // a bit for each slot whose location is VK_ATTACHMENT_UNUSED
    AttachmentMap locations;
    AttachmentMap input_indices;

    const PassPlan *plan; // NULL for dynamic rendering
    Ref render_pass;
    Ref framebuffer;
    const Ref *views; // one for each attachment of the plan

    // The rest lasts from one pass to the next.
    uint32_t instance_count;
    uint32_t subpass_count;
    bool resumes; // its first work resumes a pass that an earlier command buffer must suspend
    Inheritance inheritance;
    ClearedRegion cleared; // in an inherited pass, to be checked when it is executed
};

static inline PassState *pass_state_of(CommandBuffer *commands)
{
    return (PassState *)commands->pass;
}

// 0 outside a pass.
static inline uint32_t pass_view_mask(const PassState *pass)
{
    return pass->subpass.targets ? pass->subpass.targets->view_mask : 0;
}
