// Whether there is a finding depends on what the app has been told, and not on the GPU's speed.
#include "support/bound_sets.h"
#include "support/queries.h"
#include "support/rule.h"
#include "support/swapchains.h"

#include "platform/clock.h"

#include <string.h>

enum {
    RUNS = 100
};

// Some work that fills `buffer`, and what the app does to learn of its end.
typedef struct {
    Test *t;
    VkBuffer buffer;
    VkCommandBuffer commands;
    bool slow;
} Submitted;

static unsigned count_of(const char *text, const char *word)
{
    unsigned count = 0;
    for (; (text = strstr(text, word)); text++)
        count++;
    return count;
}

// Returns how many findings the destruction gave. It goes on or is deferred, so the test can too.
static unsigned findings_of_destroying(Test *t, VkBuffer buffer)
{
    unsigned before = count_of(read_log(t), "[submit.work-awaited]");
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    vkDestroyBuffer(t->device, buffer, NULL);
    VkErrorInfoEXT error = pop_scope(t);
    if (error.type)
        EXPECT_CONTAINS(error.rule, "submit.resource-in-use");
    return (error.type != 0) + count_of(read_log(t), "[submit.work-awaited]") - before;
}

// A way of knowing submits the work, and if `asks` it makes the call that tells.
typedef void Way(const Submitted *work, bool asks);

// A slow GPU finishes nothing until the app waits.
static void let_finish(const Submitted *work)
{
    if (work->slow)
        test_driver_release(NULL);
}

static void try_way(Test *t, Way *way)
{
    for (unsigned run = 0; run < 4 * RUNS; run++) {
        bool asks = run & 1;
        Submitted work = {t, make_buffer(t), .slow = run & 2};
        work.commands = record_fill(t, work.buffer, 0);
        if (work.slow)
            test_driver_hold(NULL);
        way(&work, asks);
        unsigned findings = findings_of_destroying(t, work.buffer);
        test_driver_release(NULL);
        vkDeviceWaitIdle(t->device);
        ASSERT_THAT(findings == !asks, "run %u, %s GPU, %s: %u findings", run,
                    work.slow ? "slow" : "fast", asks ? "awaited" : "not awaited", findings);
    }
}

#define WAY_OF_KNOWING(name, ...) \
    static Way name; \
    DEVICE_TEST(awaited, name, .test_driver = true, .no_khronos = true, \
                .settings = "message_limit=0", __VA_ARGS__) \
    { \
        try_way(t, name); \
    } \
    static void name(const Submitted *work, bool asks)

// Lets the GPU finish, and then makes the call.
#define ASK(call) \
    do { \
        if (asks) { \
            let_finish(work); \
            call; \
        } \
    } while (0)

static VkFence submit_with_fence(Test *t, VkQueue queue, VkCommandBuffer commands, VkSemaphore wait)
{
    VkFence fence = make_fence(t, false);
    submit_batch(t, .queue = queue, .commands = commands, .wait = wait, .wait_value = 1,
                 .fence = fence);
    return fence;
}

WAY_OF_KNOWING(by_its_fence)
{
    VkFence fence = submit_with_fence(work->t, NULL, work->commands, NULL);
    ASK(wait_for_fence(work->t, fence));
}

WAY_OF_KNOWING(by_the_status_of_a_later_fence)
{
    submit_batch(work->t, .commands = work->commands);
    VkFence fence = submit_with_fence(work->t, NULL, NULL, NULL);
    ASK(EXPECT_EQ(vkGetFenceStatus(work->t->device, fence), VK_SUCCESS));
}

WAY_OF_KNOWING(by_any_of_two_later_fences)
{
    VkFence fences[] = {submit_with_fence(work->t, NULL, work->commands, NULL), VK_NULL_HANDLE};
    fences[1] = submit_with_fence(work->t, NULL, NULL, NULL);
    ASK(vkWaitForFences(work->t->device, 2, fences, VK_FALSE, UINT64_MAX));
}

WAY_OF_KNOWING(by_an_idle_queue)
{
    submit_batch(work->t, .commands = work->commands);
    vkQueueWaitIdle(work->t->second_queue);
    ASK(vkQueueWaitIdle(work->t->queue));
}

WAY_OF_KNOWING(by_a_timeline_value)
{
    VkSemaphore timeline = make_timeline(work->t, 3);
    submit_batch(work->t, .commands = work->commands, .signal = timeline, .signal_value = 9);
    wait_for_timeline(work->t, timeline, 3);
    ASK(wait_for_timeline(work->t, timeline, 4));
}

