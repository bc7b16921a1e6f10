#include "api/image/image_checks.h"
#include "api/image/layout_state.h"
#include "api/image/view_checks.h"
#include "call/destruction.h"
#include "generated/hooks.h"

VkResult hook_CreateImage(Call *call, VkDevice device, const VkImageCreateInfo *info,
                          const VkAllocationCallbacks *allocator, VkImage *handle)
{
    Image *image = CREATED(call, Image);
    if (!allowed(call, check_image(&call->check, info)))
        return REFUSED;
    if (!image_init(image, call->check.device, info))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    image_begin_layouts(image, call->check.device,
                        (KnownLayout){info->initialLayout, COMMAND_CreateImage});
    VkResult result = next_CreateImage(call, device, info, allocator, handle);
    if (result >= 0 && info->tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT)
        image_learn_modifier(image, call->check.device, *handle);
    return result;
}

void hook_DestroyImage(Call *call, VkDevice device, VkImage handle,
                       const VkAllocationCallbacks *allocator)
{
    if (allowed(call, check_image_destruction(&call->check, handle)))
        destroy_object(call, KIND_Image, (uint64_t)handle, "image", allocator);
}

VkResult hook_CreateImageView(Call *call, VkDevice device, const VkImageViewCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkImageView *handle)
{
    Image *image = FIND(call->check.device, Image, info->image);
    ImageView *view = CREATED(call, ImageView);
    image_view_init(view, call->check.device, image, info);
    if (!allowed(call, check_image_view(&call->check, image, view, info)))
        return REFUSED;
    return next_CreateImageView(call, device, info, allocator, handle);
}
