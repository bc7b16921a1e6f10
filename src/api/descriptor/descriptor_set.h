// Descriptor pools and sets, and how a walk reaches the descriptors that a command buffer uses.
#pragma once

#include "api/descriptor/descriptors.h"
#include "api/descriptor/pipeline_needs.h"
#include "core/pool.h"
#include "util/interner.h"

typedef struct LargeArrays LargeArrays;

typedef struct {
    Pool base;
    VkDescriptorPoolCreateFlags flags;
} DescriptorPool;

enum {
    INLINE_DESCRIPTORS = 4
};

typedef struct {
    Pooled base;
    Descriptors descriptors;
    // Counts the writes that spoil the recordings which have bound it.
    _Atomic uint32_t version;
    atomic_bool untracked; // a write went through unrecorded, so its descriptors are not known
    atomic_bool was_bound; // only kept for the portability rules
    // It has held something that a pass can write. No other set matters to a usage scope.
    atomic_bool holds_writable;
    LargeArrays *large_arrays;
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
bool descriptor_set_init(DescriptorSet *set, Device *device, const DescriptorSetLayout *layout,
                         uint32_t variable_count);
// These take a span that has been checked to fit.
void descriptor_set_write(DescriptorSet *set, Device *device, const DescriptorWrite *write);
void descriptor_set_copy(DescriptorSet *to, const DescriptorSet *from,
                         const VkCopyDescriptorSet *copy);
// `binding` may be EVERY_BINDING.
void descriptor_set_note_refusal(DescriptorSet *set, uint32_t binding, Cause *refusal);

static inline bool set_holds_writable(const DescriptorSet *set)
{
    return atomic_load_explicit(&set->holds_writable, memory_order_relaxed);
}

// The detail of a command buffer's use of a set has two parts. The first use gets one from the
// first bind and the other from the first draw, so the usual set takes one use and a draw makes no
// search. A later use stands for other needs, and has only the second part.
#define SET_USE_BOUND UINT64_C(0xFFFFFFFF00000001)  // the set's version at a bind, and a 1
#define SET_USE_NEEDED UINT64_C(0x00000000FFFFFFFE) // a SetNeeds' number, and whether shaders run

static inline uint64_t set_use_bound(const DescriptorSet *set)
{
    return (uint64_t)atomic_load_explicit(&set->version, memory_order_relaxed) << 32 | 1;
}

static inline uint64_t set_use_needed(const SetNeeds *needs, bool runs)
{
    _Static_assert(INTERNED_NUMBER_BITS + 2 <= 32, "the number fits");
    return interned_number(needs) << 2 | (uint32_t)runs << 1;
}

// Where the elements of a use end in these descriptors.
static inline uint32_t use_end(const Descriptors *descriptors, const DescriptorUse *use)
{
    return MIN(use->first + use->count, descriptors_in(descriptors, use->binding));
}

// Whether it is settled at a draw which few resources a use reaches.
static inline bool use_is_settled(const DescriptorUse *use)
{
    return !binding_is_partial(use->binding) && !binding_is_updatable(use->binding) &&
           use->count <= LARGE_ARRAY_LENGTH;
}

#define FOR_EACH_NEEDED(use, needs) \
    for (const DescriptorUse *use = (needs)->uses; use < (needs)->uses + (needs)->count; use++)

// Walks the descriptors of one use. `set` is NULL for pushed ones. On failure `element` is the one
// at fault, and if nothing is `broken`, the walk's `problem` completes "the descriptor ...".
bool walk_use(Walk *walk, const DescriptorSet *set, const Descriptors *descriptors,
              const DescriptorUse *use, uint32_t *element);

typedef struct {
    char text[48];
} ElementName;

// "binding 2", or "binding 2[5]" in an array.
ElementName element_name(const LayoutBinding *binding, uint32_t element);
#define ELEMENT_NAME(binding, element) (element_name(binding, element).text)

// The descriptor types that can serve a variable. All of them for a kind that has no type bit.
uint32_t types_serving(ShaderDescriptorKind kind);
