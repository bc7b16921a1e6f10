// Notices work that could run and does not finish. Without hang_timeout there is no thread.
#pragma once

#include "state/device.h"

// Runs on the watchdog's thread, with no lock held.
typedef void HangHandler(Device *device, const char *why);

// Returns false if the thread is wanted and cannot be had.
bool watchdog_start(Device *device, HangHandler *on_hang);
void watchdog_stop(Device *device);
