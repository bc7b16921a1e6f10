#include "api/render_pass/pass_checks.h"

#include "api/render_pass/framebuffer_checks.h"
#include "api/render_pass/pass_state.h"
#include "api/render_pass/pass_webgpu.h"
#include "api/render_pass/suspension_checks.h"

Outcome check_clear_depth(Check *c, float depth)
{
    bool in_range = depth >= 0 && depth <= 1;
    bool unrestricted = HAS(c->device, EXT_depth_range_unrestricted);
    REQUIRE(c, PASS_CLEAR_DEPTH_RANGE, in_range || unrestricted,
            "the depth clear value (%g) is outside 0..1", depth);
    TRY_PORTABILITY(c, check_portable_clear_depth(c, depth));
    return FINE;
}

static Outcome check_render_area(Check *c, const PassStart *start, VkExtent2D bounds,
                                 const char *name)
{
    VkRect2D area = start->area;
    REQUIRE(c, PASS_RENDER_AREA,
            !start->area_known ||
                (area.offset.x >= 0 && area.offset.y >= 0 &&
                 range_fits((uint64_t)area.offset.x, area.extent.width, bounds.width) &&
                 range_fits((uint64_t)area.offset.y, area.extent.height, bounds.height)),
            "renderArea (%ux%u at %d,%d) is not inside %s (%ux%u)", area.extent.width,
            area.extent.height, area.offset.x, area.offset.y, name, bounds.width, bounds.height);
    return FINE;
}

static Outcome check_clear_values(Check *c, const VkRenderPassBeginInfo *info, const PassPlan *plan)
{
    for (uint32_t i = 0; i < plan->attachment_count; i++) {
        const AttachmentSummary *attachment = &plan->attachments[i];
        if (!attachment->cleared)
            continue;
        INSIST(c, PASS_CLEAR_VALUE_GIVEN, i < info->clearValueCount,
               "attachment %u has load op CLEAR, but clearValueCount is %u", i,
               info->clearValueCount);
        INSIST(c, PASS_CLEAR_VALUE_GIVEN, info->pClearValues,
               "attachment %u has load op CLEAR, but pClearValues is NULL", i);
        if (attachment->cleared & VK_IMAGE_ASPECT_DEPTH_BIT && attachment->roles)
            WITHIN(c, check_clear_depth(c, info->pClearValues[i].depthStencil.depth),
                   "pClearValues[%u]", i);
    }
    return FINE;
}

static Outcome check_mixed_contents(Check *c, bool mixed)
{
    const Features *features = &c->device->features;
    REQUIRE(c, DEVICE_FEATURE_ENABLED,
            !mixed || features->maintenance7 || features->nestedCommandBuffer,
            "inline commands beside secondaries need maintenance7 or nestedCommandBuffer");
    return FINE;
}

Outcome check_begin_render_pass(Check *c, const VkRenderPassBeginInfo *info, const PassStart *start)
{
    REQUIRE(c, BUNDLE_CONTINUE_FLAG, c->recorder->level == VK_COMMAND_BUFFER_LEVEL_PRIMARY,
            "a secondary can continue a render pass, but only a primary can begin one");
    TRY(check_mixed_contents(c, start->contents > VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS));
    TRY(check_resumption(c, false));
    TRY(check_framebuffer_suits(c, start));
    TRY(check_render_area(c, start, start->framebuffer->size, "the framebuffer"));
    TRY(check_clear_values(c, info, start->plan));
    TRY_PORTABILITY(c, check_portable_pass_start(c, start));
    return FINE;
}

static Outcome check_rendering_views(Check *c, const PassStart *start)
{
    AttachmentNeeds needs = {.layers = start->layers,
                             .view_mask = start->subpass.targets->view_mask};
    if (start->area_known) {
        needs.width = (uint64_t)MAX(start->area.offset.x, 0) + start->area.extent.width;
        needs.height = (uint64_t)MAX(start->area.offset.y, 0) + start->area.extent.height;
    }
    bool resolves = false;
    FOR_EACH_ATTACHMENT (attachment, &start->subpass)
        resolves |= role_is_resolve(attachment->role);
    FOR_EACH_ATTACHMENT (attachment, &start->subpass) {
        const ImageView *view = DEREF(ImageView, attachment->view);
        needs.spare_layers_are_harmless =
            !resolves && attachment->load_op != VK_ATTACHMENT_LOAD_OP_CLEAR;
        needs.roles = 1U << attachment->role;
        // Vulkan asks less of the other two kinds than it does in a framebuffer.
        if (view && needs.roles & ROLES_FULL_SIZE)
            WITHIN(c, check_attachment_view(c, view, needs), "%s", ATTACHMENT_NAME(attachment));
    }
    return FINE;
}

