// Descriptor arrays that are too long to follow at each submit.
//
// An array remembers that it was sound, until a bad descriptor is copied into it or an object of
// any large array is destroyed. A submit stamps the array in place of its objects, which are marked
// `in_large_array`, and destroying such an object searches the arrays that are in flight.
#pragma once

#include "api/descriptor/descriptor_set.h"

typedef struct {
    _Atomic uint64_t sound; // the device's large_array_epoch, and how many elements were sound then
    _Atomic Stamp last_use;
    _Atomic uint32_t used_length;
} LargeArray;

// Returns false when memory runs out.
bool large_arrays_init(DescriptorSet *set, Device *device);
void large_arrays_finish(DescriptorSet *set);

LargeArray *large_array_of(const DescriptorSet *set, const LayoutBinding *binding);
// After a write or a copy, which may have rolled over from `binding`.
void large_arrays_note_write(DescriptorSet *set, const LayoutBinding *binding, uint32_t element,
                             uint32_t count);

bool large_array_is_sound(const LargeArray *array, uint32_t epoch, uint32_t length);
void large_array_mark_sound(LargeArray *array, uint32_t epoch, uint32_t length);
// Under the progress lock.
void large_array_stamp(LargeArray *array, Stamp stamp, uint32_t length);

// Whether unfinished work reaches the object through a large array. It is slow while such work
// exists, and takes the progress lock. Only an array's latest submission counts.
bool large_arrays_use(Device *device, const Object *object);
