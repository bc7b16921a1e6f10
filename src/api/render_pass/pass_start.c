#include "api/render_pass/pass_start.h"

#include "api/image/image_view.h"
#include "core/device.h"
#include "registry/structures.h"

enum {
    RESOLVE_MODE_CUSTOM = 0x20 // VK_RESOLVE_MODE_CUSTOM_BIT_EXT
};

static bool has_plain_area(const void *chain)
{
    const VkDeviceGroupRenderPassBeginInfo *group =
        chain_find(chain, VK_STRUCTURE_TYPE_DEVICE_GROUP_RENDER_PASS_BEGIN_INFO);
    return (!group || group->deviceRenderAreaCount == 0) &&
           !chain_find(chain, VK_STRUCTURE_TYPE_RENDER_PASS_TRANSFORM_BEGIN_INFO_QCOM);
}

PassStart pass_start_of_render_pass(Device *device, const VkRenderPassBeginInfo *info,
                                    VkSubpassContents contents)
{
    const Framebuffer *framebuffer = FIND(device, Framebuffer, info->framebuffer);
    const RenderPass *render_pass = FIND(device, RenderPass, info->renderPass);
    const VkRenderPassAttachmentBeginInfo *given = CHAINED(info, VkRenderPassAttachmentBeginInfo);
    return (PassStart){
        .area = info->renderArea,
        .area_known = has_plain_area(info->pNext),
        .group = CHAINED(info, VkDeviceGroupRenderPassBeginInfo),
        .layers = framebuffer->layers,
        .plan = render_pass->plan,
        .render_pass = REF(render_pass),
        .framebuffer = framebuffer,
        .given_views = given ? given->pAttachments : NULL,
        .given_view_count = given ? given->attachmentCount : 0,
        .contents = contents,
    };
}

Ref pass_start_view(Device *device, const PassStart *start, uint32_t index)
{
    if (!start->framebuffer->imageless)
        return index < start->framebuffer->view_count ? start->framebuffer->views[index] : NO_REF;
    return index < start->given_view_count ? REF(FIND(device, ImageView, start->given_views[index]))
                                           : NO_REF;
}

typedef struct {
    Device *device;
    PassStart *start;
    Attachment *attachments;
} Builder;

static Attachment *add(Builder *builder, AttachmentRole role, uint32_t slot, VkImageView handle,
                       VkImageLayout layout)
{
    const ImageView *view = handle ? FIND(builder->device, ImageView, handle) : NULL;
    if (!view)
        return NULL;
    uint32_t index = builder->start->subpass.attachment_count++;
    builder->attachments[index] = (Attachment){
        .view = REF(view),
        .index = index,
        .slot = slot,
        .role = role,
        .format = view->format,
        .samples = view->samples,
        .layout = layout,
        .read_only = role_is_read_only(role, layout),
        .first_use = !(builder->start->flags & VK_RENDERING_RESUMING_BIT),
        .last_use = !(builder->start->flags & VK_RENDERING_SUSPENDING_BIT),
    };
    return &builder->attachments[index];
}

static void add_with_resolve(Builder *builder, AttachmentRole role, uint32_t slot,
                             const VkRenderingAttachmentInfo *info)
{
    Attachment *drawn = info ? add(builder, role, slot, info->imageView, info->imageLayout) : NULL;
    if (!drawn)
        return;
    drawn->load_op = info->loadOp;
    drawn->store_op = info->storeOp;
    if (info->resolveMode == VK_RESOLVE_MODE_NONE)
        return;
    builder->start->subpass.resolves_freely |= (info->resolveMode & RESOLVE_MODE_CUSTOM) != 0;
    add(builder, role_resolve_of(role), slot, info->resolveImageView, info->resolveImageLayout);
}

PassStart pass_start_of_rendering(Device *device, const VkRenderingInfo *info,
                                  RenderingStorage *storage)
{
    PassStart start = {
        .area = info->renderArea,
        .area_known = has_plain_area(info->pNext),
        .group = CHAINED(info, VkDeviceGroupRenderPassBeginInfo),
        .layers = info->viewMask ? 1 : info->layerCount,
        .flags = info->flags,
        .subpass = {.targets = &storage->targets,
                    .attachments = storage->attachments,
                    .omitted = (info->pDepthAttachment ? 0 : VK_IMAGE_ASPECT_DEPTH_BIT) |
                               (info->pStencilAttachment ? 0 : VK_IMAGE_ASPECT_STENCIL_BIT)},
    };
    Builder builder = {device, &start, storage->attachments};
    for (uint32_t i = 0; i < info->colorAttachmentCount; i++)
        add_with_resolve(&builder, ROLE_COLOR, i, &info->pColorAttachments[i]);
    add_with_resolve(&builder, ROLE_DEPTH, 0, info->pDepthAttachment);
    add_with_resolve(&builder, ROLE_STENCIL, 0, info->pStencilAttachment);

    const VkRenderingFragmentShadingRateAttachmentInfoKHR *rate =
        CHAINED(info, VkRenderingFragmentShadingRateAttachmentInfoKHR);
    const VkRenderingFragmentDensityMapAttachmentInfoEXT *density =
        CHAINED(info, VkRenderingFragmentDensityMapAttachmentInfoEXT);
    if (rate)
        add(&builder, ROLE_SHADING_RATE, 0, rate->imageView, rate->imageLayout);
    if (density)
        add(&builder, ROLE_DENSITY_MAP, 0, density->imageView, density->imageLayout);

    storage->targets =
        (Targets){.view_mask = info->viewMask, .color_count = info->colorAttachmentCount};
    subpass_summarize(&start.subpass, &storage->targets, device, info->pNext);
    return start;
}
