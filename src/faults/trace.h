// What the layer tells `vkscope sweep`: which calls can fail, which did, and where a crash was.
//
// A line of the trace holds, between tabs: the event, the process, the command, a number, and a
// place in the code as its offset, its exported function and its module.
#pragma once

#include "registry/commands.h"

#include <stdbool.h>

#define TRACE_FILE_VARIABLE "VKSCOPE_SWEEP_TRACE"
// Set for the run that lists the calls.
#define TRACE_CALLS_VARIABLE "VKSCOPE_SWEEP_CALLS"

typedef enum {
    // The number is the call's, as the `fail` setting counts, and the place is the call site.
    TRACE_CALL = 'c', // the first from its site
    TRACE_INJECTED = 'i',
    // The number is the signal. A later line for the same crash is more exact.
    TRACE_CRASH = 'x',
    TRACE_CRASH_IN_LAYER = 'l',
} TraceEvent;

// Starts the trace if a sweep has asked for one, and returns whether it has.
bool trace_start(void);
void trace_call(CommandId command, uint64_t number, bool injected);
