#include "api/query/query_state.h"

uint32_t query_type_bit(VkQueryType type)
{
    static const VkQueryType types[] = {
        VK_QUERY_TYPE_OCCLUSION,
        VK_QUERY_TYPE_PIPELINE_STATISTICS,
        VK_QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT,
        VK_QUERY_TYPE_PRIMITIVES_GENERATED_EXT,
        VK_QUERY_TYPE_MESH_PRIMITIVES_GENERATED_EXT,
    };
    for (uint32_t i = 0; i < COUNT_OF(types); i++) {
        if (types[i] == type)
            return 1U << i;
    }
    return 0;
}

// The slot that holds the block, or the empty one where it belongs.
static QueryWork **find_slot(const QueryState *state, Ref pool, uint32_t block)
{
    uint32_t index =
        (uint32_t)((pool + ((uint64_t)block << 20)) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
    for (;; index++) {
        QueryWork **slot = &state->slots[index & (state->slot_count - 1)];
        if (!*slot || ((*slot)->pool == pool && (*slot)->block == block))
            return slot;
    }
}

static QueryWork *find_work(const QueryState *state, Ref pool, uint32_t block)
{
    return state->slots ? *find_slot(state, pool, block) : NULL;
}

QueryEffect query_effect(const QueryState *state, Ref pool, uint32_t block)
{
    const QueryWork *work = find_work(state, pool, block);
    return work ? work->effect : (QueryEffect){0};
}

static bool make_room(QueryState *state, Arena *arena)
{
    if (state->work_count < state->slot_count / 2)
        return true;
    uint32_t count = MAX(state->slot_count * 2, 8);
    QueryWork **slots = count > state->slot_count ? ARENA_NEW(arena, QueryWork *, count) : NULL;
    if (!slots)
        return false;
    state->slots = slots;
    state->slot_count = count;
    for (QueryWork *work = state->work; work; work = work->next)
        *find_slot(state, work->pool, work->block) = work;
    return true;
}

static QueryWork *add_work(QueryState *state, Arena *arena, Ref pool, uint32_t block)
{
    QueryWork *work = make_room(state, arena) ? ARENA_NEW(arena, QueryWork, 1) : NULL;
    if (!work)
        return NULL;
    *work = (QueryWork){.next = state->work, .pool = pool, .block = block};
    state->work = *find_slot(state, pool, block) = work;
    state->work_count++;
    return work;
}

bool query_add_effect(QueryState *state, Arena *arena, Ref pool, uint32_t block, QueryEffect later)
{
    QueryWork *work = find_work(state, pool, block);
    if (!work)
        work = add_work(state, arena, pool, block);
    if (!work)
        return false;
    QueryEffect *effect = &work->effect;
    uint64_t untouched = ~(effect->reset | effect->written);
    effect->needs_reset |= later.needs_reset & untouched;
    effect->needs_written |= later.needs_written & untouched;
    effect->needs_result |= later.needs_result & untouched;
    effect->needs_start |= later.needs_start & untouched;
    effect->reset = (effect->reset & ~later.written) | later.reset;
    effect->written = (effect->written & ~later.reset) | later.written;
    effect->copied |= later.copied;
    return true;
}

bool query_activate(QueryState *state, Arena *arena, ActiveQuery query)
{
    ActiveQuery *item = state->spare ? state->spare : ARENA_NEW(arena, ActiveQuery, 1);
    if (!item)
        return false;
    state->spare = item->next;
    query.next = state->active;
    *item = query;
    state->active = item;
    state->begun_types |= query_type_bit(query.type);
    return true;
}

void query_deactivate(QueryState *state, Ref pool, uint32_t query)
{
    ActiveQuery **link = &state->active;
    while (*link && ((*link)->pool != pool || (*link)->query != query))
        link = &(*link)->next;
    ActiveQuery *item = *link;
    if (!item)
        return;
    *link = item->next;
    item->next = state->spare;
    state->spare = item;
}
