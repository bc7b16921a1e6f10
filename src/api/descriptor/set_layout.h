// Descriptor set layouts. What one defines is interned, and so outlives its handle.
#pragma once

#include "core/object.h"

// A longer array is followed element by element only when something in one has been destroyed.
enum {
    LARGE_ARRAY_LENGTH = 256
};

typedef struct {
    uint32_t number;
    VkDescriptorType type;
    uint32_t count; // never 0; in bytes for an inline uniform block
    VkShaderStageFlags stages;
    VkDescriptorBindingFlags flags;
    uint32_t held_types;    // descriptor_type_bit of `type`, or of each type in a mutable's list
    uint32_t first;         // its place among a set's descriptors
    uint32_t first_dynamic; // its place among a set's dynamic offsets
    bool immutable_samplers;
    bool converts_ycbcr; // its immutable samplers do
} LayoutBinding;

// Layouts that are defined alike have one address. Empty bindings are left out, and so is which
// samplers are the immutable ones.
typedef struct {
    VkDescriptorSetLayoutCreateFlags flags;
    uint32_t descriptor_count; // with a variable count at its most; inline blocks have none
    uint32_t dynamic_count;
    uint32_t binding_count;
    bool has_large_arrays;
    bool has_images;
    bool has_updatable; // a binding that may be written after a bind, and is not partially bound
    LayoutBinding bindings[]; // by rising number
} SetLayout;

typedef struct {
    Object base;
    const SetLayout *contents;
    Ref *immutable_samplers; // of all bindings that have them, in order
} DescriptorSetLayout;

// Returns false when memory runs out.
bool set_layout_init(DescriptorSetLayout *layout, Device *device,
                     const VkDescriptorSetLayoutCreateInfo *info);

// Whether a set of layout `given` has each descriptor of `wanted` in the same place. Vulkan asks
// for identical layouts, but a driver needs no more than this.
bool set_layout_can_serve(const SetLayout *given, const SetLayout *wanted);

// NULL if the binding is missing or empty.
const LayoutBinding *set_layout_search(const SetLayout *layout, uint32_t number);

ALWAYS_INLINE const LayoutBinding *set_layout_binding(const SetLayout *layout, uint32_t number)
{
    if (LIKELY(number < layout->binding_count && layout->bindings[number].number == number))
        return &layout->bindings[number];
    return set_layout_search(layout, number);
}

#define FOR_EACH_BINDING(binding, layout) \
    for (const LayoutBinding *binding = (layout)->bindings; \
         binding < (layout)->bindings + (layout)->binding_count; binding++)

// The types of extensions share one bit.
static inline uint32_t descriptor_type_bit(VkDescriptorType type)
{
    return 1U << MIN((uint32_t)type, VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT + 1U);
}

#define TYPE_BIT(name) (1U << VK_DESCRIPTOR_TYPE_##name)
enum {
    TYPES_SAMPLER = TYPE_BIT(SAMPLER) | TYPE_BIT(COMBINED_IMAGE_SAMPLER),
    TYPES_SAMPLED_IMAGE = TYPE_BIT(COMBINED_IMAGE_SAMPLER) | TYPE_BIT(SAMPLED_IMAGE),
    TYPES_IMAGE = TYPES_SAMPLED_IMAGE | TYPE_BIT(STORAGE_IMAGE) | TYPE_BIT(INPUT_ATTACHMENT),
    TYPES_TEXEL_BUFFER = TYPE_BIT(UNIFORM_TEXEL_BUFFER) | TYPE_BIT(STORAGE_TEXEL_BUFFER),
    TYPES_UNIFORM_BUFFER = TYPE_BIT(UNIFORM_BUFFER) | TYPE_BIT(UNIFORM_BUFFER_DYNAMIC),
    TYPES_STORAGE_BUFFER = TYPE_BIT(STORAGE_BUFFER) | TYPE_BIT(STORAGE_BUFFER_DYNAMIC),
    TYPES_BUFFER = TYPES_UNIFORM_BUFFER | TYPES_STORAGE_BUFFER,
    TYPES_DYNAMIC = TYPE_BIT(UNIFORM_BUFFER_DYNAMIC) | TYPE_BIT(STORAGE_BUFFER_DYNAMIC),
    TYPES_OF_EXTENSIONS = TYPE_BIT(INPUT_ATTACHMENT) << 1,
};

static inline bool descriptor_type_in(VkDescriptorType type, uint32_t types)
{
    return descriptor_type_bit(type) & types;
}

// Whether the binding has this type, or is mutable and lists it.
static inline bool binding_holds(const LayoutBinding *binding, VkDescriptorType type)
{
    return binding->type == type || (binding->type == VK_DESCRIPTOR_TYPE_MUTABLE_EXT &&
                                     descriptor_type_in(type, binding->held_types));
}

// Whether it may be written after its set has been bound.
static inline bool binding_is_updatable(const LayoutBinding *binding)
{
    return binding->flags & (VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT |
                             VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT);
}

// Nothing says which descriptors of such a binding a shader reads.
static inline bool binding_is_partial(const LayoutBinding *binding)
{
    return binding->flags & VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
}

static inline bool binding_is_large(const LayoutBinding *binding)
{
    return binding->count > LARGE_ARRAY_LENGTH && !binding_is_partial(binding) &&
           binding->type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
}

// What `info` chains for element `index` of its pBindings.
VkDescriptorBindingFlags chained_binding_flags(const VkDescriptorSetLayoutCreateInfo *info,
                                               uint32_t index);

static inline bool has_immutable_samplers(const VkDescriptorSetLayoutBinding *binding)
{
    return descriptor_type_in(binding->descriptorType, TYPES_SAMPLER) && binding->descriptorCount &&
           binding->pImmutableSamplers;
}
