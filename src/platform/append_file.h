// Appends to a file that other threads and processes append to, without ever raising a signal.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    int descriptor;
    // Which file was opened, since an app may close the descriptor and reuse its number.
    uint64_t device;
    uint64_t inode;
} AppendFile;

// Each returns 0 or an errno value, and leaves errno as it was.
int append_file_open(AppendFile *file, const char *path);
// Adds `text`, and a newline, in one write. A regular file gets all of it or nothing.
int append_file_write_line(const AppendFile *file, const char *text);
int standard_error_write_line(const char *text);

void append_file_close(const AppendFile *file);
