// Keeps one copy of each distinct run of bytes, so that equal contents have equal addresses.
#pragma once

#include "platform/thread.h"

#include <stdalign.h>
#include <stddef.h>
#include <stdint.h>

#define INTERNED_NUMBER_BITS 29

typedef struct Interned Interned;
struct Interned {
    Interned *next;
    size_t hash;
    size_t size;
    uint32_t number;
    alignas(max_align_t) unsigned char bytes[];
};

typedef struct {
    Mutex mutex;
    Interned **buckets;
    size_t bucket_count;
    uint32_t count;
    // The copies by number. Page N starts at number 2^N, and never moves.
    const void **pages[INTERNED_NUMBER_BITS];
} Interner;

void interner_init(Interner *interner);
void interner_finish(Interner *interner);

// The copy lasts as long as the interner. Padding counts, so zero a struct before filling it.
// Returns NULL when memory runs out.
const void *intern(Interner *interner, const void *bytes, size_t size);

// A shorter name for a copy than its address. It is never 0.
static inline uint32_t interned_number(const void *copy)
{
    return ((const Interned *)((const char *)copy - offsetof(Interned, bytes)))->number;
}

static inline uint32_t interner_page_of(uint32_t number)
{
    return 31 - (uint32_t)__builtin_clz(number);
}

// The copy that has this number. It takes no lock.
static inline const void *interner_copy(const Interner *interner, uint32_t number)
{
    uint32_t page = interner_page_of(number);
    return interner->pages[page][number - (1U << page)];
}
