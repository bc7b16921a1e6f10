// Render passes. All that a record points to is interned, and so outlives the handle.
#pragma once

#include "api/barrier/layouts.h"
#include "api/render_pass/targets.h"
#include "util/arena.h"

// What a render pass says of one of its attachments, over all its subpasses.
typedef struct {
    VkFormat format;
    VkSampleCountFlagBits samples;
    VkAttachmentDescriptionFlags flags;
    uint32_t roles;                     // a bit for each AttachmentRole
    uint32_t view_mask;                 // of the subpasses that use it
    VkImageAspectFlags cleared;         // the aspects that it has whose load op is CLEAR
    ImageLayoutSet layouts;             // all that it is in at some time
    VkImageLayout initial[2], final[2]; // the second is the stencil aspect's
    uint32_t first_subpass;
    uint32_t last_subpass;
    bool written;
} AttachmentSummary;

typedef struct {
    const PassCompatibility *compatibility;
    const Subpass *subpasses;
    const AttachmentSummary *attachments;
    VkPipelineStageFlags2 source_stages, destination_stages; // of all its dependencies
    uint64_t view_mask; // of all its subpasses; widened, so that the struct has no padding
    uint32_t subpass_count;
    uint32_t attachment_count;
} PassPlan;

typedef struct {
    Object base;
    const PassPlan *plan;
} RenderPass;

// NULL if the render pass has no such subpass.
static inline const Subpass *render_pass_subpass(const RenderPass *pass, uint32_t index)
{
    return index < pass->plan->subpass_count ? &pass->plan->subpasses[index] : NULL;
}

// Restates the first form of the create info in the second. NULL when memory runs out.
const VkRenderPassCreateInfo2 *render_pass_info_upgrade(Arena *scratch,
                                                        const VkRenderPassCreateInfo *info);

// `info` has a subpass, none has over MAX_COLOR_SLOTS, and every attachment index is in range.
// NULL when memory runs out.
const PassPlan *pass_plan_create(Device *device, Arena *scratch,
                                 const VkRenderPassCreateInfo2 *info);
