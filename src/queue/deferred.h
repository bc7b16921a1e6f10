// Objects that the app has let go of while the GPU still used them.
#pragma once

#include "core/pool.h"
#include "queue/queues.h"

typedef struct {
    ObjectKind kind;
    uint64_t handle;
    bool has_allocator;
    VkAllocationCallbacks allocator;
    // For a command buffer or descriptor set:
    Ref pool;
    uint64_t pool_handle;
    uint32_t pool_epoch;
} Doomed;

// Waits for the work that uses `object`, or with NULL for all work so far. When memory runs out the
// driver's object is leaked. The progress lock must be held.
void deferred_add(Progress *progress, const Doomed *doomed, const Object *object);

static inline bool deferred_is_empty(const Progress *progress)
{
    return !atomic_load_explicit(&progress->deferred, memory_order_relaxed);
}

// Takes the oldest object whose work is known to be done. Only the thread that the app lets into a
// pool may free from it, so a pool's members are taken only if `pool` is theirs.
// The progress lock must be held.
bool deferred_take(Progress *progress, const Pool *pool, Doomed *doomed);
void deferred_abandon(Progress *progress);
