// Reads a small file whole.
#pragma once

#include <stddef.h>

// Returns 0 and bytes for the caller to free, or an errno value: EFBIG past `limit` bytes.
int read_file(const char *path, size_t limit, char **bytes, size_t *size);
