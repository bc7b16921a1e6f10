// Command buffers and descriptor sets, which end with their pool. The app locks the pool.
#pragma once

#include "core/object.h"
#include "core/occupant.h"

typedef struct Pooled Pooled;

// The first member of a pool's record.
typedef struct {
    Object object;
    Pooled *first;
    bool only_resets; // its members cannot be freed one by one
    uint32_t epoch;   // counts the times that it was cleared
    Occupant occupant;
    char apart[48]; // keeps the next record, which may be another thread's, off its cache line
} Pool;

// The first member of the record of what a pool hands out.
struct Pooled {
    Object object;
    Pooled *next;
    Pooled **link;
};

// Also makes the pool the member's backing.
void pool_add(Pool *pool, Pooled *member);
// For the member's ObjectClass.finish.
void pool_remove(Pooled *member);
// Retires all members: for a reset, and for the pool's ObjectClass.finish.
void pool_clear(Device *device, Pool *pool);
