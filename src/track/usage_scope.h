// What the current subpass has been given, for WebGPU's rules on usage scopes. It is a list of
// references, which are followed only when the subpass ends. Only kept for the portability rules,
// and only for resources whose usage lets a pass write them.
#pragma once

#include "api/descriptor/pipeline_needs.h"
#include "core/use_set.h"
#include "util/arena.h"

// The detail of a buffer's entry. That of a descriptor set is 0 where it is bound, and the SetNeeds
// where a draw uses it. That of a secondary is the number of its recording.
typedef enum {
    INPUT_VERTEX,
    INPUT_INDEX,
    INPUT_INDIRECT,
} InputRole;

enum {
    SCOPE_CHUNK_LENGTH = 63
};

typedef struct ScopeChunk ScopeChunk;
struct ScopeChunk {
    ScopeChunk *next;
    uint32_t count;
    Use entries[SCOPE_CHUNK_LENGTH];
};

// Zeroed at vkBeginCommandBuffer. Each subpass uses the chunks of the one before it again.
typedef struct {
    ScopeChunk *first;
    ScopeChunk *last;           // NULL while it is empty
    const PipelineNeeds *needs; // of the latest draw
    bool writes;                // some draw has had writable storage
    // What has been bound or pushed since the subpass began:
    bool pipeline;
    bool index_buffer;
    bool pushed;
    uint32_t sets;
    uint64_t vertex_buffers;
} UsageScope;

static inline void usage_scope_clear(UsageScope *scope)
{
    *scope = (UsageScope){.first = scope->first};
}

// These two return false when memory runs out.
bool usage_scope_grow(UsageScope *scope, Arena *arena);

static inline bool usage_scope_add(UsageScope *scope, Arena *arena, Ref ref, uint64_t detail)
{
    if (UNLIKELY(!scope->last || scope->last->count == SCOPE_CHUNK_LENGTH) &&
        !usage_scope_grow(scope, arena))
        return false;
    scope->last->entries[scope->last->count++] = (Use){ref, detail};
    return true;
}

static inline const ScopeChunk *usage_scope_next(const UsageScope *scope, const ScopeChunk *chunk)
{
    return chunk == scope->last ? NULL : chunk ? chunk->next : scope->first;
}

#define FOR_EACH_ENTRY(entry, scope) \
    for (const ScopeChunk *chunk = usage_scope_next(scope, NULL); chunk; \
         chunk = usage_scope_next(scope, chunk)) \
        for (const Use *entry = chunk->entries; entry < chunk->entries + chunk->count; entry++)
