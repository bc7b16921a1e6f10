#include "cli/report_reader.h"

#include "util/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n"

// From an opening quote to the closing one, or to the end of a line that was cut short.
static const char *end_of_string(const char *string)
{
    for (string++; *string && *string != '"'; string++)
        string += string[0] == '\\' && string[1];
    return string;
}

static ReportValue value_at(const char *start)
{
    const char *end = *start == '"' ? end_of_string(start) : start + strcspn(start, ",}" BLANKS);
    start += *start == '"';
    ReportValue value;
    Text text = TEXT_IN(value.text);
    text_addf(&text, "%.*s", (int)MIN((size_t)(end - start), sizeof(value.text)), start);
    return value;
}

ReportValue report_member(const char *line, const char *key)
{
    size_t length = strlen(key);
    int depth = 0;
    for (const char *next = line; *next; next++) {
        depth += (*next == '{' || *next == '[') - (*next == '}' || *next == ']');
        if (*next != '"')
            continue;
        const char *name = next + 1;
        next = end_of_string(next);
        if (!*next)
            break;
        const char *colon = next + 1 + strspn(next + 1, BLANKS);
        if (depth == 1 && *colon == ':' && (size_t)(next - name) == length &&
            memcmp(name, key, length) == 0)
            return value_at(colon + 1 + strspn(colon + 1, BLANKS));
    }
    return (ReportValue){""};
}

int report_read(const char *path, void (*visit)(const char *line, void *context), void *context)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return errno == ENOENT ? 0 : errno;
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, file) >= 0)
        visit(line, context);
    int error = feof(file) ? 0 : errno;
    free(line);
    fclose(file);
    return error;
}

bool report_member_is(const char *line, const char *key, const char *wanted)
{
    ReportValue value = report_member(line, key);
    return strcmp(value.text, wanted) == 0;
}

Finding report_finding(const char *line)
{
    if (report_member_is(line, "event", "error"))
        return report_member_is(line, "captured", "true") ? FINDING_NONE : FINDING_ERROR;
    if (report_member_is(line, "event", "lost"))
        return report_member_is(line, "reason", "destroyed") ? FINDING_NONE : FINDING_LOSS;
    if (!report_member_is(line, "event", "warning"))
        return FINDING_NONE;
    if (report_member_is(line, "class", "safety"))
        return FINDING_SAFETY;
    return report_member_is(line, "class", "portability") ? FINDING_PORTABILITY : FINDING_NONE;
}
