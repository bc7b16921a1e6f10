// Query pools, and what submitted work leaves in them. A pool's latch guards what changes.
#pragma once

#include "api/query/query_state.h"
#include "platform/latch.h"

// A query is neither writable nor written until it is first reset.
typedef struct {
    uint64_t writable; // it has been reset, or may have been
    uint64_t written;  // by accepted work
    uint64_t forsaken; // refused work would have written it, or may have
    uint64_t unsure;   // unknown commands, or work that ran out of order, may have written it
} QueryStatus;

typedef struct {
    QueryStatus status;
    // For each query, the latest work that uses it, and the checkpoint at which it is written.
    Stamp used_by[QUERY_BLOCK_SIZE];
    Stamp written_by[QUERY_BLOCK_SIZE];
} QueryBlock;

// What has happened on a device that may concern any pool. Each pool catches up when it is used.
struct QueryHistory {
    atomic_uint_fast64_t blind_count;   // accepted command buffers whose commands are not all known
    atomic_uint_fast64_t spoiled_count; // refused ones
    Latch latch;
    Cause *refusal; // of the latest of those, under the latch
};

typedef struct {
    Object base;
    VkQueryType type;
    uint32_t count;
    VkQueryPipelineStatisticFlags statistics;
    uint32_t value_count; // in one query's result; 0 if unknown
    QueryBlock *blocks;   // NULL if the type has a life cycle of its own
    Latch latch;
    _Atomic Stamp latest_write;
    Cause *refusal; // the latest that may have held work for it
    uint64_t blind_count;
    uint64_t spoiled_count;
} QueryPool;

// Returns false when memory runs out.
bool query_pool_init(QueryPool *pool, Device *device, const VkQueryPoolCreateInfo *info);

// The rest is for a pool that has blocks.

// Also brings the pool up to date with the device's history.
void query_pool_lock(QueryPool *pool, Device *device);

static inline void query_pool_unlock(QueryPool *pool)
{
    latch_unlock(&pool->latch, LOCK_QUERY_POOL);
}

// Under the pool's latch.
void query_pool_note_refusal(QueryPool *pool, Cause *refusal);

// These take the latch themselves.
QueryStatus query_pool_status(QueryPool *pool, Device *device, uint32_t block);
// Finds the first query of the range that no accepted work has written since it was reset.
bool query_pool_find_unwritten(QueryPool *pool, Device *device, QueryRange range, uint32_t *query);
void query_pool_reset(QueryPool *pool, Device *device, QueryRange range);
void query_pool_stamp(QueryPool *pool, Device *device, QueryRange range, Stamp stamp, bool written);
// Gives a query's `used_by`, or its `written_by`.
Stamp query_pool_stamp_of(QueryPool *pool, Device *device, uint32_t query, bool written);

// Where work may run in another order than it was submitted, a reset may follow any write.
static inline void query_status_apply(QueryStatus *status, QueryEffect effect, bool order_is_open)
{
    uint64_t touched = effect.reset | effect.written;
    status->writable = (status->writable & ~touched) | (order_is_open ? touched : effect.reset);
    status->written = (status->written & ~touched) | effect.written;
    status->forsaken &= ~touched;
    status->unsure = order_is_open ? status->unsure | touched : status->unsure & ~touched;
}
