// Turns a render pass's create info into its plan. What is interned comes zeroed from the scratch
// arena and is filled in member by member, since padding counts.
#include "api/render_pass/render_pass.h"

#include "api/render_pass/pass_compatibility.h"
#include "core/device.h"
#include "registry/structures.h"

OBJECT_CLASS(RenderPass);

// VK_SUBPASS_DESCRIPTION_SHADER_RESOLVE_BIT_QCOM, which is also CUSTOM_RESOLVE_BIT_EXT.
enum {
    SUBPASS_RESOLVES_BY_SHADER = 0x8
};

typedef struct {
    const VkRenderPassCreateInfo2 *info;
    Attachment *attachments;
    uint32_t count;
} Builder;

static bool is_used(const VkAttachmentReference2 *reference)
{
    return reference && reference->attachment != VK_ATTACHMENT_UNUSED;
}

static void add(Builder *builder, AttachmentRole role, uint32_t slot,
                const VkAttachmentReference2 *reference)
{
    if (!is_used(reference))
        return;
    const VkAttachmentDescription2 *description =
        &builder->info->pAttachments[reference->attachment];
    bool stencil = role_aspect(role) == VK_IMAGE_ASPECT_STENCIL_BIT;
    const VkAttachmentReferenceStencilLayout *separate =
        stencil ? CHAINED(reference, VkAttachmentReferenceStencilLayout) : NULL;
    VkImageLayout layout = separate ? separate->stencilLayout : reference->layout;

    Attachment *attachment = &builder->attachments[builder->count++];
    attachment->index = reference->attachment;
    attachment->slot = slot;
    attachment->role = role;
    attachment->format = description->format;
    attachment->samples = description->samples;
    attachment->load_op = stencil ? description->stencilLoadOp : description->loadOp;
    attachment->store_op = stencil ? description->stencilStoreOp : description->storeOp;
    attachment->layout = layout;
    attachment->read_only = role_is_read_only(role, layout);
}

static void add_depth_and_stencil(Builder *builder, const VkSubpassDescription2 *subpass)
{
    const VkAttachmentReference2 *reference = subpass->pDepthStencilAttachment;
    if (!is_used(reference))
        return;
    const VkSubpassDescriptionDepthStencilResolve *resolve =
        CHAINED(subpass, VkSubpassDescriptionDepthStencilResolve);
    const VkAttachmentReference2 *target = resolve ? resolve->pDepthStencilResolveAttachment : NULL;
    const VkAttachmentDescription2 *descriptions = builder->info->pAttachments;
    VkImageAspectFlags aspects = format_info(descriptions[reference->attachment].format)->aspects;
    VkImageAspectFlags resolved =
        is_used(target) ? format_info(descriptions[target->attachment].format)->aspects : 0;

    // A format with neither aspect counts as depth, for the check to find.
    if (aspects != VK_IMAGE_ASPECT_STENCIL_BIT) {
        add(builder, ROLE_DEPTH, 0, reference);
        if (resolved && resolved != VK_IMAGE_ASPECT_STENCIL_BIT && resolve->depthResolveMode)
            add(builder, ROLE_DEPTH_RESOLVE, 0, target);
    }
    if (aspects & VK_IMAGE_ASPECT_STENCIL_BIT) {
        add(builder, ROLE_STENCIL, 0, reference);
        if (resolved & VK_IMAGE_ASPECT_STENCIL_BIT && resolve->stencilResolveMode)
            add(builder, ROLE_STENCIL_RESOLVE, 0, target);
    }
}

static void add_rate_attachments(Builder *builder, const VkSubpassDescription2 *subpass)
{
    const VkFragmentShadingRateAttachmentInfoKHR *rate =
        CHAINED(subpass, VkFragmentShadingRateAttachmentInfoKHR);
    const VkRenderPassFragmentDensityMapCreateInfoEXT *density =
        CHAINED(builder->info, VkRenderPassFragmentDensityMapCreateInfoEXT);
    if (rate)
        add(builder, ROLE_SHADING_RATE, 0, rate->pFragmentShadingRateAttachment);
    if (density) {
        VkAttachmentReference map = density->fragmentDensityMapAttachment;
        add(builder, ROLE_DENSITY_MAP, 0,
            &(VkAttachmentReference2){.attachment = map.attachment, .layout = map.layout});
    }
}

