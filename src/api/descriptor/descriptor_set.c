#include "api/descriptor/descriptor_set.h"

#include "core/device.h"
#include "core/walk.h"
#include "registry/structures.h"
#include "track/large_arrays.h"
#include "util/text.h"

#include <stdlib.h>

const LayoutBinding *variable_binding(const SetLayout *layout)
{
    if (!layout->binding_count)
        return NULL;
    const LayoutBinding *last = &layout->bindings[layout->binding_count - 1];
    return last->flags & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT ? last : NULL;
}

uint32_t chained_variable_count(const VkDescriptorSetAllocateInfo *info, uint32_t index)
{
    const VkDescriptorSetVariableDescriptorCountAllocateInfo *counts =
        CHAINED(info, VkDescriptorSetVariableDescriptorCountAllocateInfo);
    return counts && index < counts->descriptorSetCount ? counts->pDescriptorCounts[index] : 0;
}

static void set_immutable_samplers(const Descriptors *descriptors, const Ref *samplers)
{
    FOR_EACH_BINDING (binding, descriptors->layout) {
        if (!binding->immutable_samplers)
            continue;
        Descriptor *first = &descriptors->items[binding->first];
        for (uint32_t i = 0; i < descriptors_in(descriptors, binding); i++) {
            first[i].sampler = samplers[i];
            first[i].type_bit = descriptor_type_bit(binding->type) & TYPE_BIT(SAMPLER);
        }
        samplers += binding->count;
    }
}

bool descriptor_set_init(DescriptorSet *set, Device *device, const DescriptorSetLayout *layout,
                         uint32_t variable_count)
{
    Descriptors *descriptors = &set->descriptors;
    const LayoutBinding *variable = variable_binding(layout->contents);
    descriptors->layout = layout->contents;
    descriptors->count = layout->contents->descriptor_count;
    if (variable)
        descriptors->count =
            variable->first + MIN(variable_count, descriptors_in(descriptors, variable));
    descriptors->items = descriptors->count <= INLINE_DESCRIPTORS
                             ? set->inline_items
                             : calloc(descriptors->count, sizeof(Descriptor));
    if (!descriptors->items)
        return false;
    if (layout->immutable_samplers)
        set_immutable_samplers(descriptors, layout->immutable_samplers);
    return !layout->contents->has_large_arrays || large_arrays_init(set, device);
}

// Only updatable bindings may be written from several threads at once.
static void note_change(DescriptorSet *set, const LayoutBinding *binding)
{
    if (binding_is_updatable(binding))
        return;
    uint32_t version = atomic_load_explicit(&set->version, memory_order_relaxed);
    atomic_store_explicit(&set->version, version + 1, memory_order_relaxed);
}

void descriptor_set_write(DescriptorSet *set, Device *device, const DescriptorWrite *write)
{
    const LayoutBinding *binding = set_layout_binding(set->descriptors.layout, write->span.binding);
    if (descriptors_write(&set->descriptors, device, binding, write))
        atomic_store_explicit(&set->holds_writable, true, memory_order_relaxed);
    note_change(set, binding);
    if (UNLIKELY(set->large_arrays))
        large_arrays_note_write(set, binding, write->span.element, write->span.count);
}

void descriptor_set_copy(DescriptorSet *to, const DescriptorSet *from,
                         const VkCopyDescriptorSet *copy)
{
    const LayoutBinding *binding = set_layout_binding(to->descriptors.layout, copy->dstBinding);
    descriptors_copy(&to->descriptors, &from->descriptors, copy);
    note_change(to, binding);
    if (from->untracked)
        to->untracked = true;
    if (from->holds_writable)
        to->holds_writable = true;
    if (to->large_arrays)
        large_arrays_note_write(to, binding, copy->dstArrayElement, copy->descriptorCount);
}

void descriptor_set_note_refusal(DescriptorSet *set, uint32_t binding, Cause *refusal)
{
    Cause *none = NULL;
    if (atomic_compare_exchange_strong(&set->refusal, &none, cause_retain(refusal)))
        set->refused_binding = binding;
    else
        cause_release(refusal);
}

uint32_t types_serving(ShaderDescriptorKind kind)
{
    static const uint32_t types[] = {
        [SHADER_DESCRIPTOR_SAMPLER] = TYPES_SAMPLER,
        [SHADER_DESCRIPTOR_COMBINED_IMAGE_SAMPLER] = TYPE_BIT(COMBINED_IMAGE_SAMPLER),
        [SHADER_DESCRIPTOR_SAMPLED_IMAGE] = TYPES_SAMPLED_IMAGE,
        [SHADER_DESCRIPTOR_STORAGE_IMAGE] = TYPE_BIT(STORAGE_IMAGE),
        [SHADER_DESCRIPTOR_UNIFORM_TEXEL_BUFFER] = TYPE_BIT(UNIFORM_TEXEL_BUFFER),
        [SHADER_DESCRIPTOR_STORAGE_TEXEL_BUFFER] = TYPE_BIT(STORAGE_TEXEL_BUFFER),
        [SHADER_DESCRIPTOR_UNIFORM_BUFFER] = TYPES_UNIFORM_BUFFER,
        [SHADER_DESCRIPTOR_STORAGE_BUFFER] = TYPES_STORAGE_BUFFER,
        [SHADER_DESCRIPTOR_INPUT_ATTACHMENT] = TYPE_BIT(INPUT_ATTACHMENT),
    };
    return kind < COUNT_OF(types) && types[kind] ? types[kind] : UINT32_MAX;
}

