// Descriptor pools and sets.
#pragma once

#include "api/descriptor/descriptors.h"
#include "api/descriptor/set_accesses.h"
#include "core/device.h"
#include "core/pool.h"
#include "util/interner.h"

typedef struct {
    Pool base;
    VkDescriptorPoolCreateFlags flags;
} DescriptorPool;

enum {
    INLINE_DESCRIPTORS = 4
};

// What a check may ask about all that a set holds.
typedef enum {
    SET_SUITS_ACTION, // a draw or dispatch with these needs breaks no rule
    SET_IS_PORTABLE,  // nor does a submit break one of WebGPU's, apart from so many mapped buffers
    SET_ARRAYS_ARE_WHOLE,    // the large arrays that they use hold only what is alive
    SET_LAYOUTS_ARE_SETTLED, // see set_image_layouts.h
    SET_QUESTION_COUNT
} SetQuestion;

// A set remembers when the answer was yes, so a recording that meets it again does not look inside.
//
// An answer is one word, which holds the needs that it was for and the sum of the counts of all
// that could have changed it (Changes in core/device.h). So nothing ever has to be invalidated, and
// threads that race can only store answers that are right. Two are kept, as for a depth pass and a
// main pass.
typedef struct {
    _Atomic uint64_t answers[SET_QUESTION_COUNT][2];
} SetSummary;

typedef struct {
    Pooled base;
    Descriptors descriptors;
    Ref layout; // the DescriptorSetLayout that it was allocated with
    // Counts the writes that spoil the recordings which have bound it.
    _Atomic uint32_t version;
    atomic_bool untracked; // a write went through unrecorded, so its descriptors are not known
    atomic_bool bound_since_write;
    // It has held something that a pass can write. No other set matters to a usage scope.
    atomic_bool holds_writable;
    _Atomic uint32_t array_faults; // counts the writes that may have left a gap in a large array
    SetSummary summary;
    // The first write that was refused, to explain a descriptor that is missing.
    _Atomic(Cause *) refusal;
    _Atomic uint32_t refused_binding;
    Descriptor inline_items[INLINE_DESCRIPTORS];
} DescriptorSet;

#define EVERY_BINDING UINT32_MAX

// The binding whose length is chosen at allocation, or NULL.
const LayoutBinding *variable_binding(const SetLayout *layout);
// What `info` chains for its set `index`.
uint32_t chained_variable_count(const VkDescriptorSetAllocateInfo *info, uint32_t index);

// Returns false when memory runs out.
bool descriptor_set_init(DescriptorSet *set, const DescriptorSetLayout *layout,
                         uint32_t variable_count);
// These take a span that has been checked to fit.
void descriptor_set_write(DescriptorSet *set, Device *device, const DescriptorWrite *write);
void descriptor_set_copy(DescriptorSet *to, Device *device, const DescriptorSet *from,
                         const VkCopyDescriptorSet *copy);
// `binding` may be EVERY_BINDING.
void descriptor_set_note_refusal(DescriptorSet *set, uint32_t binding, Cause *refusal);

static inline bool set_holds_writable(const DescriptorSet *set)
{
    return atomic_load_explicit(&set->holds_writable, memory_order_relaxed);
}

// The detail of a recording's use of a set: a SetNeeds' number, and whether shaders surely run. The
// first use starts with none, and takes that of the first draw, so the usual set takes one use.
static inline uint32_t set_use_detail(const SetNeeds *needs, bool runs)
{
    _Static_assert(INTERNED_NUMBER_BITS + 1 <= 30, "the number fits");
    return interned_number(needs) << 1 | runs;
}

// NULL for a set that was only bound.
static inline const SetNeeds *set_use_needs(const Device *device, uint32_t detail)
{
    return detail ? interner_copy(&device->interner, detail >> 1) : NULL;
}

static inline uint16_t set_version(const DescriptorSet *set)
{
    return (uint16_t)atomic_load_explicit(&set->version, memory_order_relaxed);
}

enum {
    SET_ANSWER_NUMBER_LIMIT = 64
};

// What an answer must be filed under to hold now. Take it before looking inside the set.
uint64_t set_answer_key(const Device *device, const DescriptorSet *set, SetQuestion question,
                        uint32_t detail);
// Gives the number that was remembered with the answer, if `number` is not NULL.
bool set_recalls(const DescriptorSet *set, SetQuestion question, uint64_t key, uint32_t *number);
// A check may call this, since it changes no outcome.
void set_remember(const DescriptorSet *set, SetQuestion question, uint64_t key, uint32_t number);
