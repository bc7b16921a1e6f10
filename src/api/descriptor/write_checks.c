#include "api/descriptor/write_checks.h"

#include "api/buffer/buffer.h"
#include "api/descriptor/set_webgpu.h"
#include "api/image/image_view.h"
#include "core/guard.h"

// The arrays of values are there, and their handles are of this device, alive and backed.
GUARDS_COVER(VUID("00324 00329 01685 01686 02994 02996 06236 06237 06238 06239 06493 06494"));

static uint32_t span_room(const Descriptors *descriptors, const LayoutBinding *binding)
{
    if (LIKELY(binding->type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK))
        return descriptors_in(descriptors, binding);
    const SetLayout *layout = descriptors->layout;
    bool is_last = binding == &layout->bindings[layout->binding_count - 1];
    return binding->count - (is_last ? descriptors->missing_bytes : 0);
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
    INSIST_ID(c, rule, first,
              VUID("00315 00316 10009 00345 00347 00354") "%sBinding (%u) is missing from the "
                                                          "set's layout, or is empty",
              side, span->binding);
    const LayoutBinding *end = descriptors->layout->bindings + descriptors->layout->binding_count;
    uint64_t wanted = (uint64_t)span->element + span->count;
    uint64_t room = 0;
    for (const LayoutBinding *next = first; next < end && room < wanted; next++) {
        INSIST_ID(c, rule, are_alike(first, next),
                  VUID("00317 00318 10776 10777") "%sArrayElement (%u) plus descriptorCount (%u) "
                                                  "rolls over from binding %u into "
                                                  "binding %u, which differs from it",
                  side, span->element, span->count, first->number, next->number);
        room += span_room(descriptors, next);
    }
    INSIST_ID(c, rule, wanted <= room,
              VUID("00321 00346 00348 00355") "%sArrayElement (%u) plus descriptorCount (%u) is "
                                              "above the %" PRIu64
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
           VUID("00319") "descriptorType is %s, which binding %u (%s) does not take",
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
    REQUIRE(
        c, SET_RESOURCE_PRESENT, c->device->features.nullDescriptor,
        VUID("02995 02997 02998") "%s is VK_NULL_HANDLE, which needs the nullDescriptor feature",
        name);
    return FINE;
}

ALWAYS_INLINE Outcome check_buffer_usage(Check *c, const Object *object, uint64_t usage,
                                         VkBufferUsageFlagBits needed)
{
    // Lavapipe makes what a texel descriptor points to only for the usages that it was told of.
    REQUIRE_AS(c, refuse_if(object->kind == KIND_BufferView), SET_BUFFER_USAGE, usage & needed,
               VUID("00330 00331 08765 08766") "%s lacks %s", NAME(object),
               ENUM_NAME(VkBufferUsageFlagBits, needed));
    return FINE;
}

static Outcome check_buffer_limits(Check *c, bool uniform, VkDeviceSize offset, VkDeviceSize range)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    VkDeviceSize alignment =
        uniform ? limits->minUniformBufferOffsetAlignment : limits->minStorageBufferOffsetAlignment;
    REQUIRE(c, SET_BUFFER_OFFSET_DEVICE, is_aligned(offset, alignment),
            VUID("00327 00328") "offset (%" PRIu64
                                ") is not a multiple of min%sBufferOffsetAlignment (%" PRIu64 ")",
            offset, uniform ? "Uniform" : "Storage", alignment);
    uint32_t most = uniform ? limits->maxUniformBufferRange : limits->maxStorageBufferRange;
    REQUIRE(c, SET_BUFFER_SIZE_DEVICE,
            range <= most || (!uniform && c->device->features.shader64BitIndexing),
            VUID("00332 00333") "the range (%" PRIu64 ") is above max%sBufferRange (%u)", range,
            uniform ? "Uniform" : "Storage", most);
    TRY_PORTABILITY(c, check_portable_buffer_range(c, uniform, offset, range));
    return FINE;
}

