#include "core/use_set.h"

#include <stdlib.h>
#include <string.h>

// The items grow by a quarter, and the slots double when two thirds are taken. So a use never costs
// more than 20 bytes of the one and 12 of the other.
enum {
    FIRST_SLOT_BITS = 6,
    LAST_SLOT_BITS = 31,
    FIRST_CAPACITY = 16,
};

static uint64_t further_use_key(const UseSet *set, Use use)
{
    return use.ref + ((uint64_t)use.detail << 33) +
           (use.scoped ? (uint64_t)set->scope_start << 13 : 0);
}

static Use *first_use(const UseSet *set, const Object *object)
{
    return use_set_first(set, object->kind, object_handle(object));
}

static void file_item(UseSet *set, uint32_t index)
{
    const Use *use = &set->items[index];
    const Object *object = ref_address(use->ref);
    UseSearch search =
        use_search(set, use->further ? further_use_key(set, *use)
                                     : first_use_key(object->kind, object_handle(object)));
    while (set->slots[search.index])
        search.index = (search.index + 1) & set->mask;
    set->slots[search.index] = search.tag | (index + 1);
}

static OUT_OF_LINE bool grow_slots(UseSet *set)
{
    uint32_t bits = set->slots ? 64 - set->shift + 1 : FIRST_SLOT_BITS;
    uint32_t *slots = bits <= LAST_SLOT_BITS ? calloc((size_t)1 << bits, sizeof *slots) : NULL;
    if (!slots)
        return false;
    free(set->slots);
    set->slots = slots;
    set->mask = (1U << bits) - 1;
    set->shift = 64 - bits;
    for (uint32_t i = 0; i < set->count; i++) {
        if (ref_get(set->items[i].ref) && (!set->items[i].scoped || i >= set->scope_start))
            file_item(set, i);
    }
    return true;
}

static OUT_OF_LINE bool grow_items(UseSet *set)
{
    uint32_t capacity = set->capacity + MAX(set->capacity / 4, FIRST_CAPACITY);
    Use *items = realloc(set->items, capacity * sizeof *items);
    if (!items)
        return false;
    set->items = items;
    set->capacity = capacity;
    return true;
}

static Use *find_further(const UseSet *set, Use wanted)
{
    UseSearch search = use_search(set, further_use_key(set, wanted));
    for (Use *use; (use = use_search_next(set, &search));) {
        if (use->ref == wanted.ref && use->detail == wanted.detail &&
            use->scoped == wanted.scoped && (!use->scoped || use >= &set->items[set->scope_start]))
            return use;
    }
    return NULL;
}

Use *use_set_find(const UseSet *set, const Use *first, uint32_t detail)
{
    return first->detail == detail ? (Use *)first : find_further(set, (Use){first->ref, detail});
}

bool use_set_contains(const UseSet *set, const Object *object, uint32_t detail)
{
    const Use *first = first_use(set, object);
    return first && use_set_find(set, first, detail);
}

static bool append(UseSet *set, Use use)
{
    if ((UNLIKELY(set->count == set->capacity) && !grow_items(set)) ||
        (UNLIKELY(set->count >= set->mask - set->mask / 3) && !grow_slots(set)))
        return false;
    set->items[set->count] = use;
    file_item(set, set->count++);
    return true;
}

OUT_OF_LINE Use *use_set_add(UseSet *set, const Object *object, uint32_t detail)
{
    Use *first = first_use(set, object);
    if (first && use_set_find(set, first, detail))
        return first;
    size_t first_index = first ? (size_t)(first - set->items) : set->count;
    bool added = append(set, (Use){object_ref(object), detail, .further = first != NULL});
    return added ? &set->items[first_index] : NULL;
}

OUT_OF_LINE bool use_set_add_to_scope(UseSet *set, Ref ref, uint32_t detail)
{
    Use use = {ref, detail, .further = true, .scoped = true};
    return (set->count && find_further(set, use)) || append(set, use);
}

void use_set_clear(UseSet *set)
{
    if (!set->count)
        return;
    // One huge recording must not slow down all the small ones after it.
    if (set->mask > 512 && set->count < set->mask / 64)
        use_set_finish(set);
    else
        memset(set->slots, 0, ((size_t)set->mask + 1) * sizeof *set->slots);
    set->count = set->scope_start = 0;
}

void use_set_finish(UseSet *set)
{
    free(set->items);
    free(set->slots);
    *set = (UseSet){0};
}
