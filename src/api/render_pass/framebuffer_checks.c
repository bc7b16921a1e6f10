#include "api/render_pass/framebuffer_checks.h"

#include "api/barrier/layout_checks.h"
#include "api/barrier/mask_checks.h"
#include "api/image/image_checks.h"
#include "api/render_pass/pass_compatibility.h"
#include "api/render_pass/pass_webgpu.h"
#include "api/render_pass/subpass_checks.h"
#include "core/guard.h"

// The views, the framebuffer and the render pass are live objects of this device.
GUARDS_COVER(VUID("02777 02778 02779 02780"));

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
               VUID("00880 03216") "%s has format %s, but the render pass expects %s", NAME(view),
               ENUM_NAME(VkFormat, view->format), ENUM_NAME(VkFormat, attachment->format));
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, view->samples == attachment->samples,
            VUID("00881 09047") "%s has %u samples, but the render pass expects %u", NAME(view),
            view->samples, attachment->samples);
    REQUIRE(c, PASS_FRAMEBUFFER_DESCRIPTION,
            !image_view_is_2d_of_3d(view) ||
                !(format_info(view->format)->aspects & ~VK_IMAGE_ASPECT_COLOR_BIT) || c->recorder,
            VUID("00891") "%s is a slice of a 3D image with the depth-stencil format %s",
            NAME(view), ENUM_NAME(VkFormat, view->format));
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

static bool lists_format(const VkFormat *listed, uint32_t count, VkFormat format)
{
    while (count && listed[count - 1] != format)
        count--;
    return count > 0;
}

static Outcome check_promised_formats(Check *c, const VkFramebufferAttachmentImageInfo *image,
                                      VkFormat format)
{
    REQUIRE(c, PASS_FRAMEBUFFER_DESCRIPTION,
            lists_format(image->pViewFormats, image->viewFormatCount, format),
            VUID("03205") "pViewFormats lacks %s, the format of that attachment in the render pass",
            ENUM_NAME(VkFormat, format));
    REQUIRE(c, PASS_FRAMEBUFFER_DESCRIPTION,
            !lists_format(image->pViewFormats, image->viewFormatCount, VK_FORMAT_UNDEFINED),
            VUID("09536") "pViewFormats holds VK_FORMAT_UNDEFINED");
    return FINE;
}

static Outcome check_promised_images(Check *c, const VkFramebufferCreateInfo *info,
                                     const PassPlan *plan)
{
    const VkFramebufferAttachmentsCreateInfo *images =
        CHAINED(info, VkFramebufferAttachmentsCreateInfo);
    REQUIRE(c, DEVICE_FEATURE_ENABLED, c->device->features.imagelessFramebuffer,
            VUID("03189") "an imageless framebuffer needs the imagelessFramebuffer feature");
    INSIST(c, PASS_FRAMEBUFFER_MATCHES, images,
           VUID("03190") "an imageless framebuffer needs VkFramebufferAttachmentsCreateInfo");
    uint32_t count = images->attachmentImageInfoCount;
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, count == 0 || count == info->attachmentCount,
            VUID("03191") "attachmentImageInfoCount (%u) differs from attachmentCount (%u)", count,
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
        WITHIN(c, check_promised_formats(c, image, plan->attachments[i].format),
               "pAttachmentImageInfos[%u]", i);
    }
    return FINE;
}

static bool within_limit(uint32_t value, uint32_t limit)
{
    return value >= 1 && value <= limit;
}

static const char *vuid_of_size(const VkPhysicalDeviceLimits *limits,
                                const VkFramebufferCreateInfo *info)
{
    if (!within_limit(info->width, limits->maxFramebufferWidth))
        return info->width ? VUID("00886") : VUID("00885");
    if (!within_limit(info->height, limits->maxFramebufferHeight))
        return info->height ? VUID("00888") : VUID("00887");
    return info->layers ? VUID("00890") : VUID("00889");
}

Outcome check_framebuffer(Check *c, const VkFramebufferCreateInfo *info)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    const RenderPass *pass = FIND(c->device, RenderPass, info->renderPass);
    REQUIRE(c, PASS_ATTACHMENT_SIZE,
            within_limit(info->width, limits->maxFramebufferWidth) &&
                within_limit(info->height, limits->maxFramebufferHeight) &&
                within_limit(info->layers, limits->maxFramebufferLayers),
            "%sthe framebuffer is %ux%u with %u layers, but the device allows 1x1 with 1 to %ux%u "
            "with %u",
            vuid_of_size(limits, info), info->width, info->height, info->layers,
            limits->maxFramebufferWidth, limits->maxFramebufferHeight,
            limits->maxFramebufferLayers);
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, info->attachmentCount == pass->plan->attachment_count,
            VUID("00876") "attachmentCount is %u, but %s has %u attachments", info->attachmentCount,
            NAME(pass), pass->plan->attachment_count);
    TRY(check_some_family_can(c, RULE_PASS_FRAMEBUFFER_DESCRIPTION, VUID("10002"),
                              VK_QUEUE_GRAPHICS_BIT));
    REQUIRE(c, PASS_MULTIVIEW, info->layers == 1 || !pass->plan->subpasses[0].targets->view_mask,
            VUID("02531") "%s has view masks, so layers must be 1, not %u", NAME(pass),
            info->layers);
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
                VUID("02532 02533 03050") "attachments %u (%s) and %u (%s) share memory, one is "
                                          "written, and they do not "
                                          "both have MAY_ALIAS",
                i, LABEL(other), index, LABEL(view));
    }
    return FINE;
}

