// Headless surfaces and their swapchains.
#include "driver/driver.h"
#include "platform/clock.h"

#include <stdlib.h>

#define MAX_IMAGES 16

typedef struct {
    uint32_t count;
    uint32_t next;
    VkImage images[MAX_IMAGES];
    bool acquired[MAX_IMAGES]; // this and the rest under driver_mutex
    uint64_t presented_id;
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

typedef struct {
    Images *images;
    uint32_t *index;
} Acquire;

// Hands the images out in turn.
static bool take_image(void *argument)
{
    const Acquire *acquire = argument;
    Images *own = acquire->images;
    for (uint32_t tries = 0; tries < own->count; tries++) {
        uint32_t candidate = own->next++ % own->count;
        if (!own->acquired[candidate]) {
            own->acquired[candidate] = true;
            *acquire->index = candidate;
            return true;
        }
    }
    return false;
}

VkResult driver_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                                    VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    Acquire acquire = {images_of(swapchain), index};
    if (!acquire.images)
        return VK_ERROR_SURFACE_LOST_KHR;
    VkResult result =
        block_until(device, take_image, &acquire, config.acquire_gives_up ? 0 : timeout);
    if (result == VK_SUCCESS)
        signal_at_once(semaphore, fence);
    if (result != VK_TIMEOUT)
        return result;
    return timeout ? config.expired_acquire : VK_NOT_READY;
}

VkResult driver_AcquireNextImage2KHR(VkDevice device, const VkAcquireNextImageInfoKHR *info,
                                     uint32_t *index)
{
    return driver_AcquireNextImageKHR(device, info->swapchain, info->timeout, info->semaphore,
                                      info->fence, index);
}

static void give_back(VkSwapchainKHR swapchain, uint32_t index, uint64_t present_id)
{
    Images *own = images_of(swapchain);
    if (!own || index >= own->count)
        return;
    mutex_lock(&driver_mutex);
    own->acquired[index] = false;
    own->presented_id = MAX(own->presented_id, present_id);
    advance_and_unlock();
}

VkResult driver_ReleaseSwapchainImagesEXT(VkDevice device,
                                          const VkReleaseSwapchainImagesInfoEXT *info)
{
    for (uint32_t i = 0; i < info->imageIndexCount; i++)
        give_back(info->swapchain, info->pImageIndices[i], 0);
    return VK_SUCCESS;
}

VkResult driver_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info)
{
    const VkSwapchainPresentFenceInfoEXT *fences =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT);
    VkResult result =
        submit_waits(queue, info->waitSemaphoreCount, info->pWaitSemaphores, VK_NULL_HANDLE);
    if (config.present_waits && result == VK_SUCCESS)
        result = driver_QueueWaitIdle(queue);
    const VkPresentIdKHR *ids = find_in_chain(info->pNext, VK_STRUCTURE_TYPE_PRESENT_ID_KHR);
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        bool has_id = ids && ids->pPresentIds && i < ids->swapchainCount;
        give_back(info->pSwapchains[i], info->pImageIndices[i], has_id ? ids->pPresentIds[i] : 0);
        if (fences && i < fences->swapchainCount)
            submit_waits(queue, 0, NULL, fences->pFences[i]);
        if (info->pResults)
            info->pResults[i] = result;
    }
    return result;
}

typedef struct {
    const Images *images;
    uint64_t id;
} PresentWait;

static bool is_on_screen(void *argument)
{
    const PresentWait *wait = argument;
    return !config.window_hidden && wait->images->presented_id >= wait->id;
}

VkResult driver_WaitForPresentKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t id,
                                  uint64_t timeout)
{
    static const uint64_t way_out = 100 * MILLISECOND;
    PresentWait wait = {images_of(swapchain), id};
    if (!wait.images)
        return VK_ERROR_SURFACE_LOST_KHR;
    bool gives_up = config.window_hidden && timeout > way_out;
    VkResult result = block_until(device, is_on_screen, &wait, gives_up ? way_out : timeout);
    return gives_up && result == VK_TIMEOUT ? VK_SUCCESS : result;
}
