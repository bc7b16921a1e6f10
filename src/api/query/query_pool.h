// Query pools, and what submitted work leaves in them. The progress lock guards what changes.
#pragma once

#include "api/query/query_state.h"

// A query is neither writable nor written until it is first reset.
typedef struct {
    uint64_t writable; // it has been reset, or may have been
    uint64_t written;  // by accepted work
    uint64_t forsaken; // refused work would have written it, or may have
} QueryStatus;

typedef struct {
    QueryStatus status;
    QueryStatus trial;   // scratch, for judging a submit
    uint64_t stamped;    // the queries whose stamp holds, until the app next reads a result
    uint64_t read_count; // QueryHistory's, when they were stamped
    Stamp stamps[QUERY_BLOCK_SIZE];
} QueryBlock;

// What has happened on a device that may concern any pool. Each pool catches up when it is used.
struct QueryHistory {
    atomic_uint_fast64_t blind_count;   // accepted buffers whose commands are not all known
    atomic_uint_fast64_t spoiled_count; // refused ones
    Cause *refusal;                     // of the latest of those
    atomic_uint_fast64_t read_count;    // calls of vkGetQueryPoolResults
};

typedef struct {
    Object base;
    VkQueryType type;
    uint32_t count;
    VkQueryPipelineStatisticFlags statistics;
    uint32_t value_count; // in one query's result; 0 if unknown
    QueryBlock *blocks;   // NULL if the type has a life cycle of its own
    Cause *refusal;       // the latest that may have held work for it
    uint64_t blind_count;
    uint64_t spoiled_count;
} QueryPool;

// Returns false when memory runs out.
bool query_pool_init(QueryPool *pool, Device *device, const VkQueryPoolCreateInfo *info);

// The rest needs the progress lock, and a pool that has blocks.

// Up to date with the device's history.
QueryBlock *query_pool_block(QueryPool *pool, Device *device, uint32_t index);
void query_pool_note_refusal(QueryPool *pool, Cause *refusal);
// Finds the first query of the range that no accepted work has written since it was reset.
bool query_pool_find_unwritten(QueryPool *pool, Device *device, QueryRange range, uint32_t *query);
void query_pool_reset(QueryPool *pool, Device *device, QueryRange range);

// Where work may run in another order than it was submitted, a reset may follow any write.
static inline void query_status_apply(QueryStatus *status, QueryEffect effect, bool order_is_open)
{
    uint64_t touched = effect.reset | effect.written;
    status->writable = (status->writable & ~touched) | (order_is_open ? touched : effect.reset);
    status->written = (status->written & ~touched) | effect.written;
    status->forsaken &= ~touched;
}
