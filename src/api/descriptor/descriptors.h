// The descriptors of a set, or those that have been pushed, and how a write changes them.
#pragma once

#include "api/descriptor/bindings.h"
#include "api/descriptor/pipeline_layout.h"

#include <string.h>

// Zeroed, it has never been written.
typedef struct Descriptor {
    Ref resource; // a Buffer, a BufferView or an ImageView; NO_REF in a null descriptor
    union {
        Ref sampler;
        VkDeviceSize offset;
    };
    VkDeviceSize range; // never VK_WHOLE_SIZE
    union {
        VkImageLayout image_layout;
        uint32_t room; // the largest dynamic offset that fits
    };
    uint16_t type_bit; // of the type that it was written with
    bool whole_size;
} Descriptor;

typedef struct {
    const SetLayout *layout;
    Descriptor *items;
    uint32_t count;         // below the layout's if a variable count is
    uint32_t missing_bytes; // by which a variable count shortens an inline uniform block
} Descriptors;

// How many elements the binding has here.
static inline uint32_t descriptors_in(const Descriptors *descriptors, const LayoutBinding *binding)
{
    if (UNLIKELY(binding->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK))
        return 0;
    return MIN(binding->count, descriptors->count - binding->first);
}

// Elements from one binding on. Bindings that a span rolls over into are alike, and their
// descriptors follow each other.
typedef struct {
    uint32_t binding;
    uint32_t element;
    uint32_t count;
} DescriptorSpan;

// A VkWriteDescriptorSet, or an entry of a template.
typedef struct {
    DescriptorSpan span;
    VkDescriptorType type;
    const char *data; // NULL where the values come in a chained struct
    size_t offset;
    size_t stride;
} DescriptorWrite;

// Reads only the members that the type uses.
ALWAYS_INLINE DescriptorWrite descriptor_write_of(const VkWriteDescriptorSet *given)
{
    DescriptorWrite write = {{given->dstBinding, given->dstArrayElement, given->descriptorCount},
                             given->descriptorType};
    if (descriptor_type_in(write.type, TYPES_BUFFER)) {
        write.data = (const char *)given->pBufferInfo;
        write.stride = sizeof(VkDescriptorBufferInfo);
    } else if (descriptor_type_in(write.type, TYPES_IMAGE | TYPES_SAMPLER)) {
        write.data = (const char *)given->pImageInfo;
        write.stride = sizeof(VkDescriptorImageInfo);
    } else if (descriptor_type_in(write.type, TYPES_TEXEL_BUFFER)) {
        write.data = (const char *)given->pTexelBufferView;
        write.stride = sizeof(VkBufferView);
    }
    return write;
}

static inline DescriptorWrite
descriptor_write_of_entry(const VkDescriptorUpdateTemplateEntry *entry, const void *data)
{
    return (DescriptorWrite){{entry->dstBinding, entry->dstArrayElement, entry->descriptorCount},
                             entry->descriptorType,
                             data,
                             entry->offset,
                             entry->stride};
}

// Copies out value `index` of a write, since a template's data need not be aligned.
#define READ_VALUE(write, index, value) \
    memcpy(value, (write)->data + (write)->offset + (index) * (write)->stride, \
           sizeof(__typeof__(*(value))))

// A write of an immutable sampler has no values.
static inline bool write_has_values(const DescriptorWrite *write, const LayoutBinding *binding)
{
    return !descriptor_type_in(write->type, TYPES_OF_EXTENSIONS) &&
           !(write->type == VK_DESCRIPTOR_TYPE_SAMPLER && binding->immutable_samplers);
}

// These take a span that has been checked to fit, and `binding` is its first. A write returns
// whether it brought in a resource that a pass can write, as storage or as an attachment.
bool descriptors_write(const Descriptors *descriptors, Device *device, const LayoutBinding *binding,
                       const DescriptorWrite *write);
void descriptors_copy(const Descriptors *to, const Descriptors *from,
                      const VkCopyDescriptorSet *copy);

typedef struct {
    Object base;
    // These three are for push descriptors. Another template has no layout.
    const LayoutContents *layout;
    VkPipelineBindPoint bind_point;
    uint32_t set;
    uint32_t entry_count;
    VkDescriptorUpdateTemplateEntry *entries;
} DescriptorUpdateTemplate;

// Returns false when memory runs out.
bool update_template_init(DescriptorUpdateTemplate *record, Device *device,
                          const VkDescriptorUpdateTemplateCreateInfo *info);
