#include "api/render_pass/pass_checks.h"

#include "api/barrier/mask_checks.h"
#include "api/render_pass/framebuffer_checks.h"
#include "api/render_pass/pass_state.h"
#include "api/render_pass/pass_webgpu.h"
#include "api/render_pass/rendering_checks.h"
#include "api/render_pass/suspension_checks.h"
#include "core/guard.h"

// A secondary that continues a pass is inside it, and so begins none.
GUARDS_COVER(VUID("10914"));

Outcome check_clear_depth(Check *c, float depth)
{
    bool in_range = depth >= 0 && depth <= 1;
    bool unrestricted = HAS(c->device, EXT_depth_range_unrestricted);
    REQUIRE(c, PASS_CLEAR_DEPTH_RANGE, in_range || unrestricted,
            VUID("00022") "the depth clear value (%g) is outside 0..1", depth);
    TRY_PORTABILITY(c, check_portable_clear_depth(c, depth));
    return FINE;
}

// For each way in which an area can be wrong: left, top, right, bottom, no width, no height.
typedef const char *const AreaUsages[6];

static Outcome check_area(Check *c, const char *member, VkRect2D area, VkExtent2D bounds,
                          const char *name, AreaUsages vuids)
{
    bool inside[] = {area.offset.x >= 0, area.offset.y >= 0,
                     range_fits((uint64_t)area.offset.x, area.extent.width, bounds.width),
                     range_fits((uint64_t)area.offset.y, area.extent.height, bounds.height)};
    for (size_t i = 0; i < COUNT_OF(inside); i++)
        REQUIRE(c, PASS_RENDER_AREA, inside[i], "%s%s (%ux%u at %d,%d) is not inside %s (%ux%u)",
                vuids[i], member, area.extent.width, area.extent.height, area.offset.x,
                area.offset.y, name, bounds.width, bounds.height);
    REQUIRE(c, PASS_BEGIN_OPTIONS, area.extent.width && area.extent.height, "%s%s (%ux%u) is empty",
            vuids[area.extent.width ? 5 : 4], member, area.extent.width, area.extent.height);
    return FINE;
}

static Outcome check_render_area(Check *c, const PassStart *start, VkExtent2D bounds,
                                 const char *name)
{
    static AreaUsages plain = {VUID("02850 06077"), VUID("02851 06078"), VUID("02852 07815"),
                               VUID("02853 07816"), VUID("08996 08994"), VUID("08997 08995")};
    static AreaUsages of_device = {VUID("06166"),       VUID("06167"), VUID("02856 06168"),
                                   VUID("02857 06169"), VUID("08998"), VUID("08999")};
    if (start->area_known)
        TRY(check_area(c, "renderArea", start->area, bounds, name, plain));
    const VkDeviceGroupRenderPassBeginInfo *group = start->group;
    if (LIKELY(!group))
        return FINE;
    uint32_t devices = MAX(c->device->physical_device_count, 1);
    REQUIRE(c, PASS_BEGIN_OPTIONS, group->deviceMask, VUID("00906") "deviceMask is 0");
    REQUIRE(c, PASS_BEGIN_OPTIONS, !((uint64_t)group->deviceMask >> devices),
            VUID("00905") "deviceMask is 0x%x, but the group has %u devices", group->deviceMask,
            devices);
    REQUIRE(c, PASS_BEGIN_OPTIONS,
            !group->deviceRenderAreaCount || group->deviceRenderAreaCount == devices,
            VUID("00908") "deviceRenderAreaCount is %u, but the group has %u devices",
            group->deviceRenderAreaCount, devices);
    for (uint32_t i = 0; i < group->deviceRenderAreaCount; i++)
        TRY(check_area(c, "an element of pDeviceRenderAreas", group->pDeviceRenderAreas[i], bounds,
                       name, of_device));
    return FINE;
}

static Outcome check_clear_values(Check *c, const VkRenderPassBeginInfo *info, const PassPlan *plan)
{
    for (uint32_t i = 0; i < plan->attachment_count; i++) {
        const AttachmentSummary *attachment = &plan->attachments[i];
        if (!attachment->cleared)
            continue;
        INSIST(c, PASS_CLEAR_VALUE_GIVEN, i < info->clearValueCount,
               VUID("00902") "attachment %u has load op CLEAR, but clearValueCount is %u", i,
               info->clearValueCount);
        INSIST(c, PASS_CLEAR_VALUE_GIVEN, info->pClearValues,
               VUID("04962") "attachment %u has load op CLEAR, but pClearValues is NULL", i);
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
            VUID("09640 09382 10012") "inline commands beside secondaries need maintenance7 or "
                                      "nestedCommandBuffer");
    return FINE;
}

