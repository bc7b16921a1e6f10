// The fences that the layer adds to submits that have none. All of this needs the progress lock.
#pragma once

#include "platform/clock.h"
#include "queue/queues.h"

// How long the layer waits for the real queues after a loss.
#define SETTLE_TIME (2 * SECOND)

struct OwnFence {
    OwnFence *next;
    VkFence handle;
    enum {
        OWN_FENCE_UNUSED,
        OWN_FENCE_SUBMITTED,
        OWN_FENCE_SIGNALED
    } stage;
    uint32_t waiters; // threads that wait on it without the lock
};

// An unsignalled fence, or NULL. Work without one is known to be done only by what follows it.
OwnFence *own_fence_take(Progress *progress);
void own_fence_give_back(Progress *progress, OwnFence *fence);
// Waits a bounded time for those whose work seems done, and returns whether they may be destroyed.
// A fence lags a moment behind its work, and an unrefused mistake can make running work seem done.
bool own_fences_settle(const Progress *progress);
// `in_driver` is false if the driver's device is being leaked.
void own_fences_destroy(Progress *progress, bool in_driver);
