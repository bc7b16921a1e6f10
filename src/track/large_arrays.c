#include "track/large_arrays.h"

#include "core/device.h"
#include "queue/progress.h"

#include <stdlib.h>

struct LargeArrays {
    Device *device;
    const Descriptors *descriptors;
    LargeArrays *next;
    LargeArrays **link;
    LargeArray by_binding[];
};

// Those of all devices. No other lock is taken while this one is held.
static Mutex list_mutex = MUTEX_INITIALIZER;
static LargeArrays *list;

bool large_arrays_init(DescriptorSet *set, Device *device)
{
    LargeArrays *arrays =
        calloc(1, sizeof *arrays + set->descriptors.layout->binding_count * sizeof(LargeArray));
    if (!arrays)
        return false;
    arrays->device = device;
    arrays->descriptors = &set->descriptors;
    set->large_arrays = arrays;
    mutex_lock(&list_mutex);
    arrays->next = list;
    arrays->link = &list;
    if (list)
        list->link = &arrays->next;
    list = arrays;
    mutex_unlock(&list_mutex);
    return true;
}

void large_arrays_finish(DescriptorSet *set)
{
    LargeArrays *arrays = set->large_arrays;
    mutex_lock(&list_mutex);
    *arrays->link = arrays->next;
    if (arrays->next)
        arrays->next->link = arrays->link;
    mutex_unlock(&list_mutex);
    free(arrays);
}

LargeArray *large_array_of(const DescriptorSet *set, const LayoutBinding *binding)
{
    return &set->large_arrays->by_binding[binding - set->descriptors.layout->bindings];
}

// Marks an object and all that backs it. Returns whether they are all alive.
static bool mark(Ref ref)
{
    while (ref) {
        Object *object = ref_get(ref);
        if (!object)
            return false;
        if (!atomic_load_explicit(&object->in_large_array, memory_order_relaxed))
            object->in_large_array = true;
        ref = object->backing;
    }
    return true;
}

static Ref sampler_of(const Descriptor *descriptor)
{
    return descriptor->type_bit & TYPES_SAMPLER ? descriptor->sampler : NO_REF;
}

void large_arrays_note_write(DescriptorSet *set, const LayoutBinding *binding, uint32_t element,
                             uint32_t count)
{
    if (binding->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
        return;
    for (uint32_t i = binding->first + element, end = i + count; i < end; i++) {
        while (i >= binding->first + binding->count)
            binding++;
        if (!binding_is_large(binding))
            continue;
        const Descriptor *descriptor = &set->descriptors.items[i];
        bool resource_lives = mark(descriptor->resource);
        bool sampler_lives = mark(sampler_of(descriptor));
        // Whether a mutable descriptor is sound depends on the shader.
        if (!resource_lives || !sampler_lives || !descriptor->type_bit ||
            binding->type == VK_DESCRIPTOR_TYPE_MUTABLE_EXT)
            large_array_of(set, binding)->sound = 0;
    }
}

bool large_array_is_sound(const LargeArray *array, uint32_t epoch, uint32_t length)
{
    uint64_t sound = array->sound;
    return sound >> 32 == epoch && (uint32_t)sound >= length;
}

void large_array_mark_sound(LargeArray *array, uint32_t epoch, uint32_t length)
{
    array->sound = (uint64_t)epoch << 32 | length;
}

void large_array_stamp(LargeArray *array, Stamp stamp, uint32_t length)
{
    if (array->last_use != stamp || length > array->used_length)
        array->used_length = length;
    array->last_use = stamp;
}

static bool leads_to(Ref ref, const Object *object)
{
    const Object *step = ref_get(ref);
    while (step && step != object)
        step = ref_get(step->backing);
    return step != NULL;
}

static bool holds(const Descriptor *descriptors, uint32_t count, const Object *object)
{
    for (uint32_t i = 0; i < count; i++) {
        if (leads_to(descriptors[i].resource, object) ||
            leads_to(sampler_of(&descriptors[i]), object))
            return true;
    }
    return false;
}

// The lowest stamp above `previous` that an array of the device has, or 0.
static Stamp next_stamp(const Device *device, Stamp previous)
{
    Stamp next = 0;
    mutex_lock(&list_mutex);
    for (const LargeArrays *arrays = list; arrays; arrays = arrays->next) {
        uint32_t count = arrays->device == device ? arrays->descriptors->layout->binding_count : 0;
        for (uint32_t i = 0; i < count; i++) {
            Stamp stamp = arrays->by_binding[i].last_use;
            if (stamp > previous && (!next || stamp < next))
                next = stamp;
        }
    }
    mutex_unlock(&list_mutex);
    return next;
}

// Searches the arrays of a pending submission. Those of a finished one forget it instead.
static bool search_arrays(const Device *device, Stamp stamp, bool pending, const Object *object)
{
    bool found = false;
    mutex_lock(&list_mutex);
    for (LargeArrays *arrays = list; arrays && !found; arrays = arrays->next) {
        const Descriptors *descriptors = arrays->descriptors;
        uint32_t count = arrays->device == device ? descriptors->layout->binding_count : 0;
        for (uint32_t i = 0; i < count && !found; i++) {
            LargeArray *array = &arrays->by_binding[i];
            Stamp expected = stamp;
            if (!pending)
                atomic_compare_exchange_strong(&array->last_use, &expected, 0);
            else if (array->last_use == stamp)
                found = holds(&descriptors->items[descriptors->layout->bindings[i].first],
                              array->used_length, object);
        }
    }
    mutex_unlock(&list_mutex);
    return found;
}

bool large_arrays_use(Device *device, const Object *object)
{
    for (Stamp stamp = next_stamp(device, 0); stamp; stamp = next_stamp(device, stamp)) {
        Object submission = {.last_use = stamp};
        if (search_arrays(device, stamp, object_is_busy(device, &submission), object) &&
            stamp_in_use(device, stamp))
            return true;
    }
    return false;
}
