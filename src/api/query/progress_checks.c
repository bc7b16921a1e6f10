#include "api/query/progress_checks.h"

#include "queue/progress.h"

static Outcome fail_forsaken(Check *c, const QueryPool *pool, uint32_t query, const char *waiter)
{
    return check_inherit(c, pool->refusal,
                         "%s waits for query %u of %s, which was left to work that was refused",
                         waiter, query, NAME(pool));
}

static void begin_trial(Device *device, const CommandBuffer *commands)
{
    FOR_EACH_QUERY_WORK (work, commands->queries) {
        QueryPool *pool = query_work_pool(work);
        QueryBlock *block = pool ? query_pool_block(pool, device, work->block) : NULL;
        if (block)
            block->trial = block->status;
    }
}

static Outcome try_work(Check *c, const CommandBuffer *commands, const QueryWork *work)
{
    QueryPool *pool = query_work_pool(work);
    if (!pool)
        return FINE;
    QueryStatus *trial = &pool->blocks[work->block].trial;
    uint64_t unready = work->effect.needs_reset & ~trial->writable;
    uint64_t rewritten = unready & -unready & trial->written;
    REQUIRE(c, QUERY_RESET_BEFORE_WRITE, !unready || progress_order_is_open(c->device->progress),
            "%s writes query %u of %s, which has %s%s", NAME(commands),
            first_query(work->block, unready), NAME(pool),
            rewritten ? "not been reset since it was last written" : "never been reset",
            pool->refusal ? "; work that was refused may have held the reset" : "");
    // A copy of an earlier result is stale, but it does not hang the queue.
    uint64_t missing = work->effect.needs_written & trial->forsaken & ~trial->written;
    if (missing)
        return fail_forsaken(c, pool, first_query(work->block, missing), NAME(commands));
    query_status_apply(trial, work->effect, false);
    return FINE;
}

Outcome check_queries_at_submit(Check *c, CommandBuffer *const *buffers, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        if (buffers[i])
            begin_trial(c->device, buffers[i]);
    }
    for (uint32_t i = 0; i < count && !queries_are_unknown(buffers[i]); i++) {
        FOR_EACH_QUERY_WORK (work, buffers[i]->queries)
            TRY(try_work(c, buffers[i], work));
    }
    return FINE;
}

// Moves `query` to the next one of the range whose stamp is neither `judged` nor known to be done,
// and returns that stamp.
static Stamp next_stamp(Device *device, QueryPool *pool, QueryRange range, uint32_t *query,
                        Stamp judged)
{
    Stamp stamp = 0;
    progress_lock(device->progress);
    for (; *query - range.first < range.count; ++*query) {
        const QueryBlock *block = query_pool_block(pool, device, *query / QUERY_BLOCK_SIZE);
        uint32_t bit = *query % QUERY_BLOCK_SIZE;
        if (block->stamped >> bit & 1 && block->stamps[bit] != judged &&
            !stamp_is_done(device->progress, block->stamps[bit])) {
            stamp = block->stamps[bit];
            break;
        }
    }
    progress_unlock(device->progress);
    return stamp;
}

Outcome check_queries_idle(Check *c, QueryPool *pool, QueryRange range)
{
    // Through an event the app may learn that commands have finished, before their submission has.
    if (!pool->blocks || device_object_count(c->device, KIND_Event))
        return FINE;
    uint32_t query = range.first;
    for (Stamp stamp = 0; (stamp = next_stamp(c->device, pool, range, &query, stamp));)
        REQUIRE_AS(c, POLICY_IF_ASKED, QUERY_NOT_ACTIVE, !stamp_in_use(c->device, stamp),
                   "query %u of %s is used by work that has not finished", query, NAME(pool));
    return FINE;
}

static Outcome check_none_forsaken(Check *c, QueryPool *pool, QueryRange range)
{
    FOR_EACH_QUERY_BLOCK (index, range) {
        const QueryBlock *block = query_pool_block(pool, c->device, index);
        uint64_t forsaken = block->status.forsaken & query_mask(range, index);
        if (forsaken)
            return fail_forsaken(c, pool, first_query(index, forsaken), "the call");
    }
    return FINE;
}

Outcome check_queries_will_come(Check *c, QueryPool *pool, QueryRange range)
{
    if (!pool->blocks)
        return FINE;
    progress_lock(c->device->progress);
    Outcome outcome = check_none_forsaken(c, pool, range);
    progress_unlock(c->device->progress);
    return outcome;
}
