// Runs a function on a thread of its own, for a caller who may give up on it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct Errand Errand;

// Takes over `argument`, which is from malloc, unless it returns NULL.
Errand *errand_start(void (*run)(void *), void *argument);
// Returns whether the function has returned.
bool errand_await(Errand *errand, uint64_t timeout);
// The argument is freed once the function has returned too.
void errand_release(Errand *errand);
