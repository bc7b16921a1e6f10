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

static uint64_t later_use_key(Ref ref, uint64_t detail)
{
    return ref + (detail << 13 | detail >> 51);
}

static Use *first_use(const UseSet *set, const Object *object)
{
    return use_set_first(set, object->kind, object_handle(object));
}

// `is_later` says that the object has a first use already.
static void file_item(UseSet *set, uint32_t index, bool is_later)
{
    const Use *use = &set->items[index];
    const Object *object = ref_address(use->ref);
    UseSearch search =
        use_search(set, is_later ? later_use_key(use->ref, use->detail)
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
        const Object *object = ref_get(set->items[i].ref);
        if (object)
            file_item(set, i, first_use(set, object));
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

bool use_set_has_detail(const UseSet *set, const Use *first, uint64_t detail)
{
    UseSearch search = use_search(set, later_use_key(first->ref, detail));
    const Use *use = first;
    while (use && (use->ref != first->ref || use->detail != detail))
        use = use_search_next(set, &search);
    return use != NULL;
}

bool use_set_contains(const UseSet *set, const Object *object, uint64_t detail)
{
    const Use *first = first_use(set, object);
    return first && use_set_has_detail(set, first, detail);
}

OUT_OF_LINE Use *use_set_add(UseSet *set, const Object *object, uint64_t detail)
{
    Use *first = first_use(set, object);
    if (first && use_set_has_detail(set, first, detail))
        return first;
    size_t first_index = first ? (size_t)(first - set->items) : set->count;
    if ((UNLIKELY(set->count == set->capacity) && !grow_items(set)) ||
        (UNLIKELY(set->count >= set->mask - set->mask / 3) && !grow_slots(set)))
        return NULL;
    set->items[set->count] = (Use){object_ref(object), detail};
    file_item(set, set->count, first_index != set->count);
    set->count++;
    return &set->items[first_index];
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
    set->count = 0;
}

void use_set_finish(UseSet *set)
{
    free(set->items);
    free(set->slots);
    *set = (UseSet){0};
}
