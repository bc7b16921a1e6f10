#include "queue/deferred.h"

#include "queue/stamps.h"

struct Deferred {
    Deferred *next;
    Doomed doomed;
    uint64_t serials[]; // for each queue, the batch that must be done
};

void deferred_add(Progress *progress, const Doomed *doomed, const Object *object)
{
    Deferred *entry = calloc(1, sizeof *entry + progress->queues.count * sizeof(uint64_t));
    if (!entry)
        return;
    entry->doomed = *doomed;
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        const Queue *queue = progress->queues.items[i];
        entry->serials[i] =
            object ? stamp_serial(object_last_use(object, queue)) : queue->submitted;
    }
    if (progress->last_deferred)
        progress->last_deferred->next = entry;
    else
        progress->deferred = entry;
    progress->last_deferred = entry;
}

static bool is_ready(const Progress *progress, const Deferred *entry)
{
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        if (entry->serials[i] > progress->queues.items[i]->completed)
            return false;
    }
    return true;
}

// Resetting or destroying its pool frees it.
static bool went_with_pool(const Doomed *doomed)
{
    const Pool *pool = DEREF(Pool, doomed->pool);
    return doomed->pool && (!pool || pool->epoch != doomed->pool_epoch);
}

static void remove_after(Progress *progress, Deferred *previous, Deferred *entry)
{
    if (previous)
        previous->next = entry->next;
    else
        progress->deferred = entry->next;
    if (progress->last_deferred == entry)
        progress->last_deferred = previous;
    free(entry);
}

bool deferred_take(Progress *progress, const Pool *pool, Doomed *doomed)
{
    Deferred *previous = NULL;
    for (Deferred *entry = progress->deferred, *next = NULL; entry; entry = next) {
        next = entry->next;
        *doomed = entry->doomed;
        bool gone = went_with_pool(doomed);
        bool due = (!doomed->pool || doomed->pool == REF(pool)) && is_ready(progress, entry);
        if (gone || due)
            remove_after(progress, previous, entry);
        else
            previous = entry;
        if (due && !gone)
            return true;
    }
    return false;
}

void deferred_abandon(Progress *progress)
{
    while (progress->deferred)
        remove_after(progress, NULL, progress->deferred);
}
