#include "entry_points.h"
#include "faults/injection.h"
#include "generated/hooks.h"
#include "instance_call.h"
#include "keep_instance.h"

#include <stdlib.h>
#include <string.h>

#define LAYER_NAME "VK_LAYER_VKSCOPE_webgpu"

// The loader's own struct, which each layer advances for the next.
static VkLayerInstanceCreateInfo *find_layer_link(const VkInstanceCreateInfo *info)
{
    FOR_EACH_LINK (link, info->pNext) {
        VkLayerInstanceCreateInfo *candidate = (VkLayerInstanceCreateInfo *)link;
        if (link->sType == VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO &&
            candidate->function == VK_LAYER_LINK_INFO)
            return candidate;
    }
    return NULL;
}

VkResult hook_CreateInstance(const VkInstanceCreateInfo *info,
                             const VkAllocationCallbacks *allocator, VkInstance *handle)
{
    VkLayerInstanceCreateInfo *link = find_layer_link(info);
    if (!link || !link->u.pLayerInfo)
        return VK_ERROR_INITIALIZATION_FAILED;
    Instance *instance = instance_create(info);
    if (!instance)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!instance_prepare_checks(instance)) {
        instance_destroy(instance);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    Check check = instance_check(instance, COMMAND_CreateInstance);
    if (!instance_allows(&check, guard_vkCreateInstance(&check, info, allocator, handle))) {
        instance_destroy(instance);
        return VK_ERROR_VALIDATION_FAILED_EXT;
    }
    instance->next_proc_address = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    instance->next_physical_proc_address = link->u.pLayerInfo->pfnNextGetPhysicalDeviceProcAddr;
    instance->injecting = injection_is_wanted(&instance->settings);
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;

    PFN_vkCreateInstance next =
        (PFN_vkCreateInstance)instance->next_proc_address(VK_NULL_HANDLE, "vkCreateInstance");
    VkResult result = instance->injecting
                          ? injection_next(&instance->settings, COMMAND_CreateInstance)
                          : VK_SUCCESS;
    if (result == VK_SUCCESS)
        result = next ? next(info, allocator, handle) : VK_ERROR_INITIALIZATION_FAILED;
    if (result != VK_SUCCESS) {
        instance_destroy(instance);
        return result;
    }
    instance->handle = *handle;
    load_instance_dispatch(instance);
    dispatch_map_publish(&instance_map, instance, dispatch_key(*handle));
    return VK_SUCCESS;
}

static Device *any_device_of(const Instance *instance)
{
    Device *found = NULL;
    mutex_lock(&device_map.mutex);
    for (DispatchEntry *entry = device_map.entries; entry; entry = entry->next) {
        if (entry->owner && ((Device *)entry->owner)->instance == instance)
            found = entry->owner;
    }
    mutex_unlock(&device_map.mutex);
    return found;
}

void hook_DestroyInstance(VkInstance handle, const VkAllocationCallbacks *allocator)
{
    Instance *instance = instance_find(handle);
    PFN_vkDestroyInstance next = instance->next.DestroyInstance;
    for (Device *left = any_device_of(instance); left; left = any_device_of(instance))
        forget_device(left);
    keep_driver_instances(instance);
    instance_destroy(instance);
    next(handle, allocator);
}

static VkResult copy_out(const VkExtensionProperties *list, uint32_t total, uint32_t *count,
                         VkExtensionProperties *properties)
{
    *count = properties ? MIN(*count, total) : total;
    if (properties)
        memcpy(properties, list, *count * sizeof *list);
    return *count < total ? VK_INCOMPLETE : VK_SUCCESS;
}

VkResult hook_EnumerateDeviceExtensionProperties(VkPhysicalDevice physical, const char *layer,
                                                 uint32_t *count, VkExtensionProperties *properties)
{
    static const VkExtensionProperties own = {VK_EXT_ERROR_SCOPE_EXTENSION_NAME,
                                              VK_EXT_ERROR_SCOPE_SPEC_VERSION};
    if (layer && strcmp(layer, LAYER_NAME) == 0)
        return copy_out(&own, 1, count, properties);
    PFN_vkEnumerateDeviceExtensionProperties next =
        instance_find(physical)->next.EnumerateDeviceExtensionProperties;
    if (layer && *layer)
        return next(physical, layer, count, properties);

    // Depending on how the layer was enabled, the loader may have listed the extension already.
    uint32_t total = 0;
    VkResult result = next(physical, layer, &total, NULL);
    if (result < 0)
        return result;
    VkExtensionProperties *list = calloc((size_t)total + 1, sizeof *list);
    if (!list)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    result = next(physical, layer, &total, list);
    if (result >= 0) {
        if (!lists_extension(list, total, own.extensionName))
            list[total++] = own;
        result = copy_out(list, total, count, properties);
    }
    free(list);
    return result;
}

VkResult hook_GetPhysicalDeviceToolProperties(VkPhysicalDevice physical, uint32_t *count,
                                              VkPhysicalDeviceToolProperties *tools)
{
    static const VkPhysicalDeviceToolProperties own = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TOOL_PROPERTIES,
        .name = "vkscope",
        .version = VKSCOPE_VERSION,
        .purposes = VK_TOOL_PURPOSE_VALIDATION_BIT | VK_TOOL_PURPOSE_ADDITIONAL_FEATURES_BIT,
        .description = "WebGPU's error model for Vulkan",
        .layer = LAYER_NAME,
    };
    if (tools && !*count)
        return VK_INCOMPLETE;
    if (tools) {
        void *chain = tools->pNext;
        *tools = own;
        tools->pNext = chain;
    }
    PFN_vkGetPhysicalDeviceToolProperties next =
        instance_find(physical)->next.GetPhysicalDeviceToolProperties;
    // Some layers write their own entry even where there is no room.
    bool has_room = tools && *count > 1;
    uint32_t beneath = has_room ? *count - 1 : 0;
    VkResult result = next(physical, &beneath, has_room ? tools + 1 : NULL);
    if (tools && !has_room)
        return beneath && result == VK_SUCCESS ? VK_INCOMPLETE : result;
    *count = beneath + 1;
    return result;
}

VkResult hook_CreateDebugUtilsMessengerEXT(VkInstance handle,
                                           const VkDebugUtilsMessengerCreateInfoEXT *info,
                                           const VkAllocationCallbacks *allocator,
                                           VkDebugUtilsMessengerEXT *messenger)
{
    Instance *instance = instance_find(handle);
    VkResult result =
        instance->next.CreateDebugUtilsMessengerEXT(handle, info, allocator, messenger);
    if (result != VK_SUCCESS || outputs_add_messenger(instance->outputs, *messenger, info))
        return result;
    instance->next.DestroyDebugUtilsMessengerEXT(handle, *messenger, allocator);
    *messenger = VK_NULL_HANDLE;
    return VK_ERROR_OUT_OF_HOST_MEMORY;
}

void hook_DestroyDebugUtilsMessengerEXT(VkInstance handle, VkDebugUtilsMessengerEXT messenger,
                                        const VkAllocationCallbacks *allocator)
{
    Instance *instance = instance_find(handle);
    outputs_remove_messenger(instance->outputs, messenger);
    instance->next.DestroyDebugUtilsMessengerEXT(handle, messenger, allocator);
}
