#include "platform/clock.h"

#include <time.h>

uint64_t clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}

uint64_t clock_deadline(uint64_t timeout)
{
    uint64_t now = clock_now();
    return timeout > UINT64_MAX - now ? UINT64_MAX : now + timeout;
}

void clock_sleep(uint64_t duration)
{
    struct timespec time = {(time_t)(duration / SECOND), (long)(duration % SECOND)};
    nanosleep(&time, NULL);
}
