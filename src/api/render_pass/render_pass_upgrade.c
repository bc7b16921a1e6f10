// Restates vkCreateRenderPass's structs as those of vkCreateRenderPass2, so that one check and one
// record serve both.
#include "api/descriptor/bindings.h"
#include "api/render_pass/render_pass.h"
#include "registry/structures.h"

typedef struct {
    Arena *scratch;
    bool failed;
    const VkRenderPassMultiviewCreateInfo *multiview;
} Upgrade;

static void *allocate(Upgrade *upgrade, uint32_t count, size_t size)
{
    void *items = count ? arena_allocate(upgrade->scratch, count, size) : NULL;
    upgrade->failed |= count && !items;
    return items;
}

static const VkAttachmentDescription2 *upgrade_attachments(Upgrade *upgrade,
                                                           const VkRenderPassCreateInfo *info)
{
    VkAttachmentDescription2 *result = allocate(upgrade, info->attachmentCount, sizeof *result);
    for (uint32_t i = 0; result && i < info->attachmentCount; i++) {
        const VkAttachmentDescription *old = &info->pAttachments[i];
        result[i] = (VkAttachmentDescription2){.flags = old->flags,
                                               .format = old->format,
                                               .samples = old->samples,
                                               .loadOp = old->loadOp,
                                               .storeOp = old->storeOp,
                                               .stencilLoadOp = old->stencilLoadOp,
                                               .stencilStoreOp = old->stencilStoreOp,
                                               .initialLayout = old->initialLayout,
                                               .finalLayout = old->finalLayout};
    }
    return result;
}

static const VkAttachmentReference2 *
upgrade_references(Upgrade *upgrade, const VkAttachmentReference *old, uint32_t count)
{
    VkAttachmentReference2 *result = allocate(upgrade, old ? count : 0, sizeof *result);
    for (uint32_t i = 0; result && i < count; i++)
        result[i] =
            (VkAttachmentReference2){.attachment = old[i].attachment, .layout = old[i].layout};
    return result;
}

static const VkSubpassDescription2 *upgrade_subpasses(Upgrade *upgrade,
                                                      const VkRenderPassCreateInfo *info)
{
    const VkRenderPassMultiviewCreateInfo *multiview = upgrade->multiview;
    VkSubpassDescription2 *result = allocate(upgrade, info->subpassCount, sizeof *result);
    for (uint32_t i = 0; result && i < info->subpassCount; i++) {
        const VkSubpassDescription *old = &info->pSubpasses[i];
        uint32_t colors = old->colorAttachmentCount;
        result[i] = (VkSubpassDescription2){
            .flags = old->flags,
            .pipelineBindPoint = old->pipelineBindPoint,
            .viewMask = multiview && i < multiview->subpassCount ? multiview->pViewMasks[i] : 0,
            .inputAttachmentCount = old->inputAttachmentCount,
            .pInputAttachments =
                upgrade_references(upgrade, old->pInputAttachments, old->inputAttachmentCount),
            .colorAttachmentCount = colors,
            .pColorAttachments = upgrade_references(upgrade, old->pColorAttachments, colors),
            .pResolveAttachments = upgrade_references(upgrade, old->pResolveAttachments, colors),
            .pDepthStencilAttachment = upgrade_references(upgrade, old->pDepthStencilAttachment, 1),
            .preserveAttachmentCount = old->preserveAttachmentCount,
            .pPreserveAttachments = old->pPreserveAttachments,
        };
    }
    return result;
}

static const VkSubpassDependency2 *upgrade_dependencies(Upgrade *upgrade,
                                                        const VkRenderPassCreateInfo *info)
{
    const VkRenderPassMultiviewCreateInfo *multiview = upgrade->multiview;
    VkSubpassDependency2 *result = allocate(upgrade, info->dependencyCount, sizeof *result);
    for (uint32_t i = 0; result && i < info->dependencyCount; i++) {
        const VkSubpassDependency *old = &info->pDependencies[i];
        result[i] = (VkSubpassDependency2){
            .srcSubpass = old->srcSubpass,
            .dstSubpass = old->dstSubpass,
            .srcStageMask = old->srcStageMask,
            .dstStageMask = old->dstStageMask,
            .srcAccessMask = old->srcAccessMask,
            .dstAccessMask = old->dstAccessMask,
            .dependencyFlags = old->dependencyFlags,
            .viewOffset =
                multiview && i < multiview->dependencyCount ? multiview->pViewOffsets[i] : 0,
        };
    }
    return result;
}

const VkRenderPassCreateInfo2 *render_pass_info_upgrade(Arena *scratch,
                                                        const VkRenderPassCreateInfo *info)
{
    Upgrade upgrade = {.scratch = scratch,
                       .multiview = CHAINED(info, VkRenderPassMultiviewCreateInfo)};
    VkRenderPassCreateInfo2 *result = ARENA_NEW(scratch, VkRenderPassCreateInfo2, 1);
    if (!result)
        return NULL;
    result->pNext = info->pNext;
    result->flags = info->flags;
    result->attachmentCount = info->attachmentCount;
    result->pAttachments = upgrade_attachments(&upgrade, info);
    result->subpassCount = info->subpassCount;
    result->pSubpasses = upgrade_subpasses(&upgrade, info);
    result->dependencyCount = info->dependencyCount;
    result->pDependencies = upgrade_dependencies(&upgrade, info);
    if (upgrade.multiview) {
        result->correlatedViewMaskCount = upgrade.multiview->correlationMaskCount;
        result->pCorrelatedViewMasks = upgrade.multiview->pCorrelationMasks;
    }
    return upgrade.failed ? NULL : result;
}
