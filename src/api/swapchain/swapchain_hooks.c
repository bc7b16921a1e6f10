// Creating swapchains.
#include "api/swapchain/swapchain_checks.h"

#include "api/swapchain/surfaces.h"
#include "generated/hooks.h"

// With surface_maintenance1 a present mode may have a range of image counts of its own.
static void widen_image_counts(const Device *device, const VkSwapchainCreateInfoKHR *info,
                               VkSurfaceCapabilitiesKHR *capabilities)
{
    const InstanceDispatch *next = &device->instance->next;
    VkSurfacePresentModeEXT mode = {VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_EXT, NULL,
                                    info->presentMode};
    VkPhysicalDeviceSurfaceInfo2KHR surface = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR,
                                               &mode, info->surface};
    VkSurfaceCapabilities2KHR of_mode = {.sType = VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR};
    bool may_ask = HAS(device, EXT_surface_maintenance1) || HAS(device, KHR_surface_maintenance1);
    if (!may_ask || !next->GetPhysicalDeviceSurfaceCapabilities2KHR ||
        next->GetPhysicalDeviceSurfaceCapabilities2KHR(device->physical, &surface, &of_mode) !=
            VK_SUCCESS)
        return;
    const VkSurfaceCapabilitiesKHR *own = &of_mode.surfaceCapabilities;
    capabilities->minImageCount = MIN(capabilities->minImageCount, own->minImageCount);
    if (capabilities->maxImageCount &&
        (!own->maxImageCount || own->maxImageCount > capabilities->maxImageCount))
        capabilities->maxImageCount = own->maxImageCount;
}

// Leaves `count` at 0 unless it gets the whole list.
#define ASK_LIST(function, device, surface, arena, list, count) \
    do { \
        uint32_t wanted = 0; \
        if ((function) && (function)((device)->physical, surface, &wanted, NULL) == VK_SUCCESS) \
            (list) = arena_allocate(arena, wanted, sizeof *(list)); \
        if ((list) && (function)((device)->physical, surface, &wanted, list) == VK_SUCCESS) \
            (count) = wanted; \
    } while (0)

static SurfaceSupport ask_surface(const Device *device, const VkSwapchainCreateInfoKHR *info,
                                  Arena *arena)
{
    const InstanceDispatch *next = &device->instance->next;
    SurfaceSupport support = {0};
    if (!info->surface)
        return support;
    support.known = next->GetPhysicalDeviceSurfaceCapabilitiesKHR &&
                    next->GetPhysicalDeviceSurfaceCapabilitiesKHR(
                        device->physical, info->surface, &support.capabilities) == VK_SUCCESS;
    ASK_LIST(next->GetPhysicalDeviceSurfaceFormatsKHR, device, info->surface, arena,
             support.formats, support.format_count);
    ASK_LIST(next->GetPhysicalDeviceSurfacePresentModesKHR, device, info->surface, arena,
             support.modes, support.mode_count);
    for (uint32_t i = 0; support.known && i < support.mode_count; i++) {
        if (support.modes[i] == info->presentMode)
            widen_image_counts(device, info, &support.capabilities);
    }
    return support;
}

// Another swapchain that could not be made is no reason to refuse this one, which replaces it.
GUARDED_BY_HAND(VkSwapchainCreateInfoKHR, oldSwapchain);

static Outcome check_creation(Call *call, const VkSwapchainCreateInfoKHR *info,
                              SwapchainKHR *swapchain)
{
    Check *c = &call->check;
    if (info->oldSwapchain && !FIND(c->device, SwapchainKHR, info->oldSwapchain))
        return guard_unsound_handle(c, KIND_SwapchainKHR, (uint64_t)info->oldSwapchain,
                                    FIELD("oldSwapchain"));
    Arena arena = {0};
    SurfaceSupport support = ask_surface(c->device, info, &arena);
    Outcome outcome = check_swapchain(c, info, &support);
    arena_finish(&arena);
    swapchain->surface_minimum = support.known ? support.capabilities.minImageCount : 1;
    swapchain->shared = is_shared_present_mode(info->presentMode);
    return outcome;
}

