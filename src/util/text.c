#include "util/text.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

Text text_in(char *buffer, size_t capacity)
{
    buffer[0] = '\0';
    return (Text){.chars = buffer, .capacity = capacity};
}

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

size_t utf8_character_length(const char *string)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)string[0];
    if (lead < 0x80)
        return lead != 0;
    if (lead < 0xC0 || lead > 0xF4)
        return 0;
    size_t length = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(string[i]))
            return 0;
        code = code << 6 | ((unsigned char)string[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= smallest[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

static void drop_partial_character(Text *text)
{
    size_t start = text->length;
    while (start > 0 && is_continuation(text->chars[start - 1]))
        start--;
    if (start > 0 && utf8_character_length(text->chars + start - 1) == 0)
        text->length = start - 1;
    text->chars[text->length] = '\0';
}

void text_addv(Text *text, const char *format, va_list arguments)
{
    if (text->cut)
        return;
    size_t room = text->capacity - text->length;
    int wanted = vsnprintf(text->chars + text->length, room, format, arguments);
    if (wanted >= 0 && (size_t)wanted < room) {
        text->length += (size_t)wanted;
        return;
    }
    text->cut = true;
    if (wanted >= 0)
        text->length = text->capacity - 1;
    drop_partial_character(text);
}

void text_addf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_addv(text, format, arguments);
    va_end(arguments);
}

void text_add(Text *text, const char *string)
{
    text_addf(text, "%s", string);
}

static bool is_control(const char *character)
{
    const unsigned char *bytes = (const unsigned char *)character;
    return bytes[0] < 0x20 || bytes[0] == 0x7F || (bytes[0] == 0xC2 && bytes[1] < 0xA0);
}

// Returns what is left of `string` once `limit` bytes have been added.
static const char *add_escaped(Text *text, const char *string, size_t limit)
{
    size_t start = text->length;
    while (*string && !text->cut && text->length - start < limit) {
        size_t length = utf8_character_length(string);
        if (length == 0 || is_control(string)) {
            text_addf(text, "\\x%02x", (unsigned char)*string++);
        } else {
            text_addf(text, "%.*s", (int)length, string);
            string += length;
        }
    }
    return string;
}

void text_add_escaped(Text *text, const char *string)
{
    add_escaped(text, string, SIZE_MAX);
}

void text_add_quoted(Text *text, const char *string, size_t limit)
{
    text_add(text, "\"");
    const char *rest = add_escaped(text, string, limit);
    text_add(text, *rest ? "...\"" : "\"");
}
