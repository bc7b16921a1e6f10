#include "api/render_pass/pass_webgpu.h"

#include "api/render_pass/pass_state.h"
#include "api/render_pass/subpass_checks.h"

enum {
    DEFAULT_MAX_DRAW_COUNT = 50000000
};

// Where the views of a subpass come from: the attachments themselves for dynamic rendering, else a
// framebuffer that is being begun or created.
typedef struct {
    Device *device;
    const Subpass *subpass;
    const PassStart *start;
    const VkFramebufferCreateInfo *info;
} Views;

// NULL for roles that WebGPU lacks, which have findings of their own.
static const ImageView *view_of(const Views *views, const Attachment *attachment)
{
    if (!attachment || attachment->role > ROLE_COLOR_RESOLVE)
        return NULL;
    if (attachment->view)
        return DEREF(ImageView, attachment->view);
    if (views->start)
        return DEREF(ImageView, pass_start_view(views->device, views->start, attachment->index));
    return attachment->index < views->info->attachmentCount
               ? FIND(views->device, ImageView, views->info->pAttachments[attachment->index])
               : NULL;
}

static Outcome check_views_agree(Check *c, const Views *views)
{
    const ImageView *first = NULL;
    FOR_EACH_ATTACHMENT (attachment, views->subpass) {
        const ImageView *view = view_of(views, attachment);
        if (!view)
            continue;
        first = first ? first : view;
        REQUIRE(c, PASS_SAME_SIZE,
                view->extent.width == first->extent.width &&
                    view->extent.height == first->extent.height,
                "%s is %ux%u, but %s is %ux%u", NAME(view), view->extent.width, view->extent.height,
                NAME(first), first->extent.width, first->extent.height);
        const ImageView *source =
            attachment->role == ROLE_COLOR_RESOLVE
                ? view_of(views, subpass_resolve_source(views->subpass, attachment))
                : NULL;
        REQUIRE(c, PASS_RESOLVE_IMAGE_FORMAT, !source || source->image_format == view->image_format,
                "%s, of an image with format %s, is resolved to %s, of an image with format %s",
                NAME(source), ENUM_NAME(VkFormat, source->image_format), NAME(view),
                ENUM_NAME(VkFormat, view->image_format));
    }
    return FINE;
}

Outcome check_portable_framebuffer(Check *c, const VkFramebufferCreateInfo *info,
                                   const PassPlan *plan)
{
    REQUIRE(c, PASS_SINGLE_LAYER, info->layers == 1, "layers (%u) is not 1", info->layers);
    if (info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT)
        return FINE;
    for (uint32_t i = 0; i < plan->subpass_count; i++)
        TRY(check_views_agree(
            c, &(Views){.device = c->device, .subpass = &plan->subpasses[i], .info = info}));
    return FINE;
}

static Outcome check_distinct(Check *c, const Views *views, const Attachment *attachment,
                              const ImageView *view)
{
    for (const Attachment *earlier = views->subpass->attachments; earlier < attachment; earlier++) {
        const ImageView *other = view_of(views, earlier);
        REQUIRE(c, PASS_ATTACHMENTS_DISTINCT, !other || !views_share_subresource(view, other),
                "%s and %s (%s) are the same subresource", ATTACHMENT_NAME(earlier),
                ATTACHMENT_NAME(attachment), LABEL(view));
    }
    return FINE;
}

static Outcome check_transient(Check *c, const Attachment *attachment, const ImageView *view)
{
    bool cleared = !attachment->first_use || attachment->load_op == VK_ATTACHMENT_LOAD_OP_CLEAR;
    bool discarded =
        !attachment->last_use || attachment->store_op == VK_ATTACHMENT_STORE_OP_DONT_CARE;
    REQUIRE(c, PASS_TRANSIENT_OPS,
            !(view->image_usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT) ||
                (cleared && discarded),
            "%s (%s) is transient, but has %s and %s, not CLEAR and DONT_CARE",
            ATTACHMENT_NAME(attachment), LABEL(view),
            ENUM_NAME(VkAttachmentLoadOp, attachment->load_op),
            ENUM_NAME(VkAttachmentStoreOp, attachment->store_op));
    return FINE;
}

static Outcome check_views_at_start(Check *c, const Views *views)
{
    VkRect2D area = views->start->area;
    FOR_EACH_ATTACHMENT (attachment, views->subpass) {
        const ImageView *view = view_of(views, attachment);
        if (!view)
            continue;
        if (1U << attachment->role & ROLES_COLOR)
            TRY(check_distinct(c, views, attachment, view));
        if (!role_is_drawn_to(attachment->role))
            continue;
        TRY(check_transient(c, attachment, view));
        REQUIRE(c, PASS_RENDER_AREA_FULL,
                !views->start->area_known || (area.extent.width >= view->extent.width &&
                                              area.extent.height >= view->extent.height),
                "renderArea (%ux%u at %d,%d) does not cover %s, which is %ux%u", area.extent.width,
                area.extent.height, area.offset.x, area.offset.y, NAME(view), view->extent.width,
                view->extent.height);
    }
    return FINE;
}

