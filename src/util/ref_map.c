#include "util/ref_map.h"

static size_t slot_count(const RefMap *map)
{
    return (size_t)REF_MAP_INLINE_SLOTS << map->doublings;
}

static RefMapEntry *slots_of(const RefMap *map)
{
    return map->grown ? map->grown : (RefMapEntry *)map->inline_slots;
}

// The slot that has the key, or the empty one where it belongs.
static RefMapEntry *find(RefMapEntry *slots, size_t count, uint64_t key)
{
    size_t index = (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> 32);
    while (slots[index & (count - 1)].key && slots[index & (count - 1)].key != key)
        index++;
    return &slots[index & (count - 1)];
}

void *ref_map_get(const RefMap *map, uint64_t key)
{
    return find(slots_of(map), slot_count(map), key)->value;
}

void **ref_map_place(RefMap *map, Arena *arena, uint64_t key)
{
    size_t count = slot_count(map);
    if (map->count >= count - count / 4) {
        RefMapEntry *grown = ARENA_NEW(arena, RefMapEntry, 2 * count);
        if (!grown)
            return NULL;
        for (const RefMapEntry *old = slots_of(map); old < slots_of(map) + count; old++) {
            if (old->key)
                *find(grown, 2 * count, old->key) = *old;
        }
        map->grown = grown;
        map->doublings++;
    }
    RefMapEntry *entry = find(slots_of(map), slot_count(map), key);
    map->count += !entry->key;
    entry->key = key;
    return &entry->value;
}
