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

// A recorded command's cause begins "in vkCmdDraw (command 3)", though the heading names it too.
static size_t repeated_command_length(const char *line, const char *heading)
{
    size_t length = strcspn(heading, " :");
    bool repeats =
        !strncmp(line, "in ", 3) && !strncmp(line + 3, heading, length) && line[3 + length] == ' ';
    return repeats ? 3 + length : 0;
}

static void join_lines(Text *joined, const char *message)
{
    static const char heading_end[] = "] in ";
    const char *heading = strstr(message, heading_end);
    if (heading && heading < message + strcspn(message, "\n"))
        message = heading + strlen(heading_end);
    for (int line = 0; *message; line++) {
        size_t repeated = line == 1 ? repeated_command_length(message, joined->chars) : 0;
        message += repeated;
        size_t length = strcspn(message, "\n");
        if (strncmp(message, "VUID-", strlen("VUID-")) != 0)
            text_addf(joined, "%s%.*s", joined->length && !repeated ? ": " : "", (int)length,
                      message);
        message += length;
        message += strspn(message, "\n ");
    }
}

// The last `width` bytes or fewer, from the start of a word if that keeps half of them.
static const char *ending_that_fits(const char *string, size_t width)
{
    const char *ending = string + character_start(string, strlen(string) - width);
    size_t word = strcspn(ending - 1, " ");
    return word < width / 2 ? ending + word : ending;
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
    size_t head = length_that_fits(buffer, limit * 2 / 5);
    text_addf(line, "%.*s%s%s", (int)head, buffer, gap,
              ending_that_fits(buffer, limit - head - strlen(gap)));
}
