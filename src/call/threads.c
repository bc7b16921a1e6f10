#include "call/threads.h"

enum {
    QUEUE_IS_INTERNALLY_SYNCHRONIZED = 0x4 // of VK_KHR_internally_synchronized_queues
};

Occupant no_place;

static Outcome check_alone(Check *c, const Object *object, const Occupant *occupant)
{
    uintptr_t thread = atomic_load_explicit(&occupant->thread, memory_order_relaxed);
    CommandId command = (CommandId)atomic_load_explicit(&occupant->command, memory_order_relaxed);
    REQUIRE(c, DEVICE_ONE_THREAD, !thread || thread == thread_identity(),
            "another thread is inside %s, and both calls need %s to themselves",
            command_name(command), NAME(object));
    return FINE;
}

void report_second_thread(Call *call, const Object *object, const Occupant *occupant)
{
    // The rule only warns, so the call always goes on.
    judge(call, check_alone(&call->check, object, occupant));
}

Occupant *occupy_queue(Call *call)
{
    Queue *queue = call_queue(call);
    return queue && !(queue->flags & QUEUE_IS_INTERNALLY_SYNCHRONIZED)
               ? occupy(call, call->check.command, call->subject, &queue->occupant)
               : &no_place;
}

Occupant *occupy_pool(Call *call, ObjectKind kind, uint64_t handle)
{
    Pool *pool = (Pool *)device_lookup(call->check.device, kind, handle);
    return pool && !pool->object.duplicates
               ? occupy(call, call->check.command, &pool->object, &pool->occupant)
               : &no_place;
}
