#include "registry/doubts.h"

#include <fnmatch.h>

Doubts command_changes(const char *name)
{
    const CommandEffect *effect = command_effects;
    while (fnmatch(effect->pattern, name, 0) != 0)
        effect++;
    return effect->changes;
}
