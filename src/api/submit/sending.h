// The way of a planned submission to the driver, which submits, sparse binds, acquires and presents
// share. Each of these takes over the submission.
#pragma once

#include "call/call.h"
#include "queue/submission.h"

// What the driver is given. It need not be what the app gave, so the layer can add work of its own.
typedef struct Delivery Delivery;
struct Delivery {
    // Makes the call, with this fence in place of the app's.
    VkResult (*forward)(Call *call, const Delivery *delivery, VkQueue queue, VkFence fence);
    uint32_t count;
    const void *infos;
};

// Forwards the submission, and commits it if the driver takes it.
VkResult send_work(Call *call, Submission *submission, const Delivery *delivery);
// Sends only those waits, signals and fence of a refused call that are themselves valid. Returns
// REFUSED, or the driver's failure.
VkResult send_refused(Call *call, Submission *submission);
// Puts an empty batch with a fence of the layer's behind what the queue has.
VkResult send_marker(Device *device, Queue *queue);
