#include "report/json.h"

#include "platform/lifetime.h"

#include <inttypes.h>
#include <string.h>

#define REPORT_VERSION 1

static void begin_value(Text *json, const char *key)
{
    if (json->length > 0 && !strchr("{[", json->chars[json->length - 1]))
        text_add(json, ",");
    if (key)
        text_addf(json, "\"%s\":", key);
}

void json_open(Text *json, const char *key, char bracket)
{
    begin_value(json, key);
    text_addf(json, "%c", bracket);
}

void json_close(Text *json, char bracket)
{
    text_addf(json, "%c", bracket);
}

// Returns how many bytes of `string` it took.
static size_t add_character(Text *json, const char *string)
{
    size_t length = utf8_character_length(string);
    if (length == 0) {
        text_add(json, "\\ufffd");
        return 1;
    }
    if (*string == '\n')
        text_add(json, "\\n");
    else if (*string == '"' || *string == '\\')
        text_addf(json, "\\%c", *string);
    else if ((unsigned char)*string < ' ')
        text_addf(json, "\\u%04x", (unsigned)*string);
    else if (strncmp(string, "\u2028", 3) == 0 || strncmp(string, "\u2029", 3) == 0)
        // Some readers split lines at Unicode's line and paragraph separators.
        text_add(json, string[2] == "\u2028"[2] ? "\\u2028" : "\\u2029");
    else
        text_addf(json, "%.*s", (int)length, string);
    return length;
}

void json_string(Text *json, const char *key, const char *value)
{
    begin_value(json, key);
    size_t last_start = json->length + JSON_STRING_CAPACITY - sizeof("\\ufffd\"");
    text_add(json, "\"");
    while (value && *value && json->length <= last_start)
        value += add_character(json, value);
    text_add(json, "\"");
}

void json_number(Text *json, const char *key, uint64_t value)
{
    begin_value(json, key);
    text_addf(json, "%" PRIu64, value);
}

void json_boolean(Text *json, const char *key, bool value)
{
    begin_value(json, key);
    text_add(json, value ? "true" : "false");
}

void json_open_event(Text *json, uint32_t device, const char *event)
{
    json_open(json, NULL, '{');
    json_number(json, "version", REPORT_VERSION);
    json_number(json, "pid", (uint64_t)process_id());
    json_number(json, "device", device);
    json_string(json, "event", event);
}
