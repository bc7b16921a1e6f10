#include "generated/hooks.h"
#include "state/image_view.h"

VkResult hook_CreateImage(Call *call, VkDevice device, const VkImageCreateInfo *info,
                          const VkAllocationCallbacks *allocator, VkImage *handle)
{
    Image *image = CREATED(call, Image);
    if (!image_init(image, call->check.device, info))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    image->base.unbound = false;
    return next_CreateImage(call, device, info, allocator, handle);
}

VkResult hook_CreateImageView(Call *call, VkDevice device, const VkImageViewCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkImageView *handle)
{
    const Image *image = FIND(call->check.device, Image, info->image);
    image_view_init(CREATED(call, ImageView), call->check.device, image, info);
    return next_CreateImageView(call, device, info, allocator, handle);
}
