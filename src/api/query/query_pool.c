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
static void catch_up(QueryPool *pool, const QueryHistory *history)
{
    bool blind = pool->blind_count != history->blind_count;
    bool spoiled = pool->spoiled_count != history->spoiled_count;
    if (LIKELY(!blind && !spoiled))
        return;
    for (uint32_t i = 0; i < block_count(pool); i++) {
        QueryStatus *status = &pool->blocks[i].status;
        if (blind)
            *status = (QueryStatus){.writable = UINT64_MAX, .written = status->written};
        if (spoiled)
            status->forsaken |= ~status->written;
    }
    if (spoiled)
        query_pool_note_refusal(pool, history->refusal);
    pool->blind_count = history->blind_count;
    pool->spoiled_count = history->spoiled_count;
}

QueryBlock *query_pool_block(QueryPool *pool, Device *device, uint32_t index)
{
    catch_up(pool, device->queries);
    QueryBlock *block = &pool->blocks[index];
    // From any result the app may learn that commands have finished, before their submission has.
    uint64_t read_count = device->queries->read_count;
    if (block->read_count != read_count)
        block->stamped = 0;
    block->read_count = read_count;
    return block;
}

bool query_pool_find_unwritten(QueryPool *pool, Device *device, QueryRange range, uint32_t *query)
{
    FOR_EACH_QUERY_BLOCK (index, range) {
        uint64_t unwritten =
            query_mask(range, index) & ~query_pool_block(pool, device, index)->status.written;
        if (unwritten) {
            *query = first_query(index, unwritten);
            return true;
        }
    }
    return false;
}

void query_pool_reset(QueryPool *pool, Device *device, QueryRange range)
{
    FOR_EACH_QUERY_BLOCK (index, range) {
        QueryBlock *block = query_pool_block(pool, device, index);
        query_status_apply(&block->status, (QueryEffect){.reset = query_mask(range, index)}, false);
        block->stamped &= ~query_mask(range, index);
    }
}
