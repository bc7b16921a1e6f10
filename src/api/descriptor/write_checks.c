#include "api/descriptor/write_checks.h"

#include "api/buffer/buffer.h"
#include "api/descriptor/set_webgpu.h"
#include "api/image/image_view.h"
#include "core/guard.h"

static uint32_t span_room(const Descriptors *descriptors, const LayoutBinding *binding)
{
    bool in_bytes = binding->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
    return in_bytes ? binding->count : descriptors_in(descriptors, binding);
}

static bool are_alike(const LayoutBinding *a, const LayoutBinding *b)
{
    return a->type == b->type && a->stages == b->stages && a->flags == b->flags &&
           a->held_types == b->held_types && a->immutable_samplers == b->immutable_samplers;
}

static OUT_OF_LINE Outcome check_roll_over(Check *c, RuleId rule, const Descriptors *descriptors,
                                           const LayoutBinding *first, const DescriptorSpan *span,
                                           const char *side)
{
    INSIST_ID(c, rule, first, "%sBinding (%u) is missing from the set's layout, or is empty", side,
              span->binding);
    const LayoutBinding *end = descriptors->layout->bindings + descriptors->layout->binding_count;
    uint64_t wanted = (uint64_t)span->element + span->count;
    uint64_t room = 0;
    for (const LayoutBinding *next = first; next < end && room < wanted; next++) {
        INSIST_ID(c, rule, are_alike(first, next),
                  "%sArrayElement (%u) plus descriptorCount (%u) rolls over from binding %u into "
                  "binding %u, which differs from it",
                  side, span->element, span->count, first->number, next->number);
        room += span_room(descriptors, next);
    }
    INSIST_ID(c, rule, wanted <= room,
              "%sArrayElement (%u) plus descriptorCount (%u) is above the %" PRIu64
              " that the set has from binding %u on",
              side, span->element, span->count, room, first->number);
    return FINE;
}

const LayoutBinding *check_span(Check *c, RuleId rule, const Descriptors *descriptors,
                                const DescriptorSpan *span, const char *side)
{
    const LayoutBinding *first = set_layout_binding(descriptors->layout, span->binding);
    bool fits = first && range_fits(span->element, span->count, span_room(descriptors, first));
    return LIKELY(fits) || keep_ending(c, check_roll_over(c, rule, descriptors, first, span, side))
               ? first
               : NULL;
}

OUT_OF_LINE Outcome check_empty_span(Check *c, RuleId rule, const Descriptors *descriptors,
                                     const DescriptorSpan *span, const char *side)
{
    uint64_t room = 0;
    FOR_EACH_BINDING (next, descriptors->layout)
        room += next->number >= span->binding ? span_room(descriptors, next) : 0;
    REQUIRE_ID(c, rule, span->element <= room,
               "%sArrayElement (%u) is above the %" PRIu64 " that the set has from binding %u on",
               side, span->element, room, span->binding);
    return FINE;
}

static Outcome check_type(Check *c, const LayoutBinding *binding, VkDescriptorType type)
{
    bool in_bytes = type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
    INSIST(c, SET_TYPE_MATCHES,
           binding->type == type || (binding_holds(binding, type) && !in_bytes),
           "descriptorType is %s, which binding %u (%s) does not take",
           ENUM_NAME(VkDescriptorType, type), binding->number,
           ENUM_NAME(VkDescriptorType, binding->type));
    return FINE;
}

const LayoutBinding *check_write_target(Check *c, const Descriptors *descriptors,
                                        const DescriptorWrite *write)
{
    const LayoutBinding *binding =
        check_span(c, RULE_SET_BINDING_EXISTS, descriptors, &write->span, "dst");
    return binding && keep_ending(c, check_type(c, binding, write->type)) ? binding : NULL;
}

// The record of a resource that is alive and has memory. A push also notes its use.
ALWAYS_INLINE const Object *find_resource(Check *c, ObjectKind kind, uint64_t handle,
                                          const char *name)
{
    Object *object = guard_handle(c, kind, handle, FIELD(name));
    if (!object || c->recorder || LIKELY(object_is_backed(object)))
        return object;
    return keep_ending(c, guard_backing(c, object, FIELD(name))) ? object : NULL;
}

