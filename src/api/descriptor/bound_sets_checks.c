#include "api/descriptor/bound_sets_checks.h"

#include "api/descriptor/bind_checks.h"
#include "api/descriptor/bound_sets.h"
#include "api/descriptor/image_access_checks.h"
#include "api/descriptor/set_image_layouts.h"

// One draw or dispatch.
typedef struct {
    const BindPointState *state;
    const PipelineNeeds *needs;
    bool runs;
} Action;

DescriptorFault find_array_fault(const Device *device, const DescriptorSet *set,
                                 const SetNeeds *needs, bool updatable, DescriptorAccess *place)
{
    if (LIKELY(!set->descriptors.layout->has_large_arrays))
        return (DescriptorFault){NULL};
    uint64_t key =
        set_answer_key(device, set, SET_ARRAYS_ARE_WHOLE, set_use_detail(needs, updatable));
    if (set_recalls(set, SET_ARRAYS_ARE_WHOLE, key, NULL))
        return (DescriptorFault){NULL};
    uint32_t kinds = updatable ? DESCRIPTORS_LARGE_UPDATABLE : DESCRIPTORS_LARGE;
    FOR_EACH_DESCRIPTOR (access, &set->descriptors, needs, kinds) {
        DescriptorFault fault = access_fault(&access, &set->base.object);
        if (is_fault(fault)) {
            *place = access;
            return fault;
        }
    }
    set_remember(set, SET_ARRAYS_ARE_WHOLE, key, 0);
    return (DescriptorFault){NULL};
}

static COLD Outcome explain_fault(Check *c, const DescriptorSet *set,
                                  const DescriptorAccess *access, DescriptorFault fault)
{
    Cause *refusal = set && !access->descriptor->type_bit ? set->refusal : NULL;
    if (refusal && c->device->rule_modes[RULE_BIND_DESCRIPTORS_VALID] == RULE_IS_ENFORCED &&
        (set->refused_binding == access->binding->number || set->refused_binding == EVERY_BINDING))
        return check_inherit(c, refusal, "the descriptor is missing, since a write was refused");
    REQUIRE(c, BIND_DESCRIPTORS_VALID, !fault.gap, VUID("08114") "the descriptor %s", fault.gap);
    // The context names the set.
    if (fault.breakage.holder == (const Object *)set)
        fault.breakage.holder = NULL;
    REQUIRE(c, BIND_DESCRIPTORS_VALID, fault.gap, VUID("08114") "%s",
            breakage_text(c->device, fault.breakage).text);
    return FINE;
}

static Outcome check_element(Check *c, const Descriptor *descriptor, const DescriptorUse *use,
                             bool runs)
{
    const Object *resource = ref_get(descriptor->resource);
    if (!resource || use->kind == SHADER_DESCRIPTOR_SAMPLER)
        return FINE;
    if (resource->kind == KIND_Buffer) {
        TRY_PORTABILITY(c, check_portable_block_size(c, descriptor, use));
        return FINE;
    }
    return check_image_access(c, resource, use, runs && use->unconditional);
}

static Outcome check_access(Check *c, const DescriptorSet *set, const DescriptorAccess *access,
                            bool runs)
{
    DescriptorFault fault =
        access->use->repeats ? (DescriptorFault){NULL} : access_fault(access, NULL);
    if (UNLIKELY(is_fault(fault)))
        TRY(explain_fault(c, set, access, fault));
    bool matters = access->use->unconditional || c->device->checks_portability;
    return matters ? check_element(c, access->descriptor, access->use, runs) : FINE;
}

static const Descriptor *descriptor_at(const Action *action, const DescriptorPlace *place)
{
    Descriptors descriptors;
    if (!bindings_descriptors(action->state, action->needs, place->set, &descriptors) ||
        place->element >= descriptors_in(&descriptors, place->binding))
        return NULL;
    return &descriptors.items[place->binding->first + place->element];
}

static OUT_OF_LINE FLATTENED Outcome check_pair(Check *c, const Action *action,
                                                const SampledPair *pair)
{
    const Descriptor *image = descriptor_at(action, &pair->image);
    const Descriptor *sampler = descriptor_at(action, &pair->sampler);
    if (!image || !sampler || !(image->type_bit & TYPES_SAMPLED_IMAGE) ||
        !(sampler->type_bit & TYPES_SAMPLER))
        return FINE;
    const ImageView *view = DEREF(ImageView, image->resource);
    const Sampler *record = DEREF(Sampler, sampler->sampler);
    if (!view || !record)
        return FINE;
    if (pair->unconditional && action->runs)
        TRY(check_sampling(c, view, record, pair));
    TRY_PORTABILITY(c, check_portable_sampling(c, view, record, pair));
    return FINE;
}

