#include "api/render_pass/targets.h"

#include "core/device.h"
#include "registry/structures.h"
#include "util/text.h"

Targets targets_of_formats(uint32_t view_mask, uint32_t color_count, const VkFormat *color_formats,
                           VkFormat depth_format, VkFormat stencil_format)
{
    Targets targets = {.view_mask = view_mask,
                       .depth_format = depth_format,
                       .stencil_format = stencil_format,
                       .color_count = color_count};
    for (uint32_t i = 0; color_formats && i < color_count; i++) {
        targets.color_formats[i] = color_formats[i];
        if (color_formats[i] != VK_FORMAT_UNDEFINED)
            targets.used_colors |= 1U << i;
    }
    return targets;
}

const Targets *targets_intern(Device *device, const Targets *targets)
{
    return intern(&device->interner, targets, sizeof *targets);
}

DependencyMasks dependency_masks(const VkSubpassDependency2 *dependency)
{
    const VkMemoryBarrier2 *barrier = CHAINED(dependency, VkMemoryBarrier2);
#define MASKS_OF(owner) \
    (DependencyMasks) \
    { \
        (owner)->srcStageMask, (owner)->dstStageMask, (owner)->srcAccessMask, \
            (owner)->dstAccessMask, dependency->dependencyFlags \
    }
    return barrier ? MASKS_OF(barrier) : MASKS_OF(dependency);
#undef MASKS_OF
}

VkImageAspectFlags role_aspect(AttachmentRole role)
{
    switch (role) {
    case ROLE_DEPTH:
    case ROLE_DEPTH_RESOLVE:
        return VK_IMAGE_ASPECT_DEPTH_BIT;
    case ROLE_STENCIL:
    case ROLE_STENCIL_RESOLVE:
        return VK_IMAGE_ASPECT_STENCIL_BIT;
    case ROLE_INPUT:
        return 0;
    default:
        return VK_IMAGE_ASPECT_COLOR_BIT;
    }
}

VkImageAspectFlags layout_read_only_aspects(VkImageLayout layout)
{
    switch (layout) {
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL:
        return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL:
        return VK_IMAGE_ASPECT_DEPTH_BIT;
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL:
        return VK_IMAGE_ASPECT_STENCIL_BIT;
    default:
        return 0;
    }
}

bool role_is_read_only(AttachmentRole role, VkImageLayout layout)
{
    if (role == ROLE_DEPTH || role == ROLE_STENCIL)
        return layout_read_only_aspects(layout) & role_aspect(role);
    return role >= ROLE_INPUT;
}

bool device_mixes_samples(const Device *device)
{
    return HAS(device, AMD_mixed_attachment_samples) || HAS(device, NV_framebuffer_mixed_samples);
}

bool device_frees_rasterizer_samples(const Device *device)
{
    return device_mixes_samples(device) || device->features.multisampledRenderToSingleSampled;
}

AttachmentName attachment_name(const Attachment *attachment)
{
    static const char *const names[ROLE_COUNT] = {
        [ROLE_COLOR] = "color attachment",
        [ROLE_DEPTH] = "the depth attachment",
        [ROLE_STENCIL] = "the stencil attachment",
        [ROLE_COLOR_RESOLVE] = "resolve attachment",
        [ROLE_DEPTH_RESOLVE] = "the depth resolve attachment",
        [ROLE_STENCIL_RESOLVE] = "the stencil resolve attachment",
        [ROLE_INPUT] = "input attachment",
        [ROLE_SHADING_RATE] = "the shading rate attachment",
        [ROLE_DENSITY_MAP] = "the density map attachment",
    };
    AttachmentRole role = attachment->role;
    AttachmentName name;
    Text text = TEXT_IN(name.text);
    text_add(&text, names[role]);
    if (role == ROLE_COLOR || role == ROLE_COLOR_RESOLVE || role == ROLE_INPUT)
        text_addf(&text, " %u", attachment->slot);
    return name;
}

static void add_target(Targets *targets, const Attachment *attachment)
{
    if (attachment->role == ROLE_DEPTH) {
        targets->depth_format = attachment->format;
    } else if (attachment->role == ROLE_STENCIL) {
        targets->stencil_format = attachment->format;
    } else if (attachment->format != VK_FORMAT_UNDEFINED) {
        targets->color_formats[attachment->slot] = attachment->format;
        targets->used_colors |= 1U << attachment->slot;
    }
}

void subpass_summarize(Subpass *subpass, Targets *targets, const Device *device, const void *chain)
{
    VkSampleCountFlags samples = 0;
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        if (!role_is_drawn_to(attachment->role))
            continue;
        add_target(targets, attachment);
        samples |= attachment->samples;
        if (attachment->read_only)
            subpass->read_only |= role_aspect(attachment->role);
    }
    const VkMultisampledRenderToSingleSampledInfoEXT *single =
        chain_find(chain, VK_STRUCTURE_TYPE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_INFO_EXT);
    subpass->renders_to_single_sampled = single && single->multisampledRenderToSingleSampledEnable;
    if (subpass->renders_to_single_sampled)
        subpass->samples = single->rasterizationSamples;
    else if (!(samples & (samples - 1)) && !device_frees_rasterizer_samples(device) &&
             !subpass->resolves_freely)
        subpass->samples = samples;
}
