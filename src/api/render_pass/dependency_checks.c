#include "api/render_pass/dependency_checks.h"

#include "api/barrier/barrier_checks.h"
#include "api/barrier/mask_checks.h"
#include "api/render_pass/description_checks.h"
#include "api/render_pass/render_pass.h"

static bool names_subpass(const VkRenderPassCreateInfo2 *info, uint32_t subpass)
{
    return subpass == VK_SUBPASS_EXTERNAL || subpass < info->subpassCount;
}

static Outcome check_masks(Check *c, const VkSubpassDependency2 *dependency, DependencyMasks masks)
{
    bool is_old = !CHAINED(dependency, VkMemoryBarrier2);
    TRY((is_old ? check_old_stage_features : check_stage_features)(c, "srcStageMask",
                                                                   masks.source));
    TRY((is_old ? check_old_stage_features : check_stage_features)(c, "dstStageMask",
                                                                   masks.destination));
    TRY(check_accesses(c, VUID("00868 03088"), "src", masks.source_accesses, masks.source));
    TRY(check_accesses(c, VUID("00869 03089"), "dst", masks.destination_accesses,
                       masks.destination));
    // That extension has dispatches inside a pass.
    if (HAS(c->device, QCOM_tile_shading))
        return FINE;
    VkPipelineStageFlags2 other = stages_outside_graphics(masks.source & ~STAGE(ALL_COMMANDS));
    REQUIRE(c, PASS_DEPENDENCY, dependency->srcSubpass == VK_SUBPASS_EXTERNAL || !other,
            VUID("00837 03054") "srcStageMask holds %s, which does not run in subpass %u",
            STAGE_NAMES(other), dependency->srcSubpass);
    other = stages_outside_graphics(masks.destination & ~STAGE(ALL_COMMANDS));
    REQUIRE(c, PASS_DEPENDENCY, dependency->dstSubpass == VK_SUBPASS_EXTERNAL || !other,
            VUID("00838 03055") "dstStageMask holds %s, which does not run in subpass %u",
            STAGE_NAMES(other), dependency->dstSubpass);
    return FINE;
}

static Outcome check_self_dependency(Check *c, const VkSubpassDependency2 *dependency,
                                     DependencyMasks masks, uint32_t views)
{
    VkPipelineStageFlags2 from = masks.source & FRAMEBUFFER_STAGES;
    VkPipelineStageFlags2 other =
        masks.destination & ~(FRAMEBUFFER_STAGES | STAGE(TOP_OF_PIPE) | STAGE(BOTTOM_OF_PIPE));
    REQUIRE(
        c, PASS_DEPENDENCY, !from || !other || HAS(c->device, QCOM_tile_shading),
        VUID("06809 06810") "within one subpass, %s cannot wait for the framebuffer-space stage %s",
        STAGE_NAMES(other), STAGE_NAMES(from));
    REQUIRE(c, PASS_DEPENDENCY,
            !from || !(masks.destination & FRAMEBUFFER_STAGES) ||
                masks.flags & VK_DEPENDENCY_BY_REGION_BIT,
            VUID("02243 02245") "within one subpass, a dependency between framebuffer-space stages "
                                "needs VK_DEPENDENCY_BY_REGION_BIT");
    REQUIRE(c, PASS_MULTIVIEW, !(views & (views - 1)) || masks.flags & VK_DEPENDENCY_VIEW_LOCAL_BIT,
            VUID("00872 03060") "the view mask is 0x%x, so a dependency within the subpass needs "
                                "VK_DEPENDENCY_VIEW_LOCAL_BIT",
            views);
    REQUIRE(c, PASS_MULTIVIEW, !dependency->viewOffset,
            VUID("01930 02530") "a dependency within one subpass has a view offset of %d",
            dependency->viewOffset);
    return FINE;
}

