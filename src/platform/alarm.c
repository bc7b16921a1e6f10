#include "platform/alarm.h"

static void *sleep_and_ring(void *argument)
{
    Alarm *alarm = argument;
    mutex_lock(&alarm->mutex);
    while (!alarm->cancelled && clock_now() < alarm->deadline)
        condition_wait(&alarm->changed, &alarm->mutex, alarm->deadline);
    bool due = !alarm->cancelled;
    mutex_unlock(&alarm->mutex);
    if (due)
        alarm->ring(alarm->argument);
    return NULL;
}

static void unset(Alarm *alarm)
{
    condition_finish(&alarm->changed);
    mutex_finish(&alarm->mutex);
    alarm->ring = NULL;
}

void alarm_set(Alarm *alarm, uint64_t delay, void (*ring)(void *), void *argument)
{
    *alarm = (Alarm){ring, argument, clock_deadline(delay)};
    mutex_init(&alarm->mutex, LOCK_PLATFORM);
    condition_init(&alarm->changed);
    if (!thread_start(&alarm->thread, sleep_and_ring, alarm))
        unset(alarm);
}

void alarm_cancel(Alarm *alarm)
{
    if (!alarm->ring)
        return;
    mutex_lock(&alarm->mutex);
    alarm->cancelled = true;
    condition_wake_all(&alarm->changed);
    mutex_unlock(&alarm->mutex);
    thread_join(alarm->thread);
    unset(alarm);
}