// The old swapchain is retired even if the new one cannot be created.
static VkSwapchainCreateInfoKHR retire_old(Device *device, const VkSwapchainCreateInfoKHR *info)
{
    VkSwapchainCreateInfoKHR for_driver = *info;
    SwapchainKHR *old = FIND(device, SwapchainKHR, info->oldSwapchain);
    if (old && old->base.soundness == OBJECT_INVALID)
        for_driver.oldSwapchain = VK_NULL_HANDLE;
    else if (old)
        old->retired = true;
    return for_driver;
}

static VkResult adopt_images(Device *device, SwapchainKHR *swapchain,
                             const VkSwapchainCreateInfoKHR *info, VkSwapchainKHR handle)
{
    uint32_t count = 0;
    PFN_vkGetSwapchainImagesKHR get_images = device->next.GetSwapchainImagesKHR;
    VkResult result = get_images ? get_images(device->handle, handle, &count, NULL) : VK_SUCCESS;
    VkImage *images = calloc((size_t)count + 1, sizeof(VkImage));
    if (result >= 0 && images && count)
        result = get_images(device->handle, handle, &count, images);
    if (result >= 0 && !(images && swapchain_adopt_images(swapchain, device, info, images, count) &&
                         surface_use_begin(device, handle, info->surface)))
        result = VK_ERROR_OUT_OF_HOST_MEMORY;
    free(images);
    return result < 0 ? result : VK_SUCCESS;
}

// Either all of them get their images, or all are destroyed again.
static VkResult adopt_all(Call *call, uint32_t count, const VkSwapchainCreateInfoKHR *infos,
                          const VkAllocationCallbacks *allocator, const VkSwapchainKHR *handles)
{
    Device *device = call->check.device;
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < count && result == VK_SUCCESS; i++)
        result = adopt_images(device, CREATED_AT(call, SwapchainKHR, i), &infos[i], handles[i]);
    for (uint32_t i = 0; i < count && result != VK_SUCCESS; i++)
        destroy_swapchain(device, (uint64_t)handles[i], allocator);
    return result;
}

// An injected failure must retire the old swapchain in the driver too, or its surface stays in use.
static void retire_in_driver(const Device *device, const VkSwapchainCreateInfoKHR *info)
{
    VkSwapchainKHR successor = VK_NULL_HANDLE;
    if (device->next.CreateSwapchainKHR(device->handle, info, NULL, &successor) == VK_SUCCESS)
        device->next.DestroySwapchainKHR(device->handle, successor, NULL);
}

VkResult hook_CreateSwapchainKHR(Call *call, VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                 const VkAllocationCallbacks *allocator, VkSwapchainKHR *handle)
{
    if (!allowed(call, check_creation(call, info, CREATED(call, SwapchainKHR))))
        return REFUSED;
    VkSwapchainCreateInfoKHR for_driver = retire_old(call->check.device, info);
    if (call->injected && for_driver.oldSwapchain)
        retire_in_driver(call->check.device, &for_driver);
    VkResult result = next_CreateSwapchainKHR(call, device, &for_driver, allocator, handle);
    return result == VK_SUCCESS ? adopt_all(call, 1, &for_driver, allocator, handle) : result;
}

VkResult hook_CreateSharedSwapchainsKHR(Call *call, VkDevice device, uint32_t count,
                                        const VkSwapchainCreateInfoKHR *infos,
                                        const VkAllocationCallbacks *allocator,
                                        VkSwapchainKHR *handles)
{
    for (uint32_t i = 0; i < count; i++) {
        if (!allowed(call,
                     THEN(guard_not_invalid(&call->check, KIND_SwapchainKHR,
                                            (uint64_t)infos[i].oldSwapchain, FIELD("oldSwapchain")),
                          check_creation(call, &infos[i], CREATED_AT(call, SwapchainKHR, i)))))
            return REFUSED;
    }
    for (uint32_t i = 0; i < count; i++)
        retire_old(call->check.device, &infos[i]);
    VkResult result =
        next_CreateSharedSwapchainsKHR(call, device, count, infos, allocator, handles);
    return result == VK_SUCCESS ? adopt_all(call, count, infos, allocator, handles) : result;
}
