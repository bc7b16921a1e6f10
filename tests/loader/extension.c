// Listing VK_EXT_error_scope, and keeping it from the driver.
#include "loader/plain_app.h"

#include <string.h>

static VkInstance instance;

static void destroy_instance(void *unused)
{
    vkDestroyInstance(instance, NULL);
}

// This is the way of enabling for which the loader adds nothing from the manifest.
static VkPhysicalDevice open_by_instance_layers(void)
{
    test_set_environment("VK_INSTANCE_LAYERS", LAYER_NAME);
    instance = create_plain_instance(plain_instance_info(VK_API_VERSION_1_3));
    test_defer(destroy_instance, NULL);
    return first_physical_device(instance);
}

static void expect_incomplete_when_short(VkPhysicalDevice physical_device)
{
    uint32_t total = 0;
    vkEnumerateDeviceExtensionProperties(physical_device, NULL, &total, NULL);
    const uint32_t lengths[] = {0, 1, total - 1, total};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        VkExtensionProperties *list = test_allocate((total + 1) * sizeof *list);
        uint32_t count = lengths[i];
        EXPECT_EQ(vkEnumerateDeviceExtensionProperties(physical_device, NULL, &count, list),
                  lengths[i] < total ? VK_INCOMPLETE : VK_SUCCESS);
        EXPECT_EQ(count, lengths[i]);
        EXPECT_STREQ(list[lengths[i]].extensionName, "");
    }
}

TEST(extension_list, a_short_array_is_incomplete)
{
    prepare_loader();
    expect_incomplete_when_short(open_by_instance_layers());
}

TEST(extension_list, a_short_array_is_incomplete_when_the_loader_lists_it_too)
{
    prepare_layer();
    expect_incomplete_when_short(open_by_instance_layers());
}

TEST(extension_list, has_it_once_when_the_driver_has_it_too)
{
    prepare_loader();
    test_driver_config()->extra_extensions = VK_EXT_ERROR_SCOPE_EXTENSION_NAME;
    EXPECT_EQ(times_listed(open_by_instance_layers(), NULL), 1);
}

TEST(extension_list, has_it_under_the_layers_name)
{
    prepare_loader();
    EXPECT_EQ(times_listed(open_by_instance_layers(), LAYER_NAME), 1);
}

TEST(extension_list, passes_a_driver_failure_on)
{
    prepare_loader();
    VkPhysicalDevice physical_device = open_by_instance_layers();
    test_driver_fail("vkEnumerateDeviceExtensionProperties", TEST_EVERY_CALL,
                     VK_ERROR_OUT_OF_HOST_MEMORY);
    EXPECT_EQ(vkEnumerateDeviceExtensionProperties(physical_device, NULL, &(uint32_t){0}, NULL),
              VK_ERROR_OUT_OF_HOST_MEMORY);
}

static const VkBaseInStructure unknown_struct = {(VkStructureType)1098765432};
static PFN_vkCreateDevice drivers_create_device;

static VkResult check_what_arrives(VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info,
                                   const VkAllocationCallbacks *allocator, VkDevice *device)
{
    const char *names = "";
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++)
        names = test_format("%s%s ", names, info->ppEnabledExtensionNames[i]);
    EXPECT_CONTAINS(names, "VK_KHR_maintenance1 VK_KHR_maintenance2 ");
    EXPECT_LACKS(names, VK_EXT_ERROR_SCOPE_EXTENSION_NAME);
    const VkBaseInStructure *link = info->pNext;
    while (link && link != &unknown_struct)
        link = link->pNext;
    EXPECT_EQ(link, &unknown_struct);
    return drivers_create_device(physical_device, info, allocator, device);
}

TEST(extension_list, is_removed_from_a_copy_of_the_apps_list)
{
    // These are in read-only memory, so an edit in place would crash.
    static const char *const names[] = {"VK_KHR_maintenance1", VK_EXT_ERROR_SCOPE_EXTENSION_NAME,
                                        "VK_KHR_maintenance2"};
    static const VkPhysicalDeviceFeatures2 features = {STYPE(PHYSICAL_DEVICE_FEATURES_2),
                                                       .pNext = (void *)&unknown_struct};
    prepare_loader();
    // The loader itself drops what the driver does not list.
    test_driver_config()->extra_extensions = VK_EXT_ERROR_SCOPE_EXTENSION_NAME;
    drivers_create_device = (PFN_vkCreateDevice)test_driver_replace(
        "vkCreateDevice", (PFN_vkVoidFunction)check_what_arrives);
    VkDeviceCreateInfo info = plain_device_info(true);
    info.pNext = &features;
    info.enabledExtensionCount = COUNT_OF(names);
    info.ppEnabledExtensionNames = names;
    VkDevice device = VK_NULL_HANDLE;
    ASSERT_EQ(vkCreateDevice(open_by_instance_layers(), &info, NULL, &device), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkCreateDevice"), 1);
    expect_working_scopes(device);
    vkDestroyDevice(device, NULL);
}

DEVICE_TEST(extension_list, without_it_the_layer_works_and_hides_its_commands, .test_driver = true,
            .no_extension = true)
{
    EXPECT_EQ(vkGetDeviceProcAddr(t->device, "vkPushErrorScopeEXT"), NULL);
    test_driver_fail("vkCreateBuffer", 1, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    make_buffer(t);
    EXPECT_CONTAINS(read_log(t), "[driver.out-of-memory]");
}

DEVICE_TEST(extension_list, its_commands_come_from_the_instance_too, .test_driver = true)
{
    PFN_vkPushErrorScopeEXT push =
        (PFN_vkPushErrorScopeEXT)vkGetInstanceProcAddr(t->instance, "vkPushErrorScopeEXT");
    ASSERT(push);
    EXPECT_EQ(push(t->device, VK_ERROR_TYPE_VALIDATION_EXT), VK_SUCCESS);
    EXPECT_NO_ERROR(t);
}
