#include "core/object.h"

#include "platform/lifetime.h"
#include "platform/thread.h"

#include <stdlib.h>
#include <string.h>

_Atomic(char *) record_slabs[SLAB_LIMIT];
static atomic_uint search_from = 1;

// As an initializer it would put the whole table into the library's file.
RUNS_AT_LOAD static void add_slab_of_no_ref(void)
{
    static Object nothing = {.self = UINT64_MAX, .kind = KIND_COUNT};
    record_slabs[0] = (char *)&nothing;
}

// It takes no lock, so that the child of a fork can always make a device.
uint32_t record_slab_add(char *slab)
{
    uint32_t start = search_from;
    for (uint32_t i = 0; i < SLAB_LIMIT; i++) {
        uint32_t number = (start + i) % SLAB_LIMIT;
        char *none = NULL;
        if (atomic_compare_exchange_strong(&record_slabs[number], &none, slab)) {
            search_from = number + 1;
            return number;
        }
    }
    return 0;
}

void record_slab_remove(uint32_t number)
{
    record_slabs[number] = NULL;
    if (number < search_from)
        search_from = number;
}

// One thread may rename an object while another writes a message about it.
static Mutex labels = MUTEX_INITIALIZER(LOCK_LABELS);

static char *exchange_label(Object *object, char *label)
{
    mutex_lock(&labels);
    char *old = atomic_exchange(&object->label, label);
    mutex_unlock(&labels);
    return old;
}

bool object_set_label(Object *object, const char *label, size_t limit)
{
    char *copy = NULL;
    if (label && *label) {
        copy = strndup(label, limit);
        if (!copy)
            return false;
    }
    free(exchange_label(object, copy));
    return true;
}

char *object_take_label(Object *object)
{
    bool labelled = atomic_load_explicit(&object->label, memory_order_relaxed);
    return labelled ? exchange_label(object, NULL) : NULL;
}

void object_add_label(const Object *object, Text *text)
{
    mutex_lock(&labels);
    const char *label = atomic_load(&object->label);
    text_add(text, label ? label : "");
    mutex_unlock(&labels);
}
