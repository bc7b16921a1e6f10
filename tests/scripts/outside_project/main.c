// Catches a bad sampler in a scope, with nothing of the project but its installed header.
#include <vulkan/vulkan.h>

#include <vkscope/vk_ext_error_scope.h>

#include <stdio.h>

static VkDevice create_device(VkInstance instance)
{
    VkPhysicalDevice physical_device = VK_NULL_HANDLE;
    uint32_t count = 1;
    if (vkEnumeratePhysicalDevices(instance, &count, &physical_device) < 0 || count == 0)
        return VK_NULL_HANDLE;
    const char *extension = VK_EXT_ERROR_SCOPE_EXTENSION_NAME;
    float priority = 1;
    VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &extension,
    };
    VkDevice device;
    return vkCreateDevice(physical_device, &info, NULL, &device) == VK_SUCCESS ? device
                                                                               : VK_NULL_HANDLE;
}

int main(void)
{
    VkInstanceCreateInfo instance_info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    VkInstance instance;
    if (vkCreateInstance(&instance_info, NULL, &instance) != VK_SUCCESS)
        return 2;
    VkDevice device = create_device(instance);
    if (!device)
        return 2;
    PFN_vkPushErrorScopeEXT push =
        (PFN_vkPushErrorScopeEXT)vkGetDeviceProcAddr(device, "vkPushErrorScopeEXT");
    PFN_vkPopErrorScopeEXT pop =
        (PFN_vkPopErrorScopeEXT)vkGetDeviceProcAddr(device, "vkPopErrorScopeEXT");

    VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO, .minLod = 2, .maxLod = 1};
    VkSampler sampler;
    VkErrorInfoEXT error = {.sType = VK_STRUCTURE_TYPE_ERROR_INFO_EXT};
    push(device, VK_ERROR_TYPE_VALIDATION_EXT);
    vkCreateSampler(device, &info, NULL, &sampler);
    pop(device, &error);
    printf("caught %s\n", error.rule);

    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
    return error.type == VK_ERROR_TYPE_VALIDATION_EXT ? 0 : 1;
}
