// A lost device is one clean event, however it comes about.
#include "support/swapchains.h"

#include <pthread.h>
#include <string.h>

typedef struct {
    int calls;
    pthread_t thread;
    VkDeviceLostInfoEXT info;
} Heard;

static VKAPI_ATTR void VKAPI_CALL hear(VkDevice device, const VkDeviceLostInfoEXT *info,
                                       void *user_data)
{
    Heard *heard = user_data;
    heard->calls++;
    heard->thread = pthread_self();
    heard->info = *info;
    EXPECT_EQ(vkGetDeviceLostInfoEXT(device, NULL), VK_ERROR_DEVICE_LOST);
}

static Heard *listen(Test *t)
{
    Heard *heard = test_allocate(sizeof *heard);
    vkSetDeviceLostCallbackEXT(t->device, hear, heard);
    return heard;
}

static void expect_heard_once(const Heard *heard, const char *command)
{
    EXPECT_EQ(heard->calls, 1);
    EXPECT(pthread_equal(heard->thread, pthread_self()));
    EXPECT_EQ(heard->info.reason, VK_DEVICE_LOST_REASON_UNKNOWN_EXT);
    EXPECT_CONTAINS(heard->info.message, test_format("device lost in %s\n", command));
}

DEVICE_TEST(loss, a_live_device_has_no_reason)
{
    VkDeviceLostInfoEXT info = {VK_STRUCTURE_TYPE_DEVICE_LOST_INFO_EXT, .message = "old"};
    EXPECT_EQ(vkGetDeviceLostInfoEXT(t->device, &info), VK_SUCCESS);
    EXPECT_EQ(info.reason, VK_DEVICE_LOST_REASON_NONE_EXT);
    EXPECT_STREQ(info.message, "");
}

DEVICE_TEST(loss, the_driver_loses_it_in_a_submit_and_then_recovers, .test_driver = true)
{
    Heard *heard = listen(t);
    test_driver_fail("vkQueueSubmit", 1, VK_ERROR_DEVICE_LOST);
    EXPECT_EQ(submit_batch(t, .fence = VK_NULL_HANDLE), VK_ERROR_DEVICE_LOST);
    expect_heard_once(heard, "vkQueueSubmit");

    EXPECT_EQ(submit_batch(t, .commands = record_fill(t, VK_NULL_HANDLE, 0)), VK_ERROR_DEVICE_LOST);
    EXPECT_EQ(test_driver_calls("vkQueueSubmit"), 1);
    EXPECT_CONTAINS(read_log(t), "the driver returned VK_ERROR_DEVICE_LOST");
    close_device(t);
    EXPECT_EQ(heard->calls, 1);
    EXPECT_EQ(count_occurrences(read_report(t), "\"event\":\"lost\""), 1);
}

DEVICE_TEST(loss, any_command_can_bring_it, .test_driver = true,
            .tolerate = "VUID-vkGetDeviceFaultInfoEXT-device-07336",
            .because = "it does not notice a loss in this command")
{
    Heard *heard = listen(t);
    test_driver_fail("vkCreateSampler", 1, VK_ERROR_DEVICE_LOST);
    EXPECT_EQ(make_sampler(t), VK_NULL_HANDLE);
    expect_heard_once(heard, "vkCreateSampler");
}

DEVICE_TEST(loss, the_layers_own_question_can_meet_it, .test_driver = true, .no_khronos = true)
{
    Heard *heard = listen(t);
    VkBuffer buffer = make_buffer(t);
    test_driver_hold(NULL);
    submit_batch(t, .commands = record_fill(t, buffer, 0));
    test_driver_lose(t->device);
    vkDestroyBuffer(t->device, buffer, NULL);
    expect_heard_once(heard, "vkDestroyBuffer");
}

DEVICE_TEST(loss, the_app_can_ask_for_it)
{
    Heard *heard = listen(t);
    vkLoseDeviceEXT(t->device, "a drill");
    vkLoseDeviceEXT(t->device, "another");
    expect_heard_once(heard, "vkLoseDeviceEXT");
    VkDeviceLostInfoEXT info = {VK_STRUCTURE_TYPE_DEVICE_LOST_INFO_EXT};
    EXPECT_EQ(vkGetDeviceLostInfoEXT(t->device, &info), VK_ERROR_DEVICE_LOST);
    EXPECT_EQ(info.reason, VK_DEVICE_LOST_REASON_UNKNOWN_EXT);
    EXPECT_STREQ(info.message, "device lost in vkLoseDeviceEXT\n  a drill");
}