static void add_subpass(Builder *builder, const VkSubpassDescription2 *subpass)
{
    for (uint32_t i = 0; i < subpass->colorAttachmentCount; i++) {
        add(builder, ROLE_COLOR, i, &subpass->pColorAttachments[i]);
        if (subpass->pResolveAttachments)
            add(builder, ROLE_COLOR_RESOLVE, i, &subpass->pResolveAttachments[i]);
    }
    add_depth_and_stencil(builder, subpass);
    for (uint32_t i = 0; i < subpass->inputAttachmentCount; i++)
        add(builder, ROLE_INPUT, i, &subpass->pInputAttachments[i]);
    add_rate_attachments(builder, subpass);
}

static size_t most_attachments(const VkRenderPassCreateInfo2 *info)
{
    size_t count = 0;
    for (uint32_t i = 0; i < info->subpassCount; i++)
        count += (size_t)2 * info->pSubpasses[i].colorAttachmentCount +
                 info->pSubpasses[i].inputAttachmentCount + SINGLE_ROLE_COUNT;
    return count;
}

// Load ops apply in the first subpass that uses an attachment, and store ops in the last.
static void note_uses(AttachmentSummary *summaries, const Subpass *subpass, uint32_t number,
                      uint32_t view_mask)
{
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        AttachmentSummary *summary = &summaries[attachment->index];
        if (!summary->roles)
            summary->first_subpass = number;
        summary->last_subpass = number;
        summary->roles |= 1U << attachment->role;
        summary->view_mask |= view_mask;
        summary->layouts |= layout_bit(attachment->layout);
        summary->written |= !attachment->read_only;
    }
}

static void summarize_attachment(AttachmentSummary *summary,
                                 const VkAttachmentDescription2 *description)
{
    VkImageAspectFlags aspects = format_info(description->format)->aspects;
    summary->format = description->format;
    summary->samples = description->samples;
    summary->flags = description->flags;
    summary->layouts =
        layout_bit(description->initialLayout) | layout_bit(description->finalLayout);
    const VkAttachmentDescriptionStencilLayout *separate =
        CHAINED(description, VkAttachmentDescriptionStencilLayout);
    summary->initial[0] = description->initialLayout;
    summary->final[0] = description->finalLayout;
    summary->initial[1] = separate ? separate->stencilInitialLayout : description->initialLayout;
    summary->final[1] = separate ? separate->stencilFinalLayout : description->finalLayout;
    if (separate && aspects & VK_IMAGE_ASPECT_STENCIL_BIT)
        summary->layouts |=
            layout_bit(separate->stencilInitialLayout) | layout_bit(separate->stencilFinalLayout);
    if (description->loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR)
        summary->cleared |= aspects & ~VK_IMAGE_ASPECT_STENCIL_BIT;
    if (description->stencilLoadOp == VK_ATTACHMENT_LOAD_OP_CLEAR)
        summary->cleared |= aspects & VK_IMAGE_ASPECT_STENCIL_BIT;
}

static bool intern_subpass(Device *device, Builder *builder, const PassPlan *plan, uint32_t number,
                           Subpass *subpass, AttachmentSummary *summaries)
{
    const VkSubpassDescription2 *description = &builder->info->pSubpasses[number];
    Targets targets = {.render_pass = plan->compatibility,
                       .subpass = number,
                       .view_mask = description->viewMask,
                       .color_count = description->colorAttachmentCount};
    subpass->resolves_freely = description->flags & SUBPASS_RESOLVES_BY_SHADER;
    subpass_summarize(subpass, &targets, device, description->pNext);
    subpass->targets = targets_intern(device, &targets);
    if (subpass->attachment_count == 0) {
        subpass->attachments = NULL;
        return subpass->targets;
    }
    Attachment *attachments = builder->attachments + (subpass->attachments - builder->attachments);
    for (uint32_t i = 0; i < subpass->attachment_count; i++) {
        attachments[i].first_use = summaries[attachments[i].index].first_subpass == number;
        attachments[i].last_use = summaries[attachments[i].index].last_subpass == number;
    }
    subpass->attachments =
        intern(&device->interner, attachments, subpass->attachment_count * sizeof *attachments);
    return subpass->targets && subpass->attachments;
}