static Outcome check_dependency(Check *c, const VkRenderPassCreateInfo2 *info,
                                const VkSubpassDependency2 *dependency)
{
    uint32_t from = dependency->srcSubpass, to = dependency->dstSubpass;
    DependencyMasks masks = dependency_masks(dependency);
    bool is_local = masks.flags & VK_DEPENDENCY_VIEW_LOCAL_BIT;
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, names_subpass(info, from),
            VUID("06866 02526") "it goes from subpass %u to %u, but subpassCount is %u", from, to,
            info->subpassCount);
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES, names_subpass(info, to),
            VUID("06867 02527") "it goes from subpass %u to %u, but subpassCount is %u", from, to,
            info->subpassCount);
    REQUIRE(c, PASS_DEPENDENCY, from != VK_SUBPASS_EXTERNAL || to != VK_SUBPASS_EXTERNAL,
            VUID("00865 03085") "srcSubpass and dstSubpass are both VK_SUBPASS_EXTERNAL");
    REQUIRE(c, PASS_DEPENDENCY, from <= to || from == VK_SUBPASS_EXTERNAL,
            VUID("00864 03084") "it goes backwards, from subpass %u to %u", from, to);
    REQUIRE(c, PASS_DEPENDENCY, !(masks.flags & DEPENDENCY_USES_ALL_STAGES),
            VUID("10203 10204") "the flag USE_ALL_STAGES is only for a transfer of ownership");
    TRY(check_masks(c, dependency, masks));
    REQUIRE(c, PASS_MULTIVIEW, !is_local || from != VK_SUBPASS_EXTERNAL,
            VUID("02520 03090") "a dependency from outside cannot be VIEW_LOCAL");
    REQUIRE(c, PASS_MULTIVIEW, !is_local || to != VK_SUBPASS_EXTERNAL,
            VUID("02521 03091") "a dependency to the outside cannot be VIEW_LOCAL");
    REQUIRE(c, PASS_MULTIVIEW, !is_local || info->pSubpasses[0].viewMask,
            VUID("02514 03059") "it is VIEW_LOCAL, but the render pass has no view masks");
    REQUIRE(c, PASS_MULTIVIEW, is_local || !dependency->viewOffset,
            VUID("02512 03092") "a view offset (%d) needs VK_DEPENDENCY_VIEW_LOCAL_BIT",
            dependency->viewOffset);
    return from == to && from < info->subpassCount
               ? check_self_dependency(c, dependency, masks, info->pSubpasses[from].viewMask)
               : FINE;
}

static Outcome check_views(Check *c, const VkRenderPassCreateInfo2 *info)
{
    uint32_t first = info->pSubpasses[0].viewMask;
    for (uint32_t i = 1; i < info->subpassCount; i++)
        REQUIRE(c, PASS_VIEW_MASK, !info->pSubpasses[i].viewMask == !first,
                VUID("02513 03058") "subpass 0 has the view mask 0x%x, but subpass %u has 0x%x; "
                                    "all or none must be 0",
                first, i, info->pSubpasses[i].viewMask);
    REQUIRE(c, PASS_MULTIVIEW, first || !info->correlatedViewMaskCount,
            VUID("02515 03057") "the render pass has %u correlation masks, but no view masks",
            info->correlatedViewMaskCount);
    uint32_t correlated = 0;
    for (uint32_t i = 0; i < info->correlatedViewMaskCount; i++) {
        uint32_t mask = info->pCorrelatedViewMasks[i];
        REQUIRE(c, PASS_MULTIVIEW, !(mask & correlated),
                VUID("00841 03056") "correlation mask %u repeats the views 0x%x", i,
                mask & correlated);
        correlated |= mask;
    }
    return FINE;
}

static bool is_handed_on(const VkRenderPassCreateInfo2 *info, uint32_t attachment, uint32_t to)
{
    for (uint32_t i = 0; i < info->dependencyCount; i++) {
        const VkSubpassDependency2 *dependency = &info->pDependencies[i];
        if (dependency->dstSubpass == to && dependency->srcSubpass < to &&
            subpass_keeps_attachment(&info->pSubpasses[dependency->srcSubpass], attachment))
            return true;
    }
    return false;
}

Outcome check_dependencies(Check *c, const VkRenderPassCreateInfo2 *info)
{
    TRY(check_views(c, info));
    for (uint32_t i = 0; i < info->dependencyCount; i++)
        WITHIN(c, check_dependency(c, info, &info->pDependencies[i]), "pDependencies[%u]", i);
    for (uint32_t i = 0; i < info->subpassCount; i++) {
        const VkSubpassDescription2 *subpass = &info->pSubpasses[i];
        for (uint32_t j = 0; j < subpass->preserveAttachmentCount; j++) {
            uint32_t kept = subpass->pPreserveAttachments[j];
            REQUIRE(c, PASS_DEPENDENCY, kept == VK_ATTACHMENT_UNUSED || is_handed_on(info, kept, i),
                    VUID("10915 10916") "subpass %u preserves attachment %u, but depends on no "
                                        "earlier subpass that uses or preserves it",
                    i, kept);
        }
    }
    return FINE;
}
