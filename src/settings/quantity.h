// Reads counts, sizes and durations, whatever the app's locale. A failure adds its cause to `why`.
#pragma once

#include "util/text.h"

#include <stdint.h>

bool parse_count(const char *word, uint64_t *count, Text *why);
// "4096", "64MiB", "1.5 GB"
bool parse_size(const char *word, uint64_t *bytes, Text *why);
// "300ms", "2s". Only 0 may lack a unit.
bool parse_duration(const char *word, uint64_t *nanoseconds, Text *why);
