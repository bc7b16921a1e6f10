// What the command itself has to say.
#pragma once

#include "util/macros.h"

// The exit status for a wrong command line, or anything else that keeps the command from its job.
#define EXIT_TROUBLE 2

// Writes "vkscope: ..." on one line of stderr. The arguments may be a user's text.
void say(const char *format, ...) PRINTF_LIKE(1);
// Says it, and exits with EXIT_TROUBLE.
_Noreturn void give_up(const char *format, ...) PRINTF_LIKE(1);

// Returns `pointer`, or gives up if it is NULL.
void *allocated(void *pointer);
// The caller frees the result.
char *format_string(const char *format, ...) PRINTF_LIKE(1);
