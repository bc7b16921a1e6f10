// The objects that a command buffer refers to, each held once. Zeroed, it is empty.
#pragma once

#include "state/object.h"

typedef struct {
    Ref ref;
    uint64_t detail; // for the object's class; part of the key
} Use;

typedef struct {
    Use *items; // in the order of their first use; there is room for a quarter as many as `slots`
    uint32_t *slots; // a hash table of their numbers, counted from 1
    uint32_t mask;   // the number of slots, less one
    uint32_t count;
} UseSet;

// The slot that holds this use, or the empty one where it belongs.
ALWAYS_INLINE uint32_t *use_set_slot(const UseSet *set, Ref ref, uint64_t detail)
{
    uint32_t index = (uint32_t)((ref + (detail << 13)) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
    for (;; index++) {
        uint32_t *slot = &set->slots[index & set->mask];
        if (!*slot)
            return slot;
        const Use *use = &set->items[*slot - 1];
        if (LIKELY(use->ref == ref && use->detail == detail))
            return slot;
    }
}

ALWAYS_INLINE bool use_set_contains(const UseSet *set, Ref ref, uint64_t detail)
{
    return set->slots && *use_set_slot(set, ref, detail);
}

// Returns false when memory runs out.
bool use_set_add(UseSet *set, Ref ref, uint64_t detail);
void use_set_clear(UseSet *set);
void use_set_finish(UseSet *set);

#define FOR_EACH_USE(use, set) \
    for (const Use *use = (set)->items; (set)->count && use < (set)->items + (set)->count; use++)
