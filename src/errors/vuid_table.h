// What scripts/generate/vuid_table.py makes of the build's validusage.json. Every name is the
// number of a string, so that the tables need no relocation and stay on disk until a check fails.
#pragma once

#include "registry/commands.h"

// A command or a struct. Its rows and edges end where those of the next begin.
typedef struct {
    uint16_t name;
    uint16_t first_row;
    uint16_t first_edge;
} VuidOwner;

// VUID-owner-subject-ending. The subject may be empty.
typedef struct {
    uint16_t subject;
    uint16_t ending;
} VuidRow;

// A struct that an owner leads to.
typedef struct {
    uint16_t owner;
    uint16_t via;   // the member's name, or the struct's in a chain
    bool is_listed; // in an array or a chain
} VuidEdge;

// Which of `names`, a list between spaces, the text of one of a tag's numbers has.
typedef struct {
    uint64_t mask;
    uint16_t tag;
    uint16_t number;
    uint16_t names;
} VuidClues;

extern const VuidOwner vuid_owners[];
extern const VuidRow vuid_rows[];
extern const VuidEdge vuid_edges[];
extern const VuidClues vuid_clues[]; // up to one without a tag
extern const uint16_t vuid_owner_of_command[COMMAND_COUNT];
extern const char vuid_characters[];
extern const uint32_t vuid_offsets[];

static inline const char *vuid_string(uint16_t number)
{
    return vuid_characters + vuid_offsets[number];
}
