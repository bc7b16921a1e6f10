// A wait for a query is refused if its work was, and ends if the device is lost during the work.
#include "platform/clock.h"
#include "platform/thread.h"
#include "support/queries.h"

#include <stdatomic.h>

#define WAITING (VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT)
#define MISTAKE "copy.write-align"

static VkResult wait_for_query(Test *t, VkQueryPool pool, uint32_t query)
{
    uint64_t value = 0;
    return vkGetQueryPoolResults(t->device, pool, query, 1, sizeof value, &value, sizeof value,
                                 WAITING);
}

static VkCommandBuffer spoil(Test *t, VkCommandBuffer commands)
{
    vkCmdFillBuffer(commands, make_buffer(t), 1, 4, 0);
    return commands;
}

static void submit_refused(Test *t, VkCommandBuffer commands, const char *rule)
{
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    submit_and_wait(t, commands);
    EXPECT_ERROR(t, rule);
}

static void expect_wait_fails(Test *t, VkQueryPool pool, uint32_t query, const char *rule)
{
    EXPECT_EQ(wait_for_query(t, pool, query), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, rule), test_format("waits for query %u", query));
}

static void expect_query_works(Test *t, VkQueryPool pool, uint32_t query)
{
    VkCommandBuffer commands = record_reset(t, pool, query, 1);
    write_timestamp(commands, pool, query);
    EXPECT_EQ(submit(t, commands, VK_NULL_HANDLE), VK_SUCCESS);
    EXPECT_EQ(wait_for_query(t, pool, query), VK_SUCCESS);
}

static VkCommandBuffer record_copy(Test *t, VkQueryPool pool, VkQueryResultFlags flags)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdCopyQueryPoolResults(commands, pool, 0, 1, make_buffer(t), 0, 8, flags);
    return commands;
}

DEVICE_TEST(query_waits, get_the_result_of_accepted_work)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    submit(t, record_timestamp(t, pool, 0), VK_NULL_HANDLE);
    uint64_t result[2] = {0};
    EXPECT_EQ(vkGetQueryPoolResults(t->device, pool, 0, 1, sizeof result, result, sizeof result,
                                    WAITING | VK_QUERY_RESULT_WITH_AVAILABILITY_BIT),
              VK_SUCCESS);
    EXPECT_NE(result[0], 0);
    EXPECT_NE(result[1], 0);
}

DEVICE_TEST(query_waits, fail_for_refused_work_until_it_is_done_again, .settings = "results=webgpu")
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    submit_refused(t, spoil(t, record_timestamp(t, pool, 70)), MISTAKE);
    expect_wait_fails(t, pool, 70, MISTAKE);
    expect_query_works(t, pool, 70);
}

DEVICE_TEST(query_waits, fail_for_dropped_commands)
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    expect_query_works(t, pool, 1);
    VkCommandBuffer commands = spoil(t, begin_commands(t));
    vkCmdResetQueryPool(commands, pool, 0, 1);
    write_timestamp(commands, pool, 0);
    submit_refused(t, commands, MISTAKE);
    expect_wait_fails(t, pool, 0, MISTAKE);
    EXPECT_EQ(wait_for_query(t, pool, 1), VK_SUCCESS);
}

DEVICE_TEST(query_waits, fail_rather_than_give_the_result_before)
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    expect_query_works(t, pool, 0);
    VkCommandBuffer commands = spoil(t, record_reset(t, pool, 0, 1));
    write_timestamp(commands, pool, 0);
    submit_refused(t, commands, MISTAKE);
    expect_wait_fails(t, pool, 0, MISTAKE);
}

DEVICE_TEST(query_waits, fail_when_the_reset_was_refused)
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    submit_refused(t, spoil(t, record_reset(t, pool, 0, 1)), MISTAKE);
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    submit_and_wait(t, record_timestamp(t, pool, 0));
    EXPECT_CONTAINS(EXPECT_ERROR(t, "query.reset-before-write"), "may have held the reset");
    expect_wait_fails(t, pool, 0, "query.reset-before-write");
    expect_query_works(t, pool, 0);
}

DEVICE_TEST(query_waits, are_kept_from_the_queue, .test_driver = true)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    submit_refused(t, spoil(t, record_timestamp(t, pool, 0)), MISTAKE);
    submit_refused(t, record_copy(t, pool, WAITING), MISTAKE);
    EXPECT_EQ(test_driver_submitted_command_buffers(), 0);

    EXPECT_EQ(submit_and_wait(t, record_copy(t, pool, 0)), VK_SUCCESS);
    EXPECT_EQ(submit_and_wait(t, record_timestamp(t, pool, 0)), VK_SUCCESS);
    EXPECT_EQ(submit_and_wait(t, record_copy(t, pool, WAITING)), VK_SUCCESS);
    EXPECT_EQ(test_driver_submitted_command_buffers(), 3);
}

