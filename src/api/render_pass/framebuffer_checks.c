#include "api/render_pass/framebuffer_checks.h"

#include "api/image/image_checks.h"
#include "api/render_pass/pass_compatibility.h"
#include "api/render_pass/pass_webgpu.h"
#include "api/render_pass/subpass_checks.h"
#include "core/guard.h"

static AttachmentNeeds needs_of(const AttachmentSummary *attachment, VkExtent2D size,
                                uint32_t layers)
{
    return (AttachmentNeeds){.roles = attachment->roles,
                             .width = size.width,
                             .height = size.height,
                             .layers = layers,
                             .view_mask = attachment->view_mask};
}

static Outcome check_view_matches(Check *c, const ImageView *view,
                                  const AttachmentSummary *attachment, VkExtent2D size,
                                  uint32_t layers)
{
    REQUIRE_AS(c, refuse_if(!formats_share_class(view->format, attachment->format)),
               PASS_FRAMEBUFFER_MATCHES, view->format == attachment->format,
               "%s has format %s, but the render pass expects %s", NAME(view),
               ENUM_NAME(VkFormat, view->format), ENUM_NAME(VkFormat, attachment->format));
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, view->samples == attachment->samples,
            "%s has %u samples, but the render pass expects %u", NAME(view), view->samples,
            attachment->samples);
    return check_attachment_view(c, view, needs_of(attachment, size, layers));
}

static Outcome check_views(Check *c, const VkFramebufferCreateInfo *info, const PassPlan *plan)
{
    if (info->attachmentCount)
        TRY(guard_pointer(c, info->pAttachments, "pAttachments"));
    for (uint32_t i = 0; i < info->attachmentCount; i++) {
        ImageView *view = GUARD(c, ImageView, info->pAttachments[i], ELEMENT("pAttachments", i));
        TRY(check_found(c, view));
        TRY(guard_backing(c, &view->base, ELEMENT("pAttachments", i)));
    }
    for (uint32_t i = 0; i < MIN(info->attachmentCount, plan->attachment_count); i++)
        WITHIN(c,
               check_view_matches(c, FIND(c->device, ImageView, info->pAttachments[i]),
                                  &plan->attachments[i], (VkExtent2D){info->width, info->height},
                                  info->layers),
               "pAttachments[%u]", i);
    return FINE;
}

static Outcome check_promised_images(Check *c, const VkFramebufferCreateInfo *info,
                                     const PassPlan *plan)
{
    const VkFramebufferAttachmentsCreateInfo *images =
        CHAINED(info, VkFramebufferAttachmentsCreateInfo);
    REQUIRE(c, DEVICE_FEATURE_ENABLED, c->device->features.imagelessFramebuffer,
            "an imageless framebuffer needs the imagelessFramebuffer feature");
    INSIST(c, PASS_FRAMEBUFFER_MATCHES, images,
           "an imageless framebuffer needs VkFramebufferAttachmentsCreateInfo");
    uint32_t count = images->attachmentImageInfoCount;
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, count == 0 || count == info->attachmentCount,
            "attachmentImageInfoCount (%u) differs from attachmentCount (%u)", count,
            info->attachmentCount);
    for (uint32_t i = 0; i < MIN(count, plan->attachment_count); i++) {
        const VkFramebufferAttachmentImageInfo *image = &images->pAttachmentImageInfos[i];
        AttachmentNeeds needs =
            needs_of(&plan->attachments[i], (VkExtent2D){info->width, info->height}, info->layers);
        WITHIN(c,
               check_attachment_image(c, NULL, image->usage,
                                      (VkExtent2D){image->width, image->height}, image->layerCount,
                                      needs),
               "pAttachmentImageInfos[%u]", i);
    }
    return FINE;
}

static bool within_limit(uint32_t value, uint32_t limit)
{
    return value >= 1 && value <= limit;
}

