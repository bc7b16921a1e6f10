// Queries that are read before anything has written them, and the options of query commands.
#include "support/passes.h"
#include "support/queries.h"
#include "support/rule.h"

#define DRIVER .test_driver = true
#define RESULT(name) VK_QUERY_RESULT_##name##_BIT
#define STATISTIC(name) VK_QUERY_PIPELINE_STATISTIC_##name##_BIT

static VkCommandBuffer copy_two(Test *t, VkCommandBuffer commands, VkQueryPool pool,
                                VkQueryResultFlags flags)
{
    vkCmdCopyQueryPoolResults(commands, pool, 63, 2, make_buffer(t), 0, 16, flags);
    return commands;
}

// Writes query 63, and 64 unless it is to be left out.
static VkCommandBuffer write_two(VkCommandBuffer commands, VkQueryPool pool, bool only_one)
{
    write_timestamp(commands, pool, 63);
    if (!only_one)
        write_timestamp(commands, pool, 64);
    return commands;
}

static void copy_in_later_submit(Test *t, bool only_one, VkQueryResultFlags flags)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    submit_and_wait(t, write_two(begin_commands(t), pool, only_one));
    submit_and_wait(t, copy_two(t, begin_commands(t), pool, flags));
}

static void copy_after_reset(Test *t, bool only_one, bool in_secondary, VkQueryResultFlags flags)
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    VkCommandBuffer commands = write_two(record_reset(t, pool, 0, 100), pool, only_one);
    if (in_secondary)
        execute(t, commands, copy_two(t, begin_secondary(t), pool, flags));
    else
        copy_two(t, commands, pool, flags);
}

static void read_two(Test *t, VkQueryPool pool, size_t offset, VkDeviceSize stride,
                     VkQueryResultFlags flags)
{
    uint64_t values[16];
    vkGetQueryPoolResults(t->device, pool, 63, 2, 64, (char *)values + offset, stride, flags);
}

static VkQueryPool make_written(Test *t)
{
    VkQueryPool pool = make_ready_queries(t, TIMESTAMP);
    submit_and_wait(t, write_two(begin_commands(t), pool, false));
    return pool;
}

static VkQueryPool make_statistics(Test *t, VkQueryPipelineStatisticFlags statistics)
{
    VkQueryPoolCreateInfo info = {STYPE(QUERY_POOL_CREATE_INFO),
                                  .queryType = VK_QUERY_TYPE_PIPELINE_STATISTICS, .queryCount = 1,
                                  .pipelineStatistics = statistics};
    VkQueryPool pool = VK_NULL_HANDLE;
    vkCreateQueryPool(t->device, &info, NULL, &pool);
    return pool;
}

