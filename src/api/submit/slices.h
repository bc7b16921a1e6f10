// A wait is made in slices, so that a loss wakes the thread. Its result is still the driver's own.
#pragma once

#include "call/call.h"
#include "queue/prospect.h"

// What the app waits for. `prospect` is asked only once an endless wait has lasted a while.
typedef struct {
    Prospect (*prospect)(Device *device, const void *what, Text *why);
    const void *what;
} WaitTarget;

typedef struct {
    uint64_t timeout; // for the next slice
    const Call *call;
    WaitTarget target;
    uint64_t deadline; // 0 once the last slice has begun
    uint64_t slice_began;
    uint64_t notice_at;
    uint64_t hang_at;  // if `activity` has not changed by then
    uint64_t activity; // see device_activity
} Slices;

Slices slices_begin(const Call *call, uint64_t timeout, WaitTarget target);
// Whether to wait again after a slice that ended with `result`.
bool slices_continue(Slices *slices, VkResult result);