static Outcome check_null(Check *c, const char *name)
{
    REQUIRE(c, SET_RESOURCE_PRESENT, c->device->features.nullDescriptor,
            "%s is VK_NULL_HANDLE, which needs the nullDescriptor feature", name);
    return FINE;
}

ALWAYS_INLINE Outcome check_buffer_usage(Check *c, const Object *object, uint64_t usage,
                                         VkBufferUsageFlagBits needed)
{
    // Lavapipe makes what a texel descriptor points to only for the usages that it was told of.
    REQUIRE_AS(c, refuse_if(object->kind == KIND_BufferView), SET_BUFFER_USAGE, usage & needed,
               "%s lacks %s", NAME(object), ENUM_NAME(VkBufferUsageFlagBits, needed));
    return FINE;
}

static Outcome check_buffer_limits(Check *c, bool uniform, VkDeviceSize offset, VkDeviceSize range)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    VkDeviceSize alignment =
        uniform ? limits->minUniformBufferOffsetAlignment : limits->minStorageBufferOffsetAlignment;
    REQUIRE(c, SET_BUFFER_OFFSET_DEVICE, is_aligned(offset, alignment),
            "offset (%" PRIu64 ") is not a multiple of min%sBufferOffsetAlignment (%" PRIu64 ")",
            offset, uniform ? "Uniform" : "Storage", alignment);
    uint32_t most = uniform ? limits->maxUniformBufferRange : limits->maxStorageBufferRange;
    REQUIRE(c, SET_BUFFER_SIZE_DEVICE,
            range <= most || (!uniform && c->device->features.shader64BitIndexing),
            "the range (%" PRIu64 ") is above max%sBufferRange (%u)", range,
            uniform ? "Uniform" : "Storage", most);
    TRY_PORTABILITY(c, check_portable_buffer_range(c, uniform, offset, range));
    return FINE;
}

static Outcome check_buffer(Check *c, VkDescriptorType type, const VkDescriptorBufferInfo *info)
{
    if (!info->buffer)
        return check_null(c, "buffer");
    const Buffer *buffer =
        (const Buffer *)find_resource(c, KIND_Buffer, (uint64_t)info->buffer, "buffer");
    TRY(check_found(c, buffer));
    bool uniform = descriptor_type_in(type, TYPES_UNIFORM_BUFFER);
    TRY(check_buffer_usage(c, &buffer->base, buffer->usage,
                           uniform ? VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT
                                   : VK_BUFFER_USAGE_STORAGE_BUFFER_BIT));
    REQUIRE(c, SET_BUFFER_RANGE, info->offset < buffer->size,
            "offset (%" PRIu64 ") is outside %s, which has %" PRIu64 " bytes", info->offset,
            NAME(buffer), buffer->size);
    VkDeviceSize rest = buffer->size - MIN(info->offset, buffer->size);
    VkDeviceSize range = info->range == VK_WHOLE_SIZE ? rest : info->range;
    REQUIRE_AS(c, POLICY_IF_ASKED, SET_BUFFER_RANGE, range, "range is 0");
    REQUIRE(c, SET_BUFFER_RANGE, range <= rest,
            "offset (%" PRIu64 ") plus range (%" PRIu64 ") is outside %s, which has %" PRIu64
            " bytes",
            info->offset, range, NAME(buffer), buffer->size);
    return check_buffer_limits(c, uniform, info->offset, range);
}

static Outcome check_texels(Check *c, VkDescriptorType type, VkBufferView handle)
{
    if (!handle)
        return check_null(c, "the buffer view");
    const Object *view = find_resource(c, KIND_BufferView, (uint64_t)handle, "pTexelBufferView");
    TRY(check_found(c, view));
    return check_buffer_usage(c, view, ((const BufferView *)view)->usage,
                              type == VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER
                                  ? VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT
                                  : VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT);
}

// The layouts of other extensions pass, if they are defined at all.
static bool layout_suits(VkImageLayout layout, VkDescriptorType type)
{
    switch (layout) {
    case VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT:
        return type != VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
    case VK_IMAGE_LAYOUT_UNDEFINED:
    case VK_IMAGE_LAYOUT_PREINITIALIZED:
    case VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL:
    case VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL:
    case VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_PRESENT_SRC_KHR:
        return false;
    default:
        return true;
    }
}

