#include "core/debug_groups.h"

#include <string.h>

enum {
    NAME_LIMIT = 64,
    PATH_DEPTH = 8,
    PATH_LIMIT = 200
};

bool debug_groups_open(DebugGroups *groups, Arena *arena, const char *name, uint32_t pass)
{
    // A few bytes more than a message shows, so that it can tell that the name was cut.
    size_t length = strnlen(name, NAME_LIMIT + 4);
    DebugGroup *group = arena_allocate(arena, 1, sizeof *group + length + 1);
    if (!group)
        return false;
    group->enclosing = groups->innermost;
    group->pass = pass;
    memcpy(group->name, name, length);
    *(groups->last ? &groups->last->later : &groups->first) = group;
    groups->last = groups->innermost = group;
    groups->open_count++;
    return true;
}

void debug_groups_close(DebugGroups *groups)
{
    if (groups->innermost) {
        groups->innermost = groups->innermost->enclosing;
        groups->open_count--;
    } else {
        groups->closed_from_earlier++;
    }
}

void debug_group_add_path(Text *text, const DebugGroup *group)
{
    const DebugGroup *path[PATH_DEPTH];
    size_t depth = 0;
    for (size_t length = 0; group && depth < PATH_DEPTH && length < PATH_LIMIT;
         group = group->enclosing) {
        length += strlen(group->name) + sizeof "\"\" > ";
        path[depth++] = group;
    }
    if (group)
        text_add(text, "... > ");
    while (depth--) {
        text_add_quoted(text, path[depth]->name, NAME_LIMIT);
        text_add(text, depth ? " > " : "");
    }
}
