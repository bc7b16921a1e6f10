// Fences and semaphores. What changes in them is guarded by the progress lock.
#pragma once

#include "queue/progress.h"

// As it will be once everything that has been submitted has run.
typedef enum {
    PAYLOAD_UNSIGNALED,
    PAYLOAD_SIGNALED,
    PAYLOAD_UNKNOWN, // a call failed in a way that leaves it undefined
} Payload;

typedef struct {
    Object base;
    Payload payload;
    bool external; // it may be imported or exported, so its payload can change unseen
} Fence;

typedef struct {
    Payload payload;
    Stamp signaller;      // the batch with the latest signal, if a batch gave it
    uint64_t last_signal; // the timeline value that this batch signals
    uint64_t promised;    // the highest timeline value that is reached or submitted
    // Binary signals that await a wait, beyond the first. Which one a wait takes is then not known.
    uint32_t further_signals;
} SemaphoreState;

typedef struct {
    Object base;
    bool timeline;
    bool external;
    SemaphoreState state;
    uint64_t reached; // its counter is at least this
} Semaphore;

// An opaque record says nothing about its payload either.
static inline bool fence_is_tracked(const Fence *fence)
{
    return fence && fence->base.soundness == OBJECT_SOUND && !fence->external;
}

static inline bool semaphore_is_tracked(const Semaphore *semaphore)
{
    return semaphore && semaphore->base.soundness == OBJECT_SOUND && !semaphore->external;
}

// One wait or signal of a batch.
typedef struct {
    VkSemaphore handle;
    Ref ref; // NO_REF if the handle is unknown
    uint64_t value;
    bool has_value;
    bool timeline;
    bool dropped;          // it is wrong itself, and does not take place
    bool orphaned;         // the record has ended, and the driver's semaphore waits for this batch
    SemaphoreState before; // for undoing it; a binary wait also finds its signaller here
} SemaphoreOp;

void semaphore_apply_wait(SemaphoreOp *wait, const Progress *progress);
void semaphore_apply_signal(SemaphoreOp *signal, const Progress *progress, Stamp stamp);
void semaphore_undo(const SemaphoreOp *op);
// Whether the wait is for a timeline value that nothing submitted so far will signal.
bool semaphore_wait_is_early(const SemaphoreOp *wait);
