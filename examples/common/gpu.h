// What the examples share: a device with VK_EXT_error_scope, one queue and a command pool.
#pragma once

#include <vulkan/vulkan.h>

#include <vkscope/vk_ext_error_scope.h>

typedef struct {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    uint32_t queue_family;

    VkDevice device;
    VkQueue queue;
    VkCommandPool command_pool;

    PFN_vkPushErrorScopeEXT push_error_scope;
    PFN_vkPopErrorScopeEXT pop_error_scope;
    PFN_vkSetUncapturedErrorCallbackEXT set_uncaptured_error_callback;
    PFN_vkSetDeviceLostCallbackEXT set_device_lost_callback;
    PFN_vkLoseDeviceEXT lose_device;

    PFN_vkSetDebugUtilsObjectNameEXT set_object_name;
    PFN_vkCmdBeginDebugUtilsLabelEXT begin_label;
    PFN_vkCmdEndDebugUtilsLabelEXT end_label;
} Gpu;

// Makes the instance and picks a physical device. Returns VK_ERROR_EXTENSION_NOT_PRESENT, after
// saying how to switch the layer on, if it is off. Call gpu_close whatever the result.
VkResult gpu_open(Gpu *gpu, const char *app_name);
void gpu_close(Gpu *gpu);

// The device is separate from the rest, so that a lost one can be replaced.
VkResult gpu_create_device(Gpu *gpu);
void gpu_destroy_device(Gpu *gpu);

// Messages call an object by this name.
#define GPU_NAME(gpu, type, handle, name) gpu_name(gpu, type, (uint64_t)(handle), name)
void gpu_name(const Gpu *gpu, VkObjectType type, uint64_t handle, const char *name);

// The first of `allowed_types` that has `properties`, or UINT32_MAX.
uint32_t gpu_memory_type(const Gpu *gpu, uint32_t allowed_types, VkMemoryPropertyFlags properties);

VkResult gpu_create_shader(const Gpu *gpu, const uint32_t *code, size_t size,
                           VkShaderModule *shader);

// Allocates a command buffer from the pool and begins it.
VkResult gpu_begin_commands(const Gpu *gpu, VkCommandBuffer *commands);
// Ends it, submits it, waits for it and frees it.
VkResult gpu_run_commands(const Gpu *gpu, VkCommandBuffer commands);
