// Each way to find the layer, and to switch it on and off.
#include "loader/plain_app.h"

#include <dlfcn.h>
#include <string.h>

#define EXPLICIT_FOLDER VKSCOPE_BUILD_FOLDER "/share/vulkan/explicit_layer.d"

// A second copy of the layer in the chain would write a second summary.
static void expect_enabled_once(bool by_app)
{
    VkInstanceCreateInfo info = plain_instance_info(VK_API_VERSION_1_3);
    info.enabledLayerCount = by_app;
    info.ppEnabledLayerNames = (const char *[]){LAYER_NAME};
    run_plain_app(info);
    EXPECT_EQ(count_summaries(), 1);
}

// The library cannot be unloaded, so this needs a process of its own.
static void expect_not_loaded(void)
{
    VkInstance instance = create_plain_instance(plain_instance_info(VK_API_VERSION_1_3));
    VkPhysicalDevice physical_device = first_physical_device(instance);
    EXPECT_EQ(times_listed(physical_device, NULL), 0);
    VkDeviceCreateInfo info = plain_device_info(true);
    VkDevice device = VK_NULL_HANDLE;
    EXPECT_EQ(vkCreateDevice(physical_device, &info, NULL, &device),
              VK_ERROR_EXTENSION_NOT_PRESENT);
    EXPECT_EQ(dlopen(layer_library(), RTLD_LAZY | RTLD_NOLOAD), NULL);
    vkDestroyInstance(instance, NULL);
}

// Some loaders list it for each of its two manifests.
TEST(enabling, the_loader_lists_the_layer)
{
    prepare_loader();
    VkLayerProperties layers[16];
    uint32_t count = COUNT_OF(layers);
    ASSERT_EQ(vkEnumerateInstanceLayerProperties(&count, layers), VK_SUCCESS);
    uint32_t times = 0;
    for (uint32_t i = 0; i < count; i++)
        times += !strcmp(layers[i].layerName, LAYER_NAME);
    EXPECT_GE(times, 1);
}

ISOLATED_TEST(enabling, installed_and_not_asked_for_it_is_not_loaded)
{
    prepare_loader();
    expect_not_loaded();
}

ISOLATED_TEST(enabling, the_disable_variable_wins)
{
    prepare_layer();
    test_set_environment("VKSCOPE_DISABLE", "1");
    expect_not_loaded();
}

ISOLATED_TEST(enabling, the_enable_variable_must_be_one)
{
    prepare_loader();
    test_set_environment("VKSCOPE_ENABLE", "0");
    expect_not_loaded();
}

ISOLATED_TEST(enabling, the_loaders_disable_filter_wins)
{
    prepare_layer();
    test_set_environment("VK_LOADER_LAYERS_DISABLE", "*VKSCOPE*");
    expect_not_loaded();
}

TEST(enabling, by_its_variable)
{
    prepare_layer();
    expect_enabled_once(false);
}

TEST(enabling, by_the_app)
{
    prepare_loader();
    expect_enabled_once(true);
}

TEST(enabling, by_the_instance_layers_variable)
{
    prepare_loader();
    test_set_environment("VK_INSTANCE_LAYERS", LAYER_NAME);
    expect_enabled_once(false);
}

TEST(enabling, by_the_loaders_enable_filter)
{
    prepare_loader();
    test_set_environment("VK_LOADER_LAYERS_ENABLE", "*VKSCOPE*");
    expect_enabled_once(false);
}

TEST(enabling, by_both_variables)
{
    prepare_layer();
    test_set_environment("VK_INSTANCE_LAYERS", LAYER_NAME);
    expect_enabled_once(false);
}

TEST(enabling, by_both_variables_and_the_app)
{
    prepare_layer();
    test_set_environment("VK_INSTANCE_LAYERS", LAYER_NAME);
    expect_enabled_once(true);
}

static void expect_found_through(const char *variable)
{
    prepare_loader();
    test_set_environment("XDG_DATA_DIRS", test_folder());
    VkInstanceCreateInfo info = {STYPE(INSTANCE_CREATE_INFO), .enabledLayerCount = 1,
                                 .ppEnabledLayerNames = (const char *[]){LAYER_NAME}};
    VkInstance instance = VK_NULL_HANDLE;
    EXPECT_EQ(vkCreateInstance(&info, NULL, &instance), VK_ERROR_LAYER_NOT_PRESENT);
    test_set_environment(variable, EXPLICIT_FOLDER);
    expect_enabled_once(true);
}

TEST(enabling, from_an_added_layer_path)
{
    expect_found_through("VK_ADD_LAYER_PATH");
}

TEST(enabling, from_the_layer_path)
{
    expect_found_through("VK_LAYER_PATH");
}

TEST(enabling, from_the_configuration_folders)
{
    prepare_layer();
    test_set_environment("XDG_DATA_DIRS", test_folder());
    test_set_environment("XDG_CONFIG_DIRS", VKSCOPE_BUILD_FOLDER "/share");
    expect_enabled_once(false);
}

ISOLATED_TEST(enabling, as_a_lone_copy_under_another_name)
{
    prepare_loader();
    size_t size = 0;
    const char *library = test_read_file(layer_library(), &size);
    test_write_file(test_path("elsewhere/renamed_0.so"), library, size);
    test_write_text(
        test_path("elsewhere/renamed.json"),
        "{\"file_format_version\": \"1.1.2\", \"layer\": {\"name\": \"VK_LAYER_renamed\", "
        "\"type\": \"GLOBAL\", \"library_path\": \"./renamed_0.so\", \"api_version\": \"1.3.0\", "
        "\"implementation_version\": \"1\", \"description\": \"a copy\", \"device_extensions\": "
        "[{\"name\": \"VK_EXT_error_scope\", \"spec_version\": \"1\"}]}}");
    test_set_environment("XDG_DATA_DIRS", test_folder());
    test_set_environment("VK_LAYER_PATH", test_path("elsewhere"));
    test_set_environment("VK_INSTANCE_LAYERS", "VK_LAYER_renamed");
    expect_enabled_once(false);
    EXPECT_EQ(dlopen(layer_library(), RTLD_LAZY | RTLD_NOLOAD), NULL);
}
