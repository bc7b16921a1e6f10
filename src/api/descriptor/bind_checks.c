#include "api/descriptor/bind_checks.h"

#include "api/descriptor/set_layout_checks.h"
#include "api/descriptor/write_checks.h"
#include "core/guard.h"
#include "util/text.h"

static bool bindings_agree(const LayoutBinding *a, const LayoutBinding *b)
{
    return a->number == b->number && a->type == b->type && a->count == b->count &&
           a->stages == b->stages && a->flags == b->flags && a->held_types == b->held_types &&
           a->immutable_samplers == b->immutable_samplers && a->converts_ycbcr == b->converts_ycbcr;
}

static COLD Name difference(const SetLayout *a, const SetLayout *b)
{
    uint32_t i = 0;
    while (i < a->binding_count && i < b->binding_count &&
           bindings_agree(&a->bindings[i], &b->bindings[i]))
        i++;
    Name name;
    Text text = TEXT_IN(name.text);
    if (i == a->binding_count && i == b->binding_count)
        text_add(&text, "their flags");
    else
        text_addf(&text, "binding %u",
                  MIN(i < a->binding_count ? a->bindings[i].number : UINT32_MAX,
                      i < b->binding_count ? b->bindings[i].number : UINT32_MAX));
    return name;
}

static COLD Outcome check_misfit(Check *c, const Descriptor *descriptor, uint32_t offset)
{
    const Object *buffer = ref_get(descriptor->resource);
    if (!buffer)
        return FINE;
    REQUIRE_AS(
        c, refuse_if(offset >= descriptor->range), BIND_DYNAMIC_OFFSET_BOUNDS,
        !descriptor->whole_size,
        VUID("06715") "the dynamic offset (%u) must be 0, since the range of %s is VK_WHOLE_SIZE",
        offset, NAME(buffer));
    REQUIRE(c, BIND_DYNAMIC_OFFSET_BOUNDS, descriptor->whole_size,
            VUID("01979") "the dynamic offset (%u) moves the %" PRIu64 " bytes at %" PRIu64
                          " out of %s, which allows at most %u",
            offset, descriptor->range, descriptor->offset, NAME(buffer), descriptor->room);
    return FINE;
}

ALWAYS_INLINE Outcome check_dynamic_offset(Check *c, const DescriptorSet *set,
                                           const LayoutBinding *binding, uint32_t element,
                                           uint32_t offset)
{
    bool uniform = binding->type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    VkDeviceSize alignment =
        uniform ? limits->minUniformBufferOffsetAlignment : limits->minStorageBufferOffsetAlignment;
    REQUIRE(c, BIND_DYNAMIC_OFFSET_ALIGN, is_aligned(offset, alignment),
            VUID("01971 01972") "the dynamic offset (%u) is not a multiple of "
                                "min%sBufferOffsetAlignment (%" PRIu64 ")",
            offset, uniform ? "Uniform" : "Storage", alignment);
    if (!binding_is_updatable(binding) && element < descriptors_in(&set->descriptors, binding)) {
        const Descriptor *descriptor = &set->descriptors.items[binding->first + element];
        if (UNLIKELY(offset > descriptor->room) && !set->untracked)
            TRY(check_misfit(c, descriptor, offset));
    }
    TRY_PORTABILITY(c, check_portable_dynamic_offset(c, uniform, offset));
    return FINE;
}

static Outcome check_dynamic_offsets(Check *c, const DescriptorSet *set, const uint32_t *offsets)
{
    const SetLayout *layout = set->descriptors.layout;
    uint32_t next = 0;
    for (const LayoutBinding *binding = layout->bindings; next < layout->dynamic_count; binding++) {
        uint32_t count = descriptor_type_in(binding->type, TYPES_DYNAMIC) ? binding->count : 0;
        for (uint32_t i = 0; i < count; i++, next++)
            WITHIN(c, check_dynamic_offset(c, set, binding, i, offsets[next]), "%s, %s", NAME(set),
                   ELEMENT_NAME(binding, i));
    }
    return FINE;
}

