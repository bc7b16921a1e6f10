#pragma once

#include "api/buffer/buffer.h"
#include "api/query/query.h"
#include "core/check.h"

// What vkCmdCopyQueryPoolResults or vkGetQueryPoolResults asks for.
typedef struct {
    QueryPool *pool;
    QueryRange range;
    VkDeviceSize stride;
    VkQueryResultFlags flags;
} QueryResults;

Outcome check_query_pool(Check *c, const VkQueryPoolCreateInfo *info);
Outcome check_begin_query(Check *c, const QueryPool *pool, uint32_t query, uint32_t stream,
                          VkQueryControlFlags flags);
Outcome check_end_query(Check *c, const QueryPool *pool, uint32_t query, uint32_t stream);
Outcome check_timestamp_stage(Check *c, VkPipelineStageFlags2 stage, bool second_form);
Outcome check_timestamp(Check *c, const QueryPool *pool, uint32_t query);
// For the properties of acceleration structures and micromaps.
Outcome check_write_properties(Check *c, const QueryPool *pool, VkQueryType type, QueryRange range);
Outcome check_reset_queries(Check *c, const QueryPool *pool, QueryRange range);
Outcome check_host_reset_queries(Check *c, QueryPool *pool, QueryRange range);
Outcome check_copy_results(Check *c, const QueryResults *results, const Buffer *buffer,
                           VkDeviceSize offset);
Outcome check_get_results(Check *c, const QueryResults *results, const void *data, size_t size);

// For vkEndCommandBuffer.
Outcome check_queries_closed(Check *c, const CommandBuffer *commands);
// For vkCmdNextSubpass, vkCmdEndRenderPass and vkCmdEndRendering.
Outcome check_queries_leave_subpass(Check *c);
// For each secondary of vkCmdExecuteCommands. What it inherits is for the caller to check.
Outcome check_queries_executed(Check *c, const CommandBuffer *secondary);

// WebGPU's further rules.
Outcome check_portable_query_pool(Check *c, const VkQueryPoolCreateInfo *info);
Outcome check_portable_begin_query(Check *c, const QueryPool *pool, VkQueryControlFlags flags);
Outcome check_portable_timestamp(Check *c, const QueryPool *pool);
// Where a subpass or a secondary ends, and it is known which draws followed a timestamp.
Outcome check_portable_timestamp_placement(Check *c, const CommandBuffer *commands);
Outcome check_portable_copy_results(Check *c, const QueryResults *results, VkDeviceSize offset);
Outcome check_portable_get_results(Check *c, const QueryPool *pool);
