#include "api/render_pass/description_checks.h"

#include "api/barrier/layout_checks.h"
#include "api/render_pass/subpass_checks.h"

static const LayoutBan initial_bans[] = {
    {LAYOUT_UNDEFINED, WHEN_LOADED, VUID("06699")},
    {LAYOUT_UNDEFINED, WHEN_STENCIL_IS_LOADED, VUID("06700 06704")},
    {LAYOUTS_DEPTH_STENCIL, FOR_COLOR, VUID("03280")},
    {LAYOUT_COLOR, FOR_DEPTH_ONLY | FOR_STENCIL_ONLY | FOR_BOTH_ASPECTS, VUID("03281")},
    {LAYOUTS_MIXED, FOR_COLOR, VUID("06487")},
    {LAYOUTS_SEPARATE, WITHOUT_SEPARATE_LAYOUTS, VUID("03284")},
    {LAYOUTS_SEPARATE, FOR_COLOR, VUID("03286")},
    {LAYOUTS_STENCIL, FOR_BOTH_ASPECTS, VUID("06906")},
    {LAYOUTS_STENCIL, FOR_DEPTH_ONLY, VUID("03290")},
    {LAYOUTS_DEPTH, FOR_STENCIL_IN_THIS_LAYOUT, VUID("03292 06247")},
    {LAYOUTS_DEPTH, FOR_BOTH_IN_ONE_LAYOUT, VUID("06242 06249")},
    {LAYOUTS_GENERIC, WITHOUT_SYNCHRONIZATION_2, VUID("06908")},
    {LAYOUT_LOCAL_READ, WITHOUT_LOCAL_READ, VUID("09544")},
    {LAYOUT_FEEDBACK_LOOP, WITHOUT_FEEDBACK_LOOPS, VUID("07309")},
    {0},
};

static const LayoutBan final_bans[] = {
    {LAYOUTS_INITIAL, IN_ANY_CASE, VUID("00843")},
    {LAYOUTS_DEPTH_STENCIL, FOR_COLOR, VUID("03282")},
    {LAYOUT_COLOR, FOR_DEPTH_ONLY | FOR_STENCIL_ONLY | FOR_BOTH_ASPECTS, VUID("03283")},
    {LAYOUTS_MIXED, FOR_COLOR, VUID("06488")},
    {LAYOUTS_SEPARATE, WITHOUT_SEPARATE_LAYOUTS, VUID("03285")},
    {LAYOUTS_SEPARATE, FOR_COLOR, VUID("03287")},
    {LAYOUTS_STENCIL, FOR_BOTH_ASPECTS, VUID("06907")},
    {LAYOUTS_STENCIL, FOR_DEPTH_ONLY, VUID("03291")},
    {LAYOUTS_DEPTH, FOR_STENCIL_IN_THIS_LAYOUT, VUID("03293 06248")},
    {LAYOUTS_DEPTH, FOR_BOTH_IN_ONE_LAYOUT, VUID("06243 06250")},
    {LAYOUTS_GENERIC, WITHOUT_SYNCHRONIZATION_2, VUID("06909")},
    {LAYOUT_LOCAL_READ, WITHOUT_LOCAL_READ, VUID("09545")},
    {LAYOUT_FEEDBACK_LOOP, WITHOUT_FEEDBACK_LOOPS, VUID("07310")},
    {0},
};

enum {
    NOT_OF_STENCIL = LAYOUT_COLOR | LAYOUTS_DEPTH | LAYOUTS_DEPTH_STENCIL | LAYOUTS_MIXED
};

static const LayoutBan stencil_initial_bans[] = {
    {NOT_OF_STENCIL, IN_ANY_CASE, VUID("03308")},
    {LAYOUT_UNDEFINED, WHEN_STENCIL_IS_LOADED, VUID("06705")},
    {0},
};

static const LayoutBan stencil_final_bans[] = {
    {NOT_OF_STENCIL, IN_ANY_CASE, VUID("03309")},
    {LAYOUTS_INITIAL, IN_ANY_CASE, VUID("03310")},
    {0},
};