Outcome check_begin_render_pass(Check *c, const VkRenderPassBeginInfo *info, const PassStart *start)
{
    REQUIRE(c, BUNDLE_CONTINUE_FLAG, c->recorder->level == VK_COMMAND_BUFFER_LEVEL_PRIMARY,
            VUID("bufferlevel") "a secondary can continue a render pass, but only a primary can "
                                "begin one");
    TRY(check_mixed_contents(c, start->contents > VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS));
    TRY(check_resumption(c, false));
    TRY(check_framebuffer_suits(c, start));
    TRY(check_render_area(c, start, start->framebuffer->size, "the framebuffer"));
    TRY(check_stages_on_queue(c, VUID("06451 06453"), "a dependency's srcStageMask",
                              start->plan->source_stages));
    TRY(check_stages_on_queue(c, VUID("06452 06454"), "a dependency's dstStageMask",
                              start->plan->destination_stages));
    TRY(check_clear_values(c, info, start->plan));
    TRY_PORTABILITY(c, check_portable_pass_start(c, start));
    return FINE;
}

static void need_area(AttachmentNeeds *needs, VkRect2D area)
{
    needs->width = MAX(needs->width, (uint64_t)MAX(area.offset.x, 0) + area.extent.width);
    needs->height = MAX(needs->height, (uint64_t)MAX(area.offset.y, 0) + area.extent.height);
}

static Outcome check_rendering_views(Check *c, const PassStart *start)
{
    AttachmentNeeds needs = {.layers = start->layers,
                             .view_mask = start->subpass.targets->view_mask};
    if (start->area_known)
        need_area(&needs, start->area);
    for (uint32_t i = 0; start->group && i < start->group->deviceRenderAreaCount; i++)
        need_area(&needs, start->group->pDeviceRenderAreas[i]);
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
               VUID("06862") "%s has resolveMode %s, but no resolveImageView",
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
            VUID("06085") "the depth attachment is %s, but the stencil attachment is %s",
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
            VUID("06446") "this command needs the dynamicRendering feature");
    TRY(check_mixed_contents(c, info->flags & RENDERING_CONTENTS_INLINE));
    TRY(check_resumption(c, info->flags & VK_RENDERING_RESUMING_BIT));
    TRY(check_subpass(c, &start->subpass));
    TRY(check_render_area(c, start,
                          (VkExtent2D){limits->maxFramebufferWidth, limits->maxFramebufferHeight},
                          "the largest framebuffer"));
    REQUIRE_AS(c, refuse_if(start->layers != 0), PASS_RENDER_AREA,
               start->layers >= 1 && start->layers <= limits->maxFramebufferLayers,
               "%slayerCount (%u) is outside 1..%u", start->layers ? VUID("07817") : VUID("06069"),
               start->layers, limits->maxFramebufferLayers);
    TRY(check_rendering_views(c, start));
    TRY(check_rendering_members(c, info, start));
    TRY(check_rendering_attachments(c, info, start));
    TRY(check_targets_apart(c, start, &start->subpass));
    REQUIRE(c, PASS_BEGIN_OPTIONS,
            c->recorder->level == VK_COMMAND_BUFFER_LEVEL_PRIMARY ||
                c->device->features.nestedCommandBuffer ||
                !(info->flags & VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT),
            VUID("06068") "a secondary begins a pass for further secondaries only with the "
                          "nestedCommandBuffer feature");
    TRY_PORTABILITY(c, check_portable_pass_start(c, start));
    return FINE;
}

static Outcome check_own_pass(Check *c, bool dynamic)
{
    const PassState *pass = c->recorder->pass;
    INSIST(c, PASS_END_MATCHES, pass->instance, "no render pass is active");
    INSIST(c, PASS_END_MATCHES, !pass->inherited,
           VUID("06162 bufferlevel") "the render pass is inherited, and belongs to the primary "
                                     "that began it");
    INSIST(c, PASS_END_MATCHES, dynamic == !pass->plan,
           VUID("06161 06170 06171") "the render pass was begun with %s",
           pass->plan ? "vkCmdBeginRenderPass" : "vkCmdBeginRendering");
    return FINE;
}

Outcome check_next_subpass(Check *c, VkSubpassContents contents)
{
    TRY(check_own_pass(c, false));
    const PassState *pass = c->recorder->pass;
    INSIST(c, PASS_END_MATCHES, pass->subpass.targets->subpass + 1 < pass->plan->subpass_count,
           VUID("00909 03102") "subpass %u is the render pass's last",
           pass->subpass.targets->subpass);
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
            VUID("00910 03103") "the render pass is in subpass %u, but has %u subpasses",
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
            VUID("00016") "the clear from %" PRId64 ",%" PRId64 " to %" PRId64 ",%" PRId64
                          " leaves the render area (%ux%u at %d,%d)",
            region.left, region.top, region.right, region.bottom, pass->area.extent.width,
            pass->area.extent.height, pass->area.offset.x, pass->area.offset.y);
    REQUIRE(c, PASS_CLEAR_RECT, region.layers <= pass->layers,
            "%sthe clear reaches layer %" PRIu64 ", but the pass has a layer count of %u",
            pass_view_mask(pass) ? VUID("00018") : VUID("06937"), region.layers - 1, pass->layers);
    return FINE;
}