ALWAYS_INLINE Outcome find_set(Check *c, const SetBind *bind, const PipelineLayout *layout,
                               uint32_t index, FoundSets *found)
{
    VkDescriptorSet handle = bind->handles[index];
    found->sets[index] = NULL;
    if (!handle && c->device->features.graphicsPipelineLibrary)
        return FINE;
    const UseSet *uses = &c->recorder->uses;
    const Use *first = use_set_first(uses, KIND_DescriptorSet, (uint64_t)handle);
    const DescriptorSet *set = found->sets[index] =
        LIKELY(first) ? (DescriptorSet *)ref_address(first->ref)
                      : GUARD_RECORD(c, DescriptorSet, handle, ELEMENT("pDescriptorSets", index));
    TRY(check_found(c, set));
    found->first_uses[index] = first ? (uint32_t)(first - uses->items) : NOT_BOUND_YET;
    const SetLayout *expected = layout->contents->sets[bind->first + index].layout;
    REQUIRE_AS(
        c, refuse_if(!set_layout_can_serve(set->descriptors.layout, expected)),
        BIND_SET_MATCHES_LAYOUT, set->descriptors.layout == expected || !expected,
        VUID("00358") "the layout of pDescriptorSets[%u] %s and that of set %u in %s differ in %s",
        index, LABEL(set), bind->first + index, NAME(layout),
        difference(set->descriptors.layout, expected).text);
    return FINE;
}

// The sets and the layout are valid handles.
GUARDS_COVER(VUID("06563 09495"));
GUARDED_BY_HAND(vkCmdBindDescriptorSets, pDescriptorSets);
GUARDED_BY_HAND(VkBindDescriptorSetsInfoKHR, pDescriptorSets);

Outcome check_bind_sets(Check *c, const PipelineLayout *layout, const SetBind *bind,
                        FoundSets *found)
{
    if (bind->count)
        TRY(guard_pointer(c, bind->handles, "pDescriptorSets"));
    found->layout = layout->contents;
    INSIST(c, BIND_SET_INDEX, range_fits(bind->first, bind->count, found->layout->set_count),
           VUID("00360") "firstSet (%u) plus descriptorSetCount (%u) is above the %u sets of %s",
           bind->first, bind->count, found->layout->set_count, NAME(layout));

    uint64_t dynamic_count = 0;
    for (uint32_t i = 0; i < bind->count; i++) {
        TRY(find_set(c, bind, layout, i, found));
        dynamic_count += found->sets[i] ? found->sets[i]->descriptors.layout->dynamic_count : 0;
    }
    REQUIRE_AS(c, refuse_if(bind->offset_count < dynamic_count), BIND_DYNAMIC_OFFSET_COUNT,
               bind->offset_count == dynamic_count,
               VUID("00359") "dynamicOffsetCount is %u, but the sets have %" PRIu64
                             " dynamic descriptors",
               bind->offset_count, dynamic_count);
    if (bind->offset_count < dynamic_count)
        return check_stop(c);
    if (dynamic_count)
        TRY(guard_pointer(c, bind->offsets, "pDynamicOffsets"));
    for (uint32_t i = 0, next = 0; i < bind->count && next < dynamic_count; i++) {
        if (!found->sets[i])
            continue;
        TRY(check_dynamic_offsets(c, found->sets[i], bind->offsets + next));
        next += found->sets[i]->descriptors.layout->dynamic_count;
    }
    TRY_PORTABILITY(c, check_portable_bind(c, bind, found));
    return FINE;
}

Outcome check_pushed_set(Check *c, const PipelineLayout *layout, uint32_t set)
{
    INSIST(c, BIND_SET_INDEX, set < layout->contents->set_count,
           VUID("00364 07304") "set (%u) is not among the %u sets of %s", set,
           layout->contents->set_count, NAME(layout));
    const SetLayout *set_layout = layout->contents->sets[set].layout;
    INSIST(c, BIND_SET_MATCHES_LAYOUT,
           set_layout &&
               set_layout->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR,
           VUID("00353 00365 07305 11854") "set %u of %s is not one for push descriptors", set,
           NAME(layout));
    REQUIRE(
        c, BIND_PUSH_OPTIONS, device_can_push_descriptors(c->device),
        VUID("10355 10356 10357 10358 10359") "push descriptors need the pushDescriptor feature");
    return FINE;
}

