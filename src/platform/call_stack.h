// Where in the process's code a thread is, or was when it crashed.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MOST_FRAMES 48

typedef struct {
    const void *addresses[MOST_FRAMES]; // innermost first, each inside its call instruction
    size_t count;
} CallStack;

void call_stack_capture(CallStack *stack);

typedef struct {
    const char *module; // the path of the program or library, or "" for generated code
    uint64_t offset;    // the address as that file numbers it
    bool is_own;        // it is the module that holds this code
} CodePlace;

CodePlace code_place(const void *address);
// The exported function that holds the address, or "".
const char *code_exported_name(const void *address);

// Runs as the process dies of a fault or an abort: once with no stack, in case the stack is too
// broken to read, and then with it. The process still dies of that signal.
typedef void CrashHandler(int signal, const CallStack *stack);
// Leaves alone the signals that the program handles itself.
void crash_handler_set(CrashHandler *handler);

// Whether the file has a table of all its functions, and not just of the exported ones.
bool module_has_symbols(const char *path);