static bool is_attached(const VkRenderingAttachmentInfo *attachment)
{
    return attachment && attachment->imageView;
}

static Outcome check_resolve_given(Check *c, const PassStart *start,
                                   const VkRenderingAttachmentInfo *attachment)
{
    REQUIRE_AS(c, POLICY_REFUSE, PASS_RESOLVE_SAMPLES,
               !is_attached(attachment) || !attachment->resolveMode ||
                   attachment->resolveImageView || start->subpass.renders_to_single_sampled ||
                   start->subpass.resolves_freely,
               "%s has resolveMode %s, but no resolveImageView",
               NAME(FIND(c->device, ImageView, attachment->imageView)),
               ENUM_NAME(VkResolveModeFlagBits, attachment->resolveMode));
    return FINE;
}

// What the list of attachments does not show.
static Outcome check_rendering_members(Check *c, const VkRenderingInfo *info,
                                       const PassStart *start)
{
    const VkRenderingAttachmentInfo *depth = info->pDepthAttachment;
    const VkRenderingAttachmentInfo *stencil = info->pStencilAttachment;
    for (uint32_t i = 0; i < info->colorAttachmentCount; i++)
        TRY(check_resolve_given(c, start, &info->pColorAttachments[i]));
    TRY(check_resolve_given(c, start, depth));
    TRY(check_resolve_given(c, start, stencil));
    if (!is_attached(depth))
        return FINE;
    REQUIRE(c, PASS_DEPTH_FORMAT, !is_attached(stencil) || stencil->imageView == depth->imageView,
            "the depth attachment is %s, but the stencil attachment is %s",
            NAME(FIND(c->device, ImageView, depth->imageView)),
            NAME(FIND(c->device, ImageView, stencil->imageView)));
    if (depth->loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR && !(info->flags & VK_RENDERING_RESUMING_BIT))
        TRY(check_clear_depth(c, depth->clearValue.depthStencil.depth));
    return FINE;
}

Outcome check_begin_rendering(Check *c, const VkRenderingInfo *info, const PassStart *start)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    REQUIRE(c, DEVICE_FEATURE_ENABLED, c->device->features.dynamicRendering,
            "this command needs the dynamicRendering feature");
    TRY(check_mixed_contents(c, info->flags & RENDERING_CONTENTS_INLINE));
    TRY(check_resumption(c, info->flags & VK_RENDERING_RESUMING_BIT));
    TRY(check_subpass(c, &start->subpass));
    TRY(check_render_area(c, start,
                          (VkExtent2D){limits->maxFramebufferWidth, limits->maxFramebufferHeight},
                          "the largest framebuffer"));
    REQUIRE_AS(c, refuse_if(start->layers != 0), PASS_RENDER_AREA,
               start->layers >= 1 && start->layers <= limits->maxFramebufferLayers,
               "layerCount (%u) is outside 1..%u", start->layers, limits->maxFramebufferLayers);
    TRY(check_rendering_views(c, start));
    TRY(check_rendering_members(c, info, start));
    TRY_PORTABILITY(c, check_portable_pass_start(c, start));
    return FINE;
}

static Outcome check_own_pass(Check *c, bool dynamic)
{
    const PassState *pass = c->recorder->pass;
    INSIST(c, PASS_END_MATCHES, pass->instance, "no render pass is active");
    INSIST(c, PASS_END_MATCHES, !pass->inherited,
           "the render pass is inherited, and belongs to the primary that began it");
    INSIST(c, PASS_END_MATCHES, dynamic == !pass->plan, "the render pass was begun with %s",
           pass->plan ? "vkCmdBeginRenderPass" : "vkCmdBeginRendering");
    return FINE;
}

