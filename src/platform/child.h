// Starts another program and waits for it.
#pragma once

#include <signal.h>
#include <sys/types.h>

typedef struct {
    int status; // the exit status, if no signal ended it
    int signal; // what ended it, or 0
} ChildEnd;

// Both lists end with NULL. The program, arguments[0], is looked for on PATH.
typedef struct {
    char *const *arguments;
    char *const *environment;
} Program;

// Turns this process into the program. Returns an errno value if that fails.
int program_replace_process(Program program);

// Runs the program in this process's stead: it gets the signals that are sent here, and dies if
// this process is killed. Those signals stay blocked afterwards, so that the caller can clean up.
// Returns an errno value if the program did not start, else 0.
int program_run_as_child(Program program, ChildEnd *end);

// Ends this process in the same way, but with no core file of its own.
_Noreturn void end_process_as(ChildEnd end);
