#include "api/barrier/in_pass_checks.h"

#include "api/barrier/layouts.h"
#include "api/barrier/mask_checks.h"
#include "api/image/image_view.h"
#include "api/render_pass/pass_state.h"

#define ATTACHMENT_ACCESSES \
    (ACCESS(COLOR_ATTACHMENT_READ) | ACCESS(COLOR_ATTACHMENT_WRITE) | \
     ACCESS(DEPTH_STENCIL_ATTACHMENT_READ) | ACCESS(DEPTH_STENCIL_ATTACHMENT_WRITE))

// How the subpass uses an image, through any view.
typedef struct {
    uint32_t roles;
    ImageLayoutSet layouts;
    bool resolves_a_color;
} Attached;

static Attached find_attached(Check *c, VkImage handle)
{
    const Subpass *subpass = &c->recorder->pass->subpass;
    const Image *image = FIND(c->device, Image, handle);
    Attached attached = {0};
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        const ImageView *view = DEREF(ImageView, attachment->view);
        if (!image || !view || view->base.backing != REF(image))
            continue;
        attached.roles |= 1U << attachment->role;
        attached.layouts |= layout_bit(attachment->layout);
        attached.resolves_a_color |=
            attachment->role == ROLE_COLOR_RESOLVE && subpass_resolve_source(subpass, attachment);
    }
    return attached;
}

static Outcome check_nothing_changes(Check *c, const Barriers *barriers)
{
    for (uint32_t i = 0; i < barriers->buffer_count; i++) {
        VkBufferMemoryBarrier2 barrier = barriers_buffer(barriers, i);
        REQUIRE(c, BARRIER_IN_PASS, barrier.srcQueueFamilyIndex == barrier.dstQueueFamilyIndex,
                VUID("01182") "pBufferMemoryBarriers[%u] goes from queue family %d to %d inside a "
                              "render pass",
                i, (int)barrier.srcQueueFamilyIndex, (int)barrier.dstQueueFamilyIndex);
    }
    for (uint32_t i = 0; i < barriers->image_count; i++) {
        VkImageMemoryBarrier2 barrier = barriers_image(barriers, i);
        REQUIRE(c, BARRIER_IN_PASS, barrier.oldLayout == barrier.newLayout,
                VUID("01181") "pImageMemoryBarriers[%u] changes the layout from %s to %s inside a "
                              "render pass",
                i, ENUM_NAME(VkImageLayout, barrier.oldLayout),
                ENUM_NAME(VkImageLayout, barrier.newLayout));
        REQUIRE(c, BARRIER_IN_PASS, barrier.srcQueueFamilyIndex == barrier.dstQueueFamilyIndex,
                VUID("01182") "pImageMemoryBarriers[%u] goes from queue family %d to %d inside a "
                              "render pass",
                i, (int)barrier.srcQueueFamilyIndex, (int)barrier.dstQueueFamilyIndex);
        if (!c->recorder->pass->plan)
            continue;
        Attached attached = find_attached(c, barrier.image);
        // Another layer of the image may be what is drawn to.
        REQUIRE(c, BARRIER_IN_PASS, !attached.resolves_a_color || attached.roles & 1U << ROLE_COLOR,
                VUID("09373 09374") "pImageMemoryBarriers[%u] names the target of a resolve", i);
    }
    return FINE;
}

// Only the stages that the device has count, since a group names the others too.
static bool dependency_covers(const Device *device, const DependencyMasks *dependency,
                              VkDependencyFlags flags, const VkMemoryBarrier2 *masks)
{
    VkPipelineStageFlags2 real =
        stages_and_earlier(STAGE(COLOR_ATTACHMENT_OUTPUT)) & ~stages_switched_off(device);
    VkAccessFlags2 in_graphics = ~ACCESS_OF(KHR, SHADER_BINDING_TABLE_READ);
    VkDependencyFlags narrowing = VK_DEPENDENCY_BY_REGION_BIT | VK_DEPENDENCY_VIEW_LOCAL_BIT;
    return !(dependency->flags & narrowing & ~flags) &&
           !(stages_expand(masks->srcStageMask) & real & ~stages_and_earlier(dependency->source)) &&
           !(stages_expand(masks->dstStageMask) & real &
             ~stages_and_later(dependency->destination)) &&
           !(accesses_expand(masks->srcAccessMask) & in_graphics &
             ~accesses_expand(dependency->source_accesses)) &&
           !(accesses_expand(masks->dstAccessMask) & in_graphics &
             ~accesses_expand(dependency->destination_accesses));
}

