// Turns a text file, however it was saved, into plain UTF-8.
#pragma once

#include <stddef.h>

// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark; bytes that are not UTF-8 are
// Latin-1. Every line ends in \n, and typographic spaces and double quotes become ASCII.
// The caller frees the result, which is NULL when memory runs out.
char *decode_text(const void *bytes, size_t size);
