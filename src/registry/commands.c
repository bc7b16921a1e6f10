#include "registry/commands.h"

#include <stdlib.h>
#include <string.h>

static int compare_name(const void *name, const void *command)
{
    return strcmp(name, ((const Command *)command)->name);
}

CommandId command_named(const char *name)
{
    const Command *found = bsearch(name, commands, COMMAND_COUNT, sizeof *commands, compare_name);
    return found ? (CommandId)(found - commands) : COMMAND_COUNT;
}
