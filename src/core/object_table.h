// The records of one kind, by handle. Writers take a lock; readers never do. Zeroed, it is empty.
#pragma once

#include "core/object.h"
#include "platform/latch.h"

// Outgrown arrays are kept until the table goes, since a reader may still be in one.
typedef struct Buckets Buckets;
struct Buckets {
    uint32_t shift;
    Buckets *outgrown;
    _Atomic(Object *) heads[];
};

// A recently destroyed object, kept so that a message can still name it.
typedef struct {
    Ref ref;
    uint64_t handle;
    char *label;
    Device *device;
} Grave;

typedef struct Slab Slab;

typedef struct {
    _Atomic(Buckets *) buckets;
    char apart[56]; // keeps what writers change off the readers' cache line
    Latch latch;
    atomic_uint version;        // odd while a writer moves records between chains
    atomic_uint driver_objects; // live, with duplicates and without invalid ones
    uint32_t linked;
    uint32_t next_grave;
    Object *free_records;
    Slab *slabs;
    Grave *graves;
    char apart_from_next[56];
} ObjectTable;

static inline _Atomic(Object *) *bucket_of(Buckets *buckets, uint64_t handle)
{
    return &buckets->heads[handle * UINT64_C(0x9E3779B97F4A7C15) >> buckets->shift];
}

// A hit is always right. A miss is not if a writer moved the record that the search stood on.
ALWAYS_INLINE Object *object_table_search(ObjectTable *table, uint64_t handle)
{
    Buckets *buckets = atomic_load_explicit(&table->buckets, memory_order_acquire);
    if (UNLIKELY(!buckets))
        return NULL;
    Object *object = atomic_load_explicit(bucket_of(buckets, handle), memory_order_acquire);
    while (object && atomic_load_explicit(&object->handle, memory_order_acquire) != handle)
        object = atomic_load_explicit(&object->next, memory_order_acquire);
    return object;
}

COLD Object *object_table_search_again(ObjectTable *table, uint64_t handle);

ALWAYS_INLINE Object *object_table_find(ObjectTable *table, uint64_t handle)
{
    if (!handle)
        return NULL;
    Object *object = object_table_search(table, handle);
    return LIKELY(object) ? object : object_table_search_again(table, handle);
}

// Frees the memory of all records, which must have been retired.
void object_table_finish(ObjectTable *table);

// A zeroed record that cannot be found yet, or NULL when memory runs out.
Object *object_table_allocate(ObjectTable *table, ObjectKind kind);
// Returns false if another record has this handle. That one then counts a duplicate.
bool object_table_insert(ObjectTable *table, Object *object, uint64_t handle);
// Ends a record, inserted or not, and with it each Ref to it. One with duplicates only loses a
// duplicate, and then this returns false.
bool object_table_retire(ObjectTable *table, Device *device, Object *object);
// Some record for which `matches` holds, or NULL. Other threads may be using the table.
Object *object_table_find_any(ObjectTable *table, bool (*matches)(const Object *, const Device *),
                              const Device *device);
// Retires what `device` has left in the table.
void object_table_retire_all(ObjectTable *table, Device *device);

// Copies out the newest grave of this Ref or else this handle. The label goes to `label`.
bool object_table_find_grave(ObjectTable *table, Ref ref, uint64_t handle, Grave *grave,
                             char *label, size_t label_size);
