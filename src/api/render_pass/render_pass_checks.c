#include "api/render_pass/render_pass_checks.h"

#include "api/barrier/mask_checks.h"
#include "api/render_pass/dependency_checks.h"
#include "api/render_pass/description_checks.h"
#include "api/render_pass/subpass_checks.h"

Outcome check_first_form(Check *c, const VkRenderPassCreateInfo *info)
{
    const VkRenderPassMultiviewCreateInfo *multiview =
        CHAINED(info, VkRenderPassMultiviewCreateInfo);
    REQUIRE(c, PASS_FRAMEBUFFER_MATCHES,
            !multiview || !multiview->subpassCount || multiview->subpassCount == info->subpassCount,
            VUID("01928") "VkRenderPassMultiviewCreateInfo has %u view masks for %u subpasses",
            multiview->subpassCount, info->subpassCount);
    REQUIRE(
        c, PASS_FRAMEBUFFER_MATCHES,
        !multiview || !multiview->dependencyCount ||
            multiview->dependencyCount >= info->dependencyCount,
        VUID(
            "01929") "VkRenderPassMultiviewCreateInfo has only %u view offsets for %u dependencies",
        multiview->dependencyCount, info->dependencyCount);
    REQUIRE(c, PASS_MULTIVIEW, !multiview || multiview->dependencyCount <= info->dependencyCount,
            VUID("01929") "VkRenderPassMultiviewCreateInfo has %u view offsets for %u dependencies",
            multiview->dependencyCount, info->dependencyCount);
    return check_input_aspect_references(c, info);
}

static Outcome check_index(Check *c, const VkRenderPassCreateInfo2 *info, uint32_t index,
                           const char *name, uint32_t slot)
{
    INSIST(c, PASS_FRAMEBUFFER_MATCHES,
           index == VK_ATTACHMENT_UNUSED || index < info->attachmentCount,
           VUID("00834 03051 06473") "%s[%u] names attachment %u, but attachmentCount is %u", name,
           slot, index, info->attachmentCount);
    return FINE;
}

static Outcome check_references(Check *c, const VkRenderPassCreateInfo2 *info,
                                const VkAttachmentReference2 *references, uint32_t count,
                                const char *name)
{
    for (uint32_t i = 0; references && i < count; i++)
        TRY(check_index(c, info, references[i].attachment, name, i));
    return FINE;
}

static Outcome check_subpass_structure(Check *c, const VkRenderPassCreateInfo2 *info,
                                       const VkSubpassDescription2 *subpass)
{
    const VkSubpassDescriptionDepthStencilResolve *resolve =
        CHAINED(subpass, VkSubpassDescriptionDepthStencilResolve);
    const VkFragmentShadingRateAttachmentInfoKHR *rate =
        CHAINED(subpass, VkFragmentShadingRateAttachmentInfoKHR);
    uint32_t colors = subpass->colorAttachmentCount;
    TRY(check_color_count(c, colors));
    TRY(check_references(c, info, subpass->pColorAttachments, colors, "pColorAttachments"));
    TRY(check_references(c, info, subpass->pResolveAttachments, colors, "pResolveAttachments"));
    TRY(check_references(c, info, subpass->pDepthStencilAttachment, 1, "pDepthStencilAttachment"));
    TRY(check_references(c, info, subpass->pInputAttachments, subpass->inputAttachmentCount,
                         "pInputAttachments"));
    if (resolve)
        TRY(check_references(c, info, resolve->pDepthStencilResolveAttachment, 1,
                             "pDepthStencilResolveAttachment"));
    if (rate)
        TRY(check_references(c, info, rate->pFragmentShadingRateAttachment, 1,
                             "pFragmentShadingRateAttachment"));
    for (uint32_t i = 0; i < subpass->preserveAttachmentCount; i++)
        TRY(check_index(c, info, subpass->pPreserveAttachments[i], "pPreserveAttachments", i));
    return FINE;
}

Outcome check_render_pass_structure(Check *c, const VkRenderPassCreateInfo2 *info)
{
    INSIST(c, PASS_FRAMEBUFFER_MATCHES, info->subpassCount, "subpassCount is 0");
    for (uint32_t i = 0; i < info->attachmentCount; i++)
        REQUIRE(c, DEVICE_ENUM_VALID, info->pAttachments[i].samples,
                "pAttachments[%u].samples is 0", i);
    for (uint32_t i = 0; i < info->subpassCount; i++)
        WITHIN(c, check_subpass_structure(c, info, &info->pSubpasses[i]), "pSubpasses[%u]", i);
    const VkRenderPassFragmentDensityMapCreateInfoEXT *density =
        CHAINED(info, VkRenderPassFragmentDensityMapCreateInfoEXT);
    if (density)
        TRY(check_index(c, info, density->fragmentDensityMapAttachment.attachment,
                        "fragmentDensityMapAttachment", 0));
    return FINE;
}

// Vulkan names only the read-only layouts of version 1.1 here.
static bool layout_forbids_clear(const Attachment *attachment)
{
    switch (attachment->layout) {
    case VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL:
        return true;
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL:
        return role_aspect(attachment->role) != VK_IMAGE_ASPECT_STENCIL_BIT;
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL:
        return role_aspect(attachment->role) == VK_IMAGE_ASPECT_STENCIL_BIT;
    default:
        return false;
    }
}

static bool is_only_read(const Subpass *subpass, uint32_t index)
{
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        if (attachment->index == index && attachment->role != ROLE_INPUT)
            return false;
    }
    return true;
}

static const char *vuids_of_clear(const Attachment *attachment)
{
    bool is_mixed = layout_bit(attachment->layout) & LAYOUTS_MIXED;
    if (role_aspect(attachment->role) == VK_IMAGE_ASPECT_STENCIL_BIT)
        return is_mixed ? VUID("01567 02523") : VUID("02511 02523");
    return is_mixed ? VUID("01566 02522") : VUID("00836 02522");
}

static Outcome check_planned_subpass(Check *c, const PassPlan *plan, const Subpass *subpass)
{
    TRY(check_subpass(c, subpass));
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        bool cleared = attachment->first_use &&
                       attachment->load_op == VK_ATTACHMENT_LOAD_OP_CLEAR &&
                       plan->attachments[attachment->index].cleared;
        REQUIRE(c, PASS_READ_ONLY_NO_CLEAR, !cleared || !layout_forbids_clear(attachment),
                "%s%s has load op CLEAR, but is first used in the read-only layout %s",
                vuids_of_clear(attachment), ATTACHMENT_NAME(attachment),
                ENUM_NAME(VkImageLayout, attachment->layout));
        REQUIRE(c, PASS_DESCRIPTION,
                !cleared || layout_forbids_clear(attachment) || attachment->role != ROLE_INPUT ||
                    !is_only_read(subpass, attachment->index),
                VUID("00846") "%s has load op CLEAR, but is first used only as an input",
                ATTACHMENT_NAME(attachment));
    }
    return FINE;
}

Outcome check_render_pass(Check *c, const VkRenderPassCreateInfo2 *info, const PassPlan *plan)
{
    for (uint32_t i = 0; i < plan->subpass_count; i++)
        WITHIN(c, check_planned_subpass(c, plan, &plan->subpasses[i]), "pSubpasses[%u]", i);
    TRY(check_some_family_can(c, RULE_PASS_DESCRIPTION, VUID("10000 10001"),
                              VK_QUEUE_GRAPHICS_BIT));
    TRY(check_descriptions(c, info));
    TRY(check_dependencies(c, info));
    TRY_PORTABILITY(c, check_portable_render_pass(c, plan));
    return FINE;
}
