// Starts other programs and waits for them.
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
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

// Such as "SIGSEGV".
const char *signal_name(int signal);

// A program that runs beside others, for a limited time, in a process group of its own. It has no
// input and no terminal, and leaves no core file.
typedef struct {
    pid_t id;
    uint64_t deadline; // a time of clock_now()
    bool timed_out;
    ChildEnd end;
} Job;

// From here on, Ctrl-C and the like do not end this process but every job.
void jobs_begin(void);
// The signal that has interrupted this process, or 0.
int jobs_interruption(void);
// Sleeps until a job may have ended, or for a tenth of a second.
void jobs_wait(void);

// `output` names a file for stdout and stderr, or is NULL to drop them. Returns an errno value if
// the program did not start, else 0.
int job_start(Job *job, Program program, const char *output, uint64_t timeout);
// Enforces the deadline. Once this returns true, the rest of the job's group has been killed too.
bool job_has_ended(Job *job);
