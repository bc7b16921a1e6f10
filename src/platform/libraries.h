#pragma once

#include <stdbool.h>

// Keeps each library that is loaded now from ever being unloaded: a leaked thread runs in one.
void pin_loaded_libraries(void);

bool library_of_function_exports(void (*function)(void), const char *symbol);
