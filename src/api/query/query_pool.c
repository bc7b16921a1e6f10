#include "api/query/query_pool.h"

#include "core/device.h"

#include <stdlib.h>

static void query_pool_finish(Device *device, Object *object)
{
    QueryPool *pool = (QueryPool *)object;
    free(pool->blocks);
    cause_release(pool->refusal);
}

OBJECT_CLASS(QueryPool, .finish = query_pool_finish);

// Performance and video queries have results, and ways of being written, of their own.
static uint32_t count_values(const QueryPool *pool)
{
    switch (pool->type) {
    case VK_QUERY_TYPE_PIPELINE_STATISTICS:
        return (uint32_t)__builtin_popcount(pool->statistics);
    case VK_QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT:
        return 2;
    case VK_QUERY_TYPE_OCCLUSION:
    case VK_QUERY_TYPE_TIMESTAMP:
    case VK_QUERY_TYPE_PRIMITIVES_GENERATED_EXT:
    case VK_QUERY_TYPE_MESH_PRIMITIVES_GENERATED_EXT:
    case VK_QUERY_TYPE_ACCELERATION_STRUCTURE_COMPACTED_SIZE_KHR:
    case VK_QUERY_TYPE_ACCELERATION_STRUCTURE_COMPACTED_SIZE_NV:
    case VK_QUERY_TYPE_ACCELERATION_STRUCTURE_SERIALIZATION_SIZE_KHR:
    case VK_QUERY_TYPE_ACCELERATION_STRUCTURE_SERIALIZATION_BOTTOM_LEVEL_POINTERS_KHR:
    case VK_QUERY_TYPE_ACCELERATION_STRUCTURE_SIZE_KHR:
    case VK_QUERY_TYPE_MICROMAP_COMPACTED_SIZE_EXT:
    case VK_QUERY_TYPE_MICROMAP_SERIALIZATION_SIZE_EXT:
        return 1;
    default:
        return 0;
    }
}

static uint32_t block_count(const QueryPool *pool)
{
    return pool->count / QUERY_BLOCK_SIZE + (pool->count % QUERY_BLOCK_SIZE != 0);
}

bool query_pool_init(QueryPool *pool, Device *device, const VkQueryPoolCreateInfo *info)
{
    pool->type = info->queryType;
    pool->count = info->queryCount;
    if (pool->type == VK_QUERY_TYPE_PIPELINE_STATISTICS)
        pool->statistics = info->pipelineStatistics;
    pool->value_count = count_values(pool);
    pool->blind_count = atomic_load(&device->queries->blind_count);
    pool->spoiled_count = atomic_load(&device->queries->spoiled_count);
    if (!pool->value_count || !pool->count)
        return true;
    pool->blocks = calloc(block_count(pool), sizeof *pool->blocks);
    if (!pool->blocks)
        return false;
    // The only flag is maintenance9's, which resets the queries.
    for (uint32_t i = 0; info->flags && i < block_count(pool); i++)
        pool->blocks[i].status.writable = UINT64_MAX;
    return true;
}

void query_pool_note_refusal(QueryPool *pool, Cause *refusal)
{
    cause_retain(refusal);
    cause_release(pool->refusal);
    pool->refusal = refusal;
}

// Unknown commands that ran may have reset or written any query. Those that were refused may have
// been meant for any query that nothing else writes.
void query_pool_lock(QueryPool *pool, Device *device)
{
    QueryHistory *history = device->queries;
    latch_lock(&pool->latch, LOCK_QUERY_POOL);
    uint64_t blind_count = history->blind_count;
    uint64_t spoiled_count = history->spoiled_count;
    bool blind = pool->blind_count != blind_count;
    bool spoiled = pool->spoiled_count != spoiled_count;
    if (LIKELY(!blind && !spoiled))
        return;
    for (uint32_t i = 0; i < block_count(pool); i++) {
        QueryStatus *status = &pool->blocks[i].status;
        if (blind)
            *status = (QueryStatus){
                .writable = UINT64_MAX, .written = status->written, .unsure = UINT64_MAX};
        if (spoiled)
            status->forsaken |= ~status->written;
    }
    latch_lock(&history->latch, LOCK_QUERY_HISTORY);
    if (spoiled)
        query_pool_note_refusal(pool, history->refusal);
    latch_unlock(&history->latch, LOCK_QUERY_HISTORY);
    pool->blind_count = blind_count;
    pool->spoiled_count = spoiled_count;
}

QueryStatus query_pool_status(QueryPool *pool, Device *device, uint32_t block)
{
    query_pool_lock(pool, device);
    QueryStatus status = pool->blocks[block].status;
    query_pool_unlock(pool);
    return status;
}

bool query_pool_find_unwritten(QueryPool *pool, Device *device, QueryRange range, uint32_t *query)
{
    FOR_EACH_QUERY_BLOCK (index, range) {
        uint64_t unwritten =
            query_mask(range, index) & ~query_pool_status(pool, device, index).written;
        if (unwritten) {
            *query = first_query(index, unwritten);
            return true;
        }
    }
    return false;
}

void query_pool_reset(QueryPool *pool, Device *device, QueryRange range)
{
    query_pool_lock(pool, device);
    FOR_EACH_QUERY_BLOCK (index, range) {
        QueryBlock *block = &pool->blocks[index];
        query_status_apply(&block->status, (QueryEffect){.reset = query_mask(range, index)}, false);
        FOR_EACH_BIT (query, query_mask(range, index))
            block->used_by[query] = block->written_by[query] = 0;
    }
    query_pool_unlock(pool);
}

void query_pool_stamp(QueryPool *pool, Device *device, QueryRange range, Stamp stamp, bool written)
{
    // The end of a query that was never begun may have been let through.
    range.count = MIN(range.count, pool->count - MIN(range.first, pool->count));
    query_pool_lock(pool, device);
    FOR_EACH_QUERY_BLOCK (index, range) {
        QueryBlock *block = &pool->blocks[index];
        FOR_EACH_BIT (query, query_mask(range, index)) {
            block->used_by[query] = stamp;
            block->written_by[query] = written ? stamp : block->written_by[query];
        }
    }
    if (written)
        pool->latest_write = stamp;
    query_pool_unlock(pool);
}

Stamp query_pool_stamp_of(QueryPool *pool, Device *device, uint32_t query, bool written)
{
    query_pool_lock(pool, device);
    const QueryBlock *block = &pool->blocks[query / QUERY_BLOCK_SIZE];
    Stamp stamp = (written ? block->written_by : block->used_by)[query % QUERY_BLOCK_SIZE];
    query_pool_unlock(pool);
    return stamp;
}
