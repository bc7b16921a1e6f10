// How the three counters of queues.h rise. All of this needs the progress lock.
#pragma once

#include "queue/sync.h"

// Takes over a batch whose serial numbers have been given out.
void progress_enqueue(Progress *progress, Queue *queue, Batch *batch);

// What the app has been told. It then also knows of all earlier work on the queue, and of all work
// that any of this waited for.

typedef enum {
    // A fence, a semaphore or an idle wait, which show that whole batches have ended.
    EVIDENCE_CERTAIN,
    // An event or a query result, which may be left over from an earlier frame. It is enough to
    // hold nothing against the app, but not for the layer to free anything.
    EVIDENCE_CHECKPOINT,
} Evidence;

void progress_await(Progress *progress, Stamp stamp, Evidence evidence);
// The app has seen the timeline at this value or above.
void progress_await_value(Progress *progress, Semaphore *timeline, uint64_t value);
// The work that first takes the timeline to the value. 0 if it is there, or nothing will take it.
Stamp timeline_signaller(const Semaphore *timeline, uint64_t value);
void progress_note_timeline_signal(Progress *progress, Semaphore *timeline, TimelineSignal signal);

// The app may learn unseen of the end of all work so far.
void progress_excuse_all(Progress *progress);

// What the layer finds out for itself.

void progress_complete(Progress *progress, Stamp stamp);
// Asks the driver, unless the work is known to be completed.
bool progress_is_running(Progress *progress, Stamp stamp);
// Asks about each queue's oldest work, as far as it has ended.
void progress_poll(Progress *progress);
// Whether some work that is not completed has a fence that could be asked.
bool progress_has_provable_work(const Progress *progress);
// For a fence that the driver is about to reset or destroy although a batch has it.
void progress_forget_fence(Progress *progress, VkFence fence);

// Asks the driver for a timeline's counter, and gives 0 if it cannot. It needs no lock.
uint64_t progress_ask_counter(Progress *progress, VkSemaphore handle);
