#include "api/descriptor/bind_checks.h"

#include "api/image/image_view.h"
#include "core/webgpu_limits.h"

// Flags and long arrays have rules of their own, and what they hold may change at any time.
static OUT_OF_LINE FLATTENED Outcome check_complete(Check *c, const DescriptorSet *set)
{
    FOR_EACH_DESCRIPTOR (access, &set->descriptors, NULL,
                         set->untracked ? 0 : DESCRIPTORS_SETTLED) {
        const Descriptor *descriptor = access.descriptor;
        REQUIRE(c, SET_COMPLETE,
                descriptor->resource ||
                    descriptor->type_bit & (TYPE_BIT(SAMPLER) | TYPES_OF_EXTENSIONS),
                "%s of %s %s, and a bind group has no gaps",
                ELEMENT_NAME(access.binding, access.element), NAME(set),
                descriptor->type_bit ? "is a null descriptor" : "has never been written");
    }
    return FINE;
}

Outcome check_portable_bind(Check *c, const SetBind *bind, const FoundSets *found)
{
    uint64_t end = (uint64_t)bind->first + bind->count;
    REQUIRE_LIMIT(c, BIND_SET_INDEX_LIMIT, WEBGPU_LIMIT_MAX_BIND_GROUPS, end,
                  "firstSet plus descriptorSetCount");
    for (uint32_t i = 0; i < bind->count; i++) {
        const DescriptorSet *set = found->sets[i];
        if (set && found->first_uses[i] == NOT_BOUND_YET)
            TRY(check_complete(c, set));
    }
    return FINE;
}

Outcome check_portable_dynamic_offset(Check *c, bool uniform, uint32_t offset)
{
    WebGpuLimit alignment = uniform ? WEBGPU_LIMIT_MIN_UNIFORM_BUFFER_OFFSET_ALIGNMENT
                                    : WEBGPU_LIMIT_MIN_STORAGE_BUFFER_OFFSET_ALIGNMENT;
    REQUIRE_LIMIT(c, BIND_DYNAMIC_OFFSET_ALIGN_LIMIT, alignment, (uint64_t)offset,
                  "the dynamic offset");
    return FINE;
}

Outcome check_portable_push(Check *c, uint32_t offset, uint32_t size)
{
    uint64_t end = (uint64_t)offset + size;
    REQUIRE_LIMIT(c, BIND_PUSH_BOUNDS_LIMIT, WEBGPU_LIMIT_MAX_IMMEDIATE_SIZE, end,
                  "offset plus size");
    return FINE;
}

Outcome check_portable_block_size(Check *c, const Descriptor *descriptor, const DescriptorUse *use)
{
    REQUIRE(c, BIND_BUFFER_MIN_SIZE,
            use->block_size == SHADER_UNKNOWN || descriptor->range >= use->block_size,
            "the range of %s has %" PRIu64 " bytes, but the shader's block has %u",
            ref_name(c->device, descriptor->resource).text, descriptor->range, use->block_size);
    return FINE;
}

Outcome check_portable_pushed_words(Check *c, const ShaderPushWords *needed,
                                    const ShaderPushWords *pushed)
{
    for (uint32_t i = 0; i < COUNT_OF(needed->bits); i++) {
        uint64_t missing = needed->bits[i] & ~pushed->bits[i];
        REQUIRE(c, BIND_PUSH_ALL_WORDS, !missing,
                "the word at offset %u of the push constant block was never pushed",
                (i * 64 + (uint32_t)__builtin_ctzll(missing)) * 4);
    }
    return FINE;
}

// Well above what WebGPU's default limits allow in one stage. Further ones are not compared.
enum {
    COMPARED_RESOURCES = 64
};

// A live buffer or storage image that a pipeline uses.
typedef struct {
    const Object *object;
    const DescriptorUse *use;
    uint32_t set;
    uint32_t element;
    VkDeviceSize offset; // of a buffer, with its dynamic offset
    VkDeviceSize size;
} BoundResource;

