#include "util/interner.h"

#include <stdlib.h>
#include <string.h>

void interner_init(Interner *interner)
{
    *interner = (Interner){0};
    mutex_init(&interner->mutex, LOCK_INTERNER);
}

void interner_finish(Interner *interner)
{
    for (size_t i = 0; i < interner->bucket_count; i++) {
        while (interner->buckets[i]) {
            Interned *entry = interner->buckets[i];
            interner->buckets[i] = entry->next;
            free(entry);
        }
    }
    free(interner->buckets);
    for (size_t i = 0; i < INTERNED_NUMBER_BITS; i++)
        free(interner->pages[i]);
    mutex_finish(&interner->mutex);
}

// FNV-1a.
static size_t hash_bytes(const unsigned char *bytes, size_t size)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ bytes[i]) * 0x100000001B3U;
    return (size_t)(hash ^ hash >> 32);
}

static bool grow(Interner *interner)
{
    size_t bucket_count = interner->bucket_count ? interner->bucket_count * 2 : 64;
    Interned **buckets = calloc(bucket_count, sizeof(Interned *));
    if (!buckets)
        return false;
    for (size_t i = 0; i < interner->bucket_count; i++) {
        while (interner->buckets[i]) {
            Interned *entry = interner->buckets[i];
            interner->buckets[i] = entry->next;
            entry->next = buckets[entry->hash % bucket_count];
            buckets[entry->hash % bucket_count] = entry;
        }
    }
    free(interner->buckets);
    interner->buckets = buckets;
    interner->bucket_count = bucket_count;
    return true;
}

// Where the copy with this number is to be listed, or NULL.
static const void **place_for(Interner *interner, uint32_t number)
{
    uint32_t page = interner_page_of(number);
    if (page == INTERNED_NUMBER_BITS)
        return NULL;
    if (!interner->pages[page])
        interner->pages[page] = calloc((size_t)1 << page, sizeof(const void *));
    return interner->pages[page] ? &interner->pages[page][number - (1U << page)] : NULL;
}

static Interned *find_or_add(Interner *interner, const void *bytes, size_t size, size_t hash)
{
    if (interner->count == interner->bucket_count && !grow(interner))
        return NULL;
    Interned **bucket = &interner->buckets[hash % interner->bucket_count];
    for (Interned *entry = *bucket; entry; entry = entry->next) {
        if (entry->hash == hash && entry->size == size && memcmp(entry->bytes, bytes, size) == 0)
            return entry;
    }
    const void **place = place_for(interner, interner->count + 1);
    Interned *entry = place ? malloc(sizeof *entry + size) : NULL;
    if (!entry)
        return NULL;
    *entry = (Interned){*bucket, hash, size, ++interner->count};
    memcpy(entry->bytes, bytes, size);
    *bucket = entry;
    *place = entry->bytes;
    return entry;
}

const void *intern(Interner *interner, const void *bytes, size_t size)
{
    size_t hash = hash_bytes(bytes, size);
    mutex_lock(&interner->mutex);
    Interned *entry = find_or_add(interner, bytes, size, hash);
    mutex_unlock(&interner->mutex);
    return entry ? entry->bytes : NULL;
}
