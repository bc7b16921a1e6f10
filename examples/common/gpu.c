#include "common/gpu.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_PHYSICAL_DEVICES 16
#define MOST_QUEUE_FAMILIES 16

#define INSTANCE_FUNCTION(gpu, name) ((PFN_##name)vkGetInstanceProcAddr((gpu)->instance, #name))
#define DEVICE_FUNCTION(gpu, name) ((PFN_##name)vkGetDeviceProcAddr((gpu)->device, #name))

static bool has_error_scopes(VkPhysicalDevice physical_device)
{
    uint32_t count = 0;
    if (vkEnumerateDeviceExtensionProperties(physical_device, NULL, &count, NULL) < 0 || count == 0)
        return false;
    VkExtensionProperties *extensions = calloc(count, sizeof(*extensions));
    bool found = false;
    if (extensions &&
        vkEnumerateDeviceExtensionProperties(physical_device, NULL, &count, extensions) >= 0) {
        for (uint32_t i = 0; i < count; i++)
            found |= strcmp(extensions[i].extensionName, VK_EXT_ERROR_SCOPE_EXTENSION_NAME) == 0;
    }
    free(extensions);
    return found;
}

static uint32_t find_queue_family(VkPhysicalDevice physical_device)
{
    const VkQueueFlags wanted = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    VkQueueFamilyProperties families[MOST_QUEUE_FAMILIES];
    uint32_t count = MOST_QUEUE_FAMILIES;
    vkGetPhysicalDeviceQueueFamilyProperties(physical_device, &count, families);
    for (uint32_t i = 0; i < count; i++) {
        if ((families[i].queueFlags & wanted) == wanted)
            return i;
    }
    return UINT32_MAX;
}

static VkResult pick_physical_device(Gpu *gpu, const char *app_name)
{
    VkPhysicalDevice candidates[MOST_PHYSICAL_DEVICES];
    uint32_t count = MOST_PHYSICAL_DEVICES;
    VkResult result = vkEnumeratePhysicalDevices(gpu->instance, &count, candidates);
    if (result < 0)
        return result;
    for (uint32_t i = 0; i < count; i++) {
        gpu->queue_family = find_queue_family(candidates[i]);
        if (gpu->queue_family != UINT32_MAX && has_error_scopes(candidates[i])) {
            gpu->physical_device = candidates[i];
            vkGetPhysicalDeviceProperties(candidates[i], &gpu->properties);
            vkGetPhysicalDeviceMemoryProperties(candidates[i], &gpu->memory);
            return VK_SUCCESS;
        }
    }
    fprintf(stderr, "No device has %s. Switch the layer on: vkscope run -- %s\n",
            VK_EXT_ERROR_SCOPE_EXTENSION_NAME, app_name);
    return VK_ERROR_EXTENSION_NOT_PRESENT;
}

VkResult gpu_open(Gpu *gpu, const char *app_name)
{
    *gpu = (Gpu){0};
    const char *extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    VkApplicationInfo app = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .pApplicationName = app_name,
        .apiVersion = VK_API_VERSION_1_1,
    };
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &app,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &extension,
    };
    VkInstance instance;
    VkResult result = vkCreateInstance(&info, NULL, &instance);
    if (result != VK_SUCCESS)
        return result;
    gpu->instance = instance;
    gpu->set_object_name = INSTANCE_FUNCTION(gpu, vkSetDebugUtilsObjectNameEXT);
    gpu->begin_label = INSTANCE_FUNCTION(gpu, vkCmdBeginDebugUtilsLabelEXT);
    gpu->end_label = INSTANCE_FUNCTION(gpu, vkCmdEndDebugUtilsLabelEXT);
    return pick_physical_device(gpu, app_name);
}

void gpu_close(Gpu *gpu)
{
    gpu_destroy_device(gpu);
    vkDestroyInstance(gpu->instance, NULL);
    *gpu = (Gpu){0};
}

