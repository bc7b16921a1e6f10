#include "checks/device.h"

#include "entry_points.h"
#include "generated/hooks.h"

#include <stdlib.h>
#include <string.h>

// The loader's own struct, which each layer advances for the next.
static VkLayerDeviceCreateInfo *find_layer_link(const VkDeviceCreateInfo *info)
{
    FOR_EACH_LINK (link, info->pNext) {
        VkLayerDeviceCreateInfo *candidate = (VkLayerDeviceCreateInfo *)link;
        if (link->sType == VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO &&
            candidate->function == VK_LAYER_LINK_INFO)
            return candidate;
    }
    return NULL;
}

static VkResult create_in_driver(Device *device, const VkDeviceCreateInfo *info,
                                 const VkAllocationCallbacks *allocator, VkDevice *handle)
{
    VkLayerDeviceCreateInfo *link = find_layer_link(info);
    if (!link || !link->u.pLayerInfo)
        return VK_ERROR_INITIALIZATION_FAILED;
    const VkLayerDeviceLink *next = link->u.pLayerInfo;
    link->u.pLayerInfo = next->pNext;
    PFN_vkCreateDevice create = (PFN_vkCreateDevice)next->pfnNextGetInstanceProcAddr(
        device->instance->handle, "vkCreateDevice");

    const char **names = calloc((size_t)info->enabledExtensionCount + 1, sizeof *names);
    if (!names)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkDeviceCreateInfo without_ours = *info;
    without_ours.ppEnabledExtensionNames = names;
    without_ours.enabledExtensionCount = 0;
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++) {
        if (strcmp(info->ppEnabledExtensionNames[i], VK_EXT_ERROR_SCOPE_EXTENSION_NAME) != 0)
            names[without_ours.enabledExtensionCount++] = info->ppEnabledExtensionNames[i];
    }
    VkResult result = create(device->physical, &without_ours, allocator, handle);
    free(names);
    if (result == VK_SUCCESS) {
        device->handle = device->errors.loss.device = *handle;
        load_device_dispatch(device, next->pfnNextGetDeviceProcAddr);
        dispatch_map_publish(&devices, device, *handle);
    }
    return result;
}

VkResult hook_CreateDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
                           const VkAllocationCallbacks *allocator, VkDevice *handle)
{
    Device *device = device_create(instance_find(physical), physical, info);
    if (!device)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    Call call = {.check = {.device = device, .command = COMMAND_CreateDevice}};
    VkResult result = VK_ERROR_VALIDATION_FAILED_EXT;
    if (judge(&call, check_device(&call.check, info)) != VERDICT_REFUSE) {
        result = progress_add_queues(&device->progress, info)
                     ? create_in_driver(device, info, allocator, handle)
                     : VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    call_end_void(&call);
    if (result != VK_SUCCESS)
        device_destroy(device);
    return result;
}

void hook_DestroyDevice(VkDevice handle, const VkAllocationCallbacks *allocator)
{
    Device *device = handle ? device_find(handle) : NULL;
    if (!device)
        return;
    loss_begin(&device->errors.loss, VK_DEVICE_LOST_REASON_DESTROYED_EXT, true, "vkDestroyDevice",
               "the app destroyed it");
    PFN_vkDestroyDevice next = device->next.DestroyDevice;
    device_destroy(device);
    if (next)
        next(handle, allocator);
}

static void note_queue(Call *call, VkQueue handle)
{
    ObjectTable *table = &call->check.device->tables[KIND_Queue];
    if (handle && !object_table_find(table, (uintptr_t)handle))
        object_table_insert(table, object_table_allocate(table, KIND_Queue), (uintptr_t)handle);
}

void hook_GetDeviceQueue(Call *call, VkDevice device, uint32_t family, uint32_t index,
                         VkQueue *handle)
{
    next_GetDeviceQueue(call, device, family, index, handle);
    note_queue(call, *handle);
}

void hook_GetDeviceQueue2(Call *call, VkDevice device, const VkDeviceQueueInfo2 *info,
                          VkQueue *handle)
{
    next_GetDeviceQueue2(call, device, info, handle);
    note_queue(call, *handle);
}
