#include "core/object_table.h"

#include "platform/thread.h"
#include "util/text.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

enum {

    FIRST_BUCKET_BITS = 6,
    GRAVE_COUNT = 256
};

struct Slab {
    Slab *older;
    uint32_t number;
    alignas(RECORD_ALIGNMENT) char records[];
};

static Object *next_of(const Object *object)
{
    return atomic_load_explicit(&object->next, memory_order_relaxed);
}

static void set_link(_Atomic(Object *) *link, Object *object)
{
    atomic_store_explicit(link, object, memory_order_release);
}

// Only writers change these two counters, and they hold the lock.
static void add_to(atomic_uint *counter, int amount)
{
    unsigned value = atomic_load_explicit(counter, memory_order_relaxed);
    atomic_store_explicit(counter, value + (unsigned)amount, memory_order_release);
}

Object *object_table_search_again(ObjectTable *table, uint64_t handle)
{
    for (;;) {
        unsigned version = atomic_load(&table->version);
        Object *object = object_table_search(table, handle);
        if (object || (version % 2 == 0 && atomic_load(&table->version) == version))
            return object;
        thread_yield();
    }
}

void object_table_finish(ObjectTable *table)
{
    for (Buckets *buckets = table->buckets, *outgrown = NULL; buckets; buckets = outgrown) {
        outgrown = buckets->outgrown;
        free(buckets);
    }
    for (Slab *slab = table->slabs, *older = NULL; slab; slab = older) {
        older = slab->older;
        record_slab_remove(slab->number);
        free(slab);
    }
    for (size_t i = 0; table->graves && i < GRAVE_COUNT; i++)
        free(table->graves[i].label);
    free(table->graves);
}

static size_t bucket_count(const Buckets *buckets)
{
    return buckets ? (size_t)1 << (64 - buckets->shift) : 0;
}

static OUT_OF_LINE bool grow_buckets(ObjectTable *table)
{
    Buckets *old = table->buckets;
    uint32_t bits = old ? 64 - old->shift + 1 : FIRST_BUCKET_BITS;
    Buckets *grown = calloc(1, sizeof *grown + (sizeof grown->heads[0] << bits));
    if (!grown)
        return false;
    grown->shift = 64 - bits;
    grown->outgrown = old;
    add_to(&table->version, 1);
    for (size_t i = 0; i < bucket_count(old); i++) {
        for (Object *object = old->heads[i], *next = NULL; object; object = next) {
            next = next_of(object);
            _Atomic(Object *) *head = bucket_of(grown, object_handle(object));
            set_link(&object->next, atomic_load_explicit(head, memory_order_relaxed));
            set_link(head, object);
        }
    }
    atomic_store(&table->buckets, grown);
    add_to(&table->version, 1);
    return true;
}

static size_t record_size(ObjectKind kind)
{
    const ObjectClass *object_class = object_kinds[kind].object_class;
    size_t size = object_class ? object_class->size : sizeof(Object);
    return (size + RECORD_ALIGNMENT - 1) / RECORD_ALIGNMENT * RECORD_ALIGNMENT;
}

static void add_free_record(ObjectTable *table, Object *object)
{
    set_link(&object->next, table->free_records);
    table->free_records = object;
}

static OUT_OF_LINE bool add_slab(ObjectTable *table, ObjectKind kind)
{
    size_t size = record_size(kind);
    size_t count = MAX((SLAB_BYTES - sizeof(Slab)) / size, 1);
    size_t bytes = sizeof(Slab) + count * size;
    Slab *slab = aligned_alloc(RECORD_ALIGNMENT, bytes);
    uint32_t number = slab ? record_slab_add((char *)slab) : 0;
    if (!number) {
        free(slab);
        return false;
    }
    slab->number = number;
    slab->older = table->slabs;
    table->slabs = slab;
    while (count--) {
        Object *object = (Object *)(slab->records + count * size);
        atomic_init(&object->handle, 0);
        size_t place = (size_t)((char *)object - (char *)slab) / RECORD_ALIGNMENT;
        atomic_init(&object->self, (Ref)number << SLAB_PLACE_BITS | place);
        object->kind = (uint8_t)kind;
        add_free_record(table, object);
    }
    return true;
}

Object *object_table_allocate(ObjectTable *table, ObjectKind kind)
{
    latch_lock(&table->latch, LOCK_OBJECT_TABLE);
    if (!table->graves)
        table->graves = calloc(GRAVE_COUNT, sizeof(Grave));
    bool roomy = table->linked < bucket_count(table->buckets) / 2 || grow_buckets(table);
    Object *object = NULL;
    if (table->graves && roomy && (table->free_records || add_slab(table, kind))) {
        object = table->free_records;
        table->free_records = next_of(object);
    }
    latch_unlock(&table->latch, LOCK_OBJECT_TABLE);
    // A reader may be passing through the members before this one.
    size_t start = offsetof(Object, soundness);
    if (object)
        memset((char *)object + start, 0, record_size(kind) - start);
    return object;
}

