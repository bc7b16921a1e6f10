// The way of work onto a queue, which submits, sparse binds, acquires and presents share.
#pragma once

#include "call/call.h"
#include "queue/batch.h"

// Checks the waits, signals and fence, each as those before it leave things, and changes nothing.
// `queue` is NULL for an acquire. The progress lock must be held.
Outcome check_synchronization(Check *c, Queue *queue, Submission *submission);

typedef struct Work Work;
struct Work {
    // Makes the app's call, with this fence in place of the app's.
    VkResult (*forward)(Call *call, const Work *work, VkFence fence);
    // Stamps what it uses other than through command buffers. May be NULL.
    void (*stamp)(Device *device, const Work *work, Stamp stamp);
    uint32_t count;
    const void *infos;
};

// Records the submission, which it takes over, and forwards it.
VkResult send_work(Call *call, Queue *queue, Submission *submission, const Work *work);
// Sends only those waits, signals and fence of a refused call that are themselves valid, and takes
// over the submission. Returns REFUSED, or the driver's failure.
VkResult send_refused(Call *call, Queue *queue, Submission *submission);
// Puts an empty batch with a fence of the layer's behind what the queue has.
VkResult send_marker(Device *device, Queue *queue);

// A queue for signals that the app's call names none for. NULL if none can be had.
Queue *any_queue(Device *device);
