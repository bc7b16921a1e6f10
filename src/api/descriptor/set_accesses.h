// The accesses that shaders make through descriptors. Whatever looks inside a set, be it for
// lifetimes, stamps or WebGPU's usage scopes, does so with this one loop.
#pragma once

#include "api/descriptor/descriptors.h"
#include "api/descriptor/pipeline_needs.h"
#include "core/reliance.h"
#include "track/accesses.h"

// The kinds of descriptor that a loop can ask for. A partially bound one is of none of them, since
// nothing says whether a shader reads it.
enum {
    DESCRIPTORS_SETTLED = 1 << 0,   // at a draw it is known which few resources they reach
    DESCRIPTORS_UPDATABLE = 1 << 1, // that is known only at the submit
    DESCRIPTORS_LARGE = 1 << 2,     // in a large array
    DESCRIPTORS_LARGE_UPDATABLE = 1 << 3,
};

typedef struct {
    const Descriptor *descriptor;
    const LayoutBinding *binding;
    const DescriptorUse *use; // NULL if the loop goes by the layout alone
    uint32_t element;
    // The loop's own.
    uint32_t end;
    uint32_t next;
} DescriptorAccess;

// Moves to the first element of the next use, or of the next binding, that is of one of the kinds.
bool descriptor_access_advance(DescriptorAccess *access, const Descriptors *descriptors,
                               const SetNeeds *needs, uint32_t kinds);

ALWAYS_INLINE bool descriptor_access_next(DescriptorAccess *access, const Descriptors *descriptors,
                                          const SetNeeds *needs, uint32_t kinds)
{
    if (++access->element >= access->end)
        return descriptor_access_advance(access, descriptors, needs, kinds);
    access->descriptor++;
    return true;
}

// Goes over what `needs` uses of the descriptors. With NULL it goes over all settled bindings.
#define FOR_EACH_DESCRIPTOR(access, descriptors, needs, kinds) \
    for (DescriptorAccess access = {NULL}; \
         descriptor_access_next(&access, descriptors, needs, kinds);)

// A Buffer, a BufferView or an ImageView. A variable may take only one half of a combined image
// sampler, and the other half is then NO_REF.
static inline Ref access_resource(const DescriptorAccess *access)
{
    bool unused = access->use && access->use->kind == SHADER_DESCRIPTOR_SAMPLER;
    return unused ? NO_REF : access->descriptor->resource;
}

static inline Ref access_sampler(const DescriptorAccess *access)
{
    const Descriptor *descriptor = access->descriptor;
    if (!(descriptor->type_bit & TYPES_SAMPLER) ||
        (access->use && access->use->kind == SHADER_DESCRIPTOR_SAMPLED_IMAGE))
        return NO_REF;
    // The layout has what it needs of an immutable sampler.
    return access->binding->immutable_samplers && !ref_get(descriptor->sampler)
               ? NO_REF
               : descriptor->sampler;
}

// By the layout alone, storage has none: only a shader says whether it is written.
Usage access_usage(const DescriptorAccess *access);

// What keeps a shader from using a descriptor. Zeroed, nothing does.
typedef struct {
    const char *gap; // completes "the descriptor ..."
    Breakage breakage;
} DescriptorFault;

// For an access that has a use. `holder` is the set, or NULL.
DescriptorFault access_fault(const DescriptorAccess *access, const Object *holder);

static inline bool is_fault(DescriptorFault fault)
{
    return fault.gap || fault.breakage.broken;
}

typedef struct {
    char text[48];
} ElementName;

// "binding 2", or "binding 2[5]" in an array.
ElementName element_name(const LayoutBinding *binding, uint32_t element);
#define ELEMENT_NAME(binding, element) (element_name(binding, element).text)

// The descriptor types that can serve a variable. All of them for a kind that has no type bit.
uint32_t types_serving(ShaderDescriptorKind kind);
