// A wait lasts as long as the driver's own would, and has its result.
#include "platform/clock.h"
#include "platform/thread.h"
#include "support/queries.h"
#include "support/swapchains.h"

#define WITH_PRESENT_WAIT \
    .test_driver = true, .extensions = "VK_KHR_swapchain,VK_KHR_present_id,VK_KHR_present_wait"
#define SEVERAL_SLICES (150 * MILLISECOND)

typedef struct {
    Test *t;
    VkSwapchainKHR swapchain;
    VkFence fence;
} FullSwapchain;

static FullSwapchain hold_every_image(Test *t)
{
    FullSwapchain full = {t, make_swapchain(t), make_fence(t, false)};
    for (uint32_t i = 0, index = 0; i < 3; i++)
        ASSERT_EQ(vkAcquireNextImageKHR(t->device, full.swapchain, 0, make_semaphore(t),
                                        VK_NULL_HANDLE, &index),
                  VK_SUCCESS);
    return full;
}

static VkResult acquire_within(const FullSwapchain *full, uint64_t timeout)
{
    uint32_t index = 0;
    return vkAcquireNextImageKHR(full->t->device, full->swapchain, timeout, VK_NULL_HANDLE,
                                 full->fence, &index);
}

static void answer_not_ready(TestDriverConfig *config)
{
    config->expired_acquire = VK_NOT_READY;
}

DEVICE_TEST(waits, an_acquire_lasts_its_timeout_where_the_driver_says_not_ready, WITH_SWAPCHAINS,
            .configure = answer_not_ready, .no_khronos = true)
{
    FullSwapchain full = hold_every_image(t);
    uint64_t began = clock_now();
    EXPECT_EQ(acquire_within(&full, SEVERAL_SLICES), VK_NOT_READY);
    EXPECT_GE(clock_now() - began, SEVERAL_SLICES);
}

static PFN_vkAcquireNextImageKHR drivers_acquire;
static int slices_until_an_image;

// As a compositor that holds on to the images for a while.
static VKAPI_ATTR VkResult VKAPI_CALL acquire_late(VkDevice device, VkSwapchainKHR swapchain,
                                                   uint64_t timeout, VkSemaphore semaphore,
                                                   VkFence fence, uint32_t *index)
{
    if (slices_until_an_image-- <= 0)
        return drivers_acquire(device, swapchain, timeout, semaphore, fence, index);
    clock_sleep(MIN(timeout, SECOND));
    return VK_NOT_READY;
}

DEVICE_TEST(waits, an_endless_acquire_outlasts_slices_that_say_not_ready, WITH_SWAPCHAINS)
{
    FullSwapchain free_images = {t, make_swapchain(t), make_fence(t, false)};
    slices_until_an_image = 4;
    drivers_acquire = (PFN_vkAcquireNextImageKHR)test_driver_replace(
        "vkAcquireNextImageKHR", (PFN_vkVoidFunction)acquire_late);
    EXPECT_EQ(acquire_within(&free_images, UINT64_MAX), VK_SUCCESS);
    EXPECT_EQ(wait_for_fence(t, free_images.fence), VK_SUCCESS);
}

static void give_up_at_once(TestDriverConfig *config)
{
    config->acquire_gives_up = true;
}

DEVICE_TEST(waits, a_driver_that_gives_up_early_has_the_last_word, WITH_SWAPCHAINS,
            .configure = give_up_at_once, .no_khronos = true)
{
    FullSwapchain full = hold_every_image(t);
    EXPECT_EQ(acquire_within(&full, 3600 * SECOND), VK_TIMEOUT);
}

static VkResult present_with_id(Test *t, VkSwapchainKHR swapchain, uint32_t index, uint64_t id)
{
    VkPresentIdKHR ids = {STYPE(PRESENT_ID_KHR), .swapchainCount = 1, .pPresentIds = &id};
    VkPresentInfoKHR info = {STYPE(PRESENT_INFO_KHR), &ids, .swapchainCount = 1,
                             .pSwapchains = &swapchain, .pImageIndices = &index};
    return vkQueuePresentKHR(t->queue, &info);
}

static void hide_window(TestDriverConfig *config)
{
    config->window_hidden = true;
}

DEVICE_TEST(waits, a_present_wait_reaches_the_drivers_way_out, WITH_PRESENT_WAIT,
            .configure = hide_window, .no_khronos = true)
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    ASSERT_EQ(present_with_id(t, swapchain, acquire_image(t, swapchain), 1), VK_SUCCESS);
    EXPECT_EQ(vkWaitForPresentKHR(t->device, swapchain, 1, 30 * MILLISECOND), VK_TIMEOUT);
    EXPECT_EQ(vkWaitForPresentKHR(t->device, swapchain, 1, 10 * SECOND), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkWaitForPresentKHR"), 2);
}

DEVICE_TEST(waits, a_wait_for_a_refused_present_is_refused, WITH_PRESENT_WAIT, .no_khronos = true)
{
    VkSwapchainKHR swapchain = make_swapchain(t);
    present_with_id(t, swapchain, 7, 1);
    EXPECT_UNCAPTURED(t, "swapchain.image-acquired");
    EXPECT_EQ(vkWaitForPresentKHR(t->device, swapchain, 1, UINT64_MAX),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "swapchain.image-acquired"), "would never end");
}

