#include "state/use_set.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SLOT_COUNT = 32
};

static bool grow(UseSet *set)
{
    size_t slot_count = set->slots ? ((size_t)set->mask + 1) * 2 : FIRST_SLOT_COUNT;
    UseSet grown = {calloc(slot_count, sizeof(Use)), (uint32_t)(slot_count - 1), set->count};
    if (!grown.slots)
        return false;
    FOR_EACH_USE (use, set)
        *use_set_slot(&grown, use->ref, use->detail) = *use;
    free(set->slots);
    *set = grown;
    return true;
}

bool use_set_add(UseSet *set, Ref ref, uint64_t detail)
{
    if (set->count >= set->mask / 2 && !grow(set))
        return false;
    Use *slot = use_set_slot(set, ref, detail);
    set->count += !slot->ref;
    *slot = (Use){ref, detail};
    return true;
}

void use_set_clear(UseSet *set)
{
    if (!set->count)
        return;
    // One huge recording must not slow down all the small ones after it.
    if (set->mask > FIRST_SLOT_COUNT * 8 && set->count < set->mask / 32)
        use_set_finish(set);
    else
        memset(set->slots, 0, ((size_t)set->mask + 1) * sizeof(Use));
    set->count = 0;
}

void use_set_finish(UseSet *set)
{
    free(set->slots);
    *set = (UseSet){0};
}