static VkCommandBuffer begin_in(Test *t, uint32_t family, VkCommandPoolCreateFlags flags)
{
    VkCommandBuffer commands =
        make_command_buffer(t, make_command_pool(t, t->on_test_driver ? family : 0, flags),
                            VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    return commands;
}

static void begin_and_end(VkCommandBuffer commands, VkQueryPool pool)
{
    vkCmdResetQueryPool(commands, pool, 0, 1);
    vkCmdBeginQuery(commands, pool, 0, 0);
    vkCmdEndQuery(commands, pool, 0);
}

static void keep_compute_apart(TestDriverConfig *config)
{
    config->queue_families[TEST_FAMILY_GRAPHICS].queueFlags &= ~(VkQueueFlags)VK_QUEUE_COMPUTE_BIT;
}

#define OPTION_ROW(...) RULE_ROW(query, options, __VA_ARGS__)
#define READ_ROW(name, says, ...) \
    OPTION_ROW(name, says, (), read_two(t, make_written(t), __VA_ARGS__))
#define STAMP2(commands, stage) \
    vkCmdWriteTimestamp2(commands, stage, make_ready_queries(t, TIMESTAMP), 0)

// clang-format off
RULE_ROW(query, wait_ends, earlier_submit, "for query 64", (),
         copy_in_later_submit(t, wrong, RESULT(WAIT)))
RULE_ROW(query, wait_ends, same_buffer, "for query 64", (),
         copy_after_reset(t, wrong, false, RESULT(WAIT) | RESULT(WITH_AVAILABILITY)))
RULE_ROW(query, wait_ends, in_a_secondary, "for query 64", (),
         copy_after_reset(t, wrong, true, RESULT(WAIT)))
RULE_ROW(query, written_before_read, earlier_submit, "copies query 64", (),
         copy_in_later_submit(t, wrong, 0))
RULE_ROW(query, written_before_read, same_buffer, "copies query 64", (),
         copy_after_reset(t, wrong, false, 0))
RULE_ROW(query, written_before_read, never_reset, "has never been reset", (),
         read_two(t, wrong ? make_queries(t, TIMESTAMP) : make_written(t), 0, 8, 0))
RULE_ROW(query, written_before_read, copy_never_reset, "has never been reset", (),
         submit_and_wait(t, copy_two(t, begin_commands(t),
             wrong ? make_queries(t, TIMESTAMP) : make_written(t), RESULT(WITH_AVAILABILITY))))

READ_ROW(no_stride, "stride is 0", 0, wrong ? 0 : 4, 0)
READ_ROW(partial_timestamps, "flags has PARTIAL", 0, 4, wrong ? RESULT(PARTIAL) : 0)
READ_ROW(odd_data, "not aligned to 8", wrong ? 4 : 8, 8, RESULT(64))
READ_ROW(odd_stride, "not a multiple of 4", 0, wrong ? 6 : 8, 0)
READ_ROW(no_room_for_availability, "takes 8 bytes", 0, wrong ? 4 : 8, RESULT(WITH_AVAILABILITY))
OPTION_ROW(no_statistics, "pipelineStatistics is 0", (),
           make_statistics(t, wrong ? 0 : STATISTIC(CLIPPING_PRIMITIVES)))
OPTION_ROW(compute_statistics, "counts compute work", (.configure = keep_compute_apart),
           begin_and_end(begin_commands(t), make_statistics(t,
               wrong ? STATISTIC(COMPUTE_SHADER_INVOCATIONS) : STATISTIC(CLIPPING_PRIMITIVES))))
OPTION_ROW(protected_buffer, "a protected command buffer", (DRIVER),
           begin_and_end(begin_in(t, 0, wrong ? VK_COMMAND_POOL_CREATE_PROTECTED_BIT : 0),
                         make_queries(t, OCCLUSION)))
OPTION_ROW(two_stages, "more than one stage", (),
           STAMP2(begin_commands(t), VK_PIPELINE_STAGE_2_COPY_BIT |
                                         (wrong ? VK_PIPELINE_STAGE_2_BLIT_BIT : 0)))
RULE_ROW(barrier, stages, timestamp_on_queue, "queue family 1 has only", (DRIVER),
         STAMP2(begin_in(t, TEST_FAMILY_COMPUTE, 0), wrong ? VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT
                                                           : VK_PIPELINE_STAGE_2_COPY_BIT))
RULE_ROW(barrier, stages, timestamp_feature, "geometryShader feature",
         (.disable = wrong ? "geometryShader" : NULL),
         vkCmdWriteTimestamp(begin_commands(t), VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT,
                             make_ready_queries(t, TIMESTAMP), 0))
// clang-format on

DEVICE_TEST(query_copies, may_ask_whether_a_result_is_there, DRIVER, .no_khronos = true)
{
    copy_in_later_submit(t, true, RESULT(WITH_AVAILABILITY));
    EXPECT_STREQ(read_warnings(t), "");
}

// The reset is submitted last and runs first, so the order of submits says nothing.
DEVICE_TEST(query_copies, trust_work_that_ran_out_of_order, DRIVER, .no_khronos = true)
{
    VkQueryPool pool = make_queries(t, TIMESTAMP);
    VkSemaphore gate = make_timeline(t, 0);
    submit_between(t, t->queue, gate, write_two(begin_commands(t), pool, false), VK_NULL_HANDLE);
    submit_between(t, t->second_queue, VK_NULL_HANDLE, record_reset(t, pool, 0, 100), gate);
    vkDeviceWaitIdle(t->device);
    EXPECT_EQ(submit_and_wait(t, copy_two(t, begin_commands(t), pool, RESULT(WAIT))), VK_SUCCESS);
    EXPECT_STREQ(read_warnings(t), "");
}
