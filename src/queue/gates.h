// A gate is a queue's wait for a timeline value that nothing has been asked to signal. The work
// behind it stands still until the app acts.
#pragma once

#include "queue/sync.h"

// After a loss: signals the values that queues wait for. It takes the progress lock.
void progress_release_waits(Progress *progress);

// The rest need that lock.

// Whether any queue, or the call in hand, has a gate.
bool progress_is_gated(const Progress *progress);
// A gate in the stamp's batch or before it on its queue, or NULL. It leaves out those that a signal
// unknown to the layer may open.
const SemaphoreOp *progress_gate_before(const Progress *progress, Stamp stamp);
// For a semaphore whose destruction is deferred, so that waits for it can still be released.
void progress_orphan_waits(Progress *progress, Ref semaphore);
