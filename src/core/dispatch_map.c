#include "core/dispatch_map.h"

#include <stdlib.h>

static DispatchEntry *keyless_entry_of(DispatchMap *map, const void *owner)
{
    DispatchEntry *entry = atomic_load(&map->entries);
    while (entry && (entry->owner != owner || entry->key))
        entry = entry->next;
    return entry;
}

bool dispatch_map_reserve(DispatchMap *map, void *owner)
{
    mutex_lock(&map->mutex);
    DispatchEntry *entry = keyless_entry_of(map, NULL);
    if (!entry) {
        entry = calloc(1, sizeof *entry);
        if (entry) {
            entry->next = atomic_load(&map->entries);
            atomic_store(&map->entries, entry);
        }
    }
    if (entry)
        entry->owner = owner;
    mutex_unlock(&map->mutex);
    return entry != NULL;
}

void dispatch_map_publish(DispatchMap *map, const void *owner, const void *key)
{
    mutex_lock(&map->mutex);
    DispatchEntry *entry = keyless_entry_of(map, owner);
    if (entry)
        atomic_store(&entry->key, key);
    mutex_unlock(&map->mutex);
}

void dispatch_map_remove(DispatchMap *map, const void *owner)
{
    mutex_lock(&map->mutex);
    for (DispatchEntry *entry = map->entries; entry; entry = entry->next) {
        if (entry->owner == owner) {
            atomic_store(&entry->key, NULL);
            entry->owner = NULL;
        }
    }
    mutex_unlock(&map->mutex);
}
