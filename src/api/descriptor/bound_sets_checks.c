#include "api/descriptor/bound_sets_checks.h"

#include "api/descriptor/bind_checks.h"
#include "api/descriptor/bound_sets.h"
#include "api/descriptor/image_access_checks.h"
#include "core/walk.h"

// One draw or dispatch.
typedef struct {
    const BindPointState *state;
    const PipelineNeeds *needs;
    bool runs;
} Action;

static COLD Outcome explain_fault(Check *c, const DescriptorSet *set, const Descriptor *descriptor,
                                  const LayoutBinding *binding, const Walk *walk)
{
    Cause *refusal = set && !descriptor->type_bit ? set->refusal : NULL;
    if (refusal && c->device->rule_modes[RULE_BIND_DESCRIPTORS_VALID] == RULE_IS_ENFORCED &&
        (set->refused_binding == binding->number || set->refused_binding == EVERY_BINDING))
        return check_inherit(c, refusal, "the descriptor is missing, since a write was refused");
    REQUIRE(c, BIND_DESCRIPTORS_VALID, !walk->broken, "%s", walk_problem(walk).text);
    REQUIRE(c, BIND_DESCRIPTORS_VALID, walk->broken, "the descriptor %s", walk->problem);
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

static Outcome check_use(Check *c, const DescriptorSet *set, const Descriptors *descriptors,
                         const DescriptorUse *use, bool runs)
{
    const LayoutBinding *binding = use->binding;
    Walk walk = walk_begin(c->device, 0);
    uint32_t element = 0;
    if (UNLIKELY(!walk_use(&walk, set, descriptors, use, &element)))
        WITHIN(c,
               explain_fault(c, set, &descriptors->items[binding->first + element], binding, &walk),
               "%s", ELEMENT_NAME(binding, element));
    if (!use_is_settled(use) || !(use->unconditional || c->device->checks_portability))
        return FINE;
    for (uint32_t i = use->first, end = use_end(descriptors, use); i < end; i++)
        WITHIN(c, check_element(c, &descriptors->items[binding->first + i], use, runs), "%s",
               ELEMENT_NAME(binding, i));
    return FINE;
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
    FOR_EACH_NEEDED (use, needs)
        TRY(check_use(c, set, descriptors, use, action->runs));
    for (uint32_t i = 0; i < needs->pairs->count; i++) {
        const SampledPair *pair = &needs->pairs->items[i];
        WITHIN(c, check_pair(c, action, pair), "%s",
               ELEMENT_NAME(pair->image.binding, pair->image.element));
    }
    return FINE;
}

// A set is looked into once for each recording and SetNeeds. If it or its resources change after
// that, the walks at the end of the recording and at the submit find it.
static OUT_OF_LINE FLATTENED Outcome check_contents(Check *c, const Action *action, uint32_t number,
                                                    uint64_t detail)
{
    Ref ref = action->state->sets[number].set;
    const DescriptorSet *set = DEREF(DescriptorSet, ref);
    REQUIRE(c, BIND_DESCRIPTORS_VALID, set || !ref, "set %u is %s, which has been freed", number,
            ref_name(c->device, ref).text);
    Descriptors descriptors;
    if (!bindings_descriptors(action->state, action->needs, number, &descriptors))
        return FINE;
    WITHIN(c, check_descriptors(c, action, number, set, &descriptors), "set %u %s", number,
           set ? LABEL(set) : "(pushed)");
    return set && !bindings_note_needed(c->recorder, &action->state->sets[number], detail)
               ? check_out_of_memory(c)
               : FINE;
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
               "the pipeline uses set %u, which was disturbed by a bind through an incompatible "
               "layout",
               number);
    REQUIRE_AS(c, policy, BIND_USED_SETS, disturbed,
               "set %u was bound through a layout that differs from the pipeline's in %s", number,
               incompatibility(through, action->needs, number));
    return FINE;
}

ALWAYS_INLINE Outcome check_set(Check *c, const Action *action, uint32_t number)
{
    const BindPointState *state = action->state;
    bool is_bound = state->bound & 1U << number;
    if (UNLIKELY(!is_bound && !(state->disturbed & 1U << number))) {
        REQUIRE(c, BIND_USED_SETS, false, "the pipeline uses set %u, which is not bound", number);
        return FINE;
    }
    const BoundSet *bound = &state->sets[number];
    if (UNLIKELY(!is_bound || !is_compatible(bound->through, action->needs, number)))
        TRY(check_incompatible_set(c, action, number));
    uint64_t detail = set_use_needed(action->needs->sets[number], action->runs);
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
            "%s uses push constants, but none were pushed for it through a layout with the "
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

Outcome check_changed_bindings(Check *c, BindPointState *state, const PipelineNeeds *needs)
{
    if (needs)
        TRY(check_action(c, &(Action){state, needs, true}, state->checked == needs));
    state->latest = state->checked = needs;
    state->dirty = 0;
    return FINE;
}

OUT_OF_LINE Outcome check_idle_bindings(Check *c, BindPoint point, const PipelineNeeds *needs)
{
    BindPointState *state = &c->recorder->bindings->points[point];
    if (state->latest == needs && !state->dirty)
        return FINE;
    if (needs)
        TRY(check_action(c, &(Action){state, needs, false}, state->latest == needs));
    state->latest = needs;
    state->checked = NULL;
    state->dirty = 0;
    return FINE;
}
