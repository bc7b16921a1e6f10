// The settings that change what a broken rule does: safety, mute and on_error.
#include "support/in_flight.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

static VkSampler make_bad_sampler(Test *t)
{
    return make_sampler(t, .minLod = 2, .maxLod = 1);
}

#define UNGUARDED .test_driver = true, .no_khronos = true

DEVICE_TEST(modes, warn_logs_at_once_enters_no_scope_and_passes_the_call_on, UNGUARDED,
            .settings = "safety=warn")
{
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, make_buffer(t), 1024, 4, 0);
    EXPECT_CONTAINS(read_log(t), "validation warning [copy.write-bounds] in vkCmdFillBuffer");
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
    EXPECT_NO_ERROR(t);
    EXPECT_EQ(test_driver_calls("vkCmdFillBuffer"), 1);
    close_device(t);
    EXPECT_CONTAINS(read_report(t), "\"safety\":\"warn\"");
}

DEVICE_TEST(modes, a_muted_rule_is_silent_and_hides_no_other, UNGUARDED,
            .settings = "mute=sampler.lod-order,copy.*")
{
    EXPECT(make_bad_sampler(t));
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, make_buffer(t), 1024, 4, 0);
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_SUCCESS);
    EXPECT_STREQ(read_report(t), "");
    EXPECT(!make_sampler(t, .minLod = 2, .maxLod = 1, .mipLodBias = 1000));
    EXPECT_UNCAPTURED(t, "sampler.lod-bias-limit");
}

static void say(const char *step)
{
    printf("%s\n", step);
    fflush(stdout);
}

static void err_inside_a_scope_then_outside(const char *settings)
{
    Test *t = open_device(UNGUARDED, .settings = settings);
    VkBuffer buffer = make_buffer(t);
    if (!strstr(settings, "safety=warn")) {
        push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
        make_bad_sampler(t);
        vkCmdFillBuffer(begin_commands(t), buffer, 1024, 4, 0);
        pop_scope(t);
    }
    say("before");
    vkCmdFillBuffer(begin_commands(t), buffer, 1024, 4, 0);
    say("after");
}

TEST(modes, on_error_stops_at_the_offending_command_unless_a_scope_is_open)
{
    const struct {
        const char *settings;
        int signal;
    } cases[] = {
        {"on_error=abort", SIGABRT},
        {"on_error=break", SIGTRAP},
        {"on_error=abort safety=warn", SIGABRT},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_set_context(cases[i].settings);
        ChildRun outcome = run_child(err_inside_a_scope_then_outside, cases[i].settings, 60);
        EXPECT_EQ(outcome.signal, cases[i].signal);
        EXPECT_CONTAINS(outcome.output, "before");
        EXPECT_LACKS(outcome.output, "after");
    }
}

DEVICE_TEST(modes, on_error_leaves_portability_warnings_alone,
            .settings = "on_error=abort portability=warn")
{
    EXPECT(make_sampler(t, .mipLodBias = 1));
    EXPECT(make_sampler(t, .mipLodBias = 1));
    EXPECT_EQ(count_occurrences(read_warnings(t), "[sampler.no-lod-bias] portability warning"), 1);
}

// A record that outlived its device would be taken for a later buffer at the same address.
DEVICE_TEST(modes, a_buffer_from_a_dead_pool_ends_with_its_device, .test_driver = true,
            .no_khronos = true, .settings = "safety=warn")
{
    Test *first = open_sibling(t);
    VkCommandPool pool = make_command_pool(first, 0, 0);
    vkDestroyCommandPool(first->device, pool, NULL);
    VkCommandBuffer stray = make_command_buffer(first, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    ASSERT(stray);
    close_device(first);

    VkCommandBufferSubmitInfo buffer = {STYPE(COMMAND_BUFFER_SUBMIT_INFO), .commandBuffer = stray};
    VkSubmitInfo2 info = {STYPE(SUBMIT_INFO_2), .commandBufferInfoCount = 1, &buffer};
    size_t earlier = strlen(read_warnings(t));
    vkQueueSubmit2(t->queue, 1, &info, VK_NULL_HANDLE);
    EXPECT_CONTAINS(read_warnings(t) + earlier, "[device.handle-alive]");
}
