#include "api/descriptor/set_layout.h"

#include "api/image/sampler.h"
#include "core/device.h"
#include "registry/structures.h"

#include <stdlib.h>

static void finish_layout(Device *device, Object *object)
{
    free(((DescriptorSetLayout *)object)->immutable_samplers);
}

OBJECT_CLASS(DescriptorSetLayout, .finish = finish_layout);

VkDescriptorBindingFlags chained_binding_flags(const VkDescriptorSetLayoutCreateInfo *info,
                                               uint32_t index)
{
    const VkDescriptorSetLayoutBindingFlagsCreateInfo *flags =
        CHAINED(info, VkDescriptorSetLayoutBindingFlagsCreateInfo);
    return flags && index < flags->bindingCount ? flags->pBindingFlags[index] : 0;
}

static uint32_t held_types(const VkDescriptorSetLayoutCreateInfo *info, uint32_t index)
{
    VkDescriptorType type = info->pBindings[index].descriptorType;
    if (type != VK_DESCRIPTOR_TYPE_MUTABLE_EXT)
        return descriptor_type_bit(type);
    const VkMutableDescriptorTypeCreateInfoEXT *lists =
        CHAINED(info, VkMutableDescriptorTypeCreateInfoEXT);
    if (!lists || index >= lists->mutableDescriptorTypeListCount)
        return UINT32_MAX;
    const VkMutableDescriptorTypeListEXT *list = &lists->pMutableDescriptorTypeLists[index];
    uint32_t types = 0;
    for (uint32_t i = 0; i < list->descriptorTypeCount; i++)
        types |= descriptor_type_bit(list->pDescriptorTypes[i]);
    return types;
}

static int compare_numbers(const void *a, const void *b)
{
    uint32_t left = ((const LayoutBinding *)a)->number;
    uint32_t right = ((const LayoutBinding *)b)->number;
    return (left > right) - (left < right);
}

const LayoutBinding *set_layout_search(const SetLayout *layout, uint32_t number)
{
    return bsearch(&(LayoutBinding){.number = number}, layout->bindings, layout->binding_count,
                   sizeof(LayoutBinding), compare_numbers);
}

// Until the bindings are placed, `first` holds the index in pBindings.
static void gather_bindings(SetLayout *layout, Device *device,
                            const VkDescriptorSetLayoutCreateInfo *info)
{
    for (uint32_t i = 0; i < info->bindingCount; i++) {
        const VkDescriptorSetLayoutBinding *given = &info->pBindings[i];
        if (!given->descriptorCount)
            continue;
        LayoutBinding *binding = &layout->bindings[layout->binding_count++];
        binding->number = given->binding;
        binding->type = given->descriptorType;
        binding->count = given->descriptorCount;
        binding->stages = given->stageFlags;
        binding->flags = chained_binding_flags(info, i);
        binding->held_types = held_types(info, i);
        binding->immutable_samplers = has_immutable_samplers(given);
        const Sampler *sampler = binding->immutable_samplers
                                     ? FIND(device, Sampler, given->pImmutableSamplers[0])
                                     : NULL;
        binding->converts_ycbcr = sampler && sampler->converts_ycbcr;
        binding->first = i;
    }
    qsort(layout->bindings, layout->binding_count, sizeof(LayoutBinding), compare_numbers);
}

static bool keep_samplers(DescriptorSetLayout *record, Device *device, const SetLayout *layout,
                          const VkDescriptorSetLayoutCreateInfo *info)
{
    size_t count = 0;
    FOR_EACH_BINDING (binding, layout)
        count += binding->immutable_samplers ? binding->count : 0;
    if (!count)
        return true;
    Ref *next = record->immutable_samplers = calloc(count, sizeof(Ref));
    if (!next)
        return false;
    FOR_EACH_BINDING (binding, layout) {
        const VkDescriptorSetLayoutBinding *given = &info->pBindings[binding->first];
        for (uint32_t i = 0; binding->immutable_samplers && i < binding->count; i++)
            *next++ = REF(FIND(device, Sampler, given->pImmutableSamplers[i]));
    }
    return true;
}

static void place_bindings(SetLayout *layout)
{
    for (uint32_t i = 0; i < layout->binding_count; i++) {
        LayoutBinding *binding = &layout->bindings[i];
        binding->first = layout->descriptor_count;
        binding->first_dynamic = layout->dynamic_count;
        if (binding->type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
            layout->descriptor_count += binding->count;
        if (descriptor_type_in(binding->type, TYPES_DYNAMIC))
            layout->dynamic_count += binding->count;
        layout->has_large_arrays |= binding_is_large(binding);
        layout->has_images |= descriptor_type_in(binding->type, TYPES_IMAGE);
        layout->has_updatable |= binding_is_updatable(binding) && !binding_is_partial(binding);
    }
}

static size_t layout_size(uint32_t binding_count)
{
    return sizeof(SetLayout) + binding_count * sizeof(LayoutBinding);
}

bool set_layout_init(DescriptorSetLayout *layout, Device *device,
                     const VkDescriptorSetLayoutCreateInfo *info)
{
    SetLayout *draft = calloc(1, layout_size(info->bindingCount));
    if (!draft)
        return false;
    draft->flags = info->flags;
    gather_bindings(draft, device, info);
    if (keep_samplers(layout, device, draft, info)) {
        place_bindings(draft);
        layout->contents = intern(&device->interner, draft, layout_size(draft->binding_count));
    }
    free(draft);
    return layout->contents != NULL;
}

bool set_layout_can_serve(const SetLayout *given, const SetLayout *wanted)
{
    if (!given || !wanted || given->binding_count < wanted->binding_count ||
        given->dynamic_count != wanted->dynamic_count)
        return false;
    for (uint32_t i = 0; i < wanted->binding_count; i++) {
        const LayoutBinding *a = &given->bindings[i];
        const LayoutBinding *b = &wanted->bindings[i];
        if (a->number != b->number || a->type != b->type || a->count != b->count ||
            a->held_types != b->held_types || a->immutable_samplers != b->immutable_samplers)
            return false;
    }
    return true;
}