static Outcome check_buffer(Check *c, VkDescriptorType type, const VkDescriptorBufferInfo *info)
{
    if (!info->buffer) {
        TRY(check_null(c, "buffer"));
        REQUIRE(c, SET_WRITE_OPTIONS,
                !c->device->features.nullDescriptor ||
                    (!info->offset && info->range == VK_WHOLE_SIZE),
                VUID("02999") "buffer is VK_NULL_HANDLE, so offset (%" PRIu64
                              ") must be 0 and range (%" PRIu64 ") VK_WHOLE_SIZE",
                info->offset, info->range);
        return FINE;
    }
    const Buffer *buffer =
        (const Buffer *)find_resource(c, KIND_Buffer, (uint64_t)info->buffer, "buffer");
    TRY(check_found(c, buffer));
    bool uniform = descriptor_type_in(type, TYPES_UNIFORM_BUFFER);
    TRY(check_buffer_usage(c, &buffer->base, buffer->usage,
                           uniform ? VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT
                                   : VK_BUFFER_USAGE_STORAGE_BUFFER_BIT));
    REQUIRE(c, SET_BUFFER_RANGE, info->offset < buffer->size,
            VUID("00340") "offset (%" PRIu64 ") is outside %s, which has %" PRIu64 " bytes",
            info->offset, NAME(buffer), buffer->size);
    VkDeviceSize rest = buffer->size - MIN(info->offset, buffer->size);
    VkDeviceSize range = info->range == VK_WHOLE_SIZE ? rest : info->range;
    REQUIRE_AS(c, POLICY_IF_ASKED, SET_BUFFER_RANGE, range, VUID("00341") "range is 0");
    REQUIRE(c, SET_BUFFER_RANGE, range <= rest,
            VUID("00342") "offset (%" PRIu64 ") plus range (%" PRIu64
                          ") is outside %s, which has %" PRIu64 " bytes",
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

static bool is_for_depth_or_stencil(VkImageLayout layout)
{
    return layout == VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL ||
           layout == VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL ||
           layout == VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL ||
           layout == VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL ||
           layout == VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL;
}

static Outcome check_layout(Check *c, VkDescriptorType type, const ImageView *view,
                            VkImageLayout layout)
{
    if ((uint32_t)layout > VK_IMAGE_LAYOUT_PREINITIALIZED)
        TRY(guard_enum(c, ENUM_VkImageLayout, layout, FIELD("imageLayout")));
    REQUIRE(c, SET_IMAGE_LAYOUT, layout_suits(layout, type),
            VUID("04149 04150 04151 04152 09425") "imageLayout (%s) does not suit %s",
            ENUM_NAME(VkImageLayout, layout), ENUM_NAME(VkDescriptorType, type));
    REQUIRE(c, SET_WRITE_OPTIONS,
            !(view->range.aspectMask & VK_IMAGE_ASPECT_COLOR_BIT) ||
                !is_for_depth_or_stencil(layout),
            VUID("09426") "imageLayout is %s, but %s has the color aspect",
            ENUM_NAME(VkImageLayout, layout), NAME(view));
    return FINE;
}

static OUT_OF_LINE Outcome check_slice(Check *c, VkDescriptorType type, const ImageView *view)
{
    bool storage = type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
    REQUIRE(c, SET_IMAGE_2D_OF_3D, view->type == VK_IMAGE_VIEW_TYPE_2D,
            VUID("06712") "%s is a 2D array view of a 3D image", NAME(view));
    REQUIRE(c, SET_IMAGE_2D_OF_3D, type != VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
            VUID("07795") "%s is a 2D view of a 3D image, which cannot be an input attachment",
            NAME(view));
    REQUIRE(
        c, SET_IMAGE_2D_OF_3D,
        storage ? c->device->features.image2DViewOf3D : c->device->features.sampler2DViewOf3D,
        VUID("06713 06714") "%s is a 2D view of a 3D image, which needs the %s2DViewOf3D feature",
        NAME(view), storage ? "image" : "sampler");
    REQUIRE(c, SET_IMAGE_2D_OF_3D, view->image_flags & VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT,
            VUID("07796") "%s is a 2D view of a 3D image that lacks "
                          "VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT",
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
               view->usage & needed, VUID("00337 00338 00339") "%s lacks %s", NAME(view),
               ENUM_NAME(VkImageUsageFlagBits, needed));
    VkImageAspectFlags both = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    REQUIRE(c, SET_IMAGE_SINGLE_ASPECT, (view->range.aspectMask & both) != both,
            VUID("01976") "%s has both the depth and the stencil aspect", NAME(view));
    if (layout != (storage ? VK_IMAGE_LAYOUT_GENERAL : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL))
        TRY(check_layout(c, type, view, layout));
    if (image_view_is_2d_of_3d(view))
        TRY(check_slice(c, type, view));
    REQUIRE(c, SET_STORAGE_IMAGE_SWIZZLE, sampled || view->identity_swizzle,
            VUID("00336") "%s has a swizzle, which %s does not allow", NAME(view),
            ENUM_NAME(VkDescriptorType, type));
    if (storage)
        TRY_PORTABILITY(c, check_portable_storage_view(c, view));
    return FINE;
}

// For a view, which may be NULL, and a binding of which only one has a YCbCr conversion.
static COLD Outcome check_lone_conversion(Check *c, const LayoutBinding *binding,
                                          const DescriptorWrite *write, const ImageView *view)
{
    // A write that rolls over may have come to other samplers.
    if (binding->immutable_samplers &&
        !range_fits(write->span.element, write->span.count, binding->count))
        return FINE;
    REQUIRE(c, SET_YCBCR, view,
            VUID("09506") "imageView is VK_NULL_HANDLE, but the immutable sampler has a YCbCr "
                          "conversion");
    if (!view)
        return FINE;
    REQUIRE(c, SET_YCBCR, view->converts_ycbcr,
            VUID("01948") "the immutable sampler has a YCbCr conversion, but %s has none",
            NAME(view));
    REQUIRE(c, SET_YCBCR,
            !view->converts_ycbcr || !descriptor_type_in(write->type, TYPES_SAMPLED_IMAGE),
            "%s%s has a YCbCr conversion, so it must be combined with an immutable sampler that "
            "has one",
            write->type == VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE ? VUID("01946") : VUID("02738"),
            NAME(view));
    return FINE;
}

static Outcome check_image(Check *c, const LayoutBinding *binding, const DescriptorWrite *write,
                           const VkDescriptorImageInfo *info)
{
    VkDescriptorType type = write->type;
    if (descriptor_type_in(type, TYPES_SAMPLER) && !binding->immutable_samplers) {
        REQUIRE(c, SET_RESOURCE_PRESENT, info->sampler, VUID("00325") "sampler is VK_NULL_HANDLE");
        if (info->sampler)
            TRY(check_found(
                c, guard_handle(c, KIND_Sampler, (uint64_t)info->sampler, FIELD("sampler"))));
    }
    if (type == VK_DESCRIPTOR_TYPE_SAMPLER)
        return FINE;
    if (!info->imageView) {
        REQUIRE(
            c, SET_RESOURCE_PRESENT, type != VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
            VUID("07683") "imageView is VK_NULL_HANDLE, which an input attachment never allows");
        TRY(check_null(c, "imageView"));
        return binding->converts_ycbcr ? check_lone_conversion(c, binding, write, NULL) : FINE;
    }
    const ImageView *view =
        (const ImageView *)find_resource(c, KIND_ImageView, (uint64_t)info->imageView, "imageView");
    TRY(check_found(c, view));
    if (UNLIKELY(view->converts_ycbcr != binding->converts_ycbcr))
        TRY(check_lone_conversion(c, binding, write, view));
    return check_view(c, type, view, info->imageLayout);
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
    return check_image(c, binding, write, &info);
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

Outcome check_whole_words(Check *c, const DescriptorWrite *write)
{
    REQUIRE(c, SET_WRITE_OPTIONS,
            write->type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK ||
                is_aligned(write->span.element | write->span.count, 4),
            VUID("02219 02220 02222 02226 02227") "dstArrayElement (%u) and descriptorCount (%u) "
                                                  "count bytes, and are not both multiples of 4",
            write->span.element, write->span.count);
    return FINE;
}

// For a write that has none of the three arrays of values.
static OUT_OF_LINE Outcome check_chained_values(Check *c, const VkWriteDescriptorSet *given)
{
    DescriptorWrite write = descriptor_write_of(given);
    TRY(check_whole_words(c, &write));
    // A push may name immutable samplers, which it then leaves as they are.
    REQUIRE(c, SET_WRITE_OPTIONS, write.type != VK_DESCRIPTOR_TYPE_SAMPLER || c->recorder,
            VUID("02752") "binding %u has immutable samplers", given->dstBinding);
    if (given->descriptorType == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK) {
        const VkWriteDescriptorSetInlineUniformBlock *block =
            CHAINED(given, VkWriteDescriptorSetInlineUniformBlock);
        REQUIRE(c, SET_RESOURCE_PRESENT, block && block->dataSize == given->descriptorCount,
                VUID("02221") "no VkWriteDescriptorSetInlineUniformBlock of %u bytes is chained",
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
    if (write_has_values(write, binding))
        return check_values(c, binding, write, "pData");
    return write->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK
               ? guard_pointer(c, write->data, "pData")
               : FINE;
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
