// The order in which locks are taken. A thread takes a lock only while all that it holds come
// earlier in this list, so no two threads can wait for each other. A debug build checks each
// acquisition, and so finds a wrong order without the unlucky timing that a deadlock needs.
//
// No lock is held while the app is called.
#pragma once

typedef enum {
    LOCK_UNRANKED,      // a test's own
    LOCK_QUEUE,         // calls on one of the driver's queues; several are taken by their numbers
    LOCK_PLACEMENTS,    // where resources lie in their allocations
    LOCK_PROGRESS,      // a device's batches, stamps and deferred destructions
    LOCK_SURFACES,      // which swapchains are on which surfaces
    LOCK_QUERY_POOL,    // what submitted work leaves in one pool's queries
    LOCK_QUERY_HISTORY, // the latest refusal that may concern any pool of a device
    LOCK_SEMAPHORE,     // one semaphore's state
    LOCK_DISPATCH_MAP,  // the list of instances, of devices or of queues
    LOCK_OBJECT_TABLE,  // one table's chains, free records and graves
    LOCK_LABELS,        // the labels of all objects
    LOCK_SHADER,        // one module, while it is validated
    LOCK_SHADER_CACHE,  // the list of modules that have been seen
    LOCK_INTERNER,      // a device's interned layouts
    LOCK_LOSS,          // a device's loss and its callback
    LOCK_ERRORS,        // a device's uncaptured-error callback
    LOCK_SCOPES,        // which threads have scopes on which devices
    LOCK_PROCESS,       // outputs, messengers and other rare work of the whole process
    LOCK_PLATFORM,      // an alarm, an errand or a thread's exit hook
    LOCK_RANK_COUNT
} LockRank;

// Ends the process if the thread holds a lock that does not come before this one.
void lock_order_take(LockRank rank);
// The same without the check.
void lock_order_hold(LockRank rank);
void lock_order_release(LockRank rank);

#ifdef NDEBUG
#define LOCK_ORDER(step, rank) ((void)0)
#else
#define LOCK_ORDER(step, rank) lock_order_##step(rank)
#endif