WAY_OF_KNOWING(by_a_timelines_counter)
{
    VkSemaphore timeline = make_timeline(work->t, 0);
    uint64_t value = 0;
    submit_batch(work->t, .commands = work->commands, .signal = timeline, .signal_value = 1);
    ASK(vkGetSemaphoreCounterValue(work->t->device, timeline, &value));
}

WAY_OF_KNOWING(through_a_semaphore_on_another_queue)
{
    VkSemaphore handover = make_semaphore(work->t);
    submit_batch(work->t, .commands = work->commands, .signal = handover);
    VkFence fence = submit_with_fence(work->t, work->t->compute_queue, NULL, handover);
    ASK(wait_for_fence(work->t, fence));
}

WAY_OF_KNOWING(through_a_timeline_wait_that_was_submitted_first)
{
    VkSemaphore timeline = make_timeline(work->t, 0);
    VkFence fence = submit_with_fence(work->t, work->t->compute_queue, NULL, timeline);
    submit_batch(work->t, .commands = work->commands, .signal = timeline, .signal_value = 1);
    ASK(wait_for_fence(work->t, fence));
}

WAY_OF_KNOWING(by_the_result_of_a_later_query)
{
    VkQueryPool pool = make_ready_queries(work->t, TIMESTAMP);
    uint64_t ticks = 0;
    submit_batch(work->t, .commands = work->commands);
    submit(work->t, record_timestamp(work->t, pool, 0), VK_NULL_HANDLE);
    ASK(vkGetQueryPoolResults(work->t->device, pool, 0, 1, sizeof ticks, &ticks, sizeof ticks,
                              VK_QUERY_RESULT_64_BIT));
}

// Presents the only image that the app ever takes, after the work.
static VkSwapchainKHR present_after(const Submitted *work, const void *chain)
{
    VkSwapchainKHR swapchain = make_swapchain(work->t, .minImageCount = 2);
    uint32_t index = acquire_image(work->t, swapchain);
    VkSemaphore drawn = make_semaphore(work->t);
    submit_batch(work->t, .commands = work->commands, .signal = drawn);
    vkQueuePresentKHR(work->t->queue, &(VkPresentInfoKHR){STYPE(PRESENT_INFO_KHR), chain, 1, &drawn,
                                                          1, &swapchain, &index});
    return swapchain;
}

// An acquire may return at once. Only its fence says that the image is free.
WAY_OF_KNOWING(by_the_fence_of_an_acquire, WITH_SWAPCHAINS)
{
    VkSwapchainKHR swapchain = present_after(work, NULL);
    VkFence fences[] = {make_fence(work->t, false), make_fence(work->t, false)};
    if (asks)
        let_finish(work);
    for (uint32_t i = 0, index = 0; i < 2; i++)
        vkAcquireNextImageKHR(work->t->device, swapchain, 0, VK_NULL_HANDLE, fences[i], &index);
    ASK(vkWaitForFences(work->t->device, 2, fences, VK_TRUE, UINT64_MAX));
}

WAY_OF_KNOWING(by_a_present_wait,
               .extensions = "VK_KHR_swapchain,VK_KHR_present_id,VK_KHR_present_wait")
{
    VkSwapchainKHR swapchain =
        present_after(work, &(VkPresentIdKHR){STYPE(PRESENT_ID_KHR), NULL, 1, &(uint64_t){7}});
    ASK(vkWaitForPresentKHR(work->t->device, swapchain, 7, UINT64_MAX));
}

