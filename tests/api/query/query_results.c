// Resetting queries across submits, and reading their results.
#include "support/queries.h"
#include "support/rule.h"

#define WIDE VK_QUERY_RESULT_64_BIT
#define AVAILABILITY VK_QUERY_RESULT_WITH_AVAILABILITY_BIT

typedef struct {
    VkQueryPool pool;
    VkBuffer buffer;
    uint32_t first, count;
    VkDeviceSize offset, stride;
    VkQueryResultFlags flags;
} ResultCopy;

static void record_copy(Test *t, ResultCopy copy)
{
    vkCmdCopyQueryPoolResults(begin_commands(t),
                              copy.pool ? copy.pool : make_ready_queries(t, OCCLUSION), copy.first,
                              copy.count, copy.buffer ? copy.buffer : make_buffer(t, .size = 512),
                              copy.offset, copy.stride, copy.flags);
}

// Two packed 64-bit results.
#define copy_results(t, ...) \
    record_copy(t, (ResultCopy){.count = 2, .stride = 8, .flags = WIDE, __VA_ARGS__})

static void get_results(Test *t, VkQueryPool pool, uint32_t first, size_t size)
{
    uint64_t results[4];
    vkGetQueryPoolResults(t->device, pool, first, 2, size, results, 16, WIDE | AVAILABILITY);
}

RULE_TEST(query, range)
{
    record_reset(t, make_queries(t, OCCLUSION), 1, TEST_QUERY_COUNT - !wrong);
}

RULE_VARIANT(query, range, wrapping_host_reset)
{
    vkResetQueryPool(t->device, make_queries(t, OCCLUSION), 2, wrong ? UINT32_MAX : 0);
}

RULE_VARIANT(query, range, copy)
{
    copy_results(t, .first = TEST_QUERY_COUNT - (wrong ? 1 : 2));
}

RULE_VARIANT(query, range, get, .blocked = "vkGetQueryPoolResults")
{
    get_results(t, make_ready_queries(t, OCCLUSION), TEST_QUERY_COUNT - (wrong ? 1 : 2), 32);
}

RULE_TEST(query, resolve_usage)
{
    copy_results(t, .buffer = make_buffer(t, .usage = wrong ? VK_BUFFER_USAGE_TRANSFER_SRC_BIT
                                                            : VK_BUFFER_USAGE_TRANSFER_DST_BIT));
}

RULE_TEST(query, resolve_align)
{
    copy_results(t, .offset = 4, .flags = wrong ? WIDE : 0);
}

RULE_VARIANT(query, resolve_align, stride, .tolerate = "VUID-vkCmdCopyQueryPoolResults-flags-00823",
             .because = "Vulkan has since dropped the demand on the stride of a single result")
{
    copy_results(t, .stride = 12, .count = wrong ? 2 : 1);
}

RULE_TEST(query, resolve_bounds, .tolerate = "VUID-vkCmdCopyQueryPoolResults-dstBuffer-00824",
          .because = "it wants a whole stride after the last result")
{
    copy_results(t, .buffer = make_buffer(t, .size = wrong ? 47 : 48), .offset = 8, .stride = 24,
                 .flags = WIDE | AVAILABILITY);
}

RULE_VARIANT(query, resolve_bounds, statistics)
{
    VkQueryPool pool;
    VkQueryPoolCreateInfo info = {STYPE(QUERY_POOL_CREATE_INFO), .queryCount = 1,
                                  .queryType = VK_QUERY_TYPE_PIPELINE_STATISTICS,
                                  .pipelineStatistics = 0x405};
    vkCreateQueryPool(t->device, &info, NULL, &pool);
    copy_results(t, .pool = pool, .count = 1, .flags = 0,
                 .buffer = make_buffer(t, .size = wrong ? 11 : 12));
}

RULE_VARIANT(query, resolve_bounds, wrapping)
{
    copy_results(t, .count = 3, .stride = wrong ? UINT64_C(1) << 63 : 8);
}

RULE_VARIANT(query, resolve_bounds, get)
{
    get_results(t, make_ready_queries(t, OCCLUSION), 0, wrong ? 31 : 32);
}

RULE_TEST(query, not_active)
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, pool, 2, 0);
    vkCmdResetQueryPool(commands, pool, 0, wrong ? 3 : 2);
    vkCmdEndQuery(commands, pool, 2);
}

RULE_VARIANT(query, not_active, copy)
{
    VkQueryPool pool = make_ready_queries(t, OCCLUSION);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginQuery(commands, pool, 2, 0);
    vkCmdCopyQueryPoolResults(commands, pool, wrong ? 2 : 3, 1, make_buffer(t), 0, 4, 0);
    vkCmdEndQuery(commands, pool, 2);
}