static OUT_OF_LINE Outcome check_slice(Check *c, VkDescriptorType type, const ImageView *view)
{
    bool storage = type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
    REQUIRE(c, SET_IMAGE_2D_OF_3D, view->type == VK_IMAGE_VIEW_TYPE_2D,
            "%s is a 2D array view of a 3D image", NAME(view));
    REQUIRE(c, SET_IMAGE_2D_OF_3D, type != VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
            "%s is a 2D view of a 3D image, which cannot be an input attachment", NAME(view));
    REQUIRE(c, SET_IMAGE_2D_OF_3D,
            storage ? c->device->features.image2DViewOf3D : c->device->features.sampler2DViewOf3D,
            "%s is a 2D view of a 3D image, which needs the %s2DViewOf3D feature", NAME(view),
            storage ? "image" : "sampler");
    REQUIRE(c, SET_IMAGE_2D_OF_3D, view->image_flags & VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT,
            "%s is a 2D view of a 3D image that lacks VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT",
            NAME(view));
    return FINE;
}

// Lavapipe goes by the image's usage, and not by the view's, in what it prepares for descriptors.
static COLD bool image_was_made_for(const ImageView *view, VkImageUsageFlags usage)
{
    const Image *image = DEREF(Image, view->base.backing);
    return image && image->usage & usage;
}

static Outcome check_view(Check *c, VkDescriptorType type, const ImageView *view,
                          VkImageLayout layout)
{
    bool sampled = descriptor_type_in(type, TYPES_SAMPLED_IMAGE);
    bool storage = type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
    VkImageUsageFlags needed =
        storage ? VK_IMAGE_USAGE_STORAGE_BIT : VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    if (sampled)
        needed = VK_IMAGE_USAGE_SAMPLED_BIT;
    REQUIRE_AS(c, refuse_if(!image_was_made_for(view, needed)), SET_IMAGE_USAGE,
               view->usage & needed, "%s lacks %s", NAME(view),
               ENUM_NAME(VkImageUsageFlagBits, needed));
    VkImageAspectFlags both = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    REQUIRE(c, SET_IMAGE_SINGLE_ASPECT, (view->range.aspectMask & both) != both,
            "%s has both the depth and the stencil aspect", NAME(view));
    if ((uint32_t)layout > VK_IMAGE_LAYOUT_PREINITIALIZED)
        TRY(guard_enum(c, ENUM_VkImageLayout, layout, FIELD("imageLayout")));
    REQUIRE(c, SET_IMAGE_LAYOUT, layout_suits(layout, type), "imageLayout (%s) does not suit %s",
            ENUM_NAME(VkImageLayout, layout), ENUM_NAME(VkDescriptorType, type));
    if (image_view_is_2d_of_3d(view))
        TRY(check_slice(c, type, view));
    REQUIRE(c, SET_STORAGE_IMAGE_SWIZZLE, sampled || view->identity_swizzle,
            "%s has a swizzle, which %s does not allow", NAME(view),
            ENUM_NAME(VkDescriptorType, type));
    if (storage)
        TRY_PORTABILITY(c, check_portable_storage_view(c, view));
    return FINE;
}

static Outcome check_image(Check *c, const LayoutBinding *binding, VkDescriptorType type,
                           const VkDescriptorImageInfo *info)
{
    if (descriptor_type_in(type, TYPES_SAMPLER) && !binding->immutable_samplers) {
        REQUIRE(c, SET_RESOURCE_PRESENT, info->sampler, "sampler is VK_NULL_HANDLE");
        if (info->sampler)
            TRY(check_found(
                c, guard_handle(c, KIND_Sampler, (uint64_t)info->sampler, FIELD("sampler"))));
    }
    if (type == VK_DESCRIPTOR_TYPE_SAMPLER)
        return FINE;
    if (!info->imageView) {
        REQUIRE(c, SET_RESOURCE_PRESENT, type != VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
                "imageView is VK_NULL_HANDLE, which an input attachment never allows");
        return check_null(c, "imageView");
    }
    const Object *view = find_resource(c, KIND_ImageView, (uint64_t)info->imageView, "imageView");
    TRY(check_found(c, view));
    return check_view(c, type, (const ImageView *)view, info->imageLayout);
}

