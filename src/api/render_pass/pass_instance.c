// Moves a command buffer into, through and out of a render pass instance.
#include "api/image/image_view.h"
#include "api/render_pass/pass_start.h"
#include "api/render_pass/pass_state.h"

#include <string.h>

static VkExtent2D smallest_attachment(const Subpass *subpass, VkExtent2D without_any)
{
    VkExtent2D size = {UINT32_MAX, UINT32_MAX};
    bool found = false;
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        const ImageView *view = DEREF(ImageView, attachment->view);
        if (!view || !role_is_drawn_to(attachment->role))
            continue;
        size.width = MIN(size.width, view->extent.width);
        size.height = MIN(size.height, view->extent.height);
        found = true;
    }
    return found ? size : without_any;
}

static bool enter_subpass(CommandBuffer *commands, const Subpass *subpass, bool takes_inline,
                          bool takes_secondaries)
{
    PassState *pass = pass_state_of(commands);
    Attachment *attachments = arena_copy(&commands->arena, subpass->attachments,
                                         subpass->attachment_count, sizeof *attachments);
    if (!attachments)
        return false;
    for (uint32_t i = 0; pass->plan && i < subpass->attachment_count; i++)
        attachments[i].view = pass->views[attachments[i].index];
    pass->subpass = *subpass;
    pass->subpass.attachments = attachments;
    pass->subpass_number = ++pass->subpass_count;
    pass->suited = pass->plan ? subpass->targets : NULL;
    pass->size = smallest_attachment(&pass->subpass, pass->size);
    pass->takes_secondaries = takes_secondaries;
    command_buffer_set_pass(commands, SITUATION_INSIDE_PASS |
                                          (takes_inline ? 0 : SITUATION_SECONDARIES_ONLY));
    return true;
}

// The third value of VkSubpassContents takes both.
static bool enter_planned_subpass(CommandBuffer *commands, uint32_t index,
                                  VkSubpassContents contents)
{
    return enter_subpass(commands, &commands->pass->plan->subpasses[index],
                         contents != VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS,
                         contents != VK_SUBPASS_CONTENTS_INLINE);
}

static bool begin_render_pass(CommandBuffer *commands, const PassStart *start)
{
    PassState *pass = pass_state_of(commands);
    Ref *views = ARENA_NEW(&commands->arena, Ref, start->plan->attachment_count);
    if (!views)
        return false;
    for (uint32_t i = 0; i < start->plan->attachment_count; i++)
        views[i] = pass_start_view(commands->device, start, i);
    pass->plan = start->plan;
    pass->views = views;
    pass->render_pass = start->render_pass;
    pass->framebuffer = REF(start->framebuffer);
    pass->size = start->framebuffer->size;
    return enter_planned_subpass(commands, 0, start->contents);
}

static bool begin_rendering(CommandBuffer *commands, const PassStart *start)
{
    PassState *pass = pass_state_of(commands);
    Subpass subpass = start->subpass;
    subpass.targets = arena_copy(&commands->arena, subpass.targets, 1, sizeof(Targets));
    pass->rendering_flags = start->flags;
    if (start->flags & VK_RENDERING_RESUMING_BIT && !commands->recording.first_work)
        pass->resumes = true;
    bool secondaries = start->flags & VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT;
    // The specification says in one place that nestedCommandBuffer alone allows both.
    bool takes_inline = !secondaries || start->flags & RENDERING_CONTENTS_INLINE ||
                        commands->device->features.nestedCommandBuffer;
    return subpass.targets && enter_subpass(commands, &subpass, takes_inline, secondaries);
}

bool pass_begin(CommandBuffer *commands, const PassStart *start)
{
    PassState *pass = pass_state_of(commands);
    pass->instance = ++pass->instance_count;
    pass->area = start->area;
    pass->area_known = start->area_known;
    pass->layers = start->layers;
    commands->recording.suspended_at = 0;
    return start->plan ? begin_render_pass(commands, start) : begin_rendering(commands, start);
}

bool pass_next_subpass(CommandBuffer *commands, VkSubpassContents contents)
{
    return enter_planned_subpass(commands, commands->pass->subpass.targets->subpass + 1, contents);
}

void pass_end(CommandBuffer *commands)
{
    PassState *pass = pass_state_of(commands);
    bool suspends = pass->rendering_flags & VK_RENDERING_SUSPENDING_BIT;
    memset(pass, 0, offsetof(PassState, instance_count));
    pass_set_suspended(commands, suspends);
}

void pass_set_suspended(CommandBuffer *commands, bool suspended)
{
    commands->recording.suspended_at = suspended ? commands->recording.command_count : 0;
    command_buffer_set_pass(commands,
                            SITUATION_OUTSIDE_PASS | (suspended ? SITUATION_SUSPENDED : 0));
}

ClearedRegion cleared_region_of(const VkClearRect *rect)
{
    VkRect2D area = rect->rect;
    return (ClearedRegion){.left = area.offset.x,
                           .top = area.offset.y,
                           .right = (int64_t)area.offset.x + area.extent.width,
                           .bottom = (int64_t)area.offset.y + area.extent.height,
                           .layers = (uint64_t)rect->baseArrayLayer + rect->layerCount};
}

void cleared_region_add(ClearedRegion *region, ClearedRegion more)
{
    if (!region->layers)
        *region = more;
    else if (more.layers)
        *region = (ClearedRegion){.left = MIN(region->left, more.left),
                                  .top = MIN(region->top, more.top),
                                  .right = MAX(region->right, more.right),
                                  .bottom = MAX(region->bottom, more.bottom),
                                  .layers = MAX(region->layers, more.layers)};
}
