#include "report/screen.h"

#include <string.h>

static size_t character_start(const char *string, size_t offset)
{
    while (offset > 0 && ((unsigned char)string[offset] & 0xC0) == 0x80)
        offset--;
    return offset;
}

static size_t length_that_fits(const char *string, size_t width)
{
    size_t length = strlen(string);
    if (length <= width)
        return length;
    for (length = width; length > 0; length--)
        if (string[length] == ' ')
            return length;
    length = character_start(string, width);
    return length ? length : width;
}

void screen_add_wrapped(Text *screen, int first_indent, int indent, const char *paragraph)
{
    for (int spaces = first_indent; *paragraph; spaces = indent) {
        size_t length = length_that_fits(paragraph, (size_t)(SCREEN_COLUMNS - spaces));
        text_addf(screen, "%*s%.*s\n", spaces, "", (int)length, paragraph);
        paragraph += length;
        paragraph += strspn(paragraph, " ");
    }
}

size_t screen_rows(const Text *screen)
{
    size_t rows = 0;
    for (const char *line = screen->chars; *line;) {
        size_t length = strcspn(line, "\n");
        rows += length ? (length + SCREEN_COLUMNS - 1) / SCREEN_COLUMNS : 1;
        line += length + (line[length] == '\n');
    }
    return rows;
}

static void join_lines(Text *joined, const char *message)
{
    static const char heading_end[] = "] in ";
    const char *heading = strstr(message, heading_end);
    if (heading && heading < message + strcspn(message, "\n"))
        message = heading + strlen(heading_end);
    while (*message) {
        size_t length = strcspn(message, "\n");
        if (strncmp(message, "VUID-", strlen("VUID-")) != 0)
            text_addf(joined, "%s%.*s", joined->length ? ": " : "", (int)length, message);
        message += length;
        message += strspn(message, "\n ");
    }
}

void screen_add_condensed(Text *line, const char *message, size_t limit)
{
    static const char gap[] = " ... ";
    char buffer[4096];
    Text joined = TEXT_IN(buffer);
    join_lines(&joined, message);
    if (joined.length <= limit) {
        text_add(line, buffer);
        return;
    }
    size_t head = character_start(buffer, limit * 2 / 5);
    size_t tail = character_start(buffer, joined.length - (limit - head - strlen(gap)));
    text_addf(line, "%.*s%s%s", (int)head, buffer, gap, buffer + tail);
}
