// Calls a function on a thread of its own after a delay, unless it is cancelled first.
#pragma once

#include "platform/clock.h"
#include "platform/thread.h"

// Zeroed, it is not set.
typedef struct {
    void (*ring)(void *argument); // NULL if it is not set
    void *argument;
    uint64_t deadline;
    bool cancelled;
    Mutex mutex;
    Condition changed;
    Thread thread;
} Alarm;

// If no thread can be had, the alarm never rings.
void alarm_set(Alarm *alarm, uint64_t delay, void (*ring)(void *), void *argument);
// Must follow each alarm_set. Waits for the function if it is running.
void alarm_cancel(Alarm *alarm);
