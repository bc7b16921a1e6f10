// Builds text in a fixed buffer. What does not fit is cut on a UTF-8 boundary.
#pragma once

#include "util/macros.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *chars; // always terminated
    size_t capacity;
    size_t length;
    bool cut; // something did not fit, and later additions are dropped
} Text;

Text text_in(char *buffer, size_t capacity);
#define TEXT_IN(array) text_in(array, sizeof(array))

void text_add(Text *text, const char *string);
void text_addf(Text *text, const char *format, ...) PRINTF_LIKE(2);
void text_addv(Text *text, const char *format, va_list arguments);

// Adds text from a user. Control characters and bytes that are not UTF-8 become \xNN, so that the
// result is valid UTF-8 on one line and means nothing to a terminal.
void text_add_escaped(Text *text, const char *string);

// Adds a user's text, escaped and in double quotes, ending in "..." past `limit` bytes.
void text_add_quoted(Text *text, const char *string, size_t limit);

// Length of the well-formed UTF-8 character at `string`, or 0 if there is none.
size_t utf8_character_length(const char *string);
