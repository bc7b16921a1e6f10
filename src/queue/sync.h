// Fences, semaphores and events.
#pragma once

#include "platform/latch.h"
#include "queue/queues.h"

// As it will be once everything that has been submitted has run.
typedef enum {
    PAYLOAD_UNSIGNALED,
    PAYLOAD_SIGNALED,
    PAYLOAD_UNKNOWN, // a call failed in a way that leaves it undefined
} Payload;

typedef struct {
    Object base;
    _Atomic Payload payload;
    _Atomic Stamp signaller; // the work that has ended once it is signalled
    atomic_bool external;    // it may be imported or exported, so its payload can change unseen
} Fence;

typedef struct {
    Payload payload;
    Stamp signaller;      // the work that has ended by its latest signal
    uint64_t last_signal; // the timeline value of that signal
    uint64_t promised;    // the highest timeline value that is reached or submitted
    // Binary signals that await a wait, beyond the first. Which one a wait takes is then not known.
    uint32_t further_signals;
} SemaphoreState;

typedef struct {
    uint64_t value;
    Stamp stamp;
} TimelineSignal;

typedef struct {
    Object base;
    bool timeline;
    atomic_bool external;
    Latch latch; // guards `state`, which a submit's plan reads without the progress lock
    SemaphoreState state;
    // The rest is written under the progress lock.
    _Atomic uint64_t reached;       // its counter is at least this
    uint64_t accounted_for;         // the host, or work that is no longer in `signals`, gave this
    VECTOR(TimelineSignal) signals; // those of work that may not have been awaited
} Semaphore;

typedef struct {
    Object base;
    bool device_only;
    // These two are under the progress lock.
    bool is_set;  // once everything that has been submitted has run
    Stamp set_by; // the checkpoint that sets it, unless the host has
} Event;

// An opaque record says nothing about its payload either.
static inline bool fence_is_tracked(const Fence *fence)
{
    return fence && fence->base.soundness == OBJECT_SOUND && !fence->external;
}

static inline bool semaphore_is_tracked(const Semaphore *semaphore)
{
    return semaphore && semaphore->base.soundness == OBJECT_SOUND && !semaphore->external;
}

// `fence` may be NULL.
void fence_set_payload(Fence *fence, Payload payload, Stamp signaller);

SemaphoreState semaphore_state(const Semaphore *semaphore);
void semaphore_set_state(Semaphore *semaphore, SemaphoreState state);

// NULL if the operation does not take place, or its semaphore is gone.
static inline Semaphore *op_semaphore(const SemaphoreOp *op)
{
    return op->dropped ? NULL : DEREF(Semaphore, op->ref);
}

// A submit's plan applies these two to its own copies, and its commit to the records.
SemaphoreState state_after_wait(SemaphoreState state, const SemaphoreOp *wait);
SemaphoreState state_after_signal(SemaphoreState state, const SemaphoreOp *signal, Stamp stamp);
