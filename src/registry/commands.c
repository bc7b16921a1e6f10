#include "registry/commands.h"

#include <stdlib.h>
#include <string.h>

static int compare_name(const void *name, const void *command)
{
    return strcmp(name, ((const Command *)command)->name);
}

CommandId command_named(const char *name)
{
    const Command *found =
        bsearch(name, command_table, COMMAND_COUNT, sizeof *command_table, compare_name);
    return found ? (CommandId)(found - command_table) : COMMAND_COUNT;
}
