// The record of what a command buffer uses. Zeroed, it is empty.
//
// It is a list of uses in the order in which they first occurred, with a hash table beside it. An
// object's first use is filed under its handle, so a command that names the object again needs no
// lookup in the device's table. That use also says how and when the object was used last. An object
// gets a further use only for another detail, such as a descriptor set that a second pipeline reads
// in its own way.
//
// WebGPU judges each subpass alone, as a usage scope. What matters to those rules is listed once
// more in each scope, so the uses of the current scope are a slice at the end of the list.
#pragma once

#include "core/object.h"

typedef struct {
    Ref ref;
    // For a descriptor set, see set_use_detail. For a secondary, the number of its recording. For
    // an image, see track/accesses.h. Only that of a first use may be changed in place.
    uint32_t detail : 30;
    uint32_t further : 1; // it is not the object's first use
    uint32_t scoped : 1;  // it only says that the object is in a usage scope
    uint16_t checkpoint;  // how many checkpoints came before the latest such use
    union {
        struct {
            uint8_t first, last;
        } usage;          // of a buffer: see Usage in track/accesses.h
        uint16_t version; // of a descriptor set, at its first bind
    };
} Use;

#define USE_DETAIL_MASK ((1U << 30) - 1)

typedef struct {
    Use *items; // in the order in which they were added
    // A hash table. In the bits of `mask` a slot has an item's number, counted from 1. The other
    // bits come from the hash, so a search seldom reads an item in vain.
    uint32_t *slots;
    uint32_t mask;  // the number of slots, less one
    uint32_t shift; // from a hash to a slot's index
    uint32_t count;
    uint32_t capacity;    // of `items`
    uint32_t scope_start; // the index at which the current usage scope began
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

// The use that has this detail, among those of the object whose first use is given. NULL if none.
Use *use_set_find(const UseSet *set, const Use *first, uint32_t detail);
bool use_set_contains(const UseSet *set, const Object *object, uint32_t detail);
// Returns the object's first use, which moves with the next addition; NULL when memory runs out.
Use *use_set_add(UseSet *set, const Object *object, uint32_t detail);
// Lists the object in the current usage scope. Returns false when memory runs out.
bool use_set_add_to_scope(UseSet *set, Ref ref, uint32_t detail);

static inline void use_set_begin_scope(UseSet *set)
{
    set->scope_start = set->count;
}

void use_set_clear(UseSet *set);
void use_set_finish(UseSet *set);

// Leaves out those that only say what is in a scope.
#define FOR_EACH_USE(use, set) \
    for (const Use *use = (set)->items; (set)->count && use < (set)->items + (set)->count; use++) \
        if (!use->scoped)
