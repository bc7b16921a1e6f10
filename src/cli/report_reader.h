// Reads back the JSON Lines report that the layer writes.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// A top-level member of a line. Strings lose their quotes but keep their escapes, and long ones are
// cut. A member that is missing is "".
typedef struct {
    char text[128];
} ReportValue;

ReportValue report_member(const char *line, const char *key);
bool report_member_is(const char *line, const char *key, const char *wanted);

// Calls `visit` for each line. Returns 0 or an errno value; a missing file has no lines.
int report_read(const char *path, void (*visit)(const char *line, void *context), void *context);

typedef enum {
    FINDING_ERROR,       // uncaptured
    FINDING_SAFETY,      // a warning
    FINDING_LOSS,        // other than by vkDestroyDevice
    FINDING_PORTABILITY, // a warning
    FINDING_NONE,
} Finding;

Finding report_finding(const char *line);
