#include "queue/sync.h"

static void finish_semaphore(Device *device, Object *object)
{
    Semaphore *semaphore = (Semaphore *)object;
    if (!semaphore->timeline)
        return;
    // The thread that has just seen its last work end may still be looking at it.
    progress_lock(device->progress);
    VECTOR_FINISH(&semaphore->signals);
    progress_unlock(device->progress);
}

OBJECT_CLASS(Event);
OBJECT_CLASS(Fence);
OBJECT_CLASS(Semaphore, .finish = finish_semaphore);

void fence_set_payload(Fence *fence, Payload payload, Stamp signaller)
{
    if (fence) {
        fence->signaller = signaller;
        fence->payload = payload;
    }
}

SemaphoreState semaphore_state(const Semaphore *semaphore)
{
    Latch *latch = (Latch *)&semaphore->latch;
    latch_lock(latch, LOCK_SEMAPHORE);
    SemaphoreState state = semaphore->state;
    latch_unlock(latch, LOCK_SEMAPHORE);
    return state;
}

void semaphore_set_state(Semaphore *semaphore, SemaphoreState state)
{
    latch_lock(&semaphore->latch, LOCK_SEMAPHORE);
    semaphore->state = state;
    latch_unlock(&semaphore->latch, LOCK_SEMAPHORE);
}

SemaphoreState state_after_wait(SemaphoreState state, const SemaphoreOp *wait)
{
    // Once the gates are open, it is too late to come between two signals.
    if (state.further_signals && wait->gated)
        state.further_signals--;
    else if (!wait->timeline)
        state = (SemaphoreState){PAYLOAD_UNSIGNALED};
    return state;
}

SemaphoreState state_after_signal(SemaphoreState state, const SemaphoreOp *signal, Stamp stamp)
{
    // Behind a gate, a wait that is submitted later may yet come between two binary signals.
    if (!signal->timeline && state.payload == PAYLOAD_SIGNALED && signal->gated)
        return (SemaphoreState){PAYLOAD_SIGNALED, .further_signals = state.further_signals + 1};
    return (SemaphoreState){PAYLOAD_SIGNALED, stamp, signal->value,
                            MAX(state.promised, signal->value)};
}