DEVICE_TEST(loss, a_callback_that_is_set_later_runs_at_once_and_once)
{
    vkLoseDeviceEXT(t->device, NULL);
    Heard *heard = listen(t);
    vkSetDeviceLostCallbackEXT(t->device, hear, heard);
    expect_heard_once(heard, "vkLoseDeviceEXT");
}

DEVICE_TEST(loss, destroying_the_device_is_a_loss_that_is_not_logged)
{
    Heard *heard = listen(t);
    close_device(t);
    EXPECT_EQ(heard->calls, 1);
    EXPECT_EQ(heard->info.reason, VK_DEVICE_LOST_REASON_DESTROYED_EXT);
    EXPECT_CONTAINS(heard->info.message, "vkDestroyDevice");
    EXPECT_STREQ(read_log(t), "");
}

DEVICE_TEST(loss, every_command_that_may_say_so_does, WITH_SWAPCHAINS)
{
    VkFence fence = make_fence(t, true);
    VkSemaphore timeline = make_timeline(t, 1);
    VkQueryPool queries = make_query_pool(t, VK_QUERY_TYPE_OCCLUSION, 1);
    VkSwapchainKHR swapchain = make_swapchain(t);
    uint32_t index = acquire_image(t, swapchain);
    uint64_t value = 0;
    vkLoseDeviceEXT(t->device, NULL);

    const VkResult results[] = {
        submit_batch(t, .second_form = false),
        submit_batch(t, .second_form = true),
        vkQueueBindSparse(t->queue, 0, NULL, VK_NULL_HANDLE),
        vkQueueWaitIdle(t->queue),
        vkDeviceWaitIdle(t->device),
        vkGetFenceStatus(t->device, fence),
        wait_for_fence(t, fence),
        wait_for_timeline(t, timeline, 1),
        vkGetSemaphoreCounterValue(t->device, timeline, &value),
        vkGetEventStatus(t->device, make_event(t)),
        vkGetQueryPoolResults(t->device, queries, 0, 1, 8, &value, 8, VK_QUERY_RESULT_WAIT_BIT),
        present_image(t, swapchain, index, VK_NULL_HANDLE),
        vkAcquireNextImageKHR(t->device, swapchain, 0, make_semaphore(t), VK_NULL_HANDLE, &index),
    };
    for (size_t i = 0; i < COUNT_OF(results); i++)
        EXPECT_THAT(results[i] == VK_ERROR_DEVICE_LOST, "call %zu gave %d", i, results[i]);
    EXPECT_EQ(make_swapchain(t), VK_NULL_HANDLE);
    EXPECT_EQ(test_driver_calls("vkQueueSubmit") + test_driver_calls("vkQueuePresentKHR"), 0);
}

typedef struct {
    Test *test;
    VkFence fence;
    VkSemaphore timeline;
    VkResult result;
} Waiter;

static void *wait_somehow(void *argument)
{
    Waiter *waiter = argument;
    Test *t = waiter->test;
    if (waiter->fence)
        waiter->result = vkWaitForFences(t->device, 1, &waiter->fence, VK_TRUE, UINT64_MAX);
    else if (waiter->timeline)
        waiter->result = wait_for_timeline(t, waiter->timeline, 1);
    else
        waiter->result = vkQueueWaitIdle(t->queue);
    return NULL;
}

DEVICE_TEST(loss, waiting_threads_wake, .test_driver = true, .no_khronos = true)
{
    Waiter waiters[] = {{t, make_fence(t, false)}, {t, .timeline = make_timeline(t, 0)}, {t}};
    pthread_t threads[COUNT_OF(waiters)];
    test_driver_hold(NULL);
    submit_batch(t, .fence = waiters[0].fence);
    for (size_t i = 0; i < COUNT_OF(waiters); i++)
        ASSERT_EQ(pthread_create(&threads[i], NULL, wait_somehow, &waiters[i]), 0);
    EXPECT(test_driver_await_waiters(COUNT_OF(waiters)));
    vkLoseDeviceEXT(t->device, NULL);
    for (size_t i = 0; i < COUNT_OF(waiters); i++) {
        pthread_join(threads[i], NULL);
        EXPECT_EQ(waiters[i].result, VK_ERROR_DEVICE_LOST);
    }
    test_driver_release(NULL);
}

