// Queries, and the reading of their results.
#include "robustness/random/program.h"

static Thing *need_query_pool(VkQueryType type)
{
    Thing *pool = find_thing(KIND_QUERY_POOL, type, 0);
    if (pool)
        return pool;
    VkQueryPoolCreateInfo info = {STYPE(QUERY_POOL_CREATE_INFO), .queryType = CHOICE(type),
                                  .queryCount = MODEST(QUERY_COUNT)};
    pool = add_thing(KIND_QUERY_POOL, type);
    CREATE(pool, vkCreateQueryPool, &info);
    return pool;
}

// The Khronos layer miscounts the bytes of no results.
static uint32_t result_count(uint32_t count)
{
    uint32_t spoiled = NUMBER(count);
    return spoiled || !program.has_khronos ? spoiled : count;
}

void record_queries(Thing *commands)
{
    VkCommandBuffer handle = commands->handle;
    // That driver crashes if it begins a query after a push for a dispatch.
    bool may_begin = !(program.pushes_descriptors && on_oldest_lavapipe());
    Thing *pool =
        need_query_pool(one_in(2) && may_begin ? VK_QUERY_TYPE_OCCLUSION : VK_QUERY_TYPE_TIMESTAMP);
    uint32_t query = below(QUERY_COUNT);
    CALL(vkCmdResetQueryPool(handle, use(commands, pool), NUMBER(0), NUMBER(QUERY_COUNT)));
    if (pool->variant == VK_QUERY_TYPE_TIMESTAMP) {
        CALL(vkCmdWriteTimestamp(handle, VK_PIPELINE_STAGE_TRANSFER_BIT, HANDLE(pool),
                                 NUMBER(query)));
    } else {
        CALL(vkCmdBeginQuery(handle, HANDLE(pool), NUMBER(query), FLAGS(0)));
        if (mistake(20))
            record_pass(commands);
        CALL(vkCmdEndQuery(handle, HANDLE(pool), NUMBER(query)));
    }
    if (one_in(2))
        return;
    VkBuffer results = use(commands, need_buffer(VK_BUFFER_USAGE_TRANSFER_DST_BIT));
    CALL(vkCmdCopyQueryPoolResults(handle, HANDLE(pool), NUMBER(query), result_count(1), results,
                                   NUMBER(1016), 8, FLAGS(VK_QUERY_RESULT_64_BIT)));
}

// It never waits: a driver would be right to wait for ever for a query that nothing writes.
void read_some_queries(void)
{
    Thing *pool = need_query_pool(VK_QUERY_TYPE_OCCLUSION);
    if (is_in_flight(pool) && !mistake(50))
        return;
    if (!program.test->on_test_driver)
        finish_all_work(); // lavapipe waits for the whole device
    uint64_t results[QUERY_COUNT];
    CALL(vkResetQueryPool(program.device, HANDLE(pool), NUMBER(0), NUMBER(QUERY_COUNT)));
    ONCE(vkGetQueryPoolResults(program.device, HANDLE(pool), NUMBER(0), result_count(QUERY_COUNT),
                               LENGTH(sizeof results), results, NUMBER(8),
                               FLAGS(VK_QUERY_RESULT_64_BIT) & ~VK_QUERY_RESULT_WAIT_BIT));
    // The test driver has a result for any query, and the Khronos layer then takes it for written.
    if (program.test->on_test_driver)
        ONCE(vkResetQueryPool(program.device, pool->handle, 0, QUERY_COUNT));
}
