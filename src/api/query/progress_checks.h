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
