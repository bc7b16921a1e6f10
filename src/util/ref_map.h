// A small map from 64-bit keys that are not 0 to pointers, for the length of one call. Zeroed, it
// is empty. A few entries need no memory, and more come from an arena.
#pragma once

#include "util/arena.h"

#include <stdint.h>

typedef struct {
    uint64_t key;
    void *value;
} RefMapEntry;

enum {
    REF_MAP_INLINE_SLOTS = 8
};

typedef struct {
    RefMapEntry *grown; // NULL while the inline slots will do
    uint32_t doublings;
    uint32_t count;
    RefMapEntry inline_slots[REF_MAP_INLINE_SLOTS];
} RefMap;

// NULL if the key has no value.
void *ref_map_get(const RefMap *map, uint64_t key);
// Where the key's value goes, which holds NULL for a new key. Returns NULL when memory runs out.
void **ref_map_place(RefMap *map, Arena *arena, uint64_t key);