static Outcome check_is_declared(Check *c, const Barriers *barriers, VkMemoryBarrier2 masks)
{
    const Subpass *subpass = &c->recorder->pass->subpass;
    bool covered = false;
    for (uint32_t i = 0; !covered && i < subpass->self_dependency_count; i++)
        covered =
            dependency_covers(c->device, &subpass->self_dependencies[i], barriers->flags, &masks);
    REQUIRE(c, BARRIER_SELF_DEPENDENCY, covered,
            VUID("07889") "no dependency of subpass %u on itself covers the flags %s, from %s (%s) "
                          "to %s (%s)",
            subpass->targets->subpass, ENUM_NAME(VkDependencyFlagBits, barriers->flags),
            STAGE_NAMES(masks.srcStageMask), ACCESS_NAMES(masks.srcAccessMask),
            STAGE_NAMES(masks.dstStageMask), ACCESS_NAMES(masks.dstAccessMask));
    return FINE;
}

static Outcome check_in_subpass(Check *c, const Barriers *barriers)
{
    const Subpass *subpass = &c->recorder->pass->subpass;
    REQUIRE(c, BARRIER_SELF_DEPENDENCY, subpass->self_dependency_count,
            VUID("07889") "a barrier in subpass %u needs a dependency of that subpass on itself, "
                          "and the render pass has none",
            subpass->targets->subpass);
    REQUIRE(c, BARRIER_IN_PASS, !barriers->buffer_count,
            VUID("01178") "a subpass takes no buffer barrier");
    if (!barriers->second_form)
        TRY(check_is_declared(c, barriers,
                              (VkMemoryBarrier2){.srcStageMask = barriers->source,
                                                 .dstStageMask = barriers->destination}));
    for (uint32_t i = 0; i < barriers->memory_count; i++)
        TRY(check_is_declared(c, barriers, barriers_memory(barriers, i)));
    for (uint32_t i = 0; i < barriers->image_count; i++) {
        VkImageMemoryBarrier2 image = barriers_image(barriers, i);
        TRY(check_is_declared(c, barriers,
                              (VkMemoryBarrier2){.srcStageMask = image.srcStageMask,
                                                 .srcAccessMask = image.srcAccessMask,
                                                 .dstStageMask = image.dstStageMask,
                                                 .dstAccessMask = image.dstAccessMask}));
    }
    return FINE;
}

static Outcome check_in_rendering(Check *c, const Barriers *barriers, VkMemoryBarrier2 all)
{
    if (!c->device->features.dynamicRenderingLocalRead) {
        REQUIRE(c, BARRIER_IN_PASS, HAS(c->device, EXT_shader_tile_image),
                VUID("09553") "a barrier inside dynamic rendering needs the "
                              "dynamicRenderingLocalRead feature; end the pass first");
        REQUIRE(c, BARRIER_IN_PASS, !barriers->buffer_count && !barriers->image_count,
                VUID("09554") "a buffer or image barrier inside dynamic rendering needs the "
                              "dynamicRenderingLocalRead feature");
        VkAccessFlags2 other = (all.srcAccessMask | all.dstAccessMask) & ~ATTACHMENT_ACCESSES;
        REQUIRE(
            c, BARRIER_IN_PASS, !other,
            VUID("09586") "%s inside dynamic rendering needs the dynamicRenderingLocalRead feature",
            ACCESS_NAMES(other));
    }
    VkPipelineStageFlags2 other = (all.srcStageMask | all.dstStageMask) & ~FRAMEBUFFER_STAGES;
    REQUIRE(c, BARRIER_IN_PASS, !other,
            VUID("09556") "a barrier inside dynamic rendering takes only framebuffer-space stages, "
                          "not %s",
            STAGE_NAMES(other));
    return FINE;
}

