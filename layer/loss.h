#pragma once

#include "state/device.h"

// The one way in which a live device is lost. `command` is the call that found the loss, or NULL
// to leave that to the next one. `simulated` means that the real queues may still run.
void lose_device(Device *device, const char *command, bool simulated, const char *why);
