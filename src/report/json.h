// Writes JSON into a Text. Commas are added where they belong.
#pragma once

#include "util/text.h"

#include <stdint.h>

// The most that json_string adds for its value. A longer string is cut on a UTF-8 boundary.
#define JSON_STRING_CAPACITY 6144

// `key` is NULL for an element of an array, and for the outermost object.
void json_open(Text *json, const char *key, char bracket);
void json_close(Text *json, char bracket);
void json_string(Text *json, const char *key, const char *value);
void json_number(Text *json, const char *key, uint64_t value);
void json_boolean(Text *json, const char *key, bool value);

// Opens a line of the report, with the keys that every line has.
void json_open_event(Text *json, uint32_t device, const char *event);