Outcome check_framebuffer(Check *c, const VkFramebufferCreateInfo *info)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    const RenderPass *pass = FIND(c->device, RenderPass, info->renderPass);
    REQUIRE(c, PASS_ATTACHMENT_SIZE,
            within_limit(info->width, limits->maxFramebufferWidth) &&
                within_limit(info->height, limits->maxFramebufferHeight) &&
                within_limit(info->layers, limits->maxFramebufferLayers),
            "the framebuffer is %ux%u with %u layers, but the device allows 1x1 with 1 to %ux%u "
            "with %u",
            info->width, info->height, info->layers, limits->maxFramebufferWidth,
            limits->maxFramebufferHeight, limits->maxFramebufferLayers);
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, info->attachmentCount == pass->plan->attachment_count,
            "attachmentCount is %u, but %s has %u attachments", info->attachmentCount, NAME(pass),
            pass->plan->attachment_count);
    TRY(info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT
            ? check_promised_images(c, info, pass->plan)
            : check_views(c, info, pass->plan));
    TRY_PORTABILITY(c, check_portable_framebuffer(c, info, pass->plan));
    return FINE;
}

static bool has_one_subresource(const Image *image)
{
    return image && image->levels == 1 && image->layers == 1 && image->extent.depth == 1 &&
           !image->planes && !format_info(image->format)->plane_count;
}

// Only where it is certain: the layer does not know where an image keeps each subresource.
static bool views_share_memory(const ImageView *a, const ImageView *b)
{
    if (a->base.backing == b->base.backing)
        return views_share_subresource(a, b);
    const Image *first = DEREF(Image, a->base.backing);
    const Image *second = DEREF(Image, b->base.backing);
    return has_one_subresource(first) && has_one_subresource(second) && first->base.backing &&
           !image_swapchain(first) && first->base.backing == second->base.backing &&
           first->memory_offset == second->memory_offset;
}

static bool may_not_alias(const AttachmentSummary *a, const AttachmentSummary *b)
{
    return a->roles && b->roles && (a->written || b->written) &&
           !(a->flags & b->flags & VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT);
}

static Outcome check_overlap(Check *c, const PassStart *start, uint32_t index,
                             const ImageView *view)
{
    const AttachmentSummary *attachments = start->plan->attachments;
    for (uint32_t i = 0; i < index; i++) {
        if (!may_not_alias(&attachments[i], &attachments[index]))
            continue;
        const ImageView *other = DEREF(ImageView, pass_start_view(c->device, start, i));
        REQUIRE(c, PASS_ATTACHMENT_OVERLAP, !other || !views_share_memory(view, other),
                "attachments %u (%s) and %u (%s) share memory, one is written, and they do not "
                "both have MAY_ALIAS",
                i, LABEL(other), index, LABEL(view));
    }
    return FINE;
}

static Outcome check_attached_view(Check *c, const PassStart *start, uint32_t index)
{
    const Framebuffer *framebuffer = start->framebuffer;
    const AttachmentSummary *attachment = &start->plan->attachments[index];
    Ref ref = pass_start_view(c->device, start, index);
    // Compatible render passes may differ in their resolve attachments, and so in their number.
    INSIST(c, PASS_FRAMEBUFFER_MATCHES, ref || !attachment->roles,
           "the render pass uses attachment %u, but %s has %u attachments", index,
           NAME(framebuffer), framebuffer->view_count);
    if (!ref)
        return FINE;
    const ImageView *view = DEREF(ImageView, ref);
    if (!view)
        return cannot_tell(UNCHECKED_OBJECT);
    if (framebuffer->imageless)
        WITHIN(c, check_view_matches(c, view, attachment, framebuffer->size, framebuffer->layers),
               "VkRenderPassAttachmentBeginInfo: pAttachments[%u]", index);
    else if (framebuffer->compatibility != start->plan->compatibility)
        WITHIN(c, check_view_matches(c, view, attachment, framebuffer->size, framebuffer->layers),
               "attachment %u", index);
    return check_overlap(c, start, index, view);
}

Outcome check_framebuffer_suits(Check *c, const PassStart *start)
{
    const Framebuffer *framebuffer = start->framebuffer;
    REQUIRE_AS(
        c, POLICY_IF_ASKED, PASS_FRAMEBUFFER_MATCHES,
        framebuffer->compatibility == start->plan->compatibility,
        "%s was made for a render pass that differs from this one in its %s", NAME(framebuffer),
        pass_compatibility_difference(framebuffer->compatibility, start->plan->compatibility));
    uint32_t expected = framebuffer->imageless ? framebuffer->view_count : 0;
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, start->given_view_count == expected,
            "%s needs %u views from VkRenderPassAttachmentBeginInfo, but is given %u",
            NAME(framebuffer), expected, start->given_view_count);
    for (uint32_t i = 0; i < start->plan->attachment_count; i++)
        TRY(check_attached_view(c, start, i));
    return FINE;
}
