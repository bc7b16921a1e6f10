// Puts a planned submission on its queue.
//
// The thread that made the call commits it when the driver returns. But another thread may see the
// work end before then. So the queue shows what is being sent, and whoever learns anything of
// progress first commits that on the sender's behalf. If the driver then fails the call after all,
// which takes both a race and a lack of memory, what it touched counts as unknown.
#pragma once

#include "queue/submission.h"

// These two go around the driver's call, under the queue's mutex. The first returns the fence to
// give to the driver: the app's, or else one of the layer's. The second returns whether the layer
// can ask that fence about the work.
VkFence submission_begin_sending(Progress *progress, Submission *submission);
bool submission_end_sending(Progress *progress, Submission *submission, VkResult result);

// Takes the progress lock, and commits all that is being sent.
void progress_lock_committed(Progress *progress);

// For a check, since the app may already have learned of such work through an external object.
static inline void progress_commit_external(Progress *progress)
{
    if (UNLIKELY(atomic_load_explicit(&progress->sending_external, memory_order_acquire))) {
        progress_lock_committed(progress);
        progress_unlock(progress);
    }
}

// For an acquire or a present, which have no place on a queue. The progress lock must be held.
void commit_wait(SemaphoreOp *wait);
void commit_signal(Progress *progress, const SemaphoreOp *signal, Stamp stamp);
