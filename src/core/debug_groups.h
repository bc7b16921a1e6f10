// The debug labels that a command buffer opens and closes. Zeroed, it is empty.
#pragma once

#include "util/arena.h"
#include "util/text.h"

#include <stdint.h>

typedef struct DebugGroup DebugGroup;
struct DebugGroup {
    DebugGroup *enclosing;
    DebugGroup *later; // the next one opened
    uint32_t pass;     // the render pass instance that it was opened in, or 0
    char name[];
};

typedef struct {
    DebugGroup *innermost;
    DebugGroup *first;
    DebugGroup *last;
    uint32_t open_count;
    uint32_t closed_from_earlier; // labels that an earlier command buffer must have opened
} DebugGroups;

// Returns false when memory runs out.
bool debug_groups_open(DebugGroups *groups, Arena *arena, const char *name, uint32_t pass);
void debug_groups_close(DebugGroups *groups);

// Adds `"Frame" > "Shadows"`. A long path keeps its inner end.
void debug_group_add_path(Text *text, const DebugGroup *group);
