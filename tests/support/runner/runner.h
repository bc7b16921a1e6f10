// What the C runner and the GoogleTest shim ask of each other.
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

// From now on, a crash or a hang names this test.
void runner_name_test(const char *suite, const char *name);
// Runs a test's body and then its deferred calls.
void runner_run(void (*body)(void));
// Runs `body(argument)` as a part of the current test, with deferred calls of its own.
// Returns false if it ended early.
bool runner_run_part(void (*body)(void *), void *argument);
void runner_clean_environment(void);

// A child of run_child has no GoogleTest: it leaves its verdicts in files for its parent.
bool runner_is_child(int count, char **arguments);
int runner_run_child(char **arguments);
bool runner_tell_parent(const char *verdict, const char *file, int line, const char *message);
const char *runner_parent_folder(void);

void shim_fail(const char *file, int line, const char *message);
void shim_skip(const char *message);

#ifdef __cplusplus
}
#endif
