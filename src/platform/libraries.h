#pragma once

// Keeps each library that is loaded now from ever being unloaded: a leaked thread runs in one.
void pin_loaded_libraries(void);
