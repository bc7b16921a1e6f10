// File names. A returned string is the caller's to free; NULL is a failure, described by errno.
#pragma once

#include <stdbool.h>

bool path_exists(const char *path);
bool path_is_folder(const char *path);

char *path_join(const char *folder, const char *name);
// Puts the working folder before a relative path. The file need not exist.
char *path_absolute(const char *path);
// Follows links and "..". The file must exist.
char *path_resolved(const char *path);
// The folder that holds the running program.
char *path_of_program_folder(void);
