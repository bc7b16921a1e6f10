// Finds two threads inside calls on one queue, pool or command buffer. Entry points use this.
#pragma once

#include "call/call.h"
#include "platform/thread.h"

COLD void report_second_thread(Call *call, const Object *object, const Occupant *occupant);

// Returns what to give to `vacate`, which is NULL if the call has taken nothing. A call that a
// callback makes finds its own thread there, and leaves the place to the outer call.
ALWAYS_INLINE Occupant *occupy(Call *call, const Object *object, Occupant *occupant)
{
    if (UNLIKELY(atomic_load_explicit(&occupant->thread, memory_order_relaxed))) {
        report_second_thread(call, object, occupant);
        return NULL;
    }
    atomic_store_explicit(&occupant->command, call->check.command, memory_order_relaxed);
    atomic_store_explicit(&occupant->thread, thread_identity(), memory_order_relaxed);
    return occupant;
}

ALWAYS_INLINE void vacate(Occupant *occupant)
{
    if (LIKELY(occupant))
        atomic_store_explicit(&occupant->thread, 0, memory_order_relaxed);
}

// A call on a command buffer needs its pool locked too, so the pool's place serves for both.
ALWAYS_INLINE Occupant *occupy_commands(Call *call)
{
    CommandPool *pool = call_commands(call)->pool;
    return LIKELY(pool) ? occupy(call, &pool->base.object, &pool->base.occupant) : NULL;
}

Occupant *occupy_queue(Call *call);
// Takes any handle.
Occupant *occupy_pool(Call *call, ObjectKind kind, uint64_t handle);
