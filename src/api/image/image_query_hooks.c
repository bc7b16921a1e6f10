// Questions about an image's memory.
#include "api/image/image_query_checks.h"

#include "api/image/image_checks.h"
#include "generated/hooks.h"

#define IMAGE(handle) FIND(call->check.device, Image, handle)

void hook_GetImageMemoryRequirements(Call *call, VkDevice device, VkImage image,
                                     VkMemoryRequirements *requirements)
{
    if (allowed(call, check_requirements_query(&call->check, IMAGE(image), NULL)))
        next_GetImageMemoryRequirements(call, device, image, requirements);
}

void hook_GetImageMemoryRequirements2(Call *call, VkDevice device,
                                      const VkImageMemoryRequirementsInfo2 *info,
                                      VkMemoryRequirements2 *requirements)
{
    const VkImagePlaneMemoryRequirementsInfo *plane =
        CHAINED(info, VkImagePlaneMemoryRequirementsInfo);
    if (allowed(call, check_requirements_query(&call->check, IMAGE(info->image), plane)))
        next_GetImageMemoryRequirements2(call, device, info, requirements);
}

void hook_GetDeviceImageMemoryRequirements(Call *call, VkDevice device,
                                           const VkDeviceImageMemoryRequirements *info,
                                           VkMemoryRequirements2 *requirements)
{
    if (allowed(call, check_described_requirements_query(&call->check, info)))
        next_GetDeviceImageMemoryRequirements(call, device, info, requirements);
}

void hook_GetDeviceImageSparseMemoryRequirements(Call *call, VkDevice device,
                                                 const VkDeviceImageMemoryRequirements *info,
                                                 uint32_t *count,
                                                 VkSparseImageMemoryRequirements2 *requirements)
{
    if (allowed(call, check_image_description(&call->check, info->pCreateInfo)))
        next_GetDeviceImageSparseMemoryRequirements(call, device, info, count, requirements);
}

void hook_GetImageSubresourceLayout(Call *call, VkDevice device, VkImage image,
                                    const VkImageSubresource *subresource,
                                    VkSubresourceLayout *layout)
{
    if (allowed(call, check_linear_subresource_query(&call->check, IMAGE(image), subresource)))
        next_GetImageSubresourceLayout(call, device, image, subresource, layout);
}

void hook_GetImageSubresourceLayout2EXT(Call *call, VkDevice device, VkImage image,
                                        const VkImageSubresource2EXT *subresource,
                                        VkSubresourceLayout2EXT *layout)
{
    if (allowed(call, check_subresource_query(&call->check, IMAGE(image),
                                              &subresource->imageSubresource)))
        next_GetImageSubresourceLayout2EXT(call, device, image, subresource, layout);
}

#ifdef VK_KHR_maintenance5
void hook_GetDeviceImageSubresourceLayoutKHR(Call *call, VkDevice device,
                                             const VkDeviceImageSubresourceInfoKHR *info,
                                             VkSubresourceLayout2KHR *layout)
{
    if (allowed(call, check_described_subresource_query(&call->check, info->pCreateInfo,
                                                        &info->pSubresource->imageSubresource)))
        next_GetDeviceImageSubresourceLayoutKHR(call, device, info, layout);
}
#endif
