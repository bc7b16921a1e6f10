// hang_timeout. A test waits for a hang without a limit, and sleeps only to show that there is
// none.
#include "platform/clock.h"
#include "platform/thread.h"
#include "support/builders.h"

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
    Test *t = open_device(.settings = "hang_timeout=300ms", .no_khronos = !strstr(ending, "tidy"));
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

DEVICE_TEST(hangs, are_told_by_the_next_call_of_the_apps, .test_driver = true,
            .settings = TIMEOUT_SETTING)
{
    Thread *told_on = test_allocate(sizeof *told_on);
    vkSetDeviceLostCallbackEXT(t->device, note_thread, told_on);
    VkFence fence = make_fence(t, false);
    test_driver_hold(t->queue);
    submit(t, begin_commands(t), fence);
    clock_sleep(SEVERAL_TIMEOUTS);
    EXPECT(!*told_on);
    while (vkGetFenceStatus(t->device, fence) == VK_NOT_READY)
        clock_sleep(MILLISECOND);
    EXPECT(pthread_equal(*told_on, pthread_self()));
    EXPECT_CONTAINS(read_log(t), "device lost in vkGetFenceStatus");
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