static bool share_subresource(const ImageView *a, const ImageView *b)
{
    return a->base.backing == b->base.backing && a->range.aspectMask & b->range.aspectMask &&
           ranges_overlap(a->range.baseMipLevel, a->range.levelCount, b->range.baseMipLevel,
                          b->range.levelCount) &&
           ranges_overlap(a->range.baseArrayLayer, a->range.layerCount, b->range.baseArrayLayer,
                          b->range.layerCount);
}

static Outcome check_apart(Check *c, const BoundResource *a, const BoundResource *b)
{
    bool same_place =
        a->set == b->set && a->use->binding == b->use->binding && a->element == b->element;
    if (same_place || a->use->stage != b->use->stage || a->object->kind != b->object->kind ||
        !(a->use->writable || b->use->writable))
        return FINE;
    bool buffers = a->object->kind == KIND_Buffer;
    bool overlap =
        buffers ? a->object == b->object && ranges_overlap(a->offset, a->size, b->offset, b->size)
                : share_subresource((const ImageView *)a->object, (const ImageView *)b->object);
    REQUIRE_ID(c, buffers ? RULE_BIND_WRITABLE_BUFFER_ALIAS : RULE_BIND_WRITABLE_IMAGE_ALIAS,
               !overlap, "set %u, %s and set %u, %s overlap in %s, and one of them is writable",
               a->set, ELEMENT_NAME(a->use->binding, a->element), b->set,
               ELEMENT_NAME(b->use->binding, b->element),
               ref_name(c->device, buffers ? REF(a->object) : a->object->backing).text);
    return FINE;
}

static bool find_bound_resource(const BoundSet *bound, const DescriptorAccess *access,
                                BoundResource *resource)
{
    const Descriptor *descriptor = access->descriptor;
    const Object *object = resource->object = ref_get(access_resource(access));
    if (!object || object->kind != KIND_Buffer)
        return object && object->kind == KIND_ImageView &&
               access->use->kind == SHADER_DESCRIPTOR_STORAGE_IMAGE;
    uint32_t dynamic = access->binding->first_dynamic + access->element;
    bool is_dynamic = descriptor->type_bit & TYPES_DYNAMIC && dynamic < bound->offset_capacity;
    resource->offset = descriptor->offset + (is_dynamic ? bound->dynamic_offsets[dynamic] : 0);
    resource->size = descriptor->range;
    return true;
}

static OUT_OF_LINE Outcome check_aliases(Check *c, const BindPointState *state,
                                         const PipelineNeeds *needs)
{
    BoundResource earlier[COMPARED_RESOURCES];
    uint32_t count = 0;
    FOR_EACH_BIT (set, needs->used_sets) {
        Descriptors descriptors;
        if (!bindings_descriptors(state, needs, (uint32_t)set, &descriptors))
            continue;
        FOR_EACH_DESCRIPTOR (access, &descriptors, needs->sets[set], DESCRIPTORS_SETTLED) {
            BoundResource resource = {NULL, access.use, (uint32_t)set, access.element};
            if (!find_bound_resource(&state->sets[set], &access, &resource))
                continue;
            for (uint32_t i = 0; i < count; i++)
                TRY(check_apart(c, &earlier[i], &resource));
            if (count < COMPARED_RESOURCES)
                earlier[count++] = resource;
        }
    }
    return FINE;
}

Outcome check_portable_bound_sets(Check *c, const BindPointState *state, const PipelineNeeds *needs,
                                  uint32_t changed)
{
    FOR_EACH_BIT (set, changed & needs->declared_sets & ~needs->used_sets) {
        REQUIRE(c, BIND_ALL_SETS,
                state->bound & 1U << set &&
                    state->sets[set].through->sets[set].layout == needs->layout->sets[set].layout,
                "no matching set is bound as set %u of the pipeline's layout, which WebGPU needs "
                "although no shader uses it",
                (uint32_t)set);
    }
    return needs->writable_sets && (changed & needs->used_sets) ? check_aliases(c, state, needs)
                                                                : FINE;
}