static const ImageView *view_of(Check *c, const PassStart *start, const Attachment *attachment)
{
    return attachment->role > ROLE_STENCIL_RESOLVE
               ? NULL
               : DEREF(ImageView, start->plan ? pass_start_view(c->device, start, attachment->index)
                                              : attachment->view);
}

Outcome check_targets_apart(Check *c, const PassStart *start, const Subpass *subpass)
{
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        const ImageView *view = view_of(c, start, attachment);
        for (const Attachment *other = subpass->attachments; view && other < attachment; other++) {
            // Depth and stencil share one view. One attachment of a render pass is not two.
            if (role_aspect(other->role) != role_aspect(attachment->role) ||
                (start->plan && other->index == attachment->index))
                continue;
            const ImageView *earlier = view_of(c, start, other);
            REQUIRE(c, PASS_TARGETS_APART, !earlier || !views_share_memory(view, earlier),
                    VUID("09044 09045 09046") "%s (%s) and %s (%s) share memory",
                    ATTACHMENT_NAME(other), LABEL(earlier), ATTACHMENT_NAME(attachment),
                    LABEL(view));
        }
    }
    return FINE;
}

static Outcome check_promise_kept(Check *c, const ImageView *view, const PromisedView *promised)
{
    const struct {
        const char *vuids, *what;
        uint32_t actual, promised;
    } sizes[] = {
        {VUID("03211"), "width", view->extent.width, promised->size.width},
        {VUID("03212"), "height", view->extent.height, promised->size.height},
        {VUID("03213"), "layer count", view->range.layerCount, promised->layers},
    };
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        REQUIRE(c, PASS_IMAGELESS_VIEW, sizes[i].actual == sizes[i].promised,
                "%sthe %s of %s is %u, but the framebuffer was made for %u", sizes[i].vuids,
                sizes[i].what, NAME(view), sizes[i].actual, sizes[i].promised);
    REQUIRE(c, PASS_IMAGELESS_VIEW, view->image_flags == promised->flags,
            VUID("03209") "the image of %s has the flags %s, but the framebuffer was made for %s",
            NAME(view), ENUM_NAME(VkImageCreateFlagBits, view->image_flags),
            ENUM_NAME(VkImageCreateFlagBits, promised->flags));
    const Image *image = DEREF(Image, view->base.backing);
    // Swapchains that share an image share its record, which then has the usage of each.
    if (!image || image->owned_by_swapchain)
        return FINE;
    REQUIRE(c, PASS_IMAGELESS_VIEW, view->usage == promised->usage,
            VUID("04627") "%s has the usage %s, but the framebuffer was made for %s", NAME(view),
            ENUM_NAME(VkImageUsageFlagBits, view->usage),
            ENUM_NAME(VkImageUsageFlagBits, promised->usage));
    REQUIRE(c, PASS_IMAGELESS_VIEW,
            !image->view_format_count || image->view_format_count == promised->format_count,
            VUID("03214") "%s lists %u view formats, but the framebuffer was made for %u",
            NAME(image), image->view_format_count, promised->format_count);
    for (uint32_t i = 0; i < image->view_format_count; i++)
        REQUIRE(c, PASS_IMAGELESS_VIEW,
                lists_format(promised->formats, promised->format_count, image->view_formats[i]),
                VUID("03215") "%s lists %s, but the framebuffer does not", NAME(image),
                ENUM_NAME(VkFormat, image->view_formats[i]));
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
    if (framebuffer->promised && index < framebuffer->view_count)
        WITHIN(c, check_promise_kept(c, view, &framebuffer->promised[index]),
               "VkRenderPassAttachmentBeginInfo: pAttachments[%u]", index);
    const Image *image = DEREF(Image, view->base.backing);
    if (image)
        WITHIN(c, check_layouts_suit_usage(c, RULE_PASS_LAYOUT, image, attachment->layouts),
               "attachment %u", index);
    return check_overlap(c, start, index, view);
}

Outcome check_framebuffer_suits(Check *c, const PassStart *start)
{
    const Framebuffer *framebuffer = start->framebuffer;
    REQUIRE_AS(
        c, POLICY_IF_ASKED, PASS_FRAMEBUFFER_MATCHES,
        framebuffer->compatibility == start->plan->compatibility,
        VUID("00904") "%s was made for a render pass that differs from this one in its %s",
        NAME(framebuffer),
        pass_compatibility_difference(framebuffer->compatibility, start->plan->compatibility));
    uint32_t expected = framebuffer->imageless ? framebuffer->view_count : 0;
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, start->given_view_count == expected,
            "%s%s needs %u views from VkRenderPassAttachmentBeginInfo, but is given %u",
            framebuffer->imageless ? VUID("03208") : VUID("03207"), NAME(framebuffer), expected,
            start->given_view_count);
    VkAttachmentDescriptionFlags flags = 0;
    for (uint32_t i = 0; i < start->plan->attachment_count; i++) {
        TRY(check_attached_view(c, start, i));
        flags |= start->plan->attachments[i].flags;
    }
    // Without that flag, check_overlap has found all that this would.
    for (uint32_t i = 0;
         flags & VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT && i < start->plan->subpass_count; i++)
        WITHIN(c, check_targets_apart(c, start, &start->plan->subpasses[i]), "subpass %u", i);
    return FINE;
}