static const LayoutBan stencil_reference_bans[] = {
    {NOT_OF_STENCIL | LAYOUT_UNDEFINED | LAYOUT_PREINITIALIZED | LAYOUT_PRESENT, IN_ANY_CASE,
     VUID("03318")},
    {0},
};

static const LayoutBan reference_bans[] = {
    {LAYOUTS_INITIAL | LAYOUT_PRESENT, IN_ANY_CASE, VUID("03077")},
    {LAYOUTS_SEPARATE, WITHOUT_SEPARATE_LAYOUTS, VUID("03313")},
    {LAYOUTS_GENERIC, WITHOUT_SYNCHRONIZATION_2, VUID("06910")},
    {LAYOUT_LOCAL_READ, WITHOUT_LOCAL_READ, VUID("09546")},
    {LAYOUT_FEEDBACK_LOOP, WITHOUT_FEEDBACK_LOOPS, VUID("07311")},
    {0},
};

static const LayoutBan input_bans[] = {
    {LAYOUT_COLOR | LAYOUT_DEPTH_STENCIL, IN_ANY_CASE, VUID("06912")},
    {LAYOUT_DEPTH | LAYOUT_STENCIL, IN_ANY_CASE, VUID("06918")},
    {LAYOUT_ATTACHMENT, IN_ANY_CASE, VUID("06921")},
    {0},
};

static const LayoutBan color_bans[] = {
    {LAYOUT_DEPTH_STENCIL | LAYOUT_SHADER_READ, IN_ANY_CASE, VUID("06913")},
    {LAYOUTS_MIXED, IN_ANY_CASE, VUID("06916")},
    {LAYOUTS_SEPARATE, IN_ANY_CASE, VUID("06919")},
    {LAYOUT_READ, IN_ANY_CASE, VUID("06922")},
    {0},
};

static const LayoutBan resolve_bans[] = {
    {LAYOUT_DEPTH_STENCIL | LAYOUT_SHADER_READ, IN_ANY_CASE, VUID("06914")},
    {LAYOUTS_MIXED, IN_ANY_CASE, VUID("06917")},
    {LAYOUTS_SEPARATE, IN_ANY_CASE, VUID("06920")},
    {LAYOUT_READ, IN_ANY_CASE, VUID("06923")},
    {0},
};

static const LayoutBan depth_bans[] = {
    {LAYOUT_COLOR | LAYOUT_SHADER_READ, IN_ANY_CASE, VUID("06915")},
    {LAYOUTS_DEPTH, FOR_BOTH_IN_ONE_LAYOUT, VUID("06244")},
    {LAYOUTS_STENCIL, FOR_DEPTH_ONLY | FOR_BOTH_ASPECTS, VUID("06245")},
    {LAYOUTS_DEPTH, FOR_STENCIL_ONLY, VUID("06246")},
    {LAYOUTS_STENCIL, BESIDE_STENCIL_LAYOUT, VUID("06251")},
    {0},
};

static const LayoutBan no_bans[] = {{0}};

