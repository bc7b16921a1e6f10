#include "api/descriptor/descriptors.h"

#include "api/buffer/buffer.h"
#include "api/image/image_view.h"
#include "api/image/sampler.h"
#include "core/device.h"
#include "core/reliance.h"

#include <stdlib.h>

// `object` may be NULL.
ALWAYS_INLINE Ref hold(const Object *object)
{
    object_add_reach(object, REACH_SET);
    return object_ref(object);
}

static bool write_buffer(Descriptor *descriptor, Device *device, const VkDescriptorBufferInfo *info)
{
    const Buffer *buffer = FIND(device, Buffer, info->buffer);
    VkDeviceSize rest = buffer && info->offset < buffer->size ? buffer->size - info->offset : 0;
    descriptor->resource = hold((const Object *)buffer);
    descriptor->offset = info->offset;
    descriptor->whole_size = info->range == VK_WHOLE_SIZE;
    descriptor->range = MIN(info->range, rest);
    descriptor->room = (uint32_t)MIN(rest - descriptor->range, UINT32_MAX);
    return buffer && buffer_may_be_storage(buffer);
}

static bool write_image(Descriptor *descriptor, Device *device, const LayoutBinding *binding,
                        const VkDescriptorImageInfo *info)
{
    bool has_image = descriptor->type_bit & TYPES_IMAGE;
    const ImageView *view = has_image ? FIND(device, ImageView, info->imageView) : NULL;
    descriptor->resource = hold((const Object *)view);
    descriptor->image_layout = has_image ? info->imageLayout : VK_IMAGE_LAYOUT_UNDEFINED;
    if (descriptor->type_bit & TYPES_SAMPLER && !binding->immutable_samplers)
        descriptor->sampler = hold((const Object *)FIND(device, Sampler, info->sampler));
    return view && view->image_is_writable;
}

ALWAYS_INLINE bool write_one(Descriptor *descriptor, Device *device, const LayoutBinding *binding,
                             const DescriptorWrite *write, size_t index)
{
    if (descriptor->type_bit & TYPES_BUFFER) {
        VkDescriptorBufferInfo info;
        READ_VALUE(write, index, &info);
        return write_buffer(descriptor, device, &info);
    }
    if (descriptor->type_bit & TYPES_TEXEL_BUFFER) {
        VkBufferView view = VK_NULL_HANDLE;
        READ_VALUE(write, index, &view);
        descriptor->resource = hold((const Object *)FIND(device, BufferView, view));
        return true;
    }
    if (write_has_values(write, binding)) {
        VkDescriptorImageInfo info;
        READ_VALUE(write, index, &info);
        return write_image(descriptor, device, binding, &info);
    }
    descriptor->resource = NO_REF;
    return false;
}

bool descriptors_write(const Descriptors *descriptors, Device *device, const LayoutBinding *binding,
                       const DescriptorWrite *write)
{
    if (write->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
        return false;
    Descriptor *first = &descriptors->items[binding->first + write->span.element];
    bool writable = false;
    for (uint32_t i = 0; i < write->span.count; i++) {
        first[i].type_bit = (uint16_t)descriptor_type_bit(write->type);
        writable |= write_one(&first[i], device, binding, write, i);
    }
    return writable;
}

void descriptors_copy(const Descriptors *to, const Descriptors *from,
                      const VkCopyDescriptorSet *copy)
{
    const LayoutBinding *target = set_layout_binding(to->layout, copy->dstBinding);
    const LayoutBinding *source = set_layout_binding(from->layout, copy->srcBinding);
    if (target->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
        return;
    for (uint32_t i = 0; i < copy->descriptorCount; i++) {
        Descriptor *descriptor = &to->items[target->first + copy->dstArrayElement + i];
        Descriptor value = from->items[source->first + copy->srcArrayElement + i];
        if (target->immutable_samplers && target->type == VK_DESCRIPTOR_TYPE_SAMPLER)
            continue;
        if (target->immutable_samplers)
            value.sampler = descriptor->sampler;
        else if (source->immutable_samplers)
            value.sampler = NO_REF;
        *descriptor = value;
    }
}

bool update_template_init(DescriptorUpdateTemplate *record, Device *device,
                          const VkDescriptorUpdateTemplateCreateInfo *info)
{
    if (info->templateType != VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET) {
        record->layout = FIND(device, PipelineLayout, info->pipelineLayout)->contents;
        record->bind_point = info->pipelineBindPoint;
        record->set = info->set;
    }
    if (!info->descriptorUpdateEntryCount)
        return true;
    record->entries = calloc(info->descriptorUpdateEntryCount, sizeof *record->entries);
    for (uint32_t i = 0; record->entries && i < info->descriptorUpdateEntryCount; i++) {
        if (info->pDescriptorUpdateEntries[i].descriptorCount)
            record->entries[record->entry_count++] = info->pDescriptorUpdateEntries[i];
    }
    return record->entries != NULL;
}

static void finish_template(Device *device, Object *object)
{
    free(((DescriptorUpdateTemplate *)object)->entries);
}

OBJECT_CLASS(DescriptorUpdateTemplate, .finish = finish_template);
