// What safety=auto does with a mistake that drivers put up with, and with one that they do not.
#include "support/builders.h"

#include <signal.h>

#define UNASKED .test_driver = true, .no_khronos = true, .no_extension = true

static VkSampler make_bad_sampler(Test *t)
{
    return make_sampler(t, .minLod = 2, .maxLod = 1);
}

static VkBool32 count_errors(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                             VkDebugUtilsMessageTypeFlagsEXT types,
                             const VkDebugUtilsMessengerCallbackDataEXT *data, void *count)
{
    ++*(int *)count;
    return VK_FALSE;
}

DEVICE_TEST(auto, a_harmless_mistake_is_an_error_everywhere_and_goes_on, UNASKED)
{
    static int errors;
    VkDebugUtilsMessengerCreateInfoEXT info = {
        STYPE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT),
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = count_errors,
        .pUserData = &errors,
    };
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    vkCreateDebugUtilsMessengerEXT(t->instance, &info, NULL, &messenger);
    errors = 0;
    EXPECT(make_bad_sampler(t));
    vkDestroyDebugUtilsMessengerEXT(t->instance, messenger, NULL);
    close_device(t);

    EXPECT_EQ(errors, 1);
    EXPECT_CONTAINS(read_log(t), "validation error [sampler.lod-order] in vkCreateSampler");
    EXPECT_CONTAINS(read_log(t), "\n  not refused");
    EXPECT_LACKS(read_log(t), "--mute");
    const char *line = line_containing(read_report(t), "\"rule\":\"sampler.lod-order\"");
    EXPECT_CONTAINS(line, "\"event\":\"error\"");
    EXPECT_CONTAINS(line, "\"refused\":false");
    EXPECT_CONTAINS(read_report(t), "\"safety\":\"enforce\"");
}

TEST(auto, each_way_of_asking_for_webgpus_model_refuses_it)
{
    const struct {
        const char *settings;
        bool no_extension;
    } ways[] = {
        {"safety=auto", false},
        {"results=webgpu", true},
        {"portability=enforce", true},
        {"safety=enforce", true},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        test_set_context(ways[i].settings);
        Test *t = open_device(.test_driver = true, .no_callback = true,
                              .no_extension = ways[i].no_extension, .settings = ways[i].settings);
        make_bad_sampler(t);
        EXPECT_EQ(test_driver_calls("vkCreateSampler"), 0);
        EXPECT_CONTAINS(read_report(t), "\"refused\":true");
        close_device(t);
    }
}

DEVICE_TEST(auto, checking_goes_on_in_the_same_command_and_after_it, UNASKED)
{
    VkBuffer unsuited = make_buffer(t, .size = 64, .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, unsuited, 0, 64, 0);
    EXPECT_EQ(test_driver_calls("vkCmdFillBuffer"), 1);
    EXPECT_CONTAINS(read_log(t), "[copy.buffer-usage] in vkCmdFillBuffer");
    vkCmdFillBuffer(commands, unsuited, 0, 68, 0);
    EXPECT_EQ(test_driver_calls("vkCmdFillBuffer"), 1);
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(read_log(t), "[copy.write-bounds] in vkEndCommandBuffer");
}

DEVICE_TEST(auto, what_goes_on_is_recorded, UNASKED)
{
    VkBuffer unsuited = make_buffer(t, .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, unsuited, 0, 4, 0);
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_SUCCESS);
    vkDestroyBuffer(t->device, unsuited, NULL);
    EXPECT_EQ(submit_and_wait(t, commands), VK_ERROR_VALIDATION_FAILED_EXT);
    close_device(t);
    EXPECT_CONTAINS(read_log(t), "[submit.objects-alive]");
    EXPECT_CONTAINS(read_report(t),
                    "\"unchecked\":{\"objects\":{},\"recordings\":{},\"calls\":{}}");
}

DEVICE_TEST(auto, work_behind_a_fence_that_was_not_reset_still_counts_as_running, UNASKED)
{
    VkBuffer buffer = make_buffer(t);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, buffer, 0, 4, 0);
    test_driver_hold(t->queue);
    EXPECT_EQ(submit(t, commands, make_fence(t, true)), VK_SUCCESS);
    vkDestroyBuffer(t->device, buffer, NULL);
    EXPECT_EQ(test_driver_calls("vkDestroyBuffer"), 0);
}

DEVICE_TEST(auto, the_first_refusal_of_each_device_says_how_to_get_through, UNASKED)
{
    Test *second = open_sibling(t);
    for (int i = 0; i < 3; i++) {
        make_view(t, make_image(t), .subresourceRange.baseMipLevel = 5);
        make_view(second, make_image(second), .subresourceRange.baseMipLevel = 5);
    }
    close_device(second);
    EXPECT_EQ(count_occurrences(read_log(t), "--mute view.mip-range or --safety warn"), 2);
}

static void err_harmlessly(const char *unused)
{
    make_bad_sampler(open_device(UNASKED, .settings = "on_error=abort"));
}

TEST(auto, on_error_stops_at_a_mistake_that_is_let_through)
{
    EXPECT_EQ(run_child(err_harmlessly, "", 60).signal, SIGABRT);
}
