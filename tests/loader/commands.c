// Which commands have an address, over API versions and drivers that lack most of them.
#include "registry/commands.h"
#include "loader/plain_app.h"

static void expect_same_commands_as_without_layer(Setup setup)
{
    setup.no_khronos = true;
    Test *layered = open_device_with(setup);
    // Look up now: the loader reads the environment again, which the next device changes.
    bool of_device[COMMAND_COUNT];
    bool of_instance[COMMAND_COUNT];
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        of_device[id] = vkGetDeviceProcAddr(layered->device, command_table[id].name);
        of_instance[id] = vkGetInstanceProcAddr(layered->instance, command_table[id].name);
    }
    expect_working_scopes(layered->device);
    close_device(layered);

    setup.no_layer = true;
    Test *bare = open_device_with(setup);
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        const char *name = command_table[id].name;
        EXPECT_THAT(of_device[id] == !!vkGetDeviceProcAddr(bare->device, name),
                    "the layer %s %s on a device", of_device[id] ? "adds" : "hides", name);
        EXPECT_THAT(of_instance[id] == !!vkGetInstanceProcAddr(bare->instance, name),
                    "the layer %s %s on an instance", of_instance[id] ? "adds" : "hides", name);
    }
    close_device(bare);
}

TEST(commands, are_those_of_the_driver_at_each_version)
{
    for (uint32_t minor = 0; minor <= 4; minor++) {
        test_set_context(test_format("Vulkan 1.%u", minor));
        expect_same_commands_as_without_layer(
            (Setup){.test_driver = true, .api_version = VK_MAKE_API_VERSION(0, 1, minor, 0)});
    }
}

TEST(commands, are_those_of_lavapipe_with_extensions)
{
    expect_same_commands_as_without_layer(
        (Setup){.extensions = "VK_KHR_swapchain,VK_KHR_push_descriptor,VK_KHR_copy_commands2"});
}

static void be_minimal(TestDriverConfig *config)
{
    config->minimal = true;
}

TEST(commands, are_those_of_a_driver_that_has_almost_none)
{
    expect_same_commands_as_without_layer((Setup){.configure = be_minimal});
}

TEST(commands, a_driver_that_has_almost_none_can_be_lost_under_any_setting)
{
    Test *t = open_device(.configure = be_minimal, .no_khronos = true, .untracked = true,
                          .settings =
                              "results=webgpu portability=warn memory_budget=1MiB hang_timeout=1s");
    ASSERT_EQ(vkGetDeviceProcAddr(t->device, "vkDeviceWaitIdle"), NULL);
    EXPECT_NE(make_command_buffer(t, VK_NULL_HANDLE, VK_COMMAND_BUFFER_LEVEL_PRIMARY), NULL);
    vkLoseDeviceEXT(t->device, "on purpose");
    close_device(t);
    EXPECT_CONTAINS(read_report(t), "on purpose");
    EXPECT_EQ(test_driver_calls("vkDestroyDevice"), 1);
}

static uint32_t twice(void *dispatchable, uint32_t value)
{
    return 2 * value;
}

static void add_future_commands(TestDriverConfig *config)
{
    test_driver_replace("vkDoubleVKSCOPE", (PFN_vkVoidFunction)twice);
    test_driver_replace("vkGetPhysicalDeviceDoubleVKSCOPE", (PFN_vkVoidFunction)twice);
}

static uint32_t call_with_21(PFN_vkVoidFunction function, void *dispatchable)
{
    ASSERT(function);
    return ((uint32_t(*)(void *, uint32_t))function)(dispatchable, 21);
}

DEVICE_TEST(commands, newer_than_the_headers_pass_through, .configure = add_future_commands,
            .no_khronos = true)
{
    EXPECT_EQ(call_with_21(vkGetDeviceProcAddr(t->device, "vkDoubleVKSCOPE"), t->device), 42);
    EXPECT_EQ(call_with_21(vkGetInstanceProcAddr(t->instance, "vkDoubleVKSCOPE"), t->device), 42);
    EXPECT_EQ(call_with_21(vkGetInstanceProcAddr(t->instance, "vkGetPhysicalDeviceDoubleVKSCOPE"),
                           t->physical_device),
              42);
    EXPECT_EQ(vkGetDeviceProcAddr(t->device, "vkNoSuchCommand"), NULL);
    EXPECT_EQ(vkGetInstanceProcAddr(t->instance, "vkNoSuchCommand"), NULL);
}

static uint32_t driver_minor;

static void limit_version(TestDriverConfig *config)
{
    config->properties.apiVersion = VK_MAKE_API_VERSION(0, 1, driver_minor, 0);
}

// The Khronos layer would see the layer use a command or a struct that the version lacks.
static void expect_working_device(uint32_t app_minor)
{
    test_set_context(test_format("a 1.%u app on a 1.%u driver", app_minor, driver_minor));
    Test *t =
        open_device(.configure = limit_version,
                    .api_version = VK_MAKE_API_VERSION(0, 1, app_minor, 0),
                    .no_khronos = driver_minor > VK_API_VERSION_MINOR(VK_HEADER_VERSION_COMPLETE));
    VkCommandBuffer buffer = begin_commands(t);
    vkCmdFillBuffer(buffer, make_buffer(t), 0, 4, 0);
    make_view(t, make_image(t));
    EXPECT_EQ(submit_and_wait(t, buffer), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkCmdFillBuffer"), 1);
    expect_working_scopes(t->device);
    close_device(t);
}

TEST(versions, each_app_works_on_each_driver)
{
    for (driver_minor = 0; driver_minor <= 4; driver_minor++) {
        for (uint32_t app_minor = 0; app_minor <= 4; app_minor++)
            expect_working_device(app_minor);
    }
}

TEST(versions, an_app_need_not_name_one)
{
    prepare_layer();
    run_plain_app((VkInstanceCreateInfo){STYPE(INSTANCE_CREATE_INFO)});
    run_plain_app(plain_instance_info(0));
    EXPECT_EQ(count_occurrences(test_read_file(test_path("report.jsonl"), NULL),
                                "\"safety\":\"enforce\""),
              2);
}
