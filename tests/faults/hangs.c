// hang_timeout. A test waits for a hang without a limit, and sleeps only to show that there is
// none.
#include "platform/clock.h"
#include "platform/thread.h"
#include "support/queries.h"
#include "support/swapchains.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#define TIMEOUT_SETTING "hang_timeout=40ms"
#define SEVERAL_TIMEOUTS (250 * MILLISECOND)

static bool is_lost(Test *t)
{
    VkDeviceLostInfoEXT info = {.sType = VK_STRUCTURE_TYPE_DEVICE_LOST_INFO_EXT};
    return vkGetDeviceLostInfoEXT(t->device, &info) == VK_ERROR_DEVICE_LOST;
}

static void submit_on_timeline(Test *t, VkQueue queue, VkSemaphore timeline, uint64_t wait,
                               uint64_t signal)
{
    VkTimelineSemaphoreSubmitInfo values = {
        STYPE(TIMELINE_SEMAPHORE_SUBMIT_INFO), NULL, 1, &wait, 1, &signal};
    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkSubmitInfo info = {STYPE(SUBMIT_INFO), &values, 1, &timeline, &stage, 0, NULL, 1, &timeline};
    ASSERT_EQ(vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE), VK_SUCCESS);
}

static void hang_lavapipe(const char *ending)
{
    // Newer Khronos layers crash in their own exit handler when a device has been leaked.
    bool with_khronos = strstr(ending, "tidy") && VK_HEADER_VERSION <= 309;
    Test *t = open_device(.settings = "hang_timeout=300ms", .no_khronos = !with_khronos,
                          .tolerate = "VUID-vkCmdWaitEvents-srcStageMask-01158",
                          .because = "the hang is this wait for an event that is never set");
    VkEvent never_set = make_event(t);
    VkCommandBuffer work = begin_commands(t);
    set_label(t, COMMAND_BUFFER, work, "frame 9");
    begin_group(work, "Particles");
    vkCmdWaitEvents(work, 1, &never_set, VK_PIPELINE_STAGE_HOST_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT,
                    0, NULL, 0, NULL, 0, NULL);
    end_group(work);
    VkFence fence = make_fence(t, false);
    ASSERT_EQ(submit(t, work, fence), VK_SUCCESS);
    ASSERT_EQ(vkWaitForFences(t->device, 1, &fence, VK_TRUE, UINT64_MAX), VK_ERROR_DEVICE_LOST);
    EXPECT_CONTAINS(read_log(t), "device lost in vkWaitForFences");
    EXPECT_CONTAINS(read_log(t), "hang_timeout (300 ms)");
    EXPECT_CONTAINS(line_containing(read_log(t), "\"frame 9\""), "\"Particles\"");
    if (strstr(ending, "exit"))
        exit(EXIT_SUCCESS);

    Test *replacement = open_sibling(t);
    EXPECT_EQ(vkDeviceWaitIdle(replacement->device), VK_SUCCESS);
    close_device(replacement);
    close_device(t);
    EXPECT_CONTAINS(read_log(t), "leaked");
}

static void expect_clean_end_after_hang(const char *ending)
{
    test_set_environment("LSAN_OPTIONS", "detect_leaks=0"); // the hung device is leaked
    run_child_to_success(hang_lavapipe, ending);
}

TEST(hangs, a_real_one_lets_the_app_destroy_everything)
{
    expect_clean_end_after_hang("tidy");
}

TEST(hangs, a_real_one_lets_the_app_exit)
{
    expect_clean_end_after_hang("exit");
}

typedef struct {
    Test *t;
    VkFence fence;
    VkSemaphore timeline;
    VkResult results[3];
} Waiters;

static void *wait_on_fence(void *argument)
{
    Waiters *waiters = argument;
    waiters->results[0] =
        vkWaitForFences(waiters->t->device, 1, &waiters->fence, VK_TRUE, UINT64_MAX);
    return NULL;
}

