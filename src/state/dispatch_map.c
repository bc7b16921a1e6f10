#include "state/dispatch_map.h"

#include <stdlib.h>

static DispatchEntry *entry_of(DispatchMap *map, const void *owner)
{
    DispatchEntry *entry = atomic_load(&map->entries);
    while (entry && entry->owner != owner)
        entry = entry->next;
    return entry;
}

bool dispatch_map_reserve(DispatchMap *map, void *owner)
{
    mutex_lock(&map->mutex);
    DispatchEntry *entry = entry_of(map, NULL);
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

void dispatch_map_publish(DispatchMap *map, const void *owner, const void *handle)
{
    mutex_lock(&map->mutex);
    atomic_store(&entry_of(map, owner)->key, dispatch_key(handle));
    mutex_unlock(&map->mutex);
}

void dispatch_map_remove(DispatchMap *map, const void *owner)
{
    mutex_lock(&map->mutex);
    DispatchEntry *entry = entry_of(map, owner);
    if (entry) {
        atomic_store(&entry->key, NULL);
        entry->owner = NULL;
    }
    mutex_unlock(&map->mutex);
}