DEVICE_TEST(loss, a_sliced_wait_still_times_out_and_an_idle_wait_is_passed_down,
            .test_driver = true)
{
    Flight flight = launch(t, VK_NULL_HANDLE);
    EXPECT_EQ(vkWaitForFences(t->device, 1, &flight.fence, VK_TRUE, 0), VK_TIMEOUT);
    EXPECT_EQ(vkWaitForFences(t->device, 1, &flight.fence, VK_TRUE, 60000000), VK_TIMEOUT);
    signal_timeline(t, flight.gate, 1);
    EXPECT_EQ(vkQueueWaitIdle(t->queue), VK_SUCCESS);
    EXPECT_EQ(vkDeviceWaitIdle(t->device), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkQueueWaitIdle"), 1);
    EXPECT_EQ(test_driver_calls("vkDeviceWaitIdle"), 1);
}

DEVICE_TEST(loss, no_error_is_raised_any_more, .no_callback = true)
{
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    make_sampler(t, .minLod = 2, .maxLod = 1);
    vkLoseDeviceEXT(t->device, NULL);
    EXPECT_EQ(vkPushErrorScopeEXT(t->device, VK_ERROR_TYPE_INTERNAL_EXT), VK_SUCCESS);
    for (int pops = 0; pops < 3; pops++) {
        VkErrorInfoEXT error = {VK_STRUCTURE_TYPE_ERROR_INFO_EXT};
        EXPECT_EQ(vkPopErrorScopeEXT(t->device, &error), VK_ERROR_DEVICE_LOST);
        EXPECT_EQ(error.type, VK_ERROR_TYPE_NONE_EXT);
    }
    EXPECT_EQ(make_sampler(t, .mipLodBias = 1000), VK_NULL_HANDLE);
    vkInjectErrorEXT(t->device, VK_ERROR_TYPE_INTERNAL_EXT, "unheard");
    EXPECT_LACKS(read_log(t), "error [");
}

DEVICE_TEST(loss, other_calls_stay_harmless_and_a_new_device_works)
{
    VkBuffer buffer = make_buffer(t);
    void *mapped = map_buffer(t, buffer);
    vkLoseDeviceEXT(t->device, NULL);
    memset(mapped, 7, 256);
    EXPECT(make_view(t, make_image(t)));
    record_fill(t, buffer, 0);

    Test *fresh = open_sibling(t);
    VkBuffer filled = make_buffer(fresh);
    uint32_t *words = map_buffer(fresh, filled);
    words[0] = 7;
    EXPECT_EQ(submit_and_wait(fresh, record_fill(fresh, filled, 0)), VK_SUCCESS);
    EXPECT_EQ(words[0], 0);
    close_device(fresh);
}

// The Khronos layer would object to anything that went while the queue still had it.
DEVICE_TEST(loss, pending_work_is_released_and_everything_can_be_destroyed)
{
    VkBuffer buffer = make_buffer(t);
    VkCommandBuffer commands = record_fill(t, buffer, 0);
    VkSemaphore chain = make_timeline(t, 0);
    Flight flight = launch(t, commands);
    submit_batch(t, .wait = chain, .wait_value = 5, .signal = chain, .signal_value = 6);
    submit_batch(t, .wait = chain, .wait_value = 9);
    vkLoseDeviceEXT(t->device, NULL);
    vkDestroyBuffer(t->device, buffer, NULL);
    signal_timeline(t, flight.gate, 1);
    EXPECT_EQ(vkResetCommandBuffer(commands, 0), VK_SUCCESS);
    EXPECT_EQ(vkResetFences(t->device, 1, &flight.fence), VK_SUCCESS);
    close_device(t);
    EXPECT_LACKS(read_log(t), "leaked");
}

// The second wait can be released only once the first batch has run, by which time the app has let
// go of the semaphore.
DEVICE_TEST(loss, a_wait_is_released_after_its_timeline_is_destroyed, .test_driver = true)
{
    VkSemaphore chain = make_timeline(t, 0);
    test_driver_hold(NULL);
    submit_batch(t, .wait = chain, .wait_value = 5, .signal = chain, .signal_value = 6);
    submit_batch(t, .wait = chain, .wait_value = 9);
    vkLoseDeviceEXT(t->device, NULL);
    vkDestroySemaphore(t->device, chain, NULL);
    EXPECT_EQ(test_driver_calls("vkDestroySemaphore"), 0);
    test_driver_release(NULL);
    close_device(t);
    EXPECT_EQ(test_driver_live_objects(VK_OBJECT_TYPE_SEMAPHORE), 0);
    EXPECT_LACKS(read_log(t), "leaked");
}

DEVICE_TEST(loss, releases_a_wait_for_a_timeline_whose_destruction_was_refused)
{
    Flight flight = launch(t, record_fill(t, VK_NULL_HANDLE, 0));
    vkDestroySemaphore(t->device, flight.gate, NULL);
    EXPECT_UNCAPTURED(t, "submit.sync-in-use");
    vkLoseDeviceEXT(t->device, NULL);
    close_device(t);
    EXPECT_LACKS(read_log(t), "leaked");
}

DEVICE_TEST(loss, nothing_is_destroyed_before_the_real_queues_finish, .test_driver = true)
{
    VkBuffer used = make_buffer(t);
    VkBuffer known_only_to_a_shader = make_buffer(t);
    test_driver_hold(NULL);
    submit_batch(t, .commands = record_fill(t, used, 0));
    vkLoseDeviceEXT(t->device, NULL);
    vkDestroyBuffer(t->device, used, NULL);
    vkDestroyBuffer(t->device, known_only_to_a_shader, NULL);
    EXPECT_EQ(test_driver_calls("vkDestroyBuffer"), 0);
    test_driver_release(NULL);
    close_device(t);
    EXPECT_EQ(test_driver_live_objects(VK_OBJECT_TYPE_BUFFER), 0);
    EXPECT_EQ(test_driver_live_objects(VK_OBJECT_TYPE_FENCE), 0);
    EXPECT_EQ(test_driver_calls("vkDestroyDevice"), 1);
}

static void leak_a_stuck_device(const char *unused)
{
    Test *t = open_device(.test_driver = true, .no_khronos = true, .untracked = true);
    VkBuffer buffer = make_buffer(t);
    test_driver_hold(NULL);
    submit_batch(t, .commands = record_fill(t, buffer, 0));
    vkLoseDeviceEXT(t->device, NULL);
    vkDestroyBuffer(t->device, buffer, NULL);
    vkDestroyDevice(t->device, NULL);
    t->device = VK_NULL_HANDLE;
    EXPECT_EQ(test_driver_calls("vkDestroyBuffer") + test_driver_calls("vkDestroyDevice"), 0);
    EXPECT_CONTAINS(read_log(t), "leaked");
}

TEST(loss, queues_that_never_finish_are_leaked_after_a_bounded_wait)
{
    test_set_environment("LSAN_OPTIONS", "detect_leaks=0");
    run_child_to_success(leak_a_stuck_device, "");
}

static void leak_a_device_that_seems_idle(const char *unused)
{
    Test *t = open_device(.test_driver = true, .no_khronos = true, .untracked = true,
                          .settings = "safety=warn");
    test_driver_hold(NULL);
    submit_batch(t, .fence = VK_NULL_HANDLE);
    submit_batch(t, .fence = make_fence(t, true));
    vkLoseDeviceEXT(t->device, NULL);
    vkDestroyDevice(t->device, NULL);
    t->device = VK_NULL_HANDLE;
    EXPECT_EQ(test_driver_calls("vkDestroyDevice"), 0);
    EXPECT_CONTAINS(read_log(t), "leaked");
}

TEST(loss, a_fence_that_was_not_reset_leaves_the_wait_bounded)
{
    test_set_environment("LSAN_OPTIONS", "detect_leaks=0");
    run_child_to_success(leak_a_device_that_seems_idle, "");
}