static void *wait_on_timeline(void *argument)
{
    Waiters *waiters = argument;
    VkSemaphoreWaitInfo info = {STYPE(SEMAPHORE_WAIT_INFO), NULL,          0, 1,
                                &waiters->timeline,         &(uint64_t){1}};
    waiters->results[1] = vkWaitSemaphores(waiters->t->device, &info, UINT64_MAX);
    return NULL;
}

DEVICE_TEST(hangs, wake_every_waiting_thread, .test_driver = true, .settings = TIMEOUT_SETTING)
{
    Waiters waiters = {t, make_fence(t, false), make_timeline(t, 0)};
    test_driver_hold(t->queue);
    ASSERT_EQ(submit(t, begin_commands(t), waiters.fence), VK_SUCCESS);
    Thread threads[2];
    ASSERT(thread_start(&threads[0], wait_on_fence, &waiters));
    ASSERT(thread_start(&threads[1], wait_on_timeline, &waiters));
    waiters.results[2] = vkQueueWaitIdle(t->queue);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        thread_join(threads[i]);
    for (size_t i = 0; i < COUNT_OF(waiters.results); i++)
        EXPECT_EQ(waiters.results[i], VK_ERROR_DEVICE_LOST);
    EXPECT_EQ(count_occurrences(read_report(t), "\"event\":\"lost\""), 1);
}

static void VKAPI_CALL note_thread(VkDevice device, const VkDeviceLostInfoEXT *info, void *thread)
{
    *(Thread *)thread = pthread_self();
}

static void await_log(Test *t, const char *part)
{
    for (int tries = 0; tries < 3000 && !strstr(read_log(t), part); tries++)
        clock_sleep(10 * MILLISECOND);
    EXPECT_CONTAINS(read_log(t), part);
}

DEVICE_TEST(hangs, are_logged_at_once_and_told_by_the_next_call, .test_driver = true,
            .settings = TIMEOUT_SETTING)
{
    Thread *told_on = test_allocate(sizeof *told_on);
    vkSetDeviceLostCallbackEXT(t->device, note_thread, told_on);
    VkFence fence = make_fence(t, false);
    test_driver_hold(t->queue);
    submit(t, begin_commands(t), fence);
    await_log(t, "device lost\n");
    EXPECT(!*told_on);
    EXPECT_EQ(vkGetFenceStatus(t->device, fence), VK_ERROR_DEVICE_LOST);
    EXPECT(pthread_equal(*told_on, pthread_self()));
    VkDeviceLostInfoEXT info = {.sType = VK_STRUCTURE_TYPE_DEVICE_LOST_INFO_EXT};
    vkGetDeviceLostInfoEXT(t->device, &info);
    EXPECT_CONTAINS(info.message, "device lost in vkGetFenceStatus");
    EXPECT_EQ(count_occurrences(read_log(t), "device lost"), 1);
    EXPECT_EQ(count_occurrences(read_report(t), "\"event\":\"lost\""), 1);
}

DEVICE_TEST(hangs, a_loss_of_the_drivers_is_logged_without_a_call, .test_driver = true,
            .settings = "hang_timeout=1h", .no_khronos = true)
{
    test_driver_hold(t->queue);
    submit(t, begin_commands(t), VK_NULL_HANDLE);
    test_driver_lose(t->device);
    await_log(t, "the driver returned VK_ERROR_DEVICE_LOST");
}

DEVICE_TEST(hangs, a_fence_that_nobody_submits_is_one, .settings = TIMEOUT_SETTING)
{
    VkFence fence = make_fence(t, false);
    set_label(t, FENCE, fence, "forgotten");
    EXPECT_EQ(vkWaitForFences(t->device, 1, &fence, VK_TRUE, SEVERAL_TIMEOUTS), VK_TIMEOUT);
    EXPECT_EQ(vkWaitForFences(t->device, 1, &fence, VK_TRUE, UINT64_MAX), VK_ERROR_DEVICE_LOST);
    EXPECT_CONTAINS(line_containing(read_log(t), "hang_timeout (40 ms)"), "\"forgotten\"");
}