#define CHECK_LAYOUT(c, owner, member, bans, circumstances) \
    check_layout_allowed(c, RULE_PASS_LAYOUT, #member, (owner)->member, bans, circumstances)

static Outcome check_attachment(Check *c, const VkAttachmentDescription2 *attachment)
{
    const VkAttachmentDescriptionStencilLayout *stencil =
        CHAINED(attachment, VkAttachmentDescriptionStencilLayout);
    VkImageAspectFlags aspects = format_info(attachment->format)->aspects;
    // An external format leaves the whole call unchecked.
    REQUIRE(c, PASS_DESCRIPTION, attachment->format != VK_FORMAT_UNDEFINED,
            VUID("06698 09332 09334") "format is VK_FORMAT_UNDEFINED");
    Circumstances format = format_circumstances(attachment->format, stencil);
    Circumstances loads =
        aspects & ~VK_IMAGE_ASPECT_STENCIL_BIT && attachment->loadOp == VK_ATTACHMENT_LOAD_OP_LOAD
            ? WHEN_LOADED
            : 0;
    Circumstances loads_stencil = aspects & VK_IMAGE_ASPECT_STENCIL_BIT &&
                                          attachment->stencilLoadOp == VK_ATTACHMENT_LOAD_OP_LOAD
                                      ? WHEN_STENCIL_IS_LOADED
                                      : 0;
    TRY(CHECK_LAYOUT(c, attachment, initialLayout, initial_bans,
                     format | loads | (stencil ? 0 : loads_stencil)));
    TRY(CHECK_LAYOUT(c, attachment, finalLayout, final_bans, format));
    if (stencil) {
        TRY(CHECK_LAYOUT(c, stencil, stencilInitialLayout, stencil_initial_bans, loads_stencil));
        TRY(CHECK_LAYOUT(c, stencil, stencilFinalLayout, stencil_final_bans, 0));
    }
    return check_format_samples(c, RULE_PASS_DESCRIPTION, attachment->format, attachment->samples);
}

// One of a subpass's arrays of references. A null array has a count of 0.
typedef struct {
    const char *member;
    const VkAttachmentReference2 *references;
    uint32_t count;
    const LayoutBan *bans;
} ReferenceList;

enum {
    INPUTS,
    COLORS,
    RESOLVES,
    DEPTH,
    DEPTH_RESOLVE,
    LIST_COUNT
};

typedef struct {
    ReferenceList lists[LIST_COUNT];
} References;

#define LIST(owner, member, count, bans) \
    { \
#member, (owner)->member, (owner)->member ? (count) : 0, bans \
    }

static References references_of(const VkSubpassDescription2 *subpass)
{
    static const VkSubpassDescriptionDepthStencilResolve none = {0};
    const VkSubpassDescriptionDepthStencilResolve *resolve =
        CHAINED(subpass, VkSubpassDescriptionDepthStencilResolve);
    return (References){{
        LIST(subpass, pInputAttachments, subpass->inputAttachmentCount, input_bans),
        LIST(subpass, pColorAttachments, subpass->colorAttachmentCount, color_bans),
        LIST(subpass, pResolveAttachments, subpass->colorAttachmentCount, resolve_bans),
        LIST(subpass, pDepthStencilAttachment, 1, depth_bans),
        LIST(resolve ? resolve : &none, pDepthStencilResolveAttachment, 1, no_bans),
    }};
}

static const VkAttachmentReference2 *find_in_list(const ReferenceList *list, uint32_t attachment)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (list->references[i].attachment == attachment)
            return &list->references[i];
    }
    return NULL;
}

static const VkAttachmentReference2 *find_first_use(const References *all, uint32_t attachment)
{
    const VkAttachmentReference2 *found = NULL;
    for (size_t i = 0; !found && i < LIST_COUNT; i++)
        found = find_in_list(&all->lists[i], attachment);
    return found;
}

bool subpass_keeps_attachment(const VkSubpassDescription2 *subpass, uint32_t attachment)
{
    for (uint32_t i = 0; i < subpass->preserveAttachmentCount; i++) {
        if (subpass->pPreserveAttachments[i] == attachment)
            return true;
    }
    const VkFragmentShadingRateAttachmentInfoKHR *rate =
        CHAINED(subpass, VkFragmentShadingRateAttachmentInfoKHR);
    const VkAttachmentReference2 *rates = rate ? rate->pFragmentShadingRateAttachment : NULL;
    References all = references_of(subpass);
    return find_first_use(&all, attachment) || (rates && rates->attachment == attachment);
}

static Outcome check_input_aspects(Check *c, VkImageAspectFlags aspects, VkFormat format)
{
    const Format *info = format_info(format);
    VkImageAspectFlags present =
        info->aspects | ((1U << info->plane_count) - 1) * VK_IMAGE_ASPECT_PLANE_0_BIT;
    REQUIRE(c, PASS_DESCRIPTION, aspects, VUID("02800") "aspectMask is 0");
    REQUIRE(c, PASS_DESCRIPTION, !(aspects & VK_IMAGE_ASPECT_METADATA_BIT),
            VUID("01964 02801") "aspectMask holds METADATA");
    REQUIRE(c, PASS_DESCRIPTION, !info->aspects || !(aspects & ~present),
            VUID("01963 02525 02799 02250 04563") "aspectMask holds %s, which %s lacks",
            ENUM_NAME(VkImageAspectFlagBits, aspects & ~present), ENUM_NAME(VkFormat, format));
    return FINE;
}

