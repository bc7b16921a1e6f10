#include "api/render_pass/attachment_accesses.h"

#include "api/image/layout_tracking.h"
#include "api/render_pass/pass_state.h"

// How many of a view's first layers the pass is sure to touch.
static uint32_t certain_layers(const PassState *pass, uint64_t view_mask)
{
    return view_mask ? (uint32_t)__builtin_ctzll(~view_mask) : pass->layers;
}

static bool record_rendering_attachment(Call *call, const Attachment *attachment)
{
    const PassState *pass = call->check.recorder->pass;
    const ImageView *view = DEREF(ImageView, attachment->view);
    bool is_resolve = role_is_resolve(attachment->role);
    bool is_loaded_or_stored = attachment->load_op != VK_ATTACHMENT_LOAD_OP_NONE_EXT ||
                               attachment->store_op != VK_ATTACHMENT_STORE_OP_NONE;
    if (!view || !(is_resolve || (role_is_drawn_to(attachment->role) && is_loaded_or_stored)))
        return true;
    VkImageSubresourceRange range = view->range;
    if (!(ROLES_COLOR & 1U << attachment->role))
        range.aspectMask = role_aspect(attachment->role);
    range.layerCount = MIN(range.layerCount, certain_layers(pass, pass_view_mask(pass)));
    static const char *const members[] = {
        [ROLE_COLOR] = "imageLayout in pColorAttachments",
        [ROLE_DEPTH] = "imageLayout in pDepthAttachment",
        [ROLE_STENCIL] = "imageLayout in pStencilAttachment",
        [ROLE_COLOR_RESOLVE] = "resolveImageLayout in pColorAttachments",
        [ROLE_DEPTH_RESOLVE] = "resolveImageLayout in pDepthAttachment",
        [ROLE_STENCIL_RESOLVE] = "resolveImageLayout in pStencilAttachment",
    };
    Usage usage = attachment->read_only ? USAGE_ATTACHMENT_READ : USAGE_ATTACHMENT_WRITE;
    return record_image_access(call, image_access(view_image(view), range, usage,
                                                  attachment->layout, members[attachment->role]));
}

// A render pass object makes transitions of its own. Only those at its two ends are followed, and
// between them the layout is unknown. So it stays for a layer that the pass need not have touched.
static bool record_planned_attachment(Call *call, uint32_t index, bool is_end)
{
    const PassState *pass = call->check.recorder->pass;
    const AttachmentSummary *summary = &pass->plan->attachments[index];
    const ImageView *view = DEREF(ImageView, pass->views[index]);
    const Image *image = view_image(view);
    if (!image)
        return true;
    Usage usage = summary->written ? USAGE_ATTACHMENT_WRITE : USAGE_ATTACHMENT_READ;
    // Depth and stencil are both attached, whichever the view names.
    VkImageAspectFlags aspects = format_info(view->format)->aspects;
    VkImageSubresourceRange range = view->range;
    VkImageSubresourceRange rest = view->range;
    range.layerCount = MIN(range.layerCount, certain_layers(pass, pass->plan->view_mask));
    rest.aspectMask |= aspects & ~(VkImageAspectFlags)VK_IMAGE_ASPECT_COLOR_BIT;
    if (summary->flags & VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT ||
        summary->roles & ~(uint32_t)ROLES_FULL_SIZE)
        aspects = 0;
    FOR_EACH_BIT (bit, aspects) {
        bool is_stencil = 1U << bit == VK_IMAGE_ASPECT_STENCIL_BIT;
        if (aspects != VK_IMAGE_ASPECT_COLOR_BIT)
            range.aspectMask = 1U << bit;
        VkImageLayout from = is_end ? VK_IMAGE_LAYOUT_UNDEFINED : summary->initial[is_stencil];
        VkImageLayout to = is_end ? summary->final[is_stencil] : LAYOUT_UNKNOWN;
        if (!record_image_access(call, image_transition(image, range, usage, from, to,
                                                        "an attachment's initialLayout")))
            return false;
    }
    return is_end || (aspects && range.layerCount == rest.layerCount) ||
           record_image_access(call, image_transition(image, rest, usage, VK_IMAGE_LAYOUT_UNDEFINED,
                                                      LAYOUT_UNKNOWN, NULL));
}

static bool record_planned_attachments(Call *call, bool is_end)
{
    const PassPlan *plan = call->check.recorder->pass->plan;
    for (uint32_t i = 0; plan && i < plan->attachment_count; i++) {
        if (!record_planned_attachment(call, i, is_end))
            return false;
    }
    return true;
}

bool record_pass_beginning(Call *call)
{
    const PassState *pass = call->check.recorder->pass;
    if (pass->plan)
        return record_planned_attachments(call, false);
    FOR_EACH_ATTACHMENT (attachment, &pass->subpass) {
        if (!record_rendering_attachment(call, attachment))
            return false;
    }
    return true;
}

bool record_pass_end(Call *call)
{
    return record_planned_attachments(call, true);
}
