// Headless surfaces and their swapchains.
#include "driver/driver.h"

#include <stdlib.h>

#define MAX_IMAGES 16

typedef struct {
    uint32_t count;
    uint32_t next;
    VkImage images[MAX_IMAGES];
    bool acquired[MAX_IMAGES];
} Images;

static const VkSurfaceFormatKHR surface_formats[] = {
    {VK_FORMAT_B8G8R8A8_UNORM},           {VK_FORMAT_B8G8R8A8_SRGB},
    {VK_FORMAT_R8G8B8A8_UNORM},           {VK_FORMAT_R16G16B16A16_SFLOAT},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32},
};

VkResult driver_GetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice device, uint32_t family,
                                                   VkSurfaceKHR surface, VkBool32 *supported)
{
    *supported = family == TEST_FAMILY_GRAPHICS;
    return VK_SUCCESS;
}

VkResult driver_GetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice device,
                                                        VkSurfaceKHR surface,
                                                        VkSurfaceCapabilitiesKHR *capabilities)
{
    *capabilities = config.surface;
    return VK_SUCCESS;
}

VkResult
driver_GetPhysicalDeviceSurfaceCapabilities2KHR(VkPhysicalDevice device,
                                                const VkPhysicalDeviceSurfaceInfo2KHR *info,
                                                VkSurfaceCapabilities2KHR *capabilities)
{
    capabilities->surfaceCapabilities = config.surface;
    return VK_SUCCESS;
}

VkResult driver_GetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice device, VkSurfaceKHR surface,
                                                   uint32_t *count, VkSurfaceFormatKHR *formats)
{
    return ENUMERATE(surface_formats, COUNT_OF(surface_formats), count, formats);
}

VkResult driver_GetPhysicalDeviceSurfaceFormats2KHR(VkPhysicalDevice device,
                                                    const VkPhysicalDeviceSurfaceInfo2KHR *info,
                                                    uint32_t *count, VkSurfaceFormat2KHR *formats)
{
    return ENUMERATE_WRAPPED(surface_formats, COUNT_OF(surface_formats), count, formats);
}

VkResult driver_GetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice device,
                                                        VkSurfaceKHR surface, uint32_t *count,
                                                        VkPresentModeKHR *modes)
{
    static const VkPresentModeKHR offered[] = {VK_PRESENT_MODE_FIFO_KHR,
                                               VK_PRESENT_MODE_MAILBOX_KHR};
    return ENUMERATE(offered, COUNT_OF(offered), count, modes);
}

static Images *images_of(VkSwapchainKHR swapchain)
{
    return read_object(VK_OBJECT_TYPE_SWAPCHAIN_KHR, swapchain).data;
}

VkResult driver_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                   const VkAllocationCallbacks *allocator,
                                   VkSwapchainKHR *swapchain)
{
    Images *own = calloc(1, sizeof *own);
    if (!own)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const Images *old = config.swapchains_share_images ? images_of(info->oldSwapchain) : NULL;
    own->count = MIN(MAX(info->minImageCount, 1), MAX_IMAGES);
    for (uint32_t i = 0; i < own->count; i++) {
        if (old && i < old->count) {
            own->images[i] = old->images[i];
            mutex_lock(&driver_mutex);
            retain_object(VK_OBJECT_TYPE_IMAGE, own->images[i]);
            mutex_unlock(&driver_mutex);
        } else {
            create_object(owner_of(device), VK_OBJECT_TYPE_IMAGE, (Object){0}, &own->images[i]);
        }
    }
    return create_object(owner_of(device), VK_OBJECT_TYPE_SWAPCHAIN_KHR, (Object){.data = own},
                         swapchain);
}

void finish_swapchain(Object *swapchain)
{
    Images *own = swapchain->data;
    for (uint32_t i = 0; i < own->count; i++)
        release_object(VK_OBJECT_TYPE_IMAGE, own->images[i]);
    free(own);
}

VkResult driver_GetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR swapchain, uint32_t *count,
                                      VkImage *images)
{
    const Images *own = images_of(swapchain);
    return own ? ENUMERATE(own->images, own->count, count, images) : VK_ERROR_SURFACE_LOST_KHR;
}

// Hands the images out in turn. With none left it times out at once, as nothing else will free one.
VkResult driver_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                                    VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    Images *own = images_of(swapchain);
    if (!own)
        return VK_ERROR_SURFACE_LOST_KHR;
    for (uint32_t tries = 0; tries < own->count; tries++) {
        uint32_t candidate = own->next++ % own->count;
        if (!own->acquired[candidate]) {
            own->acquired[candidate] = true;
            *index = candidate;
            signal_at_once(semaphore, fence);
            return VK_SUCCESS;
        }
    }
    return timeout ? VK_TIMEOUT : VK_NOT_READY;
}

VkResult driver_AcquireNextImage2KHR(VkDevice device, const VkAcquireNextImageInfoKHR *info,
                                     uint32_t *index)
{
    return driver_AcquireNextImageKHR(device, info->swapchain, info->timeout, info->semaphore,
                                      info->fence, index);
}

static void give_back(VkSwapchainKHR swapchain, uint32_t index)
{
    Images *own = images_of(swapchain);
    if (own && index < own->count)
        own->acquired[index] = false;
}

VkResult driver_ReleaseSwapchainImagesEXT(VkDevice device,
                                          const VkReleaseSwapchainImagesInfoEXT *info)
{
    for (uint32_t i = 0; i < info->imageIndexCount; i++)
        give_back(info->swapchain, info->pImageIndices[i]);
    return VK_SUCCESS;
}

VkResult driver_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info)
{
    const VkSwapchainPresentFenceInfoEXT *fences =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT);
    VkResult result =
        submit_waits(queue, info->waitSemaphoreCount, info->pWaitSemaphores, VK_NULL_HANDLE);
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        give_back(info->pSwapchains[i], info->pImageIndices[i]);
        if (fences && i < fences->swapchainCount)
            submit_waits(queue, 0, NULL, fences->pFences[i]);
        if (info->pResults)
            info->pResults[i] = result;
    }
    return result;
}