ALWAYS_INLINE Outcome check_value(Check *c, const LayoutBinding *binding,
                                  const DescriptorWrite *write, size_t index)
{
    if (descriptor_type_in(write->type, TYPES_BUFFER)) {
        VkDescriptorBufferInfo info;
        READ_VALUE(write, index, &info);
        return check_buffer(c, write->type, &info);
    }
    if (descriptor_type_in(write->type, TYPES_TEXEL_BUFFER)) {
        VkBufferView view = VK_NULL_HANDLE;
        READ_VALUE(write, index, &view);
        return check_texels(c, write->type, view);
    }
    VkDescriptorImageInfo info;
    READ_VALUE(write, index, &info);
    return check_image(c, binding, write->type, &info);
}

static Outcome check_values(Check *c, const LayoutBinding *binding, const DescriptorWrite *write,
                            const char *name)
{
    TRY(guard_pointer(c, write->data, name));
    for (uint32_t i = 0; i < write->span.count; i++)
        WITHIN(c, check_value(c, binding, write, i), "binding %u, element %" PRIu64,
               binding->number, (uint64_t)write->span.element + i);
    return FINE;
}

static OUT_OF_LINE Outcome check_chained_values(Check *c, const VkWriteDescriptorSet *given)
{
    if (given->descriptorType == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK) {
        const VkWriteDescriptorSetInlineUniformBlock *block =
            CHAINED(given, VkWriteDescriptorSetInlineUniformBlock);
        REQUIRE(c, SET_RESOURCE_PRESENT, block && block->dataSize == given->descriptorCount,
                "no VkWriteDescriptorSetInlineUniformBlock of %u bytes is chained",
                given->descriptorCount);
    } else if (given->descriptorType == VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR) {
        const VkWriteDescriptorSetAccelerationStructureKHR *list =
            CHAINED(given, VkWriteDescriptorSetAccelerationStructureKHR);
        REQUIRE(c, SET_RESOURCE_PRESENT,
                list && list->accelerationStructureCount == given->descriptorCount,
                "no VkWriteDescriptorSetAccelerationStructureKHR of %u structures is chained",
                given->descriptorCount);
    }
    return FINE;
}

static const char *values_member(VkDescriptorType type)
{
    if (descriptor_type_in(type, TYPES_BUFFER))
        return "pBufferInfo";
    return descriptor_type_in(type, TYPES_TEXEL_BUFFER) ? "pTexelBufferView" : "pImageInfo";
}

Outcome check_write(Check *c, const Descriptors *descriptors, const VkWriteDescriptorSet *given)
{
    DescriptorWrite write = descriptor_write_of(given);
    if (UNLIKELY(!write.span.count))
        return check_empty_span(c, RULE_SET_BINDING_EXISTS, descriptors, &write.span, "dst");
    const LayoutBinding *binding = check_write_target(c, descriptors, &write);
    TRY(check_found(c, binding));
    return write_has_values(&write, binding)
               ? check_values(c, binding, &write, values_member(write.type))
               : check_chained_values(c, given);
}

// Only handles that the layer minted are kept from the driver.
static Outcome check_acceleration_structures(Check *c, const DescriptorWrite *write)
{
    TRY(guard_pointer(c, write->data, "pData"));
    for (size_t i = 0; i < write->span.count; i++) {
        uint64_t handle = 0;
        READ_VALUE(write, i, &handle);
        TRY(guard_not_invalid(c, KIND_AccelerationStructureKHR, handle, FIELD("pData")));
    }
    return FINE;
}

static Outcome check_entry(Check *c, const Descriptors *descriptors, const DescriptorWrite *write)
{
    const LayoutBinding *binding = check_write_target(c, descriptors, write);
    TRY(check_found(c, binding));
    if (write->type == VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR)
        return check_acceleration_structures(c, write);
    return write_has_values(write, binding) ? check_values(c, binding, write, "pData") : FINE;
}

Outcome check_template_data(Check *c, const Descriptors *descriptors,
                            const DescriptorUpdateTemplate *update, const void *data)
{
    for (uint32_t i = 0; i < update->entry_count; i++) {
        DescriptorWrite write = descriptor_write_of_entry(&update->entries[i], data);
        WITHIN(c, check_entry(c, descriptors, &write), "%s", NAME(update));
    }
    return FINE;
}