static Outcome check_descriptors(Check *c, const Action *action, uint32_t number,
                                 const DescriptorSet *set, const Descriptors *descriptors)
{
    const SetNeeds *needs = action->needs->sets[number];
    FOR_EACH_DESCRIPTOR (access, descriptors, needs, DESCRIPTORS_SETTLED)
        WITHIN(c, check_access(c, set, &access, action->runs), "%s",
               ELEMENT_NAME(access.binding, access.element));
    DescriptorAccess place;
    DescriptorFault fault =
        set ? find_array_fault(c->device, set, needs, false, &place) : (DescriptorFault){NULL};
    if (UNLIKELY(is_fault(fault)))
        WITHIN(c, explain_fault(c, set, &place, fault), "%s",
               ELEMENT_NAME(place.binding, place.element));
    for (uint32_t i = 0; i < needs->pairs->count; i++) {
        const SampledPair *pair = &needs->pairs->items[i];
        WITHIN(c, check_pair(c, action, pair), "%s",
               ELEMENT_NAME(pair->image.binding, pair->image.element));
    }
    return FINE;
}

static Outcome check_named_set(Check *c, const Action *action, uint32_t number,
                               const DescriptorSet *set, const Descriptors *descriptors)
{
    WITHIN(c, check_descriptors(c, action, number, set, descriptors), "set %u %s", number,
           set ? LABEL(set) : "(pushed)");
    return FINE;
}

// A recording comes here once for each set and SetNeeds. If the set or its resources change after
// that, the end of the recording or its submit finds it.
static OUT_OF_LINE FLATTENED Outcome check_contents(Check *c, const Action *action, uint32_t number,
                                                    uint32_t detail)
{
    Ref ref = action->state->sets[number].set;
    const DescriptorSet *set = DEREF(DescriptorSet, ref);
    REQUIRE(c, BIND_DESCRIPTORS_VALID, set || !ref,
            VUID("08114") "set %u is %s, which has been freed", number,
            ref_name(c->device, ref).text);
    Descriptors descriptors;
    if (!bindings_descriptors(action->state, action->needs, number, &descriptors))
        return FINE;
    c->examined_sets |= (uint32_t)(set != NULL) << number;
    const SetNeeds *needs = action->needs->sets[number];
    if (action->runs && needs->layout->has_images &&
        !set_layouts_are_settled(c->recorder, set, needs)) {
        c->image_sets |= 1U << number;
        WITHIN(c, check_descriptor_layouts(c, &descriptors, needs), "set %u", number);
    }
    uint64_t key = set ? set_answer_key(c->device, set, SET_SUITS_ACTION, detail) : 0;
    if (set && set_recalls(set, SET_SUITS_ACTION, key, NULL))
        return FINE;
    bool faultless = false;
    TRY_FAULTLESS(c, faultless, check_named_set(c, action, number, set, &descriptors));
    if (set && faultless)
        set_remember(set, SET_SUITS_ACTION, key, 0);
    return FINE;
}

static bool is_compatible(const LayoutContents *through, const PipelineNeeds *needs,
                          uint32_t number)
{
    const SetLayout *layout = through->sets[number].layout;
    if (needs->loose || through->loose)
        return layout == needs->sets[number]->layout || !layout;
    return layouts_agree_up_to(through, needs->layout, number);
}

static COLD const char *incompatibility(const LayoutContents *through, const PipelineNeeds *needs,
                                        uint32_t number)
{
    if (through->sets[number].layout != needs->sets[number]->layout)
        return "the layout of that set";
    return through->push != needs->layout->push ? "its push constant ranges"
                                                : "the layout of a lower set";
}

