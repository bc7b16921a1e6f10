// A render pass instance that is about to begin, from either command.
#pragma once

#include "api/render_pass/framebuffer.h"
#include "api/render_pass/pass_state.h"
#include "core/command_buffer.h"

typedef struct {
    VkRect2D area;
    bool area_known; // unless a device group replaces it, or a transform turns it
    uint32_t layers;
    const VkDeviceGroupRenderPassBeginInfo *group; // or NULL

    // For vkCmdBeginRenderPass.
    const PassPlan *plan;
    Ref render_pass;
    const Framebuffer *framebuffer;
    const VkImageView *given_views; // for an imageless framebuffer
    uint32_t given_view_count;
    VkSubpassContents contents;

    // For vkCmdBeginRendering.
    VkRenderingFlags flags;
    Subpass subpass;
} PassStart;

// What PassStart.subpass points to.
typedef struct {
    Targets targets;
    Attachment attachments[2 * MAX_COLOR_SLOTS + SINGLE_ROLE_COUNT];
} RenderingStorage;

// These two take guarded arguments. `info` has at most MAX_COLOR_SLOTS colour attachments.
PassStart pass_start_of_render_pass(Device *device, const VkRenderPassBeginInfo *info,
                                    VkSubpassContents contents);
PassStart pass_start_of_rendering(Device *device, const VkRenderingInfo *info,
                                  RenderingStorage *storage);

// The view for an attachment of the render pass, or NO_REF if the framebuffer has too few.
Ref pass_start_view(Device *device, const PassStart *start, uint32_t index);

// Those with a result return false when memory runs out.
bool pass_begin(CommandBuffer *commands, const PassStart *start);
// The render pass has a further subpass.
bool pass_next_subpass(CommandBuffer *commands, VkSubpassContents contents);
void pass_end(CommandBuffer *commands);
// Outside a pass: says whether the current command leaves one suspended.
void pass_set_suspended(CommandBuffer *commands, bool suspended);

ClearedRegion cleared_region_of(const VkClearRect *rect);
void cleared_region_add(ClearedRegion *region, ClearedRegion more);
