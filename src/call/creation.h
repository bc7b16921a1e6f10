// Calls that create objects. The entry point allocates the records before the hook runs, and
// publishes them after it, or makes them invalid objects, or discards them. A hook fills them in.
#pragma once

#include "call/call.h"

enum {
    CREATION_INLINE_RECORDS = 8
};

struct Creation {
    ObjectKind kind;
    uint32_t count;
    void *handles; // the app's
    Object **records;
    const VkAllocationCallbacks *allocator;
    Pool *pool;    // what the objects come from, if anything
    bool partial;  // each item succeeds or fails alone
    bool itemized; // the hook has judged the items one by one
    bool unfilled; // there is no hook to fill in the records
    Object *inline_records[CREATION_INLINE_RECORDS];
};

// The zeroed record for the new object, or for item `index` of a batch.
#define CREATED(call, type) CREATED_AT(call, type, 0)
#define CREATED_AT(call, type, index) ((type *)(call)->creation->records[index])

// Like judge, for item `index` of a batch. A refused item keeps its cause and a blind one becomes
// opaque. The hook leaves a refused item's handle null.
Verdict judge_creation(Call *call, uint32_t index, Outcome outcome);

// The rest is for entry points.
bool creation_begin(Call *call, Creation *creation, bool begun);
VkResult creation_end(Call *call, VkResult result);
