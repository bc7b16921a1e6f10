// Copies and layout transitions that the host makes.
#include "api/copy/host_copy_checks.h"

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
    if (!allowed(call, check_host_texel_copy(&call->check, &copy, info->flags)))
        return REFUSED;
    return next_CopyMemoryToImageEXT(call, device, info);
}

VkResult hook_CopyImageToMemoryEXT(Call *call, VkDevice device,
                                   const VkCopyImageToMemoryInfoEXT *info)
{
    TexelCopy copy = {
        .image = IMAGE(info->srcImage), .regions = REGIONS_2(info), .layout = info->srcImageLayout};
    if (!allowed(call, check_host_texel_copy(&call->check, &copy, info->flags)))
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
    if (!allowed(call, check_host_image_copy(&call->check, &copy, info->flags)))
        return REFUSED;
    return next_CopyImageToImageEXT(call, device, info);
}

VkResult hook_TransitionImageLayoutEXT(Call *call, VkDevice device, uint32_t count,
                                       const VkHostImageLayoutTransitionInfoEXT *transitions)
{
    if (!allowed(call, check_host_transitions(&call->check, count, transitions)))
        return REFUSED;
    return next_TransitionImageLayoutEXT(call, device, count, transitions);
}

#endif
