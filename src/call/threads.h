// Finds two threads inside calls on one queue, pool or command buffer. Entry points use this.
#pragma once

#include "call/call.h"
#include "platform/thread.h"

COLD void report_second_thread(Call *call, const Object *object, const Occupant *occupant);

// What a call that has taken no place vacates, so that the end of a call needs no test.
extern __attribute__((visibility("hidden"))) Occupant no_place;

// Each of these returns what to give to `vacate`. A call that a callback makes finds its own thread
// there, and leaves the place to the outer call.
ALWAYS_INLINE Occupant *occupy(Call *call, CommandId command, const Object *object,
                               Occupant *occupant)
{
    if (UNLIKELY(atomic_load_explicit(&occupant->thread, memory_order_relaxed))) {
        report_second_thread(call, object, occupant);
        return &no_place;
    }
    atomic_store_explicit(&occupant->command, command, memory_order_relaxed);
    atomic_store_explicit(&occupant->thread, thread_identity(), memory_order_relaxed);
    return occupant;
}

// A call on a command buffer needs its pool locked too, so the pool's place serves for both. One
// that is recording, and is not opaque, has a pool.
ALWAYS_INLINE Occupant *occupy_recorder(Call *call, CommandId command)
{
    Pool *pool = &call_commands(call)->pool->base;
    return occupy(call, command, &pool->object, &pool->occupant);
}

static inline Occupant *occupy_commands(Call *call)
{
    return call_commands(call)->pool ? occupy_recorder(call, call->check.command) : &no_place;
}

Occupant *occupy_queue(Call *call);
// Takes any handle.
Occupant *occupy_pool(Call *call, ObjectKind kind, uint64_t handle);

ALWAYS_INLINE void vacate(Occupant *occupant)
{
    atomic_store_explicit(&occupant->thread, 0, memory_order_relaxed);
}
