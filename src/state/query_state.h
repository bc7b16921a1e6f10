// What a command buffer does to queries.
#pragma once

#include "state/object.h"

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
typedef struct {
    ActiveQuery *active; // a list, latest first
} QueryState;

// The latest active query of this type, or NULL.
static inline const ActiveQuery *query_active(const QueryState *state, VkQueryType type)
{
    const ActiveQuery *query = state->active;
    while (query && query->type != type)
        query = query->next;
    return query;
}
