// The objects that a command buffer refers to, each held once for each detail. Zeroed, it is empty.
//
// An object's first use is filed under its handle, so a command that names the object again needs
// no lookup in the device's table. Its later uses are filed under its Ref and their detail.
#pragma once

#include "core/object.h"

typedef struct {
    Ref ref;
    uint64_t detail; // for the object's class; only that of a first use may be changed in place
} Use;

typedef struct {
    Use *items; // in the order in which they were added
    // A hash table. In the bits of `mask` a slot has an item's number, counted from 1. The other
    // bits come from the hash, so a search seldom reads an item in vain.
    uint32_t *slots;
    uint32_t mask;  // the number of slots, less one
    uint32_t shift; // from a hash to a slot's index
    uint32_t count;
    uint32_t capacity; // of `items`
} UseSet;

typedef struct {
    uint32_t index;
    uint32_t tag;
} UseSearch;

ALWAYS_INLINE UseSearch use_search(const UseSet *set, uint64_t key)
{
    uint64_t hash = key * UINT64_C(0x9E3779B97F4A7C15);
    return (UseSearch){(uint32_t)(hash >> set->shift), (uint32_t)hash & ~set->mask};
}

// The next item that may have the key, or NULL once the search is at an empty slot.
ALWAYS_INLINE Use *use_search_next(const UseSet *set, UseSearch *search)
{
    for (uint32_t slot; (slot = set->slots[search->index]);) {
        search->index = (search->index + 1) & set->mask;
        if ((slot ^= search->tag) <= set->mask)
            return &set->items[slot - 1];
    }
    return NULL;
}

// A driver may number the handles of each kind alike.
ALWAYS_INLINE uint64_t first_use_key(ObjectKind kind, uint64_t handle)
{
    return handle + ((uint64_t)kind << 24);
}

// The first use of the live object that has this handle, or NULL.
ALWAYS_INLINE Use *use_set_first(const UseSet *set, ObjectKind kind, uint64_t handle)
{
    if (UNLIKELY(!set->count))
        return NULL;
    UseSearch search = use_search(set, first_use_key(kind, handle));
    for (Use *use; (use = use_search_next(set, &search));) {
        const Object *object = ref_address(use->ref);
        if (LIKELY(object_ref(object) == use->ref && object_handle(object) == handle &&
                   object->kind == kind))
            return use;
    }
    return NULL;
}

// Whether the object whose first use is given has a use with this detail.
bool use_set_has_detail(const UseSet *set, const Use *first, uint64_t detail);
bool use_set_contains(const UseSet *set, const Object *object, uint64_t detail);

// Returns the object's first use, which moves with the next addition; NULL when memory runs out.
Use *use_set_add(UseSet *set, const Object *object, uint64_t detail);
void use_set_clear(UseSet *set);
void use_set_finish(UseSet *set);

#define FOR_EACH_USE(use, set) \
    for (const Use *use = (set)->items; (set)->count && use < (set)->items + (set)->count; use++)
