// Notices work that could run and does not finish. Without hang_timeout there is no thread.
#pragma once

#include "core/device.h"

// Loses the device. It runs on the watchdog's thread, with no lock held. `why` is NULL if the
// driver has lost the device itself.
typedef void HangHandler(Device *device, const char *why);

// Returns false if the thread is wanted and cannot be had.
bool watchdog_start(Device *device, HangHandler *on_hang);
void watchdog_stop(Device *device);

void watchdog_count_callers(Watchdog *watchdog, CommandId command, int change);

// Goes around each call of the driver's that may block, with +1 and -1.
static inline void watchdog_note_call(const Device *device, CommandId command, int change)
{
    if (UNLIKELY(device->watchdog))
        watchdog_count_callers(device->watchdog, command, change);
}