// The test driver runs no commands, so events need lavapipe. There the slow GPU is one that has set
// the event and stands at a gate, so that no fence can have been signalled.
DEVICE_TEST(awaited, an_event_vouches_only_for_the_commands_before_it, .no_khronos = true,
            .settings = "message_limit=0")
{
    for (unsigned run = 0; run < 2 * RUNS; run++) {
        VkBuffer before = make_buffer(t);
        VkBuffer unseen = make_buffer(t);
        VkBuffer after = make_buffer(t);
        VkEvent events[] = {make_event(t), make_event(t)};
        VkCommandBuffer commands = begin_commands(t);
        vkCmdFillBuffer(commands, before, 0, 4, 0);
        vkCmdFillBuffer(commands, after, 0, 4, 0);
        vkCmdSetEvent(commands, events[0], VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
        vkCmdFillBuffer(commands, unseen, 0, 4, 0);
        vkCmdSetEvent(commands, events[1], VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
        vkCmdFillBuffer(commands, after, 4, 4, 0);
        end_commands(t, commands);
        VkSemaphore gate = make_timeline(t, run % 2);
        VkCommandBufferSubmitInfo work = {STYPE(COMMAND_BUFFER_SUBMIT_INFO),
                                          .commandBuffer = commands};
        VkSemaphoreSubmitInfo wait = {STYPE(SEMAPHORE_SUBMIT_INFO), .semaphore = gate, .value = 1,
                                      .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
        // Without a signal between them, Mesa makes the two batches one, which waits first.
        VkSemaphoreSubmitInfo unused = wait;
        unused.semaphore = make_timeline(t, 0);
        VkSubmitInfo2 batches[] = {
            {STYPE(SUBMIT_INFO_2), .commandBufferInfoCount = 1, .pCommandBufferInfos = &work,
             .signalSemaphoreInfoCount = 1, .pSignalSemaphoreInfos = &unused},
            {STYPE(SUBMIT_INFO_2), .waitSemaphoreInfoCount = 1, .pWaitSemaphoreInfos = &wait}};
        vkQueueSubmit2(t->queue, 2, batches, VK_NULL_HANDLE);
        while (vkGetEventStatus(t->device, events[0]) != VK_EVENT_SET)
            clock_sleep(MILLISECOND / 10);
        EXPECT_EQ(findings_of_destroying(t, before), 0);
        EXPECT_EQ(findings_of_destroying(t, unseen), 1);
        EXPECT_EQ(findings_of_destroying(t, after), 1);
        if (run % 2 == 0)
            signal_timeline(t, gate, 1);
        vkDeviceWaitIdle(t->device);
    }
}

#define ON_A_FAST_GPU .test_driver = true, .no_khronos = true

// These mistakes are made once the work has ended, which on the test driver is at once. They are
// also tried on real drivers with no layer, where nothing can tell this wait from good luck.
static void let_work_end(Test *t)
{
    if (!t->on_test_driver)
        vkQueueWaitIdle(t->queue);
}

static void read_timestamp(Test *t, VkQueryPool pool, uint32_t query)
{
    uint64_t ticks = 0;
    vkGetQueryPoolResults(t->device, pool, query, 1, sizeof ticks, &ticks, sizeof ticks,
                          VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
}

RULE_TEST(submit, work_awaited, ON_A_FAST_GPU, .message = "no wait has told the app")
{
    VkBuffer buffer = make_buffer(t);
    VkFence fence = submit_with_fence(t, NULL, record_fill(t, buffer, 0), NULL);
    if (!wrong)
        wait_for_fence(t, fence);
    let_work_end(t);
    vkDestroyBuffer(t->device, buffer, NULL);
}

// What a frame loop does first, when it has left out the wait for its fence.
#define FRAME_MISTAKE(name, call) \
    RULE_VARIANT(submit, work_awaited, name, ON_A_FAST_GPU) \
    { \
        Kernel kernel = make_uniform_kernel(t); \
        VkBuffer buffer = write_new_uniform(t, kernel.set, 0); \
        VkCommandBuffer commands = record_kernel(t, kernel); \
        end_commands(t, commands); \
        VkFence fence = submit_with_fence(t, NULL, commands, NULL); \
        if (!wrong) \
            wait_for_fence(t, fence); \
        (void)buffer; \
        let_work_end(t); \
        call; \
    }

FRAME_MISTAKE(fence_reset, vkResetFences(t->device, 1, &fence))
FRAME_MISTAKE(command_buffer_reset, vkResetCommandBuffer(commands, 0))
FRAME_MISTAKE(submitted_again, submit_batch(t, .commands = commands))
FRAME_MISTAKE(set_rewritten, write_new_uniform(t, kernel.set, 0))
FRAME_MISTAKE(buffer_in_a_set, vkDestroyBuffer(t->device, buffer, NULL))

RULE_VARIANT(submit, work_awaited, any_fence_vouches_for_the_earliest, ON_A_FAST_GPU)
{
    VkBuffer buffers[] = {make_buffer(t), make_buffer(t)};
    VkFence fences[2];
    for (size_t i = 0; i < 2; i++)
        fences[i] = submit_with_fence(t, NULL, record_fill(t, buffers[i], 0), NULL);
    vkWaitForFences(t->device, 2, fences, VK_FALSE, UINT64_MAX);
    let_work_end(t);
    vkDestroyBuffer(t->device, buffers[wrong], NULL);
}

RULE_VARIANT(submit, work_awaited, bound_before_a_query_and_used_after_it, ON_A_FAST_GPU)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    Kernel kernel = make_uniform_kernel(t);
    VkBuffer buffer = write_new_uniform(t, kernel.set, 0);
    VkCommandBuffer commands = record_kernel(t, kernel);
    write_timestamp(commands, pool, 0);
    if (wrong)
        vkCmdDispatch(commands, 1, 1, 1);
    submit(t, commands, VK_NULL_HANDLE);
    read_timestamp(t, pool, 0);
    let_work_end(t);
    vkDestroyBuffer(t->device, buffer, NULL);
}

DEVICE_TEST(awaited, a_query_pool_may_go_once_its_results_are_read, ON_A_FAST_GPU)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    test_driver_hold(t->queue);
    submit(t, record_timestamp(t, pool, 5), VK_NULL_HANDLE);
    read_timestamp(t, pool, 5);
    vkDestroyQueryPool(t->device, pool, NULL);
    EXPECT_EQ(test_driver_calls("vkDestroyQueryPool"), 1);
    EXPECT(!*read_warnings(t));
    test_driver_release(NULL);
}

DEVICE_TEST(awaited, a_buffer_stays_in_use_after_its_command_buffer_was_reset, ON_A_FAST_GPU,
            .settings = "message_limit=0")
{
    VkBuffer buffer = make_buffer(t);
    VkCommandBuffer commands = record_fill(t, buffer, 0);
    submit_batch(t, .commands = commands);
    vkResetCommandBuffer(commands, 0);
    EXPECT_EQ(findings_of_destroying(t, buffer), 1);
}

DEVICE_TEST(awaited, an_exported_semaphore_may_have_told_the_app, ON_A_FAST_GPU)
{
    VkExportSemaphoreCreateInfo exported = {STYPE(EXPORT_SEMAPHORE_CREATE_INFO),
                                            .handleTypes =
                                                VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT};
    VkSemaphore semaphore = VK_NULL_HANDLE;
    vkCreateSemaphore(t->device, &(VkSemaphoreCreateInfo){STYPE(SEMAPHORE_CREATE_INFO), &exported},
                      NULL, &semaphore);
    VkBuffer before = make_buffer(t);
    VkBuffer after = make_buffer(t);
    submit_batch(t, .commands = record_fill(t, before, 0));
    submit_batch(t, .signal = semaphore);
    submit_batch(t, .commands = record_fill(t, after, 0));
    EXPECT_EQ(findings_of_destroying(t, before), 0);
    EXPECT_EQ(findings_of_destroying(t, after), 1);
}

DEVICE_TEST(awaited, muting_the_rule_for_running_work_mutes_this_one, ON_A_FAST_GPU,
            .settings = "mute=submit.resource-in-use")
{
    VkBuffer buffer = make_buffer(t);
    submit_batch(t, .commands = record_fill(t, buffer, 0));
    EXPECT_EQ(findings_of_destroying(t, buffer), 0);
}

// A layer beneath would take the question for a wait of the app's.
DEVICE_TEST(awaited, the_driver_is_not_asked_about_a_correct_frame_loop, ON_A_FAST_GPU)
{
    VkFence fences[] = {make_fence(t, true), make_fence(t, true)};
    VkBuffer buffers[2] = {VK_NULL_HANDLE};
    for (unsigned frame = 0; frame < 20; frame++) {
        unsigned slot = frame % 2;
        wait_for_fence(t, fences[slot]);
        vkResetFences(t->device, 1, &fences[slot]);
        vkDestroyBuffer(t->device, buffers[slot], NULL);
        buffers[slot] = make_buffer(t);
        submit_batch(t, .commands = record_fill(t, buffers[slot], 0), .fence = fences[slot]);
    }
    EXPECT_EQ(test_driver_calls("vkGetFenceStatus"), 0);
    EXPECT_EQ(test_driver_calls("vkWaitForFences"), 20);
    EXPECT(!*read_warnings(t));
}

// Nothing of a submit that the driver fails is left behind, even while earlier work is in flight.
DEVICE_TEST(awaited, a_failed_submit_uses_nothing, ON_A_FAST_GPU)
{
    Flight earlier = launch(t, VK_NULL_HANDLE);
    VkBuffer buffer = make_buffer(t);
    test_driver_fail("vkQueueSubmit", 1, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_EQ(submit_batch(t, .commands = record_fill(t, buffer, 0)),
              VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    EXPECT_EQ(findings_of_destroying(t, buffer), 0);
    land(t, earlier);
}
