#pragma once

#include "api/query/query_checks.h"

Outcome check_portable_query_pool(Check *c, const VkQueryPoolCreateInfo *info);
Outcome check_portable_begin_query(Check *c, const QueryPool *pool, VkQueryControlFlags flags);
Outcome check_portable_timestamp(Check *c, const QueryPool *pool);
// Where a subpass or a secondary ends, and it is known which draws followed a timestamp.
Outcome check_portable_timestamp_placement(Check *c, const CommandBuffer *buffer);
Outcome check_portable_copy_results(Check *c, const QueryResults *results, VkDeviceSize offset);
Outcome check_portable_get_results(Check *c, const QueryPool *pool);