RULE_VARIANT(query, not_active, host_reset_of_pending_work, .message = "query 70 of",
             .tolerate = "VUID-vkResetQueryPool-firstQuery-02741",
             .because = "it asks whether the pool is in use, and Vulkan only whether the range is")
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkSemaphore gate = make_timeline(t, 0);
    submit_and_wait(t, record_timestamp(t, pool, 3));
    submit_between(t, t->queue, gate, record_timestamp(t, pool, 70), VK_NULL_HANDLE);
    vkResetQueryPool(t->device, pool, 0, wrong ? 71 : 70);
    signal_timeline(t, gate, 1);
}

RULE_VARIANT(query, not_active, host_reset_once_a_result_is_read, .test_driver = true)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    test_driver_hold(t->queue);
    submit(t, record_timestamp(t, pool, 0), VK_NULL_HANDLE);
    if (!wrong)
        get_results(t, pool, 0, 32);
    vkResetQueryPool(t->device, pool, 0, 1);
    test_driver_release(t->queue);
}

RULE_VARIANT(query, reset_before_write, never_reset, .blocked = "vkQueueSubmit",
             .message = "never been reset")
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    vkResetQueryPool(t->device, pool, wrong ? 1 : 0, 1);
    submit_and_wait(t, record_timestamp(t, pool, 0));
}

RULE_VARIANT(query, reset_before_write, submitted_twice, .message = "since it was last written")
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkCommandBuffer commands = record_timestamp(t, pool, 129);
    submit_and_wait(t, commands);
    submit_and_wait(t, record_reset(t, pool, 0, wrong ? 129 : 130));
    submit_and_wait(t, commands);
}

RULE_VARIANT(query, reset_before_write, within_one_submit)
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    VkCommandBuffer buffers[2];
    buffers[wrong] = record_reset(t, pool, 0, 1);
    buffers[!wrong] = record_timestamp(t, pool, 0);
    for (int i = 0; i < 2; i++)
        end_commands(t, buffers[i]);
    VkSubmitInfo info = {STYPE(SUBMIT_INFO), .commandBufferCount = 2, .pCommandBuffers = buffers};
    vkQueueSubmit(t->queue, 1, &info, VK_NULL_HANDLE);
}

// The Khronos layer follows the order of submission.
RULE_VARIANT(query, reset_before_write, reset_submitted_later, .test_driver = true,
             .no_khronos = true)
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    VkSemaphore was_reset = make_timeline(t, 0);
    submit_between(t, t->queue, wrong ? VK_NULL_HANDLE : was_reset, record_timestamp(t, pool, 0),
                   VK_NULL_HANDLE);
    submit_between(t, t->second_queue, VK_NULL_HANDLE, record_reset(t, pool, 0, 1), was_reset);
}

RULE_VARIANT(query, reset_before_write, reset_submitted_earlier, .test_driver = true,
             .no_khronos = true)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    VkSemaphore was_written = make_timeline(t, 0);
    submit_between(t, t->queue, wrong ? VK_NULL_HANDLE : was_written, record_reset(t, pool, 0, 1),
                   VK_NULL_HANDLE);
    submit_between(t, t->second_queue, VK_NULL_HANDLE, record_timestamp(t, pool, 0), was_written);
    submit_and_wait(t, record_timestamp(t, pool, 0));
}

static void offer_maintenance9(TestDriverConfig *config)
{
    config->extra_extensions = "VK_KHR_maintenance9";
}

RULE_VARIANT(query, reset_before_write, reset_at_creation, .configure = offer_maintenance9,
             .extensions = "VK_KHR_maintenance9", .no_khronos = true)
{
    VkQueryPool pool;
    VkQueryPoolCreateInfo info = {STYPE(QUERY_POOL_CREATE_INFO), .flags = wrong ? 0 : 1,
                                  .queryType = VK_QUERY_TYPE_TIMESTAMP, .queryCount = 1};
    vkCreateQueryPool(t->device, &info, NULL, &pool);
    submit_and_wait(t, record_timestamp(t, pool, 0));
}

RULE_TEST(query, resolve_align_256)
{
    copy_results(t, .offset = wrong ? 128 : 256);
}

RULE_TEST(query, result_layout)
{
    copy_results(t, .flags = VK_QUERY_RESULT_WAIT_BIT | (wrong ? 0 : WIDE));
}

RULE_VARIANT(query, result_layout, availability)
{
    copy_results(t, .count = 1, .stride = 16, .flags = WIDE | (wrong ? AVAILABILITY : 0));
}

RULE_VARIANT(query, result_layout, stride)
{
    copy_results(t, .stride = wrong ? 16 : 8);
}

RULE_VARIANT(query, result_layout, host)
{
    if (wrong)
        get_results(t, make_ready_queries(t, OCCLUSION), 0, 32);
    else
        copy_results(t);
}
