// What is leaked to protect running work takes its parents with it.
#include "platform/clock.h"
#include "support/builders.h"

static void leak_on_the_test_driver(const char *unused)
{
    Test *t = open_device(.test_driver = true, .no_khronos = true);
    test_driver_hold(t->queue);
    submit(t, begin_commands(t), VK_NULL_HANDLE);
    vkLoseDeviceEXT(t->device, "unplugged");
    // The fixture would let the work finish.
    t->on_test_driver = false;
    uint64_t instances = test_driver_calls("vkDestroyInstance");
    close_device(t);
    EXPECT_CONTAINS(read_log(t), "leaked");
    EXPECT_LACKS(read_log(t), "could not be kept");
    EXPECT_EQ(test_driver_calls("vkDestroyInstance"), instances);

    t = open_device(.test_driver = true, .no_khronos = true);
    instances = test_driver_calls("vkDestroyInstance");
    close_device(t);
    EXPECT_EQ(test_driver_calls("vkDestroyInstance"), instances + 1);
}

// The copies would take minutes, and the process ends in the middle of them.
static void leak_on_lavapipe(const char *unused)
{
    // Named like this, the driver is not kept loaded by the fixture, so the loader may unload it.
    Test *t = open_device(.no_khronos = true, .driver = LAVAPIPE_MANIFEST);
    VkBufferCopy whole = {.size = 32 << 20};
    VkBuffer from = make_buffer(t, .size = whole.size);
    VkBuffer to = make_buffer(t, .size = whole.size);
    VkCommandBuffer commands = begin_commands(t);
    for (int i = 0; i < 20000; i++)
        vkCmdCopyBuffer(commands, from, to, 1, &whole);
    submit(t, commands, VK_NULL_HANDLE);
    vkLoseDeviceEXT(t->device, "unplugged");
    close_device(t);
    EXPECT_CONTAINS(read_log(t), "leaked");
    clock_sleep(200 * MILLISECOND);

    t = open_device(.no_khronos = true);
    EXPECT_EQ(submit_and_wait(t, begin_commands(t)), VK_SUCCESS);
}

TEST(leaks, a_leaked_device_keeps_the_drivers_instance)
{
    test_set_environment("LSAN_OPTIONS", "detect_leaks=0");
    run_child_to_success(leak_on_the_test_driver, "");
}

TEST(leaks, copies_run_on_while_the_app_starts_over)
{
    test_set_environment("LSAN_OPTIONS", "detect_leaks=0");
    run_child_to_success(leak_on_lavapipe, "");
}
