#include "queue/sync.h"

#include "queue/gates.h"

OBJECT_CLASS(Fence);
OBJECT_CLASS(Semaphore);

static Semaphore *semaphore_of(const SemaphoreOp *op)
{
    return op->dropped ? NULL : DEREF(Semaphore, op->ref);
}

void semaphore_apply_wait(SemaphoreOp *wait, const Progress *progress)
{
    Semaphore *semaphore = semaphore_of(wait);
    if (!semaphore)
        return;
    wait->before = semaphore->state;
    // Once the gates are open, it is too late to come between two signals.
    if (semaphore->state.further_signals && progress_is_gated(progress))
        semaphore->state.further_signals--;
    else if (!semaphore->timeline)
        semaphore->state = (SemaphoreState){PAYLOAD_UNSIGNALED};
}

void semaphore_apply_signal(SemaphoreOp *signal, const Progress *progress, Stamp stamp)
{
    Semaphore *semaphore = semaphore_of(signal);
    if (!semaphore)
        return;
    SemaphoreState before = signal->before = semaphore->state;
    // Behind a gate, a wait that is submitted later may yet come between two binary signals.
    if (!semaphore->timeline && before.payload == PAYLOAD_SIGNALED && progress_is_gated(progress))
        semaphore->state =
            (SemaphoreState){PAYLOAD_SIGNALED, .further_signals = before.further_signals + 1};
    else
        semaphore->state = (SemaphoreState){PAYLOAD_SIGNALED, stamp, signal->value,
                                            MAX(before.promised, signal->value)};
}

void semaphore_undo(const SemaphoreOp *op)
{
    Semaphore *semaphore = semaphore_of(op);
    if (semaphore)
        semaphore->state = op->before;
}

bool semaphore_wait_is_early(const SemaphoreOp *wait)
{
    const Semaphore *semaphore = semaphore_of(wait);
    return semaphore && semaphore->timeline &&
           wait->value > MAX(semaphore->state.promised, semaphore->reached);
}
