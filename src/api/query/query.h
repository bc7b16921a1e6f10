// How query commands, and submits of them, change the records.
#pragma once

#include "api/query/query_pool.h"
#include "core/command_buffer.h"

// The queries that a begin or a timestamp writes: one for each view of the subpass.
QueryRange queries_of_views(const CommandBuffer *commands, uint32_t first);

// What a copy with these flags does to the queries of a mask, and needs of them.
QueryEffect query_copy_effect(uint64_t queries, VkQueryResultFlags flags);

// The ranges lie within their pools. Those with a result return false when memory runs out.
bool queries_reset(CommandBuffer *commands, const QueryPool *pool, QueryRange range);
bool queries_written(CommandBuffer *commands, const QueryPool *pool, QueryRange range);
bool queries_copied(CommandBuffer *commands, const QueryPool *pool, QueryRange range,
                    VkQueryResultFlags flags);
bool query_begun(CommandBuffer *commands, const QueryPool *pool, uint32_t query, uint32_t stream,
                 VkQueryControlFlags flags);
bool query_ended(CommandBuffer *commands, const QueryPool *pool, uint32_t query);
bool timestamp_written(CommandBuffer *commands, const QueryPool *pool, uint32_t query);
// For vkCmdExecuteCommands: the secondary's query work joins the primary's.
bool queries_executed(CommandBuffer *primary, const CommandBuffer *secondary);

// The pool of the work, if it lives and its queries are tracked.
static inline QueryPool *query_work_pool(const QueryWork *work)
{
    QueryPool *pool = DEREF(QueryPool, work->pool);
    return pool && pool->blocks ? pool : NULL;
}

// Whether the buffer may hold commands that were not recorded here. It may be NULL.
bool queries_are_unknown(const CommandBuffer *commands);

// For each command buffer of a submit, in order. With a `refusal` the work never runs. `commands`
// is NULL for a handle that is not live.
void queries_submitted(Device *device, const CommandBuffer *commands, Cause *refusal,
                       bool order_is_open);
