#include "api/descriptor/set_checks.h"

#include "api/descriptor/bind_checks.h"
#include "api/descriptor/set_webgpu.h"
#include "api/descriptor/write_checks.h"
#include "core/guard.h"
#include "queue/in_use.h"

static Outcome check_pool_size(Check *c, const VkDescriptorPoolCreateInfo *info,
                               const VkDescriptorPoolSize *size)
{
    REQUIRE(c, SET_POOL, size->descriptorCount, VUID("00302") "descriptorCount is 0");
    if (size->type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
        return FINE;
    const VkDescriptorPoolInlineUniformBlockCreateInfo *blocks =
        CHAINED(info, VkDescriptorPoolInlineUniformBlockCreateInfo);
    REQUIRE(c, SET_POOL, is_aligned(size->descriptorCount, 4),
            VUID("02218") "descriptorCount (%u) counts bytes, and is not a multiple of 4",
            size->descriptorCount);
    REQUIRE(c, SET_POOL, blocks && blocks->maxInlineUniformBlockBindings,
            VUID("09424") "it is for inline uniform blocks, but no maxInlineUniformBlockBindings "
                          "above 0 is chained");
    return FINE;
}

Outcome check_descriptor_pool(Check *c, const VkDescriptorPoolCreateInfo *info)
{
    const VkDescriptorPoolCreateFlags overallocates_sets = 0x8; // newer than some builds' headers
    REQUIRE(c, SET_POOL,
            info->maxSets || (info->flags & overallocates_sets &&
                              c->device->features.descriptorPoolOverallocation),
            VUID("09227") "maxSets is 0");
    for (uint32_t i = 0; i < info->poolSizeCount; i++)
        WITHIN(c, check_pool_size(c, info, &info->pPoolSizes[i]), "pPoolSizes[%u]", i);
    return FINE;
}

static Outcome check_allocation(Check *c, const DescriptorPool *pool,
                                const DescriptorSetLayout *record, uint32_t variable_count)
{
    const SetLayout *layout = record->contents;
    VkDescriptorSetLayoutCreateFlags without_sets =
        layout->flags & (VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR |
                         VK_DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT);
    REQUIRE(c, SET_ALLOCATE, !without_sets, VUID("00308") "%s has %s, so no set can have it",
            NAME(record), ENUM_NAME(VkDescriptorSetLayoutCreateFlagBits, without_sets));
    REQUIRE_AS(c, POLICY_IF_ASKED, SET_ALLOCATE,
               !(layout->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT) ||
                   pool->flags & VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT,
               VUID("03044") "%s needs an update-after-bind pool, which %s is not", NAME(record),
               NAME(pool));
    const LayoutBinding *variable = variable_binding(layout);
    INSIST(c, SET_ALLOCATE, !variable || variable_count <= variable->count,
           VUID("09380") "its variable count (%u) is above the descriptorCount (%u) of binding %u",
           variable_count, variable->count, variable->number);
    return FINE;
}

Outcome check_allocate_sets(Check *c, const VkDescriptorSetAllocateInfo *info)
{
    const DescriptorPool *pool = FIND(c->device, DescriptorPool, info->descriptorPool);
    const VkDescriptorSetVariableDescriptorCountAllocateInfo *counts =
        CHAINED(info, VkDescriptorSetVariableDescriptorCountAllocateInfo);
    INSIST(c, SET_ALLOCATE,
           !counts || !counts->descriptorSetCount ||
               counts->descriptorSetCount == info->descriptorSetCount,
           VUID("03045") "%u variable counts are chained for %u sets", counts->descriptorSetCount,
           info->descriptorSetCount);
    for (uint32_t i = 0; i < info->descriptorSetCount; i++) {
        const DescriptorSetLayout *layout =
            FIND(c->device, DescriptorSetLayout, info->pSetLayouts[i]);
        WITHIN(c, check_allocation(c, pool, layout, chained_variable_count(info, i)),
               "pSetLayouts[%u]", i);
    }
    return FINE;
}

Outcome check_pool_reset(Check *c, DescriptorPool *pool)
{
    REQUIRE_UNUSED(c, SUBMIT_SET_IN_USE, pool, VUID("00313") "unfinished work uses a set of %s",
                   NAME(pool));
    return FINE;
}

// For a span that has been checked to fit.
static Outcome check_may_change(Check *c, DescriptorSet *set, uint32_t number)
{
    const LayoutBinding *binding = set_layout_binding(set->descriptors.layout, number);
    if (!binding_is_updatable(binding))
        REQUIRE_UNUSED(c, BIND_UPDATE_IN_USE, set,
                       VUID("03047") "unfinished work uses %s, so its binding %u cannot be written",
                       NAME(set), number);
    TRY_PORTABILITY(c, check_portable_set_change(c, set));
    return FINE;
}

ALWAYS_INLINE Outcome check_layout_alive(Check *c, const DescriptorSet *set)
{
    REQUIRE(c, SET_LAYOUT_ALIVE, ref_get(set->layout),
            "%s is written after the layout that it was allocated with has been destroyed",
            NAME(set));
    return FINE;
}

GUARDED_BY_HAND(VkWriteDescriptorSet, dstSet);
// Sets that are written or freed, and a template's layouts and bind point, are valid.
GUARDS_COVER(VUID("00310 00320 00350 00351 00352"));

Outcome check_set_write(Check *c, const VkWriteDescriptorSet *write, DescriptorSet **set)
{
    *set = GUARD_RECORD(c, DescriptorSet, write->dstSet, FIELD("dstSet"));
    TRY(check_found(c, *set));
    TRY(guard_VkWriteDescriptorSet(c, write));
    TRY(check_layout_alive(c, *set));
    WITHIN(c, check_write(c, &(*set)->descriptors, write), "%s", NAME(*set));
    return write->descriptorCount ? check_may_change(c, *set, write->dstBinding) : FINE;
}

// Where an element lies among all those of its set, counting an inline block's bytes.
static uint64_t place_of(const SetLayout *layout, const LayoutBinding *binding, uint32_t element)
{
    uint64_t place = element;
    for (const LayoutBinding *earlier = layout->bindings; earlier < binding; earlier++)
        place += earlier->count;
    return place;
}

// A mutable descriptor is copied as the type that it holds, or as undefined.
static Outcome check_copied_types(Check *c, const DescriptorSet *from, const LayoutBinding *source,
                                  const LayoutBinding *target, const VkCopyDescriptorSet *copy)
{
    bool in_bytes = source->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK ||
                    target->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
    bool is_mutable = source->type == VK_DESCRIPTOR_TYPE_MUTABLE_EXT;
    INSIST(c, SET_COPY,
           source->type == target->type ||
               (!in_bytes && (is_mutable || binding_holds(target, source->type))),
           VUID("02632") "srcBinding is %s, which dstBinding (%s) does not take",
           ENUM_NAME(VkDescriptorType, source->type), ENUM_NAME(VkDescriptorType, target->type));
    for (uint32_t i = 0; is_mutable && !from->untracked && i < copy->descriptorCount; i++) {
        uint32_t element = copy->srcArrayElement + i;
        uint32_t held = from->descriptors.items[source->first + element].type_bit;
        INSIST(c, SET_COPY, !held || held & target->held_types,
               "element %u of the mutable srcBinding holds a type that dstBinding does not take",
               element);
    }
    return FINE;
}

// For layouts, and for pools, which spell the two flags with other bits.
static Outcome check_copy_sides(Check *c, bool of_pools, VkFlags from, VkFlags to)
{
    VkFlags after_bind = of_pools
                             ? (VkFlags)VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT
                             : (VkFlags)VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT;
    VkFlags host_only = of_pools ? (VkFlags)VK_DESCRIPTOR_POOL_CREATE_HOST_ONLY_BIT_EXT
                                 : (VkFlags)VK_DESCRIPTOR_SET_LAYOUT_CREATE_HOST_ONLY_POOL_BIT_EXT;
    const char *noun = of_pools ? "pool" : "layout";
    REQUIRE(c, SET_WRITE_OPTIONS, !(from & after_bind) || to & after_bind,
            "%sthe %s of srcSet is update-after-bind, but that of dstSet is not",
            of_pools ? VUID("01920") : VUID("01918"), noun);
    REQUIRE(c, SET_WRITE_OPTIONS, from & (after_bind | host_only) || !(to & after_bind),
            "%sthe %s of dstSet is update-after-bind, but that of srcSet is not",
            of_pools ? VUID("04887") : VUID("04885"), noun);
    return FINE;
}

static Outcome check_copy_options(Check *c, const DescriptorSet *from, const DescriptorSet *to,
                                  const LayoutBinding *target, const VkCopyDescriptorSet *copy)
{
    REQUIRE(
        c, SET_WRITE_OPTIONS,
        target->type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK ||
            is_aligned(copy->srcArrayElement | copy->dstArrayElement | copy->descriptorCount, 4),
        VUID("02223 02224 02225") "srcArrayElement (%u), dstArrayElement (%u) and descriptorCount "
                                  "(%u) count bytes, and are not all multiples of 4",
        copy->srcArrayElement, copy->dstArrayElement, copy->descriptorCount);
    REQUIRE(c, SET_WRITE_OPTIONS,
            target->type != VK_DESCRIPTOR_TYPE_SAMPLER || !target->immutable_samplers,
            VUID("02753") "dstBinding (%u) has immutable samplers", target->number);
    TRY(check_copy_sides(c, false, from->descriptors.layout->flags, to->descriptors.layout->flags));
    const DescriptorPool *source = DEREF(DescriptorPool, from->base.object.backing);
    const DescriptorPool *destination = DEREF(DescriptorPool, to->base.object.backing);
    return source && destination ? check_copy_sides(c, true, source->flags, destination->flags)
                                 : FINE;
}

Outcome check_set_copy(Check *c, const VkCopyDescriptorSet *copy, DescriptorSet **set)
{
    DescriptorSet *to = *set = GUARD_RECORD(c, DescriptorSet, copy->dstSet, FIELD("dstSet"));
    TRY(check_found(c, to));
    TRY(guard_VkCopyDescriptorSet(c, copy));
    TRY(check_layout_alive(c, to));
    uint32_t count = copy->descriptorCount;
    const DescriptorSet *from = FIND(c->device, DescriptorSet, copy->srcSet);
    DescriptorSpan read = {copy->srcBinding, copy->srcArrayElement, count};
    DescriptorSpan written = {copy->dstBinding, copy->dstArrayElement, count};
    if (!count)
        return THEN(check_empty_span(c, RULE_SET_COPY, &from->descriptors, &read, "src"),
                    check_empty_span(c, RULE_SET_COPY, &to->descriptors, &written, "dst"));
    const LayoutBinding *source = check_span(c, RULE_SET_COPY, &from->descriptors, &read, "src");
    TRY(check_found(c, source));
    const LayoutBinding *target = check_span(c, RULE_SET_COPY, &to->descriptors, &written, "dst");
    TRY(check_found(c, target));
    TRY(check_copied_types(c, from, source, target, copy));
    TRY(check_copy_options(c, from, to, target, copy));
    const SetLayout *layout = to->descriptors.layout;
    REQUIRE(c, SET_COPY,
            from != to || !ranges_overlap(place_of(layout, source, copy->srcArrayElement), count,
                                          place_of(layout, target, copy->dstArrayElement), count),
            VUID("00349") "the source and the destination overlap in %s", NAME(to));
    return check_may_change(c, to, copy->dstBinding);
}

GUARDED_BY_HAND(VkDescriptorUpdateTemplateCreateInfo, descriptorSetLayout);
GUARDED_BY_HAND(VkDescriptorUpdateTemplateCreateInfo, pipelineLayout);

// Each type of template ignores the other's members.
static const SetLayout *template_layout(Check *c, const VkDescriptorUpdateTemplateCreateInfo *info)
{
    if (info->templateType == VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET) {
        const DescriptorSetLayout *layout = GUARD_RECORD(
            c, DescriptorSetLayout, info->descriptorSetLayout, FIELD("descriptorSetLayout"));
        return layout ? layout->contents : NULL;
    }
    const PipelineLayout *layout =
        GUARD_RECORD(c, PipelineLayout, info->pipelineLayout, FIELD("pipelineLayout"));
    bool passed =
        layout &&
        keep_ending(c, THEN(guard_enum(c, ENUM_VkPipelineBindPoint, info->pipelineBindPoint,
                                       FIELD("pipelineBindPoint")),
                            check_pushed_set(c, layout, info->set)));
    return passed ? layout->contents->sets[info->set].layout : NULL;
}

Outcome check_update_template(Check *c, const VkDescriptorUpdateTemplateCreateInfo *info)
{
    const SetLayout *layout = template_layout(c, info);
    TRY(check_found(c, layout));
    Descriptors shape = shape_of(layout);
    for (uint32_t i = 0; i < info->descriptorUpdateEntryCount; i++) {
        DescriptorWrite write = descriptor_write_of_entry(&info->pDescriptorUpdateEntries[i], NULL);
        WITHIN(c,
               write.span.count
                   ? check_found(c, check_write_target(c, &shape, &write))
                   : check_empty_span(c, RULE_SET_BINDING_EXISTS, &shape, &write.span, "dst"),
               "pDescriptorUpdateEntries[%u]", i);
        WITHIN(c, check_whole_words(c, &write), "pDescriptorUpdateEntries[%u]", i);
    }
    return FINE;
}

Outcome check_template_update(Check *c, DescriptorSet *set, VkDescriptorUpdateTemplate handle,
                              const void *data)
{
    const DescriptorUpdateTemplate *update =
        GUARD_RECORD(c, DescriptorUpdateTemplate, handle, FIELD("descriptorUpdateTemplate"));
    TRY(check_found(c, update));
    WITHIN(c, check_template_data(c, &set->descriptors, update, data), "%s", NAME(set));
    for (uint32_t i = 0; i < update->entry_count; i++)
        TRY(check_may_change(c, set, update->entries[i].dstBinding));
    return FINE;
}
