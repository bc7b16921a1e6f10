// Query pools and the commands that use them.
#include "api/query/query_checks.h"

#include "api/query/progress_checks.h"
#include "generated/hooks.h"

#define POOL(handle) FIND(call->check.device, QueryPool, handle)

VkResult hook_CreateQueryPool(Call *call, VkDevice device, const VkQueryPoolCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkQueryPool *handle)
{
    if (!allowed(call, check_query_pool(&call->check, info)))
        return REFUSED;
    if (!query_pool_init(CREATED(call, QueryPool), call->check.device, info))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return next_CreateQueryPool(call, device, info, allocator, handle);
}

static bool begin_query(Call *call, const QueryPool *pool, uint32_t query, uint32_t stream,
                        VkQueryControlFlags flags)
{
    return allowed(call, check_begin_query(&call->check, pool, query, stream, flags)) &&
           recorded(call, query_begun(call_commands(call), pool, query, stream, flags));
}

void hook_CmdBeginQuery(Call *call, VkCommandBuffer handle, VkQueryPool pool, uint32_t query,
                        VkQueryControlFlags flags)
{
    if (begin_query(call, POOL(pool), query, 0, flags))
        next_CmdBeginQuery(call, handle, pool, query, flags);
}

void hook_CmdBeginQueryIndexedEXT(Call *call, VkCommandBuffer handle, VkQueryPool pool,
                                  uint32_t query, VkQueryControlFlags flags, uint32_t stream)
{
    if (begin_query(call, POOL(pool), query, stream, flags))
        next_CmdBeginQueryIndexedEXT(call, handle, pool, query, flags, stream);
}

static bool end_query(Call *call, const QueryPool *pool, uint32_t query, uint32_t stream)
{
    return allowed(call, check_end_query(&call->check, pool, query, stream)) &&
           recorded(call, query_ended(call_commands(call), pool, query));
}

void hook_CmdEndQuery(Call *call, VkCommandBuffer handle, VkQueryPool pool, uint32_t query)
{
    if (end_query(call, POOL(pool), query, 0))
        next_CmdEndQuery(call, handle, pool, query);
}

void hook_CmdEndQueryIndexedEXT(Call *call, VkCommandBuffer handle, VkQueryPool pool,
                                uint32_t query, uint32_t stream)
{
    if (end_query(call, POOL(pool), query, stream))
        next_CmdEndQueryIndexedEXT(call, handle, pool, query, stream);
}

static bool write_timestamp(Call *call, const QueryPool *pool, uint32_t query)
{
    return allowed(call, check_timestamp(&call->check, pool, query)) &&
           recorded(call, timestamp_written(call_commands(call), pool, query));
}

void hook_CmdWriteTimestamp(Call *call, VkCommandBuffer handle, VkPipelineStageFlagBits stage,
                            VkQueryPool pool, uint32_t query)
{
    if (allowed(call, check_timestamp_stage(&call->check, stage, false)) &&
        write_timestamp(call, POOL(pool), query))
        next_CmdWriteTimestamp(call, handle, stage, pool, query);
}

void hook_CmdWriteTimestamp2(Call *call, VkCommandBuffer handle, VkPipelineStageFlags2 stage,
                             VkQueryPool pool, uint32_t query)
{
    if (allowed(call, check_timestamp_stage(&call->check, stage, true)) &&
        write_timestamp(call, POOL(pool), query))
        next_CmdWriteTimestamp2(call, handle, stage, pool, query);
}

static bool write_properties(Call *call, const QueryPool *pool, VkQueryType type, QueryRange range)
{
    return allowed(call, check_write_properties(&call->check, pool, type, range)) &&
           recorded(call, queries_written(call_commands(call), pool, range));
}

void hook_CmdWriteAccelerationStructuresPropertiesKHR(Call *call, VkCommandBuffer handle,
                                                      uint32_t count,
                                                      const VkAccelerationStructureKHR *structures,
                                                      VkQueryType type, VkQueryPool pool,
                                                      uint32_t first)
{
    if (write_properties(call, POOL(pool), type, (QueryRange){first, count}))
        next_CmdWriteAccelerationStructuresPropertiesKHR(call, handle, count, structures, type,
                                                         pool, first);
}

void hook_CmdWriteAccelerationStructuresPropertiesNV(Call *call, VkCommandBuffer handle,
                                                     uint32_t count,
                                                     const VkAccelerationStructureNV *structures,
                                                     VkQueryType type, VkQueryPool pool,
                                                     uint32_t first)
{
    if (write_properties(call, POOL(pool), type, (QueryRange){first, count}))
        next_CmdWriteAccelerationStructuresPropertiesNV(call, handle, count, structures, type, pool,
                                                        first);
}

void hook_CmdWriteMicromapsPropertiesEXT(Call *call, VkCommandBuffer handle, uint32_t count,
                                         const VkMicromapEXT *micromaps, VkQueryType type,
                                         VkQueryPool pool, uint32_t first)
{
    if (write_properties(call, POOL(pool), type, (QueryRange){first, count}))
        next_CmdWriteMicromapsPropertiesEXT(call, handle, count, micromaps, type, pool, first);
}

void hook_CmdResetQueryPool(Call *call, VkCommandBuffer handle, VkQueryPool pool, uint32_t first,
                            uint32_t count)
{
    const QueryPool *record = POOL(pool);
    QueryRange range = {first, count};
    if (allowed(call, check_reset_queries(&call->check, record, range)) &&
        recorded(call, queries_reset(call_commands(call), record, range)))
        next_CmdResetQueryPool(call, handle, pool, first, count);
}

void hook_ResetQueryPool(Call *call, VkDevice device, VkQueryPool pool, uint32_t first,
                         uint32_t count)
{
    QueryPool *record = POOL(pool);
    QueryRange range = {first, count};
    Verdict verdict = judge(call, check_host_reset_queries(&call->check, record, range));
    if (verdict == VERDICT_REFUSE)
        return;
    next_ResetQueryPool(call, device, pool, first, count);
    if (!record->blocks || first >= record->count)
        return;
    range.count = MIN(count, record->count - first);

    query_pool_reset(record, call->check.device, range);
}

void hook_CmdCopyQueryPoolResults(Call *call, VkCommandBuffer handle, VkQueryPool pool,
                                  uint32_t first, uint32_t count, VkBuffer buffer,
                                  VkDeviceSize offset, VkDeviceSize stride,
                                  VkQueryResultFlags flags)
{
    QueryResults results = {POOL(pool), {first, count}, stride, flags};
    const Buffer *destination = FIND(call->check.device, Buffer, buffer);
    if (allowed(call, check_copy_results(&call->check, &results, destination, offset)) &&
        recorded(call, queries_copied(call_commands(call), results.pool, results.range, flags)))
        next_CmdCopyQueryPoolResults(call, handle, pool, first, count, buffer, offset, stride,
                                     flags);
}