Outcome check_push_writes(Check *c, const PipelineLayout *layout, uint32_t set, uint32_t count,
                          const VkWriteDescriptorSet *writes)
{
    TRY(check_pushed_set(c, layout, set));
    Descriptors shape = shape_of(layout->contents->sets[set].layout);
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_write(c, &shape, &writes[i]), "pDescriptorWrites[%u]", i);
    return FINE;
}

Outcome check_push_template(Check *c, const PipelineLayout *layout, uint32_t set,
                            const DescriptorUpdateTemplate *update, const void *data)
{
    TRY(check_pushed_set(c, layout, set));
    // A driver lays out what it pushes by the template's own idea of the set.
    INSIST(c, BIND_SET_MATCHES_LAYOUT, update->layout,
           VUID("07994") "%s was made for descriptor sets, not for push descriptors", NAME(update));
    REQUIRE(c, BIND_PUSH_OPTIONS, update->set == set,
            VUID("07995") "set is %u, but %s was made for set %u", set, NAME(update), update->set);
    REQUIRE(c, BIND_PUSH_OPTIONS,
            update->set != set || layouts_agree_up_to(update->layout, layout->contents, set),
            VUID("07993") "%s is not compatible for set %u with the layout that %s was made for",
            NAME(layout), set, NAME(update));
    TRY(check_bind_points(c, 1U << bind_point_of(update->bind_point)));
    Descriptors shape = shape_of(layout->contents->sets[set].layout);
    return check_template_data(c, &shape, update, data);
}

static bool range_holds(const VkPushConstantRange *range, uint32_t offset, uint32_t size)
{
    return offset >= range->offset && range_fits(offset - range->offset, size, range->size);
}

static Outcome check_push_ranges(Check *c, const PipelineLayout *layout, VkShaderStageFlags stages,
                                 uint32_t offset, uint32_t size)
{
    const PushRanges *push = layout->contents->push;
    VkShaderStageFlags covering = 0;
    VkShaderStageFlags touched = 0;
    for (const VkPushConstantRange *range = push->ranges; range < push->ranges + push->count;
         range++) {
        if (range_holds(range, offset, size))
            covering |= range->stageFlags;
        if (ranges_overlap(offset, size, range->offset, range->size))
            touched |= range->stageFlags;
    }
    REQUIRE(c, BIND_PUSH_LAYOUT_RANGE, !(stages & ~covering),
            VUID("01795") "%s has no range for %s that holds the %u bytes at %u", NAME(layout),
            ENUM_NAME(VkShaderStageFlagBits, stages & ~covering), size, offset);
    REQUIRE(c, BIND_PUSH_LAYOUT_RANGE, !(touched & ~stages),
            VUID("01796") "stageFlags is %s, but in %s the %u bytes at %u belong to %s",
            ENUM_NAME(VkShaderStageFlagBits, stages), NAME(layout), size, offset,
            ENUM_NAME(VkShaderStageFlagBits, touched));
    return FINE;
}

Outcome check_push_constants(Check *c, const PipelineLayout *layout, VkShaderStageFlags stages,
                             uint32_t offset, uint32_t size)
{
    uint32_t most = c->device->limits.maxPushConstantsSize;
    REQUIRE(c, BIND_PUSH_ALIGN, size, "size is 0");
    REQUIRE(c, BIND_PUSH_ALIGN, is_aligned(offset | size, 4),
            VUID("00368 00369") "offset (%u) and size (%u) are not both multiples of 4", offset,
            size);
    REQUIRE(c, BIND_PUSH_BOUNDS, range_fits(offset, size, most),
            VUID("00370 00371") "offset (%u) plus size (%u) is above maxPushConstantsSize (%u)",
            offset, size, most);

    const PushRanges *push = layout->contents->push;
    REQUIRE(c, BIND_PUSH_LAYOUT_RANGE, stages, "stageFlags is 0");
    if (push->count != 1 || stages != push->stages || !range_holds(push->ranges, offset, size))
        TRY(check_push_ranges(c, layout, stages, offset, size));
    TRY_PORTABILITY(c, check_portable_push(c, offset, size));
    return FINE;
}
