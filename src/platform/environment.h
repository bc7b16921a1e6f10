// The process's environment variables.
#pragma once

#include <stdbool.h>

// Whether the process has privileges that its user lacks, so that the user's environment and files
// must not steer it.
bool environment_is_untrusted(void);

// NULL if the variable is unset or empty.
const char *environment_get(const char *name);

// Every "NAME=value", ending with NULL.
char *const *environment_entries(void);
