// Chooses the VUID that a message shows.
//
// A check's tag lists, between spaces, how the VUIDs that it covers end: "01973" for an explicit
// one, "pData-parameter" or "renderpass" for an implicit one. One check serves many commands, so
// only the VUIDs of the called command and of its structs count. If several remain, the sentence
// decides: by its context, such as "pRegions[2]: ", and then by the names that it has in common
// with their texts. If that leaves a doubt, no VUID is better than a wrong one.
#pragma once

#include "registry/commands.h"

typedef struct {
    char text[256];
} VuidName;

// Empty if there is none.
VuidName vuid_choose(CommandId command, const char *tag, const char *sentence);
