// SPIRV-Tools is C++ behind a C interface, and lets std::bad_alloc through.
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

// Calls `run(argument)`. Returns false if it threw.
bool run_catching_exceptions(void (*run)(void *), void *argument);

#ifdef __cplusplus
}
#endif