Outcome check_input_aspect_references(Check *c, const VkRenderPassCreateInfo *info)
{
    const VkRenderPassInputAttachmentAspectCreateInfo *aspects =
        CHAINED(info, VkRenderPassInputAttachmentAspectCreateInfo);
    for (uint32_t i = 0; aspects && i < aspects->aspectReferenceCount; i++) {
        const VkInputAttachmentAspectReference *reference = &aspects->pAspectReferences[i];
        INSIST(c, PASS_FRAMEBUFFER_MATCHES, reference->subpass < info->subpassCount,
               VUID("01926") "pAspectReferences[%u] names subpass %u, but subpassCount is %u", i,
               reference->subpass, info->subpassCount);
        const VkSubpassDescription *subpass = &info->pSubpasses[reference->subpass];
        INSIST(
            c, PASS_FRAMEBUFFER_MATCHES,
            reference->inputAttachmentIndex < subpass->inputAttachmentCount,
            VUID("01927") "pAspectReferences[%u] names input attachment %u, but the subpass has %u",
            i, reference->inputAttachmentIndex, subpass->inputAttachmentCount);
        uint32_t index = subpass->pInputAttachments[reference->inputAttachmentIndex].attachment;
        if (index < info->attachmentCount)
            WITHIN(c,
                   check_input_aspects(c, reference->aspectMask, info->pAttachments[index].format),
                   "pAspectReferences[%u]", i);
    }
    return FINE;
}

static Outcome check_reference(Check *c, const VkRenderPassCreateInfo2 *info, const References *all,
                               size_t list, const VkAttachmentReference2 *reference)
{
    VkFormat format = info->pAttachments[reference->attachment].format;
    const VkAttachmentReferenceStencilLayout *stencil =
        CHAINED(reference, VkAttachmentReferenceStencilLayout);
    Circumstances circumstances = format_circumstances(format, stencil);
    TRY(CHECK_LAYOUT(c, reference, layout, reference_bans, 0));
    TRY(CHECK_LAYOUT(c, reference, layout, all->lists[list].bans, circumstances));
    if (stencil)
        TRY(CHECK_LAYOUT(c, stencil, stencilLayout, stencil_reference_bans, 0));
    if (list == INPUTS && c->command != COMMAND_CreateRenderPass)
        TRY(check_input_aspects(c, reference->aspectMask, format));

    const VkAttachmentReference2 *first = find_first_use(all, reference->attachment);
    // Two references may then stand for different aspects.
    bool aspects_may_differ =
        circumstances & FOR_BOTH_ASPECTS && c->device->features.separateDepthStencilLayouts &&
        (layout_bit(first->layout) | layout_bit(reference->layout)) & LAYOUTS_SEPARATE;
    REQUIRE(c, PASS_LAYOUT, first->layout == reference->layout || aspects_may_differ,
            VUID("02519 02528") "layout is %s, but the subpass also uses attachment %u in %s",
            ENUM_NAME(VkImageLayout, reference->layout), reference->attachment,
            ENUM_NAME(VkImageLayout, first->layout));
    REQUIRE(c, PASS_DESCRIPTION,
            list != DEPTH || !find_in_list(&all->lists[COLORS], reference->attachment),
            VUID("04438 04440") "attachment %u is a color attachment too", reference->attachment);
    return FINE;
}

