// VK_EXT_layer_settings through the real loader.
#include "support/builders.h"

#ifdef VK_EXT_layer_settings
#define LAYER "VK_LAYER_VKSCOPE_webgpu"

// The result of a wrong vkCreateCommandPool on an instance that has these settings.
static VkResult create_wrong_pool(uint32_t count, const VkLayerSettingEXT *settings,
                                  bool with_extension)
{
    isolate_loader(true);
    test_driver_reset();
    VkLayerSettingsCreateInfoEXT chained = {STYPE(LAYER_SETTINGS_CREATE_INFO_EXT), NULL, count,
                                            settings};
    VkInstanceCreateInfo info = {
        STYPE(INSTANCE_CREATE_INFO),
        .pNext = &chained,
        .enabledLayerCount = 1,
        .ppEnabledLayerNames = (const char *[]){LAYER},
        .enabledExtensionCount = with_extension,
        .ppEnabledExtensionNames = (const char *[]){VK_EXT_LAYER_SETTINGS_EXTENSION_NAME},
    };
    VkInstance instance = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateInstance(&info, NULL, &instance), VK_SUCCESS);
    VkPhysicalDevice physical = VK_NULL_HANDLE;
    ASSERT_EQ(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical), VK_SUCCESS);
    VkDeviceQueueCreateInfo queue = {STYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo device_info = {STYPE(DEVICE_CREATE_INFO), .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue};
    VkDevice device = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateDevice(physical, &device_info, NULL, &device), VK_SUCCESS);

    VkCommandPoolCreateInfo pool_info = {STYPE(COMMAND_POOL_CREATE_INFO), .queueFamilyIndex = 99};
    VkCommandPool pool = VK_NULL_HANDLE;
    VkResult result = vkCreateCommandPool(device, &pool_info, NULL, &pool);
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
    return result;
}

TEST(layer_settings, apply_with_or_without_the_extension)
{
    const char *log = test_path("log.txt");
    const VkLayerSettingEXT settings[] = {
        {LAYER, "log_file", VK_LAYER_SETTING_TYPE_STRING_EXT, 1, &log},
        {"VK_LAYER_other", "results", VK_LAYER_SETTING_TYPE_STRING_EXT, 1,
         (const char *[]){"webgpu"}},
        {LAYER, "results", VK_LAYER_SETTING_TYPE_STRING_EXT, 1, (const char *[]){"webgpu"}},
    };
    EXPECT_EQ(create_wrong_pool(2, settings, true), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_EQ(create_wrong_pool(3, settings, true), VK_SUCCESS);
    EXPECT_EQ(create_wrong_pool(3, settings, false), VK_SUCCESS);
    EXPECT_EQ(count_occurrences(test_read_file(log, NULL), "] in vkCreateCommandPool"), 3);
    EXPECT_LACKS(test_read_file(log, NULL), "acts as");
}
#endif