static Outcome check_image_is_attached(Check *c, const Barriers *barriers,
                                       VkImageMemoryBarrier2 barrier)
{
    const ImageLayoutSet shared = LAYOUT_GENERAL | LAYOUT_LOCAL_READ | LAYOUT_FEEDBACK_LOOP;
    Attached attached = find_attached(c, barrier.image);
    bool is_dynamic = !c->recorder->pass->plan;
    // An attachment in a feedback loop is read through a sampler.
    bool is_read = attached.roles & 1U << ROLE_INPUT || attached.layouts & LAYOUT_FEEDBACK_LOOP;
    REQUIRE(c, BARRIER_IN_PASS,
            is_dynamic || (is_read && attached.roles & (ROLES_COLOR | ROLES_DEPTH_STENCIL)),
            VUID("04073") "%s is not both drawn to and an input attachment in this subpass",
            NAME(FIND(c->device, Image, barrier.image)));
    REQUIRE(c, BARRIER_IN_PASS, !is_dynamic || !attached.roles || attached.layouts & shared,
            VUID("09555") "%s is attached in neither GENERAL nor RENDERING_LOCAL_READ",
            NAME(FIND(c->device, Image, barrier.image)));
    REQUIRE(c, BARRIER_IN_PASS,
            barriers->second_form || !(attached.layouts & shared) ||
                attached.layouts & layout_bit(barrier.oldLayout),
            "%soldLayout is %s, but the image is attached in %s",
            is_dynamic ? VUID("10759") : VUID("10758"), ENUM_NAME(VkImageLayout, barrier.oldLayout),
            ENUM_NAME(VkImageLayout, layout_of_bit(attached.layouts & shared)));
    return FINE;
}

static Outcome check_stages_and_flags(Check *c, VkDependencyFlags flags, VkMemoryBarrier2 all)
{
    const VkPipelineStageFlags2 ends = STAGE(TOP_OF_PIPE) | STAGE(BOTTOM_OF_PIPE);
    VkPipelineStageFlags2 other = stages_outside_graphics(all.srcStageMask | all.dstStageMask);
    REQUIRE(c, BARRIER_IN_PASS, !other,
            VUID("07892") "a barrier inside a render pass takes only graphics stages, not %s",
            STAGE_NAMES(other));
    if (all.srcStageMask & FRAMEBUFFER_STAGES) {
        other = all.dstStageMask & ~(FRAMEBUFFER_STAGES | ends);
        REQUIRE(
            c, BARRIER_IN_PASS, !other,
            VUID("07890") "inside a render pass, %s cannot wait for the framebuffer-space stage %s",
            STAGE_NAMES(other), STAGE_NAMES(all.srcStageMask & FRAMEBUFFER_STAGES));
        REQUIRE(
            c, BARRIER_IN_PASS, flags & VK_DEPENDENCY_BY_REGION_BIT,
            VUID("07891") "inside a render pass, waiting for %s needs VK_DEPENDENCY_BY_REGION_BIT",
            STAGE_NAMES(all.srcStageMask & FRAMEBUFFER_STAGES));
    }
    uint32_t views = pass_view_mask(c->recorder->pass);
    REQUIRE(c, BARRIER_IN_PASS, !(views & (views - 1)) || flags & VK_DEPENDENCY_VIEW_LOCAL_BIT,
            VUID("07893") "the view mask is 0x%x, so a barrier needs VK_DEPENDENCY_VIEW_LOCAL_BIT",
            views);
    return FINE;
}

Outcome check_barrier_suits_pass(Check *c, const Barriers *barriers)
{
    const PassState *pass = c->recorder->pass;
    if (LIKELY(!pass->instance)) {
        REQUIRE(
            c, BARRIER_IN_PASS, !(barriers->flags & VK_DEPENDENCY_VIEW_LOCAL_BIT),
            VUID(
                "01186") "VK_DEPENDENCY_VIEW_LOCAL_BIT is only for a barrier inside a render pass");
        return FINE;
    }
    // That extension has dispatches inside a pass, and barriers for them.
    if (HAS(c->device, QCOM_tile_shading))
        return FINE;
    VkMemoryBarrier2 all = barriers_union(barriers);
    TRY(pass->subpass.targets->render_pass ? check_in_subpass(c, barriers)
                                           : check_in_rendering(c, barriers, all));
    TRY(check_stages_and_flags(c, barriers->flags, all));
    TRY(check_nothing_changes(c, barriers));
    // A secondary does not know its attachments.
    for (uint32_t i = 0; !pass->inherited && i < barriers->image_count; i++)
        WITHIN(c, check_image_is_attached(c, barriers, barriers_image(barriers, i)),
               "pImageMemoryBarriers[%u]", i);
    return FINE;
}

Outcome check_wait_suits_pass(Check *c, const Barriers *barriers)
{
    if (!c->recorder->pass->instance)
        return FINE;
    REQUIRE(c, BARRIER_IN_PASS, !(barriers_source_stages(barriers) & STAGE(HOST)),
            VUID("07308 03844") "a render pass cannot wait for the HOST stage");
    return check_nothing_changes(c, barriers);
}