static Outcome check_portable_rendering(Check *c, const PassStart *start)
{
    const Targets *targets = start->subpass.targets;
    VkFormat format = targets->depth_format ? targets->depth_format : targets->stencil_format;
    bool combined =
        format_info(format)->aspects == (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT);
    REQUIRE(c, PASS_NO_SUSPEND,
            !(start->flags & (VK_RENDERING_SUSPENDING_BIT | VK_RENDERING_RESUMING_BIT)),
            "the pass has the flags %s", ENUM_NAME(VkRenderingFlagBits, start->flags));
    REQUIRE(c, PASS_SINGLE_LAYER, start->layers == 1, "layerCount (%u) is not 1", start->layers);
    REQUIRE(c, PASS_ALL_ASPECTS, !combined || (targets->depth_format && targets->stencil_format),
            "a view with format %s is attached for %s alone", ENUM_NAME(VkFormat, format),
            targets->depth_format ? "depth" : "stencil");
    TRY(check_portable_subpass(c, &start->subpass));
    Views views = {.device = c->device, .subpass = &start->subpass, .start = start};
    TRY(check_views_agree(c, &views));
    return check_views_at_start(c, &views);
}

Outcome check_portable_pass_start(Check *c, const PassStart *start)
{
    if (!start->plan)
        return check_portable_rendering(c, start);
    for (uint32_t i = 0; i < start->plan->subpass_count; i++) {
        Views views = {.device = c->device, .subpass = &start->plan->subpasses[i], .start = start};
        if (start->framebuffer->imageless)
            TRY(check_views_agree(c, &views));
        TRY(check_views_at_start(c, &views));
    }
    return FINE;
}

Outcome check_portable_next_subpass(Check *c)
{
    REQUIRE(c, PASS_SINGLE_SUBPASS, false, "WebGPU has no subpasses");
    return FINE;
}

Outcome check_portable_pass_end(Check *c)
{
    uint64_t count = c->recorder->pass->draw_count;
    REQUIRE(c, PASS_MAX_DRAW_COUNT, count <= DEFAULT_MAX_DRAW_COUNT,
            "the pass has %" PRIu64 " draws, which is above the default maxDrawCount (%d)", count,
            DEFAULT_MAX_DRAW_COUNT);
    return FINE;
}

Outcome check_portable_clear_depth(Check *c, float depth)
{
    REQUIRE(c, PASS_DEPTH_UNIT_RANGE, depth >= 0 && depth <= 1,
            "the depth clear value (%g) is outside 0..1", depth);
    return FINE;
}

Outcome check_portable_clear_attachments(Check *c)
{
    REQUIRE(c, COPY_CLEAR_COMMAND, false, "WebGPU clears an attachment only by its load op");
    return check_portable_in_bundle(c);
}

Outcome check_portable_barrier(Check *c)
{
    REQUIRE(c, PASS_NO_INPUT_ATTACHMENTS, !command_buffer_is_in_pass(c->recorder),
            "WebGPU has no barrier inside a render pass");
    return FINE;
}

// Setting the default rate, as Vulkan may demand, does not use the feature.
Outcome check_portable_shading_rate(Check *c, VkExtent2D size,
                                    const VkFragmentShadingRateCombinerOpKHR *combiners)
{
    REQUIRE(c, PASS_NO_SHADING_RATE, size.width == 1 && size.height == 1,
            "the fragment size is %ux%u, not 1x1", size.width, size.height);
    REQUIRE(c, PASS_NO_SHADING_RATE,
            combiners[0] == VK_FRAGMENT_SHADING_RATE_COMBINER_OP_KEEP_KHR &&
                combiners[1] == VK_FRAGMENT_SHADING_RATE_COMBINER_OP_KEEP_KHR,
            "combinerOps takes the shading rate from a primitive or an attachment");
    return FINE;
}

Outcome check_portable_secondary(Check *c, const CommandBuffer *commands, bool continues_pass)
{
    REQUIRE(c, BUNDLE_DRAWS_ONLY, continues_pass,
            "%s lacks RENDER_PASS_CONTINUE, but WebGPU has bundles only for render passes",
            NAME(commands));
    return FINE;
}

Outcome check_portable_in_bundle(Check *c)
{
    REQUIRE(c, BUNDLE_DRAWS_ONLY, !c->recorder->pass->inherited,
            "a render bundle cannot hold this command");
    return FINE;
}
