// Keeps one copy of each distinct run of bytes, so that equal contents have equal addresses.
#pragma once

#include "platform/thread.h"

#include <stddef.h>

typedef struct Interned Interned;

typedef struct {
    Mutex mutex;
    Interned **buckets;
    size_t bucket_count;
    size_t count;
} Interner;

void interner_init(Interner *interner);
void interner_finish(Interner *interner);

// The copy lasts as long as the interner. Padding counts, so zero a struct before filling it.
// Returns NULL when memory runs out.
const void *intern(Interner *interner, const void *bytes, size_t size);
