// Copies and layout transitions that the host makes.
#include "api/copy/host_copy_checks.h"

#include "api/copy/copy_accesses.h"
#include "api/image/layout_tracking.h"
#include "generated/hooks.h"

#ifdef VK_EXT_host_image_copy

#define IMAGE(handle) FIND(call->check.device, Image, handle)

VkResult hook_CopyMemoryToImageEXT(Call *call, VkDevice device,
                                   const VkCopyMemoryToImageInfoEXT *info)
{
    TexelCopy copy = {.image = IMAGE(info->dstImage),
                      .regions = REGIONS_2(info),
                      .to_image = true,
                      .layout = info->dstImageLayout};
    if (!allowed(call, check_host_texel_copy(&call->check, &copy, info->flags)) ||
        !record_texel_copy(call, &copy))
        return REFUSED;
    return next_CopyMemoryToImageEXT(call, device, info);
}

VkResult hook_CopyImageToMemoryEXT(Call *call, VkDevice device,
                                   const VkCopyImageToMemoryInfoEXT *info)
{
    TexelCopy copy = {
        .image = IMAGE(info->srcImage), .regions = REGIONS_2(info), .layout = info->srcImageLayout};
    if (!allowed(call, check_host_texel_copy(&call->check, &copy, info->flags)) ||
        !record_texel_copy(call, &copy))
        return REFUSED;
    return next_CopyImageToMemoryEXT(call, device, info);
}

VkResult hook_CopyImageToImageEXT(Call *call, VkDevice device,
                                  const VkCopyImageToImageInfoEXT *info)
{
    ImageTransfer copy = {.source = IMAGE(info->srcImage),
                          .destination = IMAGE(info->dstImage),
                          .regions = REGIONS_2(info),
                          .kind = TRANSFER_COPY,
                          .source_layout = info->srcImageLayout,
                          .destination_layout = info->dstImageLayout};
    if (!allowed(call, check_host_image_copy(&call->check, &copy, info->flags)) ||
        !record_image_transfer(call, &copy))
        return REFUSED;
    return next_CopyImageToImageEXT(call, device, info);
}

static ImageAccess host_transition(Call *call, const VkHostImageLayoutTransitionInfoEXT *info)
{
    return image_transition(IMAGE(info->image), info->subresourceRange, USAGE_BARRIER,
                            info->oldLayout, info->newLayout, "oldLayout");
}

// An earlier transition of the same call may have changed the image, and is not committed yet.
static bool follows_its_image(const VkHostImageLayoutTransitionInfoEXT *transitions, uint32_t index)
{
    uint32_t earlier = index;
    while (earlier && transitions[earlier - 1].image != transitions[index].image)
        earlier--;
    return earlier != 0;
}

VkResult hook_TransitionImageLayoutEXT(Call *call, VkDevice device, uint32_t count,
                                       const VkHostImageLayoutTransitionInfoEXT *transitions)
{
    if (!allowed(call, check_host_transitions(&call->check, count, transitions)))
        return REFUSED;
    for (uint32_t i = 0; i < count; i++) {
        if (!follows_its_image(transitions, i) &&
            !allow_immediate_access(call, host_transition(call, &transitions[i])))
            return REFUSED;
    }
    VkResult result = next_TransitionImageLayoutEXT(call, device, count, transitions);
    for (uint32_t i = 0; i < count; i++) {
        ImageAccess access = host_transition(call, &transitions[i]);
        if (result != VK_SUCCESS)
            access.final_layout = LAYOUT_UNKNOWN;
        commit_host_transition(call, access);
    }
    return result;
}

#endif
