// Monotonic time, in nanoseconds.
#pragma once

#include <stdint.h>

#define MILLISECOND UINT64_C(1000000)
#define SECOND UINT64_C(1000000000)

uint64_t clock_now(void);
// The time `timeout` from now, or UINT64_MAX if that is later.
uint64_t clock_deadline(uint64_t timeout);
void clock_sleep(uint64_t duration);