DEVICE_TEST(query_waits, trust_a_reset_that_went_unchecked, .settings = "mute=query.range",
            .test_driver = true, .no_khronos = true)
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    EXPECT_EQ(submit_and_wait(t, record_reset(t, pool, 0, TEST_QUERY_COUNT + 1)), VK_SUCCESS);
    EXPECT_EQ(submit_and_wait(t, record_timestamp(t, pool, 0)), VK_SUCCESS);
}

DEVICE_TEST(query_waits, allow_a_failed_submit_to_be_repeated, .test_driver = true,
            .no_khronos = true)
{
    VkCommandBuffer commands = record_timestamp(t, make_ready_queries(t, TIMESTAMP), 0);
    test_driver_fail("vkQueueSubmit", 1, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_EQ(submit(t, commands, VK_NULL_HANDLE), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
}

typedef struct {
    Test *t;
    VkQueryPool pool;
    Thread thread;
    VkResult result;
} Waiter;

#define WOULD_BLOCK VK_INCOMPLETE

static atomic_uint polls;
static atomic_bool available;

// A real driver would block on a wait for a query that is not available.
static VKAPI_ATTR VkResult VKAPI_CALL answer_poll(VkDevice device, VkQueryPool pool, uint32_t first,
                                                  uint32_t count, size_t size, void *data,
                                                  VkDeviceSize stride, VkQueryResultFlags flags)
{
    bool ready = available;
    polls++;
    if (!ready && flags & VK_QUERY_RESULT_WAIT_BIT)
        return WOULD_BLOCK;
    return ready ? VK_SUCCESS : VK_NOT_READY;
}

static void *run_waiter(void *argument)
{
    Waiter *waiter = argument;
    waiter->result = wait_for_query(waiter->t, waiter->pool, 0);
    return NULL;
}

static void start_waiter(Waiter *waiter, Test *t, VkQueryPool pool)
{
    polls = 0;
    available = false;
    test_driver_replace("vkGetQueryPoolResults", (PFN_vkVoidFunction)answer_poll);
    *waiter = (Waiter){.t = t, .pool = pool};
    ASSERT(thread_start(&waiter->thread, run_waiter, waiter));
    for (uint64_t deadline = clock_deadline(10 * SECOND); polls < 2 && clock_now() < deadline;)
        thread_yield();
}

static VkResult finish_waiter(Waiter *waiter)
{
    thread_join(waiter->thread);
    return waiter->result;
}

static VkQueryPool write_in_held_work(Test *t, VkQueryPool pool)
{
    test_driver_hold(t->queue);
    submit(t, record_timestamp(t, pool, 0), VK_NULL_HANDLE);
    return pool;
}

DEVICE_TEST(query_waits, end_with_the_device, .test_driver = true)
{
    Waiter waiter;
    start_waiter(&waiter, t, write_in_held_work(t, make_ready_queries(t, TIMESTAMP)));
    vkLoseDeviceEXT(t->device, "unplugged");
    EXPECT_EQ(finish_waiter(&waiter), VK_ERROR_DEVICE_LOST);
}

DEVICE_TEST(query_waits, outlast_an_earlier_refusal_once_reset, .test_driver = true)
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    submit_refused(t, spoil(t, begin_commands(t)), MISTAKE);
    vkResetQueryPool(t->device, pool, 0, 1);
    Waiter waiter;
    start_waiter(&waiter, t, write_in_held_work(t, pool));
    available = true;
    EXPECT_EQ(finish_waiter(&waiter), VK_SUCCESS);
}

DEVICE_TEST(query_waits, are_left_to_the_driver_once_the_work_has_ended, .test_driver = true)
{
    Waiter waiter;
    start_waiter(&waiter, t, write_in_held_work(t, make_ready_queries(t, TIMESTAMP)));
    test_driver_release(t->queue);
    EXPECT_EQ(finish_waiter(&waiter), WOULD_BLOCK);
}

// Lavapipe waits for its queue inside every vkGetQueryPoolResults, with or without WAIT.
DEVICE_TEST(query_waits, end_with_the_device_while_the_queue_is_blocked)
{
    Waiter waiter = {.t = t, .pool = make_ready_queries(t, TIMESTAMP)};
    submit_between(t, t->queue, make_timeline(t, 0), record_timestamp(t, waiter.pool, 0),
                   VK_NULL_HANDLE);
    ASSERT(thread_start(&waiter.thread, run_waiter, &waiter));
    clock_sleep(20 * MILLISECOND);
    vkLoseDeviceEXT(t->device, "unplugged");
    EXPECT_EQ(finish_waiter(&waiter), VK_ERROR_DEVICE_LOST);
}