DEVICE_TEST(hangs, a_fence_that_a_busy_thread_submits_late_is_none, .test_driver = true,
            .settings = "hang_timeout=600ms", .no_khronos = true)
{
    Waiters waiters = {t, make_fence(t, false), make_timeline(t, 0)};
    Thread thread;
    ASSERT(thread_start(&thread, wait_on_fence, &waiters));
    // Each kind of activity goes on for longer than the timeout.
    for (uint64_t step = 1; step <= 32; step++) {
        clock_sleep(50 * MILLISECOND);
        if (step <= 16)
            signal_timeline(t, waiters.timeline, step);
        else
            submit(t, begin_commands(t), step == 32 ? waiters.fence : VK_NULL_HANDLE);
    }
    thread_join(thread);
    EXPECT_EQ(waiters.results[0], VK_SUCCESS);
}

DEVICE_TEST(hangs, a_wait_for_the_host_or_another_process_is_none, .test_driver = true,
            .settings = TIMEOUT_SETTING, .no_khronos = true)
{
    VkExportFenceCreateInfo export = {STYPE(EXPORT_FENCE_CREATE_INFO),
                                      .handleTypes = VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT};
    Waiters shared = {t, .timeline = make_timeline(t, 0)};
    vkCreateFence(t->device, &(VkFenceCreateInfo){STYPE(FENCE_CREATE_INFO), &export}, NULL,
                  &shared.fence);
    Waiters gated = {t, make_fence(t, false)};
    submit_batch(t, .wait = shared.timeline, .wait_value = 1, .fence = gated.fence);
    Thread threads[3];
    ASSERT(thread_start(&threads[0], wait_on_fence, &shared));
    ASSERT(thread_start(&threads[1], wait_on_timeline, &shared));
    ASSERT(thread_start(&threads[2], wait_on_fence, &gated));
    clock_sleep(SEVERAL_TIMEOUTS);
    EXPECT(!is_lost(t));
    signal_timeline(t, shared.timeline, 1);
    submit_batch(t, .fence = shared.fence);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        thread_join(threads[i]);
}

static void read_behind_a_hang(const char *flags)
{
    Test *t = open_device(.test_driver = true, .settings = TIMEOUT_SETTING, .no_khronos = true);
    test_driver_config()->query_results_wait = true;
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    test_driver_hold(t->queue);
    submit(t, record_timestamp(t, pool, 0), VK_NULL_HANDLE);
    uint32_t value = 0;
    EXPECT_EQ(vkGetQueryPoolResults(t->device, pool, 0, 1, sizeof value, &value, sizeof value,
                                    *flags ? VK_QUERY_RESULT_WAIT_BIT : 0),
              VK_ERROR_DEVICE_LOST);
    EXPECT_CONTAINS(read_log(t), "device lost in vkGetQueryPoolResults");
    // The driver is still inside the call, and may go on with it at any time.
    test_driver_release(t->queue);
    close_device(t);
    EXPECT_EQ(test_driver_calls("vkDestroyQueryPool") + test_driver_calls("vkDestroyDevice"), 0);
}

TEST(hangs, wake_a_read_of_queries_that_waits_inside_the_driver)
{
    test_set_environment("LSAN_OPTIONS", "detect_leaks=0");
    run_child_to_success(read_behind_a_hang, "wait");
    run_child_to_success(read_behind_a_hang, "");
}

DEVICE_TEST(hangs, leave_the_results_of_queries_as_they_are, .settings = "hang_timeout=1h")
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkCommandBuffer commands = record_timestamp(t, pool, 0);
    write_timestamp(commands, pool, 1);
    VkBuffer large = make_buffer(t, .size = 64 << 20);
    vkCmdFillBuffer(commands, large, 0, VK_WHOLE_SIZE, 1);
    submit(t, commands, VK_NULL_HANDLE);
    uint64_t values[4] = {0, 77, 0, 77};
    EXPECT_EQ(vkGetQueryPoolResults(t->device, pool, 0, 2, sizeof values, values,
                                    2 * sizeof *values,
                                    VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT),
              VK_SUCCESS);
    EXPECT(values[0] && values[2] >= values[0]);
    EXPECT(values[1] == 77 && values[3] == 77);
}

