#include "state/use_set.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SLOT_COUNT = 64,
    SLOTS_PER_ITEM = 4, // a collision costs a mispredicted branch, and slots are small
};

static OUT_OF_LINE bool grow(UseSet *set)
{
    size_t slot_count = set->slots ? ((size_t)set->mask + 1) * 2 : FIRST_SLOT_COUNT;
    size_t item_bytes = slot_count / SLOTS_PER_ITEM * sizeof(Use);
    Use *items = calloc(1, item_bytes + slot_count * sizeof *set->slots);
    if (!items)
        return false;
    UseSet grown = {items, (uint32_t *)((char *)items + item_bytes), (uint32_t)(slot_count - 1)};
    FOR_EACH_USE (use, set) {
        *use_set_slot(&grown, use->ref, use->detail) = grown.count + 1;
        grown.items[grown.count++] = *use;
    }
    free(set->items);
    *set = grown;
    return true;
}

bool use_set_add(UseSet *set, Ref ref, uint64_t detail)
{
    if (UNLIKELY(set->count == (set->mask + 1) / SLOTS_PER_ITEM) && !grow(set))
        return false;
    uint32_t *slot = use_set_slot(set, ref, detail);
    if (!*slot && ref) {
        set->items[set->count++] = (Use){ref, detail};
        *slot = set->count;
    }
    return true;
}

void use_set_clear(UseSet *set)
{
    if (!set->count)
        return;
    // One huge recording must not slow down all the small ones after it.
    if (set->mask > FIRST_SLOT_COUNT * 8 && set->count < set->mask / 64)
        use_set_finish(set);
    else
        memset(set->slots, 0, ((size_t)set->mask + 1) * sizeof *set->slots);
    set->count = 0;
}

void use_set_finish(UseSet *set)
{
    free(set->items);
    *set = (UseSet){0};
}