static void load_error_scope_functions(Gpu *gpu)
{
    gpu->push_error_scope = DEVICE_FUNCTION(gpu, vkPushErrorScopeEXT);
    gpu->pop_error_scope = DEVICE_FUNCTION(gpu, vkPopErrorScopeEXT);
    gpu->set_uncaptured_error_callback = DEVICE_FUNCTION(gpu, vkSetUncapturedErrorCallbackEXT);
    gpu->set_device_lost_callback = DEVICE_FUNCTION(gpu, vkSetDeviceLostCallbackEXT);
    gpu->lose_device = DEVICE_FUNCTION(gpu, vkLoseDeviceEXT);
}

VkResult gpu_create_device(Gpu *gpu)
{
    const char *extension = VK_EXT_ERROR_SCOPE_EXTENSION_NAME;
    float priority = 1;
    VkDeviceQueueCreateInfo queue_info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = gpu->queue_family,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue_info,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &extension,
    };
    VkDevice device;
    VkResult result = vkCreateDevice(gpu->physical_device, &info, NULL, &device);
    if (result != VK_SUCCESS)
        return result;
    gpu->device = device;
    load_error_scope_functions(gpu);
    vkGetDeviceQueue(device, gpu->queue_family, 0, &gpu->queue);
    GPU_NAME(gpu, VK_OBJECT_TYPE_QUEUE, gpu->queue, "main");
    VkCommandPoolCreateInfo pool_info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .queueFamilyIndex = gpu->queue_family,
    };
    return vkCreateCommandPool(device, &pool_info, NULL, &gpu->command_pool);
}

void gpu_destroy_device(Gpu *gpu)
{
    if (!gpu->device)
        return;
    vkDeviceWaitIdle(gpu->device);
    vkDestroyCommandPool(gpu->device, gpu->command_pool, NULL);
    vkDestroyDevice(gpu->device, NULL);
    gpu->command_pool = VK_NULL_HANDLE;
    gpu->queue = VK_NULL_HANDLE;
    gpu->device = VK_NULL_HANDLE;
}

void gpu_name(const Gpu *gpu, VkObjectType type, uint64_t handle, const char *name)
{
    VkDebugUtilsObjectNameInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
        .objectType = type,
        .objectHandle = handle,
        .pObjectName = name,
    };
    gpu->set_object_name(gpu->device, &info);
}

uint32_t gpu_memory_type(const Gpu *gpu, uint32_t allowed_types, VkMemoryPropertyFlags properties)
{
    for (uint32_t i = 0; i < gpu->memory.memoryTypeCount; i++) {
        if ((allowed_types >> i & 1) &&
            (gpu->memory.memoryTypes[i].propertyFlags & properties) == properties)
            return i;
    }
    return UINT32_MAX;
}

VkResult gpu_create_shader(const Gpu *gpu, const uint32_t *code, size_t size,
                           VkShaderModule *shader)
{
    VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = size, .pCode = code};
    return vkCreateShaderModule(gpu->device, &info, NULL, shader);
}

VkResult gpu_begin_commands(const Gpu *gpu, VkCommandBuffer *commands)
{
    VkCommandBufferAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = gpu->command_pool,
        .commandBufferCount = 1,
    };
    VkResult result = vkAllocateCommandBuffers(gpu->device, &info, commands);
    if (result != VK_SUCCESS)
        return result;
    VkCommandBufferBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    return vkBeginCommandBuffer(*commands, &begin);
}

VkResult gpu_run_commands(const Gpu *gpu, VkCommandBuffer commands)
{
    VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .commandBufferCount = 1,
        .pCommandBuffers = &commands,
    };
    VkResult result = vkEndCommandBuffer(commands);
    if (result == VK_SUCCESS)
        result = vkQueueSubmit(gpu->queue, 1, &submit, VK_NULL_HANDLE);
    if (result == VK_SUCCESS) {
        result = vkQueueWaitIdle(gpu->queue);
        if (result != VK_SUCCESS)
            return result; // it may still be running, so it is left to the pool
    }
    vkFreeCommandBuffers(gpu->device, gpu->command_pool, 1, &commands);
    return result;
}
