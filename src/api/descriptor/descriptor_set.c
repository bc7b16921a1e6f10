#include "api/descriptor/descriptor_set.h"

#include "core/device.h"
#include "registry/structures.h"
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
            object_add_reach(ref_get(samplers[i]),
                             binding_is_large(binding) ? REACH_SET | REACH_LARGE_ARRAY : REACH_SET);
            first[i].type_bit = descriptor_type_bit(binding->type) & TYPE_BIT(SAMPLER);
        }
        samplers += binding->count;
    }
}

bool descriptor_set_init(DescriptorSet *set, const DescriptorSetLayout *layout,
                         uint32_t variable_count)
{
    Descriptors *descriptors = &set->descriptors;
    const LayoutBinding *variable = variable_binding(layout->contents);
    set->layout = REF(layout);
    descriptors->layout = layout->contents;
    descriptors->count = layout->contents->descriptor_count;
    if (variable)
        descriptors->count =
            variable->first + MIN(variable_count, descriptors_in(descriptors, variable));
    if (variable && variable->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
        descriptors->missing_bytes = variable->count - MIN(variable_count, variable->count);
    descriptors->items = descriptors->count <= INLINE_DESCRIPTORS
                             ? set->inline_items
                             : calloc(descriptors->count, sizeof(Descriptor));
    if (!descriptors->items)
        return false;
    if (layout->immutable_samplers)
        set_immutable_samplers(descriptors, layout->immutable_samplers);
    return true;
}

// A span may roll over from `binding` into the next ones.
static OUT_OF_LINE void note_array_write(DescriptorSet *set, const LayoutBinding *binding,
                                         DescriptorSpan span)
{
    if (binding->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
        return;
    for (uint32_t i = binding->first + span.element, end = i + span.count; i < end; i++) {
        while (i >= binding->first + binding->count)
            binding++;
        if (!binding_is_large(binding))
            continue;
        const Descriptor *descriptor = &set->descriptors.items[i];
        Ref sampler = descriptor->type_bit & TYPES_SAMPLER ? descriptor->sampler : NO_REF;
        object_add_reach(ref_get(descriptor->resource), REACH_LARGE_ARRAY);
        object_add_reach(ref_get(sampler), REACH_LARGE_ARRAY);
        // Whether a mutable descriptor will do depends on the shader.
        if (!descriptor->type_bit || binding->type == VK_DESCRIPTOR_TYPE_MUTABLE_EXT ||
            find_breakage(descriptor->resource, NULL).broken || find_breakage(sampler, NULL).broken)
            set->array_faults++;
    }
}

// Only updatable bindings may be written from several threads at once.
ALWAYS_INLINE void note_change(DescriptorSet *set, Device *device, const LayoutBinding *binding,
                               DescriptorSpan span)
{
    if (UNLIKELY(set->descriptors.layout->has_large_arrays))
        note_array_write(set, binding, span);
    if (binding_is_updatable(binding))
        return;
    uint32_t version = atomic_load_explicit(&set->version, memory_order_relaxed);
    atomic_store_explicit(&set->version, version + 1, memory_order_relaxed);
    if (UNLIKELY(atomic_load_explicit(&set->bound_since_write, memory_order_relaxed))) {
        atomic_store_explicit(&set->bound_since_write, false, memory_order_relaxed);
        device->changes.rewrites++;
    }
}

void descriptor_set_write(DescriptorSet *set, Device *device, const DescriptorWrite *write)
{
    const LayoutBinding *binding = set_layout_binding(set->descriptors.layout, write->span.binding);
    if (descriptors_write(&set->descriptors, device, binding, write))
        atomic_store_explicit(&set->holds_writable, true, memory_order_relaxed);
    note_change(set, device, binding, write->span);
}

void descriptor_set_copy(DescriptorSet *to, Device *device, const DescriptorSet *from,
                         const VkCopyDescriptorSet *copy)
{
    const LayoutBinding *binding = set_layout_binding(to->descriptors.layout, copy->dstBinding);
    descriptors_copy(&to->descriptors, &from->descriptors, copy);
    note_change(to, device, binding,
                (DescriptorSpan){copy->dstBinding, copy->dstArrayElement, copy->descriptorCount});
    if (from->untracked)
        to->untracked = true;
    if (from->holds_writable)
        to->holds_writable = true;
}

void descriptor_set_note_refusal(DescriptorSet *set, uint32_t binding, Cause *refusal)
{
    Cause *none = NULL;
    if (atomic_compare_exchange_strong(&set->refusal, &none, cause_retain(refusal)))
        set->refused_binding = binding;
    else
        cause_release(refusal);
}

// An answer has the detail in its top 30 bits, then the sum of the counts, and the number last.
#define ANSWER_SUM_MASK (((UINT64_C(1) << 34) - 1) & ~(uint64_t)(SET_ANSWER_NUMBER_LIMIT - 1))

uint64_t set_answer_key(const Device *device, const DescriptorSet *set, SetQuestion question,
                        uint32_t detail)
{
    uint64_t sum = question == SET_ARRAYS_ARE_WHOLE
                       ? set->array_faults + device_destructions(device, REACH_LARGE_ARRAY)
                       : set->version + device_destructions(device, REACH_SET);
    if (question == SET_IS_PORTABLE)
        sum += device->changes.mappings;
    else if (question == SET_LAYOUTS_ARE_SETTLED)
        sum += device->changes.texture_layouts;
    // Counted from 1, so that a new set recalls nothing.
    return (uint64_t)detail << 34 | ((sum + 1) * SET_ANSWER_NUMBER_LIMIT & ANSWER_SUM_MASK);
}

bool set_recalls(const DescriptorSet *set, SetQuestion question, uint64_t key, uint32_t *number)
{
    for (size_t i = 0; i < COUNT_OF(set->summary.answers[0]); i++) {
        uint64_t difference =
            key ^ atomic_load_explicit(&set->summary.answers[question][i], memory_order_relaxed);
        if (difference < SET_ANSWER_NUMBER_LIMIT) {
            if (number)
                *number = (uint32_t)difference;
            return true;
        }
    }
    return false;
}

// An answer that still holds is never replaced, so threads do not keep writing to a set that they
// share.
void set_remember(const DescriptorSet *set, SetQuestion question, uint64_t key, uint32_t number)
{
    _Atomic uint64_t *answers = (_Atomic uint64_t *)set->summary.answers[question];
    for (size_t i = 0; i < COUNT_OF(set->summary.answers[0]) && number < SET_ANSWER_NUMBER_LIMIT;
         i++) {
        if ((key ^ atomic_load_explicit(&answers[i], memory_order_relaxed)) & ANSWER_SUM_MASK) {
            atomic_store_explicit(&answers[i], key | number, memory_order_relaxed);
            return;
        }
    }
}

static void visit_contents(const Device *device, const Object *object, uint32_t detail, Reach reach,
                           void (*visit)(void *context, Ref ref), void *context)
{
    const DescriptorSet *set = (const DescriptorSet *)object;
    if (!detail || !object_is_described(object) || set->untracked)
        return;
    uint32_t kinds =
        (reach & REACH_SET ? DESCRIPTORS_SETTLED | DESCRIPTORS_UPDATABLE : 0) |
        (reach & REACH_LARGE_ARRAY ? DESCRIPTORS_LARGE | DESCRIPTORS_LARGE_UPDATABLE : 0);
    const SetNeeds *needs = set_use_needs(device, detail);
    FOR_EACH_DESCRIPTOR (access, &set->descriptors, needs, kinds) {
        visit(context, access_resource(&access));
        visit(context, access_sampler(&access));
    }
}

static void finish_set(Device *device, Object *object)
{
    DescriptorSet *set = (DescriptorSet *)object;
    pool_remove(&set->base);

    if (set->descriptors.items != set->inline_items)
        free(set->descriptors.items);
    cause_release(set->refusal);
}

static void finish_pool(Device *device, Object *object)
{
    pool_clear(device, (Pool *)object);
}

OBJECT_CLASS(DescriptorSet, .finish = finish_set, .visit_contents = visit_contents);
OBJECT_CLASS(DescriptorPool, .finish = finish_pool);
