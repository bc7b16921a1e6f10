// A gate is a queue's wait for a timeline value that nothing has been asked to signal. The work
// behind it stands still until the app acts.
#pragma once

#include "queue/submission.h"

// Whether work may run in another order than it was submitted in. `plan` may be NULL here and
// below.
static inline bool order_is_open(const Progress *progress, const Submission *plan)
{
    return progress->early_batches || (plan && plan->waits_early);
}

// These three take the progress lock, and the first two only if the order is open.

// Whether any queue, or the plan, has a gate.
bool is_gated(Progress *progress, const Submission *plan);
// Finds a gate in the stamp's batch or before it on its queue. It leaves out those that a signal
// unknown to the layer may open.
bool find_gate(Progress *progress, const Submission *plan, Stamp stamp, SemaphoreOp *gate);
// After a loss: signals the values that queues wait for.
void progress_release_waits(Progress *progress);

// The rest need that lock.

bool find_gate_locked(const Progress *progress, const Submission *plan, Stamp stamp,
                      SemaphoreOp *gate);
// For a semaphore whose destruction is deferred, so that waits for it can still be released.
void progress_orphan_waits(Progress *progress, Ref semaphore);
