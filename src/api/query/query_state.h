// What a command buffer does to queries.
#pragma once

#include "core/command_buffer.h"
#include "util/arena.h"

// Queries are tracked in blocks, with a bit of a mask for each.
enum {
    QUERY_BLOCK_SIZE = 64
};

typedef struct {
    uint32_t first;
    uint32_t count;
} QueryRange;

// The range lies within a pool.
#define FOR_EACH_QUERY_BLOCK(index, range) \
    for (uint32_t index = (range).first / QUERY_BLOCK_SIZE; \
         (range).count && index <= ((range).first + (range).count - 1) / QUERY_BLOCK_SIZE; \
         index++)

// The queries of a range that lie in one of its blocks.
static inline uint64_t query_mask(QueryRange range, uint32_t block)
{
    uint64_t start = (uint64_t)block * QUERY_BLOCK_SIZE;
    uint64_t low = MAX(range.first, start) - start;
    uint64_t high = MIN((uint64_t)range.first + range.count - start, QUERY_BLOCK_SIZE);
    return UINT64_MAX >> (QUERY_BLOCK_SIZE - (high - low)) << low;
}

// The first query of a mask that is not empty.
static inline uint32_t first_query(uint32_t block, uint64_t mask)
{
    return block * QUERY_BLOCK_SIZE + (uint32_t)__builtin_ctzll(mask);
}

// What a run of commands does to one block, and what it needs of earlier ones.
typedef struct {
    uint64_t reset;   // it leaves these reset
    uint64_t written; // it leaves these written
    uint64_t copied;
    uint64_t needs_reset;   // it writes these before it resets them
    uint64_t needs_written; // it waits for these before it resets or writes them
    uint64_t needs_result;  // the same for a copy that cannot tell that a result is missing
    uint64_t needs_start;   // the same for any copy, which needs them reset at least once
} QueryEffect;

typedef struct QueryWork {
    struct QueryWork *next;
    Ref pool;
    uint32_t block;
    QueryEffect effect;
} QueryWork;

// A query that has been begun and not yet ended.
typedef struct ActiveQuery {
    struct ActiveQuery *next;
    Ref pool;
    uint32_t query;
    uint32_t stream; // the index of vkCmdBeginQueryIndexedEXT
    VkQueryType type;
    VkQueryControlFlags flags;
    VkQueryPipelineStatisticFlags statistics;
    bool begun_in_pass;
} ActiveQuery;

// Zeroed at vkBeginCommandBuffer.
struct QueryState {
    ActiveQuery *active; // a list, latest first
    ActiveQuery *spare;
    QueryWork *work;   // a list, with one item for each block that is touched
    QueryWork **slots; // the same, as a hash table
    uint32_t slot_count;
    uint32_t work_count;
    uint32_t begun_types; // see query_type_bit
    bool incomplete;      // it executes a secondary whose queries are unknown

    // For portability. Each pair holds for the render pass instance that it names.
    uint32_t occlusion_instance;
    Ref occlusion_pool;
    uint32_t timestamp_instance;
    uint64_t draws_before_timestamp; // the first that follows a draw
};

static inline QueryState *query_state_of(CommandBuffer *commands)
{
    return (QueryState *)commands->queries;
}

#define FOR_EACH_QUERY_WORK(item, state) \
    for (const QueryWork *item = (state)->work; item; item = item->next)
#define FOR_EACH_ACTIVE_QUERY(item, state) \
    for (const ActiveQuery *item = (state)->active; item; item = item->next)

// The latest active query of this type, or NULL.
static inline const ActiveQuery *query_active(const QueryState *state, VkQueryType type)
{
    const ActiveQuery *query = state->active;
    while (query && query->type != type)
        query = query->next;
    return query;
}

// 0 for a type that is not known to be begun and ended.
uint32_t query_type_bit(VkQueryType type);

// All zero for a block that is not touched.
QueryEffect query_effect(const QueryState *state, Ref pool, uint32_t block);

// These two return false when memory runs out.
bool query_add_effect(QueryState *state, Arena *arena, Ref pool, uint32_t block, QueryEffect later);
bool query_activate(QueryState *state, Arena *arena, ActiveQuery query);
void query_deactivate(QueryState *state, Ref pool, uint32_t query);