static void present_behind_a_hang(const char *unused)
{
    Test *t = open_device(WITH_SWAPCHAINS, .no_khronos = true,
                          .settings = test_format(TIMEOUT_SETTING " log_file=%s report_file=%s",
                                                  test_path("hang.log"), test_path("hang.jsonl")));
    test_driver_config()->present_waits = true;
    VkSwapchainKHR swapchain = make_swapchain(t);
    uint32_t image = acquire_image(t, swapchain);
    test_driver_hold(t->queue);
    submit(t, begin_commands(t), VK_NULL_HANDLE);
    present_image(t, swapchain, image, VK_NULL_HANDLE);
}

TEST(hangs, end_a_run_of_the_command_that_is_stuck_in_the_driver)
{
    test_set_environment("VKSCOPE_COMMAND_RUN", "1");
    ChildRun outcome = run_child(present_behind_a_hang, "", 60);
    EXPECT_EQ(outcome.status, 1);
    const char *log = test_read_file(test_path("hang.log"), NULL);
    EXPECT_CONTAINS(log, "device lost in vkQueuePresentKHR");
    EXPECT_CONTAINS(log, "vkQueuePresentKHR is still inside the driver 10 seconds after");
    EXPECT_CONTAINS(test_read_file(test_path("hang.jsonl"), NULL), "\"event\":\"summary\"");
}

DEVICE_TEST(hangs, start_only_when_the_timeline_lets_work_run, .test_driver = true,
            .settings = TIMEOUT_SETTING)
{
    VkSemaphore timeline = make_timeline(t, 0);
    submit_on_timeline(t, t->queue, timeline, 1, 2);
    submit(t, begin_commands(t), VK_NULL_HANDLE); // behind it in the queue
    submit_on_timeline(t, t->second_queue, timeline, 2, 3);
    test_driver_hold(t->second_queue);
    clock_sleep(SEVERAL_TIMEOUTS);
    EXPECT(!is_lost(t));

    set_label(t, QUEUE, t->second_queue, "uploads");
    signal_timeline(t, timeline, 1);
    EXPECT_EQ(vkDeviceWaitIdle(t->device), VK_ERROR_DEVICE_LOST);
    EXPECT_CONTAINS(read_log(t), "\"uploads\" hung");
}

DEVICE_TEST(hangs, a_timeline_wait_on_lavapipe_is_none, .settings = "hang_timeout=500ms")
{
    VkSemaphore timeline = make_timeline(t, 0);
    submit_on_timeline(t, t->queue, timeline, 1, 2);
    clock_sleep(800 * MILLISECOND);
    signal_timeline(t, timeline, 1);
    EXPECT_EQ(vkQueueWaitIdle(t->queue), VK_SUCCESS);
}

DEVICE_TEST(hangs, finished_work_is_none_and_then_costs_nothing, .test_driver = true,
            .settings = TIMEOUT_SETTING)
{
    VkFence fence = make_fence(t, false);
    submit(t, begin_commands(t), VK_NULL_HANDLE);
    submit(t, begin_commands(t), fence);
    clock_sleep(SEVERAL_TIMEOUTS);
    EXPECT_EQ(wait_for_fence(t, fence), VK_SUCCESS);
    uint64_t questions = test_driver_calls("vkGetFenceStatus");
    clock_sleep(SEVERAL_TIMEOUTS);
    EXPECT_EQ(test_driver_calls("vkGetFenceStatus"), questions);
    EXPECT(!is_lost(t));
}

static int count_threads(void)
{
    DIR *folder = opendir("/proc/self/task");
    ASSERT(folder);
    int count = 0;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        count += entry->d_name[0] != '.';
    closedir(folder);
    return count;
}

ISOLATED_TEST(hangs, only_the_setting_starts_a_thread)
{
    int before = count_threads();
    Test *t = open_device(.test_driver = true, .no_khronos = true);
    submit_and_wait(t, begin_commands(t));
    EXPECT_EQ(count_threads(), before);
    t = open_device(.test_driver = true, .no_khronos = true, .settings = "hang_timeout=1h");
    EXPECT_GT(count_threads(), before);
    close_device(t);
}
