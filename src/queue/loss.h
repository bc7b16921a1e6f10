#pragma once

#include "core/device.h"

// The one way in which a live device is lost. `command` is the call that found the loss, or NULL
// to leave that to the next one. `simulated` means that the real queues may still run.
void lose_device(Device *device, const char *command, bool simulated, const char *why);

// Tells the app of a loss that the watchdog or the layer's own calls have met. Without a
// `command` it only marks the loss.
void notice_loss(Device *device, const char *command);

// These two ask the driver, and take the progress lock.
bool progress_has_unfinished_work(Progress *progress);
// After a loss: lets the real queues run out, for a bounded time. Returns whether they did.
bool progress_settle(Progress *progress);