static Outcome check_depth_resolve(Check *c, const VkRenderPassCreateInfo2 *info,
                                   const VkSubpassDescription2 *subpass)
{
    const VkSubpassDescriptionDepthStencilResolve *resolve =
        CHAINED(subpass, VkSubpassDescriptionDepthStencilResolve);
    const VkAttachmentReference2 *target = resolve ? resolve->pDepthStencilResolveAttachment : NULL;
    const VkAttachmentReference2 *source = subpass->pDepthStencilAttachment;
    if (!target || target->attachment == VK_ATTACHMENT_UNUSED)
        return FINE;
    INSIST(c, PASS_RESOLVE_SOURCE, source && source->attachment != VK_ATTACHMENT_UNUSED,
           VUID("03177") "attachment %u is a depth-stencil resolve attachment, but the subpass has "
                         "no depth-stencil attachment",
           target->attachment);
    VkFormat from = info->pAttachments[source->attachment].format;
    VkFormat to = info->pAttachments[target->attachment].format;
    VkImageAspectFlags aspects = format_info(to)->aspects;
    VkImageAspectFlags missing = aspects & ~format_info(from)->aspects & ~VK_IMAGE_ASPECT_COLOR_BIT;
    REQUIRE(c, PASS_RESOLVE_SOURCE, !missing || !format_info(from)->aspects,
            "%sthe resolve attachment (%s) has %s, which the depth-stencil attachment (%s) lacks",
            missing & VK_IMAGE_ASPECT_DEPTH_BIT ? VUID("03181") : VUID("03182"),
            ENUM_NAME(VkFormat, to), ENUM_NAME(VkImageAspectFlagBits, missing),
            ENUM_NAME(VkFormat, from));
    REQUIRE(c, PASS_RESOLVE_MODE, resolve->depthResolveMode || resolve->stencilResolveMode,
            VUID("03178") "depthResolveMode and stencilResolveMode are both NONE");
    return check_depth_resolve_modes(c, aspects, resolve->depthResolveMode,
                                     resolve->stencilResolveMode);
}

static Outcome check_subpass_description(Check *c, const VkRenderPassCreateInfo2 *info,
                                         const VkSubpassDescription2 *subpass)
{
    uint32_t most_inputs = c->device->limits.maxPerStageDescriptorInputAttachments;
    REQUIRE(c, PASS_DESCRIPTION,
            subpass->pipelineBindPoint == VK_PIPELINE_BIND_POINT_GRAPHICS ||
                subpass->pipelineBindPoint == VK_PIPELINE_BIND_POINT_SUBPASS_SHADING_HUAWEI,
            VUID("04952 04953") "pipelineBindPoint is %s, not GRAPHICS",
            ENUM_NAME(VkPipelineBindPoint, subpass->pipelineBindPoint));
    REQUIRE(c, PASS_DESCRIPTION, subpass->inputAttachmentCount <= most_inputs,
            VUID("12293") "inputAttachmentCount (%u) is above "
                          "maxPerStageDescriptorInputAttachments (%u)",
            subpass->inputAttachmentCount, most_inputs);
    References all = references_of(subpass);
    for (size_t i = 0; i < LIST_COUNT; i++) {
        const ReferenceList *list = &all.lists[i];
        for (uint32_t slot = 0; slot < list->count; slot++) {
            if (list->references[slot].attachment != VK_ATTACHMENT_UNUSED)
                WITHIN(c, check_reference(c, info, &all, i, &list->references[slot]),
                       i < DEPTH ? "%s[%u]" : "%s", list->member, slot);
        }
    }
    for (uint32_t i = 0; i < subpass->preserveAttachmentCount; i++) {
        uint32_t preserved = subpass->pPreserveAttachments[i];
        REQUIRE(c, PASS_DESCRIPTION, preserved != VK_ATTACHMENT_UNUSED,
                VUID("00853 03073") "pPreserveAttachments[%u] is VK_ATTACHMENT_UNUSED", i);
        REQUIRE(c, PASS_DESCRIPTION, !find_first_use(&all, preserved),
                VUID("00854 03074") "pPreserveAttachments[%u] names attachment %u, which the "
                                    "subpass uses",
                i, preserved);
    }
    return check_depth_resolve(c, info, subpass);
}

Outcome check_descriptions(Check *c, const VkRenderPassCreateInfo2 *info)
{
    for (uint32_t i = 0; i < info->attachmentCount; i++)
        WITHIN(c, check_attachment(c, &info->pAttachments[i]), "pAttachments[%u]", i);
    for (uint32_t i = 0; i < info->subpassCount; i++)
        WITHIN(c, check_subpass_description(c, info, &info->pSubpasses[i]), "pSubpasses[%u]", i);
    return FINE;
}