static VkResult read_two_of_four_timestamps(Test *t)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkCommandBuffer commands = record_timestamp(t, pool, 0);
    write_timestamp(commands, pool, 1);
    submit_and_wait(t, commands);
    uint64_t values[4] = {0};
    return vkGetQueryPoolResults(t->device, pool, 0, 4, sizeof values, values, sizeof *values,
                                 VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
}

TEST(waits, a_read_of_unwritten_queries_has_the_drivers_answer)
{
    VkResult bare = read_two_of_four_timestamps(open_device(.no_layer = true, .no_khronos = true));
    EXPECT_EQ(read_two_of_four_timestamps(open_device(.no_khronos = true)), bare);
}

typedef struct {
    Test *t;
    VkFence unsubmitted;
    VkFence gated;
    VkFence running;
    VkSemaphore timeline;
    VkSwapchainKHR swapchain;
    VkQueryPool pool;
} Stalls;

static void *await_unsubmitted(void *argument)
{
    const Stalls *s = argument;
    VkFence fences[] = {s->running, s->unsubmitted};
    vkWaitForFences(s->t->device, 2, fences, VK_TRUE, UINT64_MAX);
    return NULL;
}

static void *await_either(void *argument)
{
    const Stalls *s = argument;
    VkFence fences[] = {s->gated, s->running};
    vkWaitForFences(s->t->device, 2, fences, VK_FALSE, UINT64_MAX);
    return NULL;
}

static void *await_for_a_minute(void *argument)
{
    const Stalls *s = argument;
    VkSemaphoreWaitInfo info = {
        STYPE(SEMAPHORE_WAIT_INFO), NULL, 0, 1, &s->timeline, &(uint64_t){6}};
    vkWaitSemaphores(s->t->device, &info, 60 * SECOND);
    return NULL;
}

static void *await_timeline(void *argument)
{
    const Stalls *s = argument;
    VkSemaphoreWaitInfo info = {
        STYPE(SEMAPHORE_WAIT_INFO), NULL, 0, 1, &s->timeline, &(uint64_t){7}};
    vkWaitSemaphores(s->t->device, &info, INT64_MAX);
    return NULL;
}

static void *await_gated_queue(void *argument)
{
    const Stalls *s = argument;
    vkQueueWaitIdle(s->t->compute_queue);
    return NULL;
}

static void *await_present(void *argument)
{
    const Stalls *s = argument;
    vkWaitForPresentKHR(s->t->device, s->swapchain, 9, UINT64_MAX);
    return NULL;
}

static void *await_query(void *argument)
{
    const Stalls *s = argument;
    uint64_t value = 0;
    vkGetQueryPoolResults(s->t->device, s->pool, 70, 1, sizeof value, &value, sizeof value,
                          VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
    return NULL;
}

// All in one test, since each takes five seconds. A notice is given once in a process.
ISOLATED_TEST(waits, endless_ones_for_what_nothing_signals_get_one_notice)
{
    Test *t = open_device(WITH_PRESENT_WAIT, .no_khronos = true);
    test_driver_config()->query_results_wait = true;
    Stalls s = {t,
                make_fence(t, false),
                make_fence(t, false),
                make_fence(t, false),
                make_timeline(t, 0),
                make_swapchain(t),
                make_ready_queries(t, TIMESTAMP)};
    set_label(t, FENCE, s.unsubmitted, "forgotten");
    set_label(t, SEMAPHORE, s.timeline, "frames");
    uint32_t image = acquire_image(t, s.swapchain);
    test_driver_hold(t->second_queue);
    submit_batch(t, .queue = t->second_queue, .fence = s.running);
    submit_batch(t, .queue = t->compute_queue, .wait = s.timeline, .wait_value = 3,
                 .fence = s.gated);

    void *(*const waits[])(void *) = {await_unsubmitted, await_timeline, await_gated_queue,
                                      await_present,     await_query,    await_either,
                                      await_for_a_minute};
    Thread threads[COUNT_OF(waits)];
    for (size_t i = 0; i < COUNT_OF(waits); i++)
        ASSERT(thread_start(&threads[i], waits[i], &s));
    uint64_t deadline = clock_deadline(30 * SECOND);
    while (count_occurrences(read_log(t), "has waited") < 5 && clock_now() < deadline)
        clock_sleep(100 * MILLISECOND);
    clock_sleep(SEVERAL_SLICES);
    const char *log = read_log(t);

    submit_batch(t, .fence = s.unsubmitted);
    signal_timeline(t, s.timeline, 7);
    present_with_id(t, s.swapchain, image, 9);
    test_driver_release(t->second_queue);
    for (size_t i = 0; i < COUNT_OF(waits); i++)
        thread_join(threads[i]);
    EXPECT_CONTAINS(log, "vkWaitForFences has waited 5 seconds for fence \"forgotten\", which no");
    EXPECT_CONTAINS(line_containing(log, "vkWaitSemaphores"), "value 7 of semaphore \"frames\"");
    EXPECT_CONTAINS(line_containing(log, "vkQueueWaitIdle"), "work that waits for value 3 of");
    EXPECT_CONTAINS(line_containing(log, "vkWaitForPresentKHR"), "present 9 of");
    EXPECT_CONTAINS(line_containing(log, "vkGetQueryPoolResults"), "query 70 of");
    EXPECT_EQ(count_occurrences(log, "has waited"), 5);
}