static Outcome check_clear_rect(Check *c, const VkClearRect *rect)
{
    VkExtent2D size = rect->rect.extent;
    REQUIRE_AS(c, POLICY_IF_ASKED, PASS_CLEAR_RECT, size.width && size.height && rect->layerCount,
               "%sthe rectangle is empty: %ux%u with %u layers",
               !size.width    ? VUID("02682")
               : !size.height ? VUID("02683")
                              : VUID("01934"),
               size.width, size.height, rect->layerCount);
    return check_cleared_region(c, cleared_region_of(rect));
}

static Outcome check_cleared_target(Check *c, const VkClearAttachment *clear)
{
    const PassState *pass = c->recorder->pass;
    const Targets *targets = pass->subpass.targets;
    VkFormat combined = targets->depth_format ? targets->depth_format : targets->stencil_format;
    VkImageAspectFlags missing = clear->aspectMask &
                                 (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT) &
                                 ~format_info(combined)->aspects;
    REQUIRE(c, PASS_CLEAR_TARGET, !targets->render_pass || !combined || !missing,
            "%saspectMask holds %s, which the attachment's format (%s) lacks",
            missing & VK_IMAGE_ASPECT_DEPTH_BIT ? VUID("07884") : VUID("07885"),
            ENUM_NAME(VkImageAspectFlagBits, missing), ENUM_NAME(VkFormat, combined));
    uint32_t slot = clear->colorAttachment;
    if (clear->aspectMask & VK_IMAGE_ASPECT_COLOR_BIT && slot < targets->color_count) {
        const Format *format = format_info(targets->color_formats[slot]);
        REQUIRE(c, PASS_CLEAR_TARGET, !(pass->unmapped_colors & 1U << slot),
                VUID("09503") "color attachment %u has the location VK_ATTACHMENT_UNUSED", slot);
        REQUIRE(c, PASS_CLEAR_TARGET, format->component_bits < 64 || format->component_count <= 2,
                VUID("09679") "a clear value is too small for %s",
                ENUM_NAME(VkFormat, targets->color_formats[slot]));
    }
    if (LIKELY(!c->device->features.protectedMemory) ||
        c->device->properties.ProtectedMemory.protectedNoFault)
        return FINE;
    bool is_protected = c->recorder->pool_flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT;
    FOR_EACH_ATTACHMENT (attachment, &pass->subpass) {
        const ImageView *view = DEREF(ImageView, attachment->view);
        bool is_cleared = role_is_drawn_to(attachment->role) &&
                          clear->aspectMask & role_aspect(attachment->role) &&
                          (attachment->role != ROLE_COLOR || attachment->slot == slot);
        REQUIRE(c, PASS_CLEAR_TARGET,
                !view || !is_cleared ||
                    is_protected == !!(view->image_flags & VK_IMAGE_CREATE_PROTECTED_BIT),
                is_protected ? VUID("02505") "the command buffer is protected, but %s is not"
                             : VUID("02504") "%s is protected, but the command buffer is not",
                NAME(view));
    }
    return FINE;
}

static Outcome check_clear_attachment(Check *c, const VkClearAttachment *clear)
{
    const Targets *targets = c->recorder->pass->subpass.targets;
    bool color = clear->aspectMask & VK_IMAGE_ASPECT_COLOR_BIT;
    VkImageAspectFlags of_one_attachment =
        color ? VK_IMAGE_ASPECT_COLOR_BIT : VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    REQUIRE(c, PASS_CLEAR_RECT, clear->aspectMask && !(clear->aspectMask & ~of_one_attachment),
            "%saspectMask (%s) names neither a color attachment alone nor the depth-stencil one",
            clear->aspectMask & VK_IMAGE_ASPECT_METADATA_BIT ? VUID("00020")
            : color                                          ? VUID("00019")
                                                             : "",
            ENUM_NAME(VkImageAspectFlagBits, clear->aspectMask));
    REQUIRE(c, PASS_CLEAR_RECT, !color || clear->colorAttachment < targets->color_count,
            VUID("07271") "colorAttachment is %u, but the subpass has %u color slots",
            clear->colorAttachment, targets->color_count);
    if (clear->aspectMask & VK_IMAGE_ASPECT_DEPTH_BIT && targets->depth_format)
        TRY(check_clear_depth(c, clear->clearValue.depthStencil.depth));
    return check_cleared_target(c, clear);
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