Outcome check_next_subpass(Check *c, VkSubpassContents contents)
{
    TRY(check_own_pass(c, false));
    const PassState *pass = c->recorder->pass;
    INSIST(c, PASS_END_MATCHES, pass->subpass.targets->subpass + 1 < pass->plan->subpass_count,
           "subpass %u is the render pass's last", pass->subpass.targets->subpass);
    TRY(check_mixed_contents(c, contents > VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS));
    TRY_PORTABILITY(c, check_portable_next_subpass(c));
    return FINE;
}

Outcome check_end_pass(Check *c, bool dynamic)
{
    TRY(check_own_pass(c, dynamic));
    const PassState *pass = c->recorder->pass;
    REQUIRE(c, PASS_END_MATCHES,
            dynamic || pass->subpass.targets->subpass + 1 == pass->plan->subpass_count,
            "the render pass is in subpass %u, but has %u subpasses",
            pass->subpass.targets->subpass, pass->plan->subpass_count);
    TRY_PORTABILITY(c, check_portable_pass_end(c));
    return FINE;
}

Outcome check_cleared_region(Check *c, ClearedRegion region)
{
    const PassState *pass = c->recorder->pass;
    if (pass->inherited)
        return FINE;
    ClearedRegion bounds = cleared_region_of(&(VkClearRect){pass->area, 0, pass->layers});
    REQUIRE(c, PASS_CLEAR_RECT,
            !pass->area_known || (region.left >= bounds.left && region.top >= bounds.top &&
                                  region.right <= bounds.right && region.bottom <= bounds.bottom),
            "the clear from %" PRId64 ",%" PRId64 " to %" PRId64 ",%" PRId64
            " leaves the render area (%ux%u at %d,%d)",
            region.left, region.top, region.right, region.bottom, pass->area.extent.width,
            pass->area.extent.height, pass->area.offset.x, pass->area.offset.y);
    REQUIRE(c, PASS_CLEAR_RECT, region.layers <= pass->layers,
            "the clear reaches layer %" PRIu64 ", but the pass has a layer count of %u",
            region.layers - 1, pass->layers);
    return FINE;
}

static Outcome check_clear_rect(Check *c, const VkClearRect *rect)
{
    VkExtent2D size = rect->rect.extent;
    REQUIRE_AS(c, POLICY_IF_ASKED, PASS_CLEAR_RECT, size.width && size.height && rect->layerCount,
               "the rectangle is empty: %ux%u with %u layers", size.width, size.height,
               rect->layerCount);
    return check_cleared_region(c, cleared_region_of(rect));
}

static Outcome check_clear_attachment(Check *c, const VkClearAttachment *clear)
{
    const Targets *targets = c->recorder->pass->subpass.targets;
    bool color = clear->aspectMask & VK_IMAGE_ASPECT_COLOR_BIT;
    VkImageAspectFlags of_one_attachment =
        color ? VK_IMAGE_ASPECT_COLOR_BIT : VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    REQUIRE(c, PASS_CLEAR_RECT, clear->aspectMask && !(clear->aspectMask & ~of_one_attachment),
            "aspectMask (%s) names neither a color attachment alone nor the depth-stencil one",
            ENUM_NAME(VkImageAspectFlagBits, clear->aspectMask));
    REQUIRE(c, PASS_CLEAR_RECT, !color || clear->colorAttachment < targets->color_count,
            "colorAttachment is %u, but the subpass has %u color slots", clear->colorAttachment,
            targets->color_count);
    if (clear->aspectMask & VK_IMAGE_ASPECT_DEPTH_BIT && targets->depth_format)
        TRY(check_clear_depth(c, clear->clearValue.depthStencil.depth));
    return FINE;
}

Outcome check_clear_attachments(Check *c, uint32_t attachment_count,
                                const VkClearAttachment *attachments, uint32_t rect_count,
                                const VkClearRect *rects)
{
    for (uint32_t i = 0; i < attachment_count; i++)
        WITHIN(c, check_clear_attachment(c, &attachments[i]), "pAttachments[%u]", i);
    for (uint32_t i = 0; i < rect_count; i++)
        WITHIN(c, check_clear_rect(c, &rects[i]), "pRects[%u]", i);
    TRY_PORTABILITY(c, check_portable_clear_attachments(c));
    return FINE;
}
