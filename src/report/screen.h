// Lays text out for a terminal.
#pragma once

#include "util/text.h"

#define SCREEN_COLUMNS 100
#define SCREEN_ROWS 48

// Adds a paragraph, broken at spaces, with its first line and its later lines indented.
void screen_add_wrapped(Text *screen, int first_indent, int indent, const char *paragraph);

// The rows that the text takes, counting those of lines that the terminal must wrap.
size_t screen_rows(const Text *screen);

// Adds a finding's message as one line, without its heading and VUIDs. Past `limit` bytes the
// middle gives way, so that the command and the root cause stay.
void screen_add_condensed(Text *line, const char *message, size_t limit);
