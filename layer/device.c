#include "api/device/device_checks.h"

#include "api/swapchain/surfaces.h"
#include "call/renderdoc.h"
#include "call/strays.h"
#include "core/enabled.h"
#include "device_record.h"
#include "entry_points.h"
#include "faults/watchdog.h"
#include "generated/hooks.h"
#include "keep_instance.h"
#include "platform/libraries.h"
#include "queue/loss.h"
#include "queue/own_fence.h"

#include <stdlib.h>
#include <string.h>

// The loader's own structs. Each layer advances the one with the links for the next.
static VkLayerDeviceCreateInfo *find_loader_info(const VkDeviceCreateInfo *info,
                                                 VkLayerFunction function)
{
    FOR_EACH_LINK (link, info->pNext) {
        VkLayerDeviceCreateInfo *candidate = (VkLayerDeviceCreateInfo *)link;
        if (link->sType == VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO &&
            candidate->function == function)
            return candidate;
    }
    return NULL;
}

static bool driver_describes_faults(const Device *device)
{
    const InstanceDispatch *next = &device->instance->next;
    if (!device_has_properties2(device) || !next->GetPhysicalDeviceFeatures2)
        return false;
    uint32_t count = 0;
    VkExtensionProperties *offered = device_offered_extensions(device, &count);
    bool listed = offered && lists_extension(offered, count, VK_EXT_DEVICE_FAULT_EXTENSION_NAME);
    free(offered);
    VkPhysicalDeviceFaultFeaturesEXT fault = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FAULT_FEATURES_EXT};
    VkPhysicalDeviceFeatures2 features = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &fault};
    if (listed)
        next->GetPhysicalDeviceFeatures2(device->physical, &features);
    return fault.deviceFault;
}

static VkResult create_in_driver(Device *device, const VkDeviceCreateInfo *info,
                                 const VkAllocationCallbacks *allocator, VkDevice *handle)
{
    VkLayerDeviceCreateInfo *link = find_loader_info(info, VK_LAYER_LINK_INFO);
    if (!link || !link->u.pLayerInfo)
        return VK_ERROR_INITIALIZATION_FAILED;
    const VkLayerDeviceLink *next = link->u.pLayerInfo;
    link->u.pLayerInfo = next->pNext;
    PFN_vkCreateDevice create = (PFN_vkCreateDevice)next->pfnNextGetInstanceProcAddr(
        device->instance->handle, "vkCreateDevice");

    const char **names = calloc((size_t)info->enabledExtensionCount + 1, sizeof *names);
    if (!names)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkDeviceCreateInfo for_driver = *info;
    for_driver.ppEnabledExtensionNames = names;
    for_driver.enabledExtensionCount = 0;
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++) {
        if (strcmp(info->ppEnabledExtensionNames[i], VK_EXT_ERROR_SCOPE_EXTENSION_NAME) != 0)
            names[for_driver.enabledExtensionCount++] = info->ppEnabledExtensionNames[i];
    }
    // So that the loss of an unmodified app's device can explain itself too.
    VkPhysicalDeviceFaultFeaturesEXT fault = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FAULT_FEATURES_EXT,
                                              (void *)info->pNext, .deviceFault = VK_TRUE};
    bool left_to_layer =
        !HAS(device, EXT_device_fault) && !CHAINED(info, VkPhysicalDeviceFaultFeaturesEXT);
    device->can_describe_fault = device->features.deviceFault;
    // A capture would need the extension wherever it is replayed.
    PFN_vkQueueInsertDebugUtilsLabelEXT renderdoc = renderdoc_label_function(device->instance);
    if (left_to_layer && !renderdoc && driver_describes_faults(device)) {
        names[for_driver.enabledExtensionCount++] = VK_EXT_DEVICE_FAULT_EXTENSION_NAME;
        for_driver.pNext = &fault;
        device->can_describe_fault = true;
    }
    VkResult result = create(device->physical, &for_driver, allocator, handle);
    free(names);
    if (result == VK_SUCCESS) {
        device->handle = device->errors.loss.device = *handle;
        device->dispatch_key = dispatch_key(*handle);
        const VkLayerDeviceCreateInfo *callback = find_loader_info(info, VK_LOADER_DATA_CALLBACK);
        device->set_loader_data = callback ? callback->u.pfnSetDeviceLoaderData : NULL;
        device->insert_capture_label = renderdoc;
        load_device_dispatch(device, next->pfnNextGetDeviceProcAddr);
        dispatch_map_publish(&device_map, device, *handle);
    }
    return result;
}

static void lose_to_hang(Device *device, const char *why)
{
    if (why)
        lose_device(device, NULL, true, why);
    else
        notice_loss(device, NULL);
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
        result = queues_add(device->progress, info) && watchdog_start(device, lose_to_hang)
                     ? create_in_driver(device, info, allocator, handle)
                     : VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    call_end_void(&call);
    if (result != VK_SUCCESS)
        forget_device(device);
    return result;
}

void forget_device(Device *device)
{
    watchdog_stop(device);
    surface_uses_abandon(device);
    device_destroy(device);
}

void hook_DestroyDevice(VkDevice handle, const VkAllocationCallbacks *allocator)
{
    Device *device = device_find(handle);
    if (!device) {
        if (handle)
            cause_release(refuse_without_device(COMMAND_DestroyDevice, "device", handle));
        return;
    }
    watchdog_stop(device);
    Loss *loss = &device->errors.loss;
    notice_loss(device, "vkDestroyDevice");
    if (loss_begin(loss, VK_DEVICE_LOST_REASON_DESTROYED_EXT, true, "vkDestroyDevice",
                   "the app destroyed it"))
        loss_tell(loss, "vkDestroyDevice");

    PFN_vkDestroyDevice next = device->next.DestroyDevice;
    bool finished = !device->progress->abandoned && progress_settle(device->progress) &&
                    own_fences_settle(device->progress);
    if (finished) {
        destroy_finished(device, NULL);
        own_fences_destroy(device->progress, true);
    } else {
        outputs_notice(device->instance->outputs,
                       "a device was destroyed while its queues still ran, so it is leaked");
        pin_loaded_libraries();
        keep_instance_note_leak(device->instance, device->physical);
    }
    forget_device(device);
    if (finished && next)
        next(handle, allocator);
}
