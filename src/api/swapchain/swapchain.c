#include "api/swapchain/swapchain.h"

#include "api/image/image.h"
#include "api/image/layout_state.h"
#include "api/swapchain/surfaces.h"
#include "core/device.h"
#include "registry/structures.h"

static void finish_swapchain(Device *device, Object *object)
{
    SwapchainKHR *swapchain = (SwapchainKHR *)object;
    for (uint32_t i = 0; i < swapchain->image_count; i++) {
        Object *image = ref_get(swapchain->images[i].image);
        // An image that another swapchain shares lives on.
        if (image && image->duplicates && ref_address(image->backing) == object)
            image->backing = NO_REF;
        if (image)
            device_retire(device, image);
    }
    free(swapchain->images);
}

OBJECT_CLASS(SwapchainKHR, .finish = finish_swapchain, .destroy = destroy_swapchain);

void swapchain_set_acquired(SwapchainKHR *swapchain, uint32_t index, bool acquired)
{
    if (index >= swapchain->image_count || swapchain->images[index].acquired == acquired)
        return;
    swapchain->images[index].acquired = acquired;
    swapchain->acquired_count += acquired ? 1U : -1U;
}

// VkImageUsageFlags2CreateInfoKHR, whose low bits are those of the usage that it replaces.
#define WIDE_USAGE_TYPE ((VkStructureType)1000668002)

VkImageCreateInfo swapchain_image_info(const VkSwapchainCreateInfoKHR *info)
{
    VkImageCreateFlags flags = 0;
    if (info->flags & VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR)
        flags |= VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT;
    if (info->flags & VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR)
        flags |= VK_IMAGE_CREATE_PROTECTED_BIT;
    if (info->flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR)
        flags |= VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
    return (VkImageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .pNext = info->pNext,
        .flags = flags,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = info->imageFormat,
        .extent = {info->imageExtent.width, info->imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = info->imageArrayLayers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = (VkImageUsageFlags)chained_flags(info->pNext, WIDE_USAGE_TYPE, info->imageUsage),
        .sharingMode = info->imageSharingMode,
        .queueFamilyIndexCount = info->queueFamilyIndexCount,
        .pQueueFamilyIndices = info->pQueueFamilyIndices,
    };
}

bool swapchain_adopt_images(SwapchainKHR *swapchain, Device *device,
                            const VkSwapchainCreateInfoKHR *info, const VkImage *handles,
                            uint32_t count)
{
    ObjectTable *table = &device->tables[KIND_Image];
    VkImageCreateInfo image_info = swapchain_image_info(info);
    swapchain->images = calloc((size_t)count + 1, sizeof *swapchain->images);
    for (uint32_t i = 0; swapchain->images && i < count; i++) {
        Image *image = (Image *)object_table_allocate(table, KIND_Image);
        if (!image)
            return false;
        if (!image_init(image, device, &image_info)) {
            device_retire(device, &image->base);
            return false;
        }
        image->owned_by_swapchain = true;
        image_begin_layouts(image, device,
                            (KnownLayout){VK_IMAGE_LAYOUT_UNDEFINED, COMMAND_CreateSwapchainKHR});
        if (!object_table_insert(table, &image->base, (uint64_t)handles[i])) {
            device_retire(device, &image->base);
            image = FIND(device, Image, handles[i]);
            image->usage |= image_info.usage;
            image->layout_unfollowed = true;
        }
        image_bind_swapchain(image, &swapchain->base, i);
        swapchain->images[swapchain->image_count++].image = REF(image);
    }
    return swapchain->images != NULL;
}

void swapchain_bind_alias(const SwapchainKHR *swapchain, uint32_t index, Image *alias)
{
    image_bind_swapchain(alias, &swapchain->base, index);
    alias->layout_unfollowed = true;
    Image *own =
        index < swapchain->image_count ? DEREF(Image, swapchain->images[index].image) : NULL;
    if (own)
        own->layout_unfollowed = true;
}
