// A wait is made in slices, so that a loss wakes the thread.
#pragma once

#include "call.h"

typedef struct {
    const Device *device;
    uint64_t deadline;
    uint64_t timeout; // for the next slice
} Slices;

Slices slices_begin(const Call *call, uint64_t timeout);
// Whether to wait again after a slice that ended with `result`.
bool slices_continue(Slices *slices, VkResult result);
