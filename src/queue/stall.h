// The notice that an endless wait gets if no submitted work can end it.
#pragma once

#include "core/device.h"
#include "core/labels.h"
#include "platform/alarm.h"
#include "util/text.h"

#define STALL_NOTICE_DELAY (5 * SECOND)
#define STALL_TEXT_CAPACITY (sizeof(Name) + 256)

// Apps write "for ever" as UINT64_MAX, INT64_MAX, or one of these in another unit. This is a year.
static inline bool wait_is_endless(uint64_t timeout)
{
    return timeout >> 55;
}

void stall_notice(const Device *device, CommandId command, const char *missing);

// For a wait that goes to the driver whole, and so leaves its own thread no chance to speak.
typedef struct {
    Device *device;
    CommandId command;
    // Runs on another thread. Returns whether `what` is still missing, and names it if so.
    bool (*is_missing)(Device *device, const void *what, Text *why);
    const void *what;
    Alarm alarm;
} StallWatch;

// Starts a thread only if `what` is missing now.
void stall_watch_begin(StallWatch *watch);
void stall_watch_end(StallWatch *watch);
