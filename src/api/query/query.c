#include "api/query/query.h"

#include "api/render_pass/pass_state.h"
#include "track/checkpoints.h"

QueryRange queries_of_views(const CommandBuffer *commands, uint32_t first)
{
    uint32_t view_mask = pass_view_mask(commands->pass);
    return (QueryRange){first, view_mask ? (uint32_t)__builtin_popcount(view_mask) : 1};
}

// Each mask of `effect` is all or nothing, and stands for the range.
static bool add_effect(CommandBuffer *commands, const QueryPool *pool, QueryRange range,
                       QueryEffect effect, StatusKind kind)
{
    FOR_EACH_QUERY_BLOCK (block, range) {
        uint64_t mask = query_mask(range, block);
        QueryEffect part = {effect.reset & mask,         effect.written & mask,
                            effect.copied & mask,        effect.needs_reset & mask,
                            effect.needs_written & mask, effect.needs_result & mask,
                            effect.needs_start & mask};
        if (!query_add_effect(query_state_of(commands), &commands->arena, REF(pool), block, part))
            return false;
    }
    return track_status_change(commands,
                               (StatusChange){NULL, REF(pool), range.first, range.count, kind});
}

bool queries_reset(CommandBuffer *commands, const QueryPool *pool, QueryRange range)
{
    return add_effect(commands, pool, range, (QueryEffect){.reset = UINT64_MAX},
                      STATUS_QUERIES_USED);
}

static const QueryEffect write_effect = {.written = UINT64_MAX, .needs_reset = UINT64_MAX};

bool queries_written(CommandBuffer *commands, const QueryPool *pool, QueryRange range)
{
    return add_effect(commands, pool, range, write_effect, STATUS_QUERIES_WRITTEN);
}

QueryEffect query_copy_effect(uint64_t queries, VkQueryResultFlags flags)
{
    // With these flags the specification says what a copy gives for a query that has no result.
    bool copes = flags & (VK_QUERY_RESULT_WITH_AVAILABILITY_BIT | VK_QUERY_RESULT_PARTIAL_BIT);
    return (QueryEffect){.copied = queries,
                         .needs_written = flags & VK_QUERY_RESULT_WAIT_BIT ? queries : 0,
                         .needs_result = copes ? 0 : queries,
                         .needs_start = queries};
}

bool queries_copied(CommandBuffer *commands, const QueryPool *pool, QueryRange range,
                    VkQueryResultFlags flags)
{
    return add_effect(commands, pool, range, query_copy_effect(UINT64_MAX, flags),
                      STATUS_QUERIES_USED);
}

bool query_begun(CommandBuffer *commands, const QueryPool *pool, uint32_t query, uint32_t stream,
                 VkQueryControlFlags flags)
{
    QueryState *state = query_state_of(commands);
    if (pool->type == VK_QUERY_TYPE_OCCLUSION) {
        state->occlusion_instance = commands->pass->instance;
        state->occlusion_pool = REF(pool);
    }
    ActiveQuery active = {
        .pool = REF(pool),
        .query = query,
        .stream = stream,
        .type = pool->type,
        .flags = flags,
        .statistics = pool->statistics,
        .begun_in_pass = command_buffer_is_in_pass(commands),
    };
    return query_activate(state, &commands->arena, active) &&
           add_effect(commands, pool, queries_of_views(commands, query), write_effect,
                      STATUS_QUERIES_USED);
}

bool query_ended(CommandBuffer *commands, const QueryPool *pool, uint32_t query)
{
    query_deactivate(query_state_of(commands), REF(pool), query);
    return track_status_change(commands, (StatusChange){NULL, REF(pool), query,
                                                        queries_of_views(commands, query).count,
                                                        STATUS_QUERIES_WRITTEN});
}

bool timestamp_written(CommandBuffer *commands, const QueryPool *pool, uint32_t query)
{
    QueryState *state = query_state_of(commands);
    const PassState *pass = commands->pass;
    if (pass->draw_count && state->timestamp_instance != pass->instance) {
        state->timestamp_instance = pass->instance;
        state->draws_before_timestamp = pass->draw_count;
    }
    return queries_written(commands, pool, queries_of_views(commands, query));
}

bool queries_are_unknown(const CommandBuffer *commands)
{
    return !commands || commands->base.object.soundness != OBJECT_SOUND || commands->error ||
           command_buffer_doubts(commands) & DOUBT_QUERIES || commands->queries->incomplete;
}

bool queries_executed(CommandBuffer *primary, const CommandBuffer *secondary)
{
    QueryState *state = query_state_of(primary);
    state->incomplete |= queries_are_unknown(secondary);
    state->begun_types |= secondary->queries->begun_types;
    FOR_EACH_QUERY_WORK (work, secondary->queries) {
        if (!query_add_effect(state, &primary->arena, work->pool, work->block, work->effect))
            return false;
    }
    return true;
}

static void note_unknown(QueryHistory *history, Cause *refusal)
{
    if (!refusal) {
        history->blind_count++;
        return;
    }
    cause_retain(refusal);
    latch_lock(&history->latch, LOCK_QUERY_HISTORY);
    Cause *earlier = history->refusal;
    history->refusal = refusal;
    latch_unlock(&history->latch, LOCK_QUERY_HISTORY);
    cause_release(earlier);
    history->spoiled_count++;
}

void queries_submitted(Device *device, const CommandBuffer *commands, Cause *refusal,
                       bool order_is_open)
{
    bool unknown = queries_are_unknown(commands);
    for (const QueryWork *work = commands ? commands->queries->work : NULL; work;
         work = work->next) {
        QueryPool *pool = query_work_pool(work);
        if (!pool)
            continue;
        query_pool_lock(pool, device);
        QueryBlock *block = &pool->blocks[work->block];
        if (refusal) {
            // What it reset, the commands that it dropped may have written.
            block->status.forsaken |= work->effect.written | (unknown ? work->effect.reset : 0);
            query_pool_note_refusal(pool, refusal);
        } else {
            query_status_apply(&block->status, work->effect, order_is_open);
        }
        query_pool_unlock(pool);
    }
    if (unknown)
        note_unknown(device->queries, refusal);
}
