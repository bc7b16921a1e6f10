#include "api/query/progress_checks.h"

#include "queue/gates.h"
#include "queue/in_use.h"

// The caller releases it.
static Cause *refusal_of(const Check *c, QueryPool *pool)
{
    query_pool_lock(pool, c->device);
    Cause *refusal = pool->refusal ? cause_retain(pool->refusal) : NULL;
    query_pool_unlock(pool);
    return refusal;
}

static bool has_refusal(const Check *c, QueryPool *pool)
{
    Cause *refusal = refusal_of(c, pool);
    cause_release(refusal);
    return refusal != NULL;
}

static Outcome fail_forsaken(Check *c, QueryPool *pool, uint32_t query, const char *waiter)
{
    Cause *refusal = refusal_of(c, pool);
    Outcome outcome = check_inherit(
        c, refusal, "%s waits for query %u of %s, which was left to work that was refused", waiter,
        query, NAME(pool));
    cause_release(refusal);
    return outcome;
}

Outcome check_results_exist(Check *c, const QueryPool *pool, uint32_t block, uint64_t empty,
                            QueryEffect later)
{
    uint64_t awaited = empty & later.needs_written;
    REQUIRE(c, QUERY_WAIT_ENDS, !awaited,
            VUID("08752") "vkCmdCopyQueryPoolResults would wait for ever for query %u of %s, which "
                          "no earlier work writes",
            first_query(block, awaited), NAME(pool));
    uint64_t missing = empty & later.needs_result & ~awaited;
    REQUIRE(c, QUERY_WRITTEN_BEFORE_READ, !missing,
            VUID("08752") "vkCmdCopyQueryPoolResults copies query %u of %s, which no earlier work "
                          "writes",
            first_query(block, missing), NAME(pool));
    return FINE;
}

static uint64_t surely_empty(QueryStatus status)
{
    return ~(status.written | status.unsure | status.forsaken);
}

static Outcome check_started(Check *c, QueryPool *pool, uint32_t block, QueryStatus status,
                             uint64_t queries)
{
    uint64_t raw = queries & surely_empty(status) & ~status.writable;
    REQUIRE(c, QUERY_WRITTEN_BEFORE_READ, !raw || has_refusal(c, pool),
            VUID("09401 09402") "query %u of %s is read, but has never been reset",
            first_query(block, raw), NAME(pool));
    return FINE;
}

// Another thread may be inside the submit that resets or writes a query.
static void commit_other_submits(Progress *progress)
{
    progress_lock_committed(progress);
    progress_unlock(progress);
}

Outcome check_queries_started(Check *c, QueryPool *pool, QueryRange range)
{
    if (!pool->blocks)
        return FINE;
    FOR_EACH_QUERY_BLOCK (block, range) {
        QueryStatus status = query_pool_status(pool, c->device, block);
        if (!(query_mask(range, block) & ~(status.writable | status.written)))
            continue;
        commit_other_submits(c->device->progress);
        TRY(check_started(c, pool, block, query_pool_status(pool, c->device, block),
                          query_mask(range, block)));
    }
    return FINE;
}

// `statuses` has, for each block, the status that the command buffers so far will leave.
static Outcome check_query_work(Check *c, Submission *plan, RefMap *statuses,
                                const CommandBuffer *commands, const QueryWork *work)
{
    QueryPool *pool = query_work_pool(work);
    if (!pool)
        return FINE;
    void **place = ref_map_place(statuses, &plan->arena, (uintptr_t)&pool->blocks[work->block]);
    if (place && !*place) {
        if (work->effect.copied)
            commit_other_submits(c->device->progress);
        QueryStatus now = query_pool_status(pool, c->device, work->block);
        *place = arena_copy(&plan->arena, &now, 1, sizeof now);
    }
    if (!place || !*place)
        return check_out_of_memory(c);
    QueryStatus *status = *place;
    uint64_t unready = work->effect.needs_reset & ~status->writable;
    uint64_t rewritten = unready & -unready & status->written;
    REQUIRE(c, QUERY_RESET_BEFORE_WRITE, !unready || order_is_open(c->device->progress, plan),
            VUID("00807 00830 03864") "%s writes query %u of %s, which has %s%s", NAME(commands),
            first_query(work->block, unready), NAME(pool),
            rewritten ? "not been reset since it was last written" : "never been reset",
            has_refusal(c, pool) ? "; work that was refused may have held the reset" : "");
    // A copy of an earlier result is stale, but it does not hang the queue.
    uint64_t missing = work->effect.needs_written & status->forsaken & ~status->written;
    if (missing)
        return fail_forsaken(c, pool, first_query(work->block, missing), NAME(commands));
    if (work->effect.copied && !order_is_open(c->device->progress, plan)) {
        QueryEffect effect = work->effect;
        WITHIN(c, check_results_exist(c, pool, work->block, surely_empty(*status), effect), "in %s",
               NAME(commands));
        WITHIN(c,
               check_started(c, pool, work->block, *status,
                             effect.needs_start & ~(effect.needs_result | effect.needs_written)),
               "in %s", NAME(commands));
    }
    query_status_apply(status, work->effect, false);
    return FINE;
}

Outcome check_queries_at_submit(Check *c, Submission *plan)
{
    RefMap statuses = {NULL};
    FOR_EACH_BATCH (batch, plan->first) {
        for (uint32_t i = 0; i < batch->entry_count; i++) {
            if (queries_are_unknown(batch->records[i]))
                return FINE;
            FOR_EACH_QUERY_WORK (work, batch->records[i]->queries)
                TRY(check_query_work(c, plan, &statuses, batch->records[i], work));
        }
    }
    return FINE;
}

Outcome check_queries_idle(Check *c, QueryPool *pool, QueryRange range)
{
    progress_commit_external(c->device->progress);
    Stamp judged = 0;
    for (uint32_t query = range.first; pool->blocks && query - range.first < range.count; query++) {
        Stamp stamp = query_pool_stamp_of(pool, c->device, query, false);
        if (stamp != judged)
            REQUIRE_AWAITED(c, rule_as(RULE_QUERY_NOT_ACTIVE, POLICY_IF_ASKED), pool,
                            stamp_pending(c->device, stamp),
                            VUID("02741") "query %u of %s is used by work that has not finished",
                            query, NAME(pool));
        judged = stamp;
    }
    return FINE;
}

Outcome check_queries_will_come(Check *c, QueryPool *pool, QueryRange range)
{
    if (!pool->blocks)
        return FINE;
    FOR_EACH_QUERY_BLOCK (index, range) {
        uint64_t forsaken =
            query_pool_status(pool, c->device, index).forsaken & query_mask(range, index);
        if (forsaken)
            return fail_forsaken(c, pool, first_query(index, forsaken), "the call");
    }
    return FINE;
}