static bool add_dependencies(Device *device, Arena *scratch, const VkRenderPassCreateInfo2 *info,
                             PassPlan *plan, Subpass *subpasses)
{
    DependencyMasks *own = ARENA_NEW(scratch, DependencyMasks, (size_t)info->dependencyCount + 1);
    if (!own)
        return false;
    for (uint32_t i = 0; i < info->dependencyCount; i++) {
        const VkSubpassDependency2 *dependency = &info->pDependencies[i];
        plan->source_stages |= dependency_masks(dependency).source;
        plan->destination_stages |= dependency_masks(dependency).destination;
        if (dependency->srcSubpass == dependency->dstSubpass &&
            dependency->srcSubpass < info->subpassCount)
            subpasses[dependency->srcSubpass].self_dependency_count++;
    }
    for (uint32_t number = 0; number < info->subpassCount; number++) {
        Subpass *subpass = &subpasses[number];
        uint32_t count = 0;
        for (const VkSubpassDependency2 *next = info->pDependencies;
             count < subpass->self_dependency_count; next++) {
            if (next->srcSubpass == number && next->dstSubpass == number)
                own[count++] = dependency_masks(next);
        }
        subpass->self_dependencies =
            count ? intern(&device->interner, own, count * sizeof *own) : NULL;
        if (count && !subpass->self_dependencies)
            return false;
    }
    return true;
}

const PassPlan *pass_plan_create(Device *device, Arena *scratch,
                                 const VkRenderPassCreateInfo2 *info)
{
    Builder builder = {.info = info,
                       .attachments = ARENA_NEW(scratch, Attachment, most_attachments(info))};
    Subpass *subpasses = ARENA_NEW(scratch, Subpass, info->subpassCount);
    // One more, so that a pass without attachments needs no case of its own.
    size_t summary_count = (size_t)info->attachmentCount + 1;
    AttachmentSummary *summaries = ARENA_NEW(scratch, AttachmentSummary, summary_count);
    PassPlan plan = {.compatibility = pass_compatibility(device, info),
                     .subpass_count = info->subpassCount,
                     .attachment_count = info->attachmentCount};
    if (!builder.attachments || !subpasses || !summaries || !plan.compatibility ||
        !add_dependencies(device, scratch, info, &plan, subpasses))
        return NULL;

    for (uint32_t i = 0; i < info->attachmentCount; i++)
        summarize_attachment(&summaries[i], &info->pAttachments[i]);
    for (uint32_t i = 0; i < info->subpassCount; i++) {
        uint32_t first = builder.count;
        add_subpass(&builder, &info->pSubpasses[i]);
        subpasses[i].attachments = &builder.attachments[first];
        subpasses[i].attachment_count = builder.count - first;
        note_uses(summaries, &subpasses[i], i, info->pSubpasses[i].viewMask);
        plan.view_mask |= info->pSubpasses[i].viewMask;
    }
    for (uint32_t i = 0; i < info->subpassCount; i++) {
        if (!intern_subpass(device, &builder, &plan, i, &subpasses[i], summaries))
            return NULL;
    }
    plan.subpasses = intern(&device->interner, subpasses, info->subpassCount * sizeof *subpasses);
    plan.attachments = intern(&device->interner, summaries, summary_count * sizeof *summaries);
    return plan.subpasses && plan.attachments ? intern(&device->interner, &plan, sizeof plan)
                                              : NULL;
}