bool object_table_insert(ObjectTable *table, Object *object, uint64_t handle)
{
    latch_lock(&table->latch, LOCK_OBJECT_TABLE);
    Object *first = object_table_search(table, handle);
    if (!first) {
        _Atomic(Object *) *head = bucket_of(table->buckets, handle);
        set_link(&object->next, atomic_load_explicit(head, memory_order_relaxed));
        atomic_store_explicit(&object->handle, handle, memory_order_release);
        set_link(head, object);
        table->linked++;
    } else if (first != object) {
        first->duplicates++;
    }
    if (first != object && object->soundness != OBJECT_INVALID)
        add_to(&table->driver_objects, 1);
    latch_unlock(&table->latch, LOCK_OBJECT_TABLE);
    return !first || first == object;
}

static void unlink_record(ObjectTable *table, Device *device, Object *object)
{
    uint64_t handle = object_handle(object);
    _Atomic(Object *) *link = bucket_of(table->buckets, handle);
    while (atomic_load_explicit(link, memory_order_relaxed) != object)
        link = &atomic_load_explicit(link, memory_order_relaxed)->next;
    set_link(link, next_of(object));
    atomic_store_explicit(&object->handle, 0, memory_order_relaxed);
    // Before the record's own link changes, which is what can mislead a reader.
    add_to(&table->version, 2);
    table->linked--;

    Grave *grave = &table->graves[table->next_grave++ % GRAVE_COUNT];
    if (grave->label)
        free(grave->label);
    *grave = (Grave){object_ref(object), handle, object_take_label(object), device};
}

bool object_table_retire(ObjectTable *table, Device *device, Object *object)
{
    const ObjectClass *object_class = object_kinds[object->kind].object_class;
    if (object_class && object_class->unlist)
        object_class->unlist(object);
    latch_lock(&table->latch, LOCK_OBJECT_TABLE);
    if (object_handle(object) && object->soundness != OBJECT_INVALID)
        add_to(&table->driver_objects, -1);
    if (object->duplicates) {
        object->duplicates--;
        latch_unlock(&table->latch, LOCK_OBJECT_TABLE);
        return false;
    }
    if (object_handle(object))
        unlink_record(table, device, object);
    // A record that has used up its generations is never used again.
    Ref successor = object_ref(object) + REF_GENERATION;
    bool reusable = successor >= REF_GENERATION;
    atomic_store_explicit(&object->self, reusable ? successor : NO_REF, memory_order_relaxed);

    if (object_class && object_class->finish) {
        latch_unlock(&table->latch, LOCK_OBJECT_TABLE);
        object_class->finish(device, object);
        latch_lock(&table->latch, LOCK_OBJECT_TABLE);
    }
    if (UNLIKELY(object->cause))
        cause_release(object->cause);
    if (UNLIKELY(object->last_use_by_queue))
        free(object->last_use_by_queue);
    if (UNLIKELY(object->allocator))
        free(object->allocator);
    if (reusable)
        add_free_record(table, object);
    latch_unlock(&table->latch, LOCK_OBJECT_TABLE);
    return true;
}

Object *object_table_find_any(ObjectTable *table, bool (*matches)(const Object *, const Device *),
                              const Device *device)
{
    Object *object = NULL;
    latch_lock(&table->latch, LOCK_OBJECT_TABLE);
    Buckets *buckets = table->buckets;
    for (size_t i = 0; !object && i < bucket_count(buckets); i++) {
        object = buckets->heads[i];
        while (object && !matches(object, device))
            object = object->next;
    }
    latch_unlock(&table->latch, LOCK_OBJECT_TABLE);
    return object;
}

void object_table_retire_all(ObjectTable *table, Device *device)
{
    Buckets *buckets = table->buckets;
    for (size_t i = 0; i < bucket_count(buckets); i++) {
        while (buckets->heads[i])
            object_table_retire(table, device, buckets->heads[i]);
    }
}

bool object_table_find_grave(ObjectTable *table, Ref ref, uint64_t handle, Grave *grave,
                             char *label, size_t label_size)
{
    Text text = text_in(label, label_size);
    bool found = false;
    latch_lock(&table->latch, LOCK_OBJECT_TABLE);
    for (uint32_t age = 1; table->graves && age <= GRAVE_COUNT && !found; age++) {
        *grave = table->graves[(table->next_grave - age) % GRAVE_COUNT];
        found = ref ? grave->ref == ref : handle && grave->handle == handle;
    }
    if (found && grave->label)
        text_add(&text, grave->label);
    latch_unlock(&table->latch, LOCK_OBJECT_TABLE);
    return found;
}
