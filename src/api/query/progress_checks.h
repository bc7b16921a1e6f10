// The checks of queries that depend on what has been submitted.
#pragma once

#include "api/query/query.h"
#include "core/check.h"
#include "queue/submission.h"

// For all command buffers of a submit, in order.
Outcome check_queries_at_submit(Check *c, Submission *plan);

Outcome check_queries_idle(Check *c, QueryPool *pool, QueryRange range);
// That a wait for the queries is not a wait for refused work.
Outcome check_queries_will_come(Check *c, QueryPool *pool, QueryRange range);
// For a read on the host: that each query has been reset at least once.
Outcome check_queries_started(Check *c, QueryPool *pool, QueryRange range);
// For the copies of `later`, in one block where the queries of `empty` surely have no result.
Outcome check_results_exist(Check *c, const QueryPool *pool, uint32_t block, uint64_t empty,
                            QueryEffect later);
