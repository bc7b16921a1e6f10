// Finds the instance or device that a dispatchable handle belongs to, without a lock.
#pragma once

#include "platform/thread.h"

#include <stdatomic.h>
#include <stddef.h>

// Entries are reused and never freed, so a reader cannot step on freed memory.
typedef struct DispatchEntry DispatchEntry;
struct DispatchEntry {
    _Atomic(const void *) key;
    void *owner; // NULL if the entry is free
    DispatchEntry *next;
};

typedef struct {
    _Atomic(DispatchEntry *) entries;
    Mutex mutex; // held by writers, and by whoever looks at owners other than its own
} DispatchMap;

// The loader keeps a table pointer at the start of each dispatchable object, and shares it among
// a device, its queues and its command buffers, or an instance and its physical devices.
static inline void *dispatch_key(const void *handle)
{
    return *(void *const *)handle;
}

static inline void *dispatch_map_find(DispatchMap *map, const void *key)
{
    DispatchEntry *entry = atomic_load_explicit(&map->entries, memory_order_acquire);
    while (entry && atomic_load_explicit(&entry->key, memory_order_acquire) != key)
        entry = entry->next;
    return entry && key ? entry->owner : NULL;
}

// Takes an entry before its key exists, so that publishing the key cannot fail.
bool dispatch_map_reserve(DispatchMap *map, void *owner);
void dispatch_map_publish(DispatchMap *map, const void *owner, const void *key);
// Frees all entries of the owner.
void dispatch_map_remove(DispatchMap *map, const void *owner);