static bool walk_descriptor(Walk *walk, const Descriptor *descriptor, const DescriptorUse *use)
{
    const LayoutBinding *binding = use->binding;
    bool is_mutable = binding->type == VK_DESCRIPTOR_TYPE_MUTABLE_EXT;
    if (!(descriptor->type_bit & (is_mutable ? types_serving(use->kind) : UINT32_MAX))) {
        walk->problem = descriptor->type_bit ? "holds another type than the shader's"
                                             : "has never been written";
        return false;
    }
    // A variable may take only one half of a combined image sampler.
    if (use->kind != SHADER_DESCRIPTOR_SAMPLER && !walk_to_resource(walk, descriptor->resource))
        return false;
    if (!(descriptor->type_bit & TYPES_SAMPLER) || use->kind == SHADER_DESCRIPTOR_SAMPLED_IMAGE ||
        (binding->immutable_samplers && !ref_get(descriptor->sampler)))
        return true;
    return walk_to_resource(walk, descriptor->sampler);
}

static bool walk_elements(Walk *walk, const Descriptors *descriptors, const DescriptorUse *use,
                          uint32_t *element)
{
    uint32_t end = use_end(descriptors, use);
    for (uint32_t i = use->first; i < end; i++) {
        if (!walk_descriptor(walk, &descriptors->items[use->binding->first + i], use)) {
            *element = i;
            return false;
        }
    }
    return true;
}

static bool walk_large_array(Walk *walk, const DescriptorSet *set, const DescriptorUse *use,
                             uint32_t *element)
{
    LargeArray *array = large_array_of(set, use->binding);
    uint32_t length = use_end(&set->descriptors, use);
    uint32_t epoch = (uint32_t)walk->device->large_array_epoch;
    if (!large_array_is_sound(array, epoch, length)) {
        Stamp stamp = walk->stamp;
        walk->stamp = 0;
        bool sound = walk_elements(walk, &set->descriptors, use, element);
        walk->stamp = stamp;
        if (!sound)
            return false;
        large_array_mark_sound(array, epoch, length);
    }
    if (walk->stamp)
        large_array_stamp(array, walk->stamp, length);
    return true;
}

bool walk_use(Walk *walk, const DescriptorSet *set, const Descriptors *descriptors,
              const DescriptorUse *use, uint32_t *element)
{
    if (use->repeats || binding_is_partial(use->binding) ||
        (binding_is_updatable(use->binding) && !walk->submitting))
        return true;
    if (set && use->count > LARGE_ARRAY_LENGTH && binding_is_large(use->binding))
        return walk_large_array(walk, set, use, element);
    return walk_elements(walk, descriptors, use, element);
}

ElementName element_name(const LayoutBinding *binding, uint32_t element)
{
    ElementName name;
    Text text = TEXT_IN(name.text);
    text_addf(&text, "binding %u", binding->number);
    if (binding->count > 1)
        text_addf(&text, "[%u]", element);
    return name;
}

static COLD bool fail_for_descriptor(Walk *walk, const DescriptorSet *set, const DescriptorUse *use,
                                     uint32_t element)
{
    static _Thread_local char problem[128];
    if (binding_is_updatable(use->binding))
        walk->rule = RULE_BIND_DESCRIPTORS_VALID;
    if (walk->broken || !walk->problem)
        return false;
    Text text = TEXT_IN(problem);
    text_addf(&text, "is used although its %s %s", ELEMENT_NAME(use->binding, element),
              walk->problem);
    return walk_fail(walk, &set->base.object, problem);
}

static bool walk_set(Walk *walk, Object *object, uint64_t detail)
{
    const DescriptorSet *set = (const DescriptorSet *)object;
    uint64_t bound = detail & SET_USE_BOUND;
    if (bound && bound != set_use_bound(set) && !walk->rewritten)
        walk->rewritten = object;
    uint32_t number = (uint32_t)detail >> 2;
    if (!number || atomic_load_explicit(&set->untracked, memory_order_relaxed))
        return true;
    const SetNeeds *needs = interner_copy(&walk->device->interner, number);
    FOR_EACH_NEEDED (use, needs) {
        uint32_t element = 0;
        if (!walk_use(walk, set, &set->descriptors, use, &element))
            return fail_for_descriptor(walk, set, use, element);
    }
    return true;
}

static void finish_set(Device *device, Object *object)
{
    DescriptorSet *set = (DescriptorSet *)object;
    pool_remove(&set->base);
    if (set->large_arrays)
        large_arrays_finish(set);
    if (set->descriptors.items != set->inline_items)
        free(set->descriptors.items);
    cause_release(set->refusal);
}

static void finish_pool(Device *device, Object *object)
{
    pool_clear(device, (Pool *)object);
}

OBJECT_CLASS(DescriptorSet, .finish = finish_set, .walk = walk_set);
OBJECT_CLASS(DescriptorPool, .finish = finish_pool);
