#include "loader/plain_app.h"

#include <string.h>

void prepare_loader(void)
{
    isolate_loader(true);
    test_driver_reset();
    test_set_environment("VKSCOPE_REPORT_FILE", test_path("report.jsonl"));
    test_set_environment("VKSCOPE_LOG_FILE", test_path("log.txt"));
}

void prepare_layer(void)
{
    prepare_loader();
    test_set_environment("VKSCOPE_ENABLE", "1");
}

size_t count_summaries(void)
{
    return count_occurrences(test_read_file(test_path("report.jsonl"), NULL),
                             "\"event\":\"summary\"");
}

VkInstanceCreateInfo plain_instance_info(uint32_t api_version)
{
    VkApplicationInfo *application = test_allocate(sizeof *application);
    *application = (VkApplicationInfo){STYPE(APPLICATION_INFO), .apiVersion = api_version};
    return (VkInstanceCreateInfo){STYPE(INSTANCE_CREATE_INFO), .pApplicationInfo = application};
}

VkDeviceCreateInfo plain_device_info(bool with_scopes)
{
    static const float priority = 1;
    static const VkDeviceQueueCreateInfo queue = {STYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1,
                                                  .pQueuePriorities = &priority};
    static const char *const extension = VK_EXT_ERROR_SCOPE_EXTENSION_NAME;
    return (VkDeviceCreateInfo){
        STYPE(DEVICE_CREATE_INFO),
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = with_scopes,
        .ppEnabledExtensionNames = &extension,
    };
}

VkInstance create_plain_instance(VkInstanceCreateInfo info)
{
    VkInstance instance = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateInstance(&info, NULL, &instance), VK_SUCCESS);
    return instance;
}

VkPhysicalDevice first_physical_device(VkInstance instance)
{
    VkPhysicalDevice first = VK_NULL_HANDLE;
    ASSERT_GE(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &first), VK_SUCCESS);
    return first;
}

VkDevice create_plain_device(VkPhysicalDevice physical_device, bool with_scopes)
{
    VkDeviceCreateInfo info = plain_device_info(with_scopes);
    VkDevice device = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateDevice(physical_device, &info, NULL, &device), VK_SUCCESS);
    return device;
}

uint32_t times_listed(VkPhysicalDevice physical_device, const char *layer)
{
    uint32_t count = 0;
    ASSERT_EQ(vkEnumerateDeviceExtensionProperties(physical_device, layer, &count, NULL),
              VK_SUCCESS);
    VkExtensionProperties *list = test_allocate((count + 1) * sizeof *list);
    uint32_t written = count + 1;
    EXPECT_EQ(vkEnumerateDeviceExtensionProperties(physical_device, layer, &written, list),
              VK_SUCCESS);
    EXPECT_EQ(written, count);
    uint32_t times = 0;
    for (uint32_t i = 0; i < written; i++)
        times += !strcmp(list[i].extensionName, VK_EXT_ERROR_SCOPE_EXTENSION_NAME);
    return times;
}

void expect_working_scopes(VkDevice device)
{
    VkErrorInfoEXT error = {.sType = VK_STRUCTURE_TYPE_ERROR_INFO_EXT};
    EXPECT_EQ(vkPushErrorScopeEXT(device, VK_ERROR_TYPE_INTERNAL_EXT), VK_SUCCESS);
    vkInjectErrorEXT(device, VK_ERROR_TYPE_INTERNAL_EXT, "a probe");
    EXPECT_EQ(vkPopErrorScopeEXT(device, &error), VK_SUCCESS);
    EXPECT_CONTAINS(error.message, "a probe");
}

void run_plain_app(VkInstanceCreateInfo info)
{
    VkInstance instance = create_plain_instance(info);
    VkPhysicalDevice physical_device = first_physical_device(instance);
    EXPECT_EQ(times_listed(physical_device, NULL), 1);
    VkDevice device = create_plain_device(physical_device, true);
    expect_working_scopes(device);
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
}

const char *layer_library(void)
{
    const char *folder = VKSCOPE_BUILD_FOLDER "/share/vulkan/explicit_layer.d";
    const char *manifest = test_format("%s/VkLayer_vkscope_webgpu.json", folder);
    const char *path = RUN_PROGRAM("jq", "-j", ".layer.library_path", manifest).output;
    return path[0] == '/' ? path : test_format("%s/%s", folder, path);
}