// Drivers keep whatever set was bound last, and need only that its descriptors are in their places.
// In some, such as lavapipe 22, those places depend on the lower sets too.
static bool drivers_would_find_set(const Action *action, uint32_t number)
{
    const BoundSet *sets = action->state->sets;
    for (uint32_t i = 0; i <= number; i++) {
        const SetLayout *wanted = action->needs->layout->sets[i].layout;
        if (!set_layout_can_serve(sets[number].through->sets[i].layout, wanted) ||
            (action->state->bound & 1U << i &&
             !set_layout_can_serve(sets[i].through->sets[i].layout, wanted)))
            return false;
    }
    return true;
}

static COLD Outcome check_incompatible_set(Check *c, const Action *action, uint32_t number)
{
    const LayoutContents *through = action->state->sets[number].through;
    Policy policy = refuse_if(action->needs->loose || !drivers_would_find_set(action, number));
    bool disturbed = !(action->state->bound & 1U << number);
    REQUIRE_AS(c, policy, BIND_USED_SETS, !disturbed,
               VUID("08600") "the pipeline uses set %u, which was disturbed by a bind through an "
                             "incompatible "
                             "layout",
               number);
    REQUIRE_AS(
        c, policy, BIND_USED_SETS, disturbed,
        VUID("08600") "set %u was bound through a layout that differs from the pipeline's in %s",
        number, incompatibility(through, action->needs, number));
    return FINE;
}

ALWAYS_INLINE Outcome check_set(Check *c, const Action *action, uint32_t number)
{
    const BindPointState *state = action->state;
    bool is_bound = state->bound & 1U << number;
    if (UNLIKELY(!is_bound && !(state->disturbed & 1U << number))) {
        REQUIRE(c, BIND_USED_SETS, false,
                VUID("08600") "the pipeline uses set %u, which is not bound", number);
        return FINE;
    }
    const BoundSet *bound = &state->sets[number];
    if (UNLIKELY(!is_bound || !is_compatible(bound->through, action->needs, number)))
        TRY(check_incompatible_set(c, action, number));
    uint32_t detail = set_use_detail(action->needs->sets[number], action->runs);
    return (bound->set && bindings_were_needed(c->recorder, bound, detail))
               ? FINE
               : check_contents(c, action, number, detail);
}

// What has been pushed stays so, and this need only run when the pipeline changes.
static OUT_OF_LINE Outcome check_pushed_constants(Check *c, const PipelineNeeds *needs)
{
    PushState pushed = {0};
    for (const PushState *push = c->recorder->bindings->pushes; push; push = push->next) {
        if (push->ranges != needs->layout->push && !needs->loose)
            continue;
        pushed.stages |= push->stages;
        for (size_t i = 0; i < COUNT_OF(pushed.words.bits); i++)
            pushed.words.bits[i] |= push->words.bits[i];
    }
    VkShaderStageFlags missing = needs->push_stages & ~pushed.stages;
    REQUIRE(c, BIND_PUSH_SET, !missing || c->device->features.maintenance4,
            VUID("08601") "%s uses push constants, but none were pushed for it through a layout "
                          "with the "
                          "pipeline's ranges",
            ENUM_NAME(VkShaderStageFlagBits, missing));
    TRY_PORTABILITY(c, check_portable_pushed_words(c, &needs->push_words, &pushed.words));
    return FINE;
}

ALWAYS_INLINE Outcome check_action(Check *c, const Action *action, bool same_needs)
{
    if (check_must_skip(c, DOUBT_SETS))
        return FINE;
    const PipelineNeeds *needs = action->needs;
    uint32_t changed = same_needs ? action->state->dirty : UINT32_MAX;
    FOR_EACH_BIT (number, changed & needs->used_sets)
        TRY(check_set(c, action, (uint32_t)number));
    for (uint32_t i = 0; i < needs->pairs->count; i++) {
        const SampledPair *pair = &needs->pairs->items[i];
        if (changed & (1U << pair->image.set | 1U << pair->sampler.set))
            WITHIN(c, check_pair(c, action, pair), "set %u, %s", pair->image.set,
                   ELEMENT_NAME(pair->image.binding, pair->image.element));
    }
    if (!same_needs && needs->push_stages)
        TRY(check_pushed_constants(c, needs));
    TRY_PORTABILITY(c, check_portable_bound_sets(c, action->state, needs, changed));
    return FINE;
}

Outcome check_changed_bindings(Check *c, const BindPointState *state, const PipelineNeeds *needs,
                               bool runs)
{
    return check_action(c, &(Action){state, needs, runs},
                        (runs ? state->checked : state->latest) == needs);
}
