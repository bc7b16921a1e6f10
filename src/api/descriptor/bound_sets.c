#include "api/descriptor/bound_sets.h"

#include "core/device.h"

static uint32_t sets_above(uint32_t set)
{
    return UINT32_MAX << set << 1;
}

static BindPointState *prepare_point(CommandBuffer *commands, BindPoint point)
{
    BindPointState *state = &bindings_of(commands)->points[point];
    if (UNLIKELY(!state->sets))
        state->sets = ARENA_NEW(&commands->arena, BoundSet,
                                MIN(commands->device->limits.maxBoundDescriptorSets, SET_LIMIT));
    return state->sets ? state : NULL;
}

static OUT_OF_LINE void disturb(BindPointState *state, const LayoutContents *layout, uint32_t set)
{
    uint32_t through_another = 0;
    uint32_t lost = 0;
    FOR_EACH_BIT (other, state->bound) {
        const LayoutContents *through = state->sets[other].through;
        if (through == layout)
            continue;
        through_another |= 1U << other;
        if (other <= set && !layouts_agree_up_to(through, layout, (uint32_t)other))
            lost |= other == set ? sets_above(set) : 1U << other;
    }
    lost &= state->bound;
    state->bound &= ~lost;
    state->disturbed |= lost;
    state->dirty |= lost;
    state->sole_layout = through_another & state->bound & ~(1U << set) ? NULL : layout;
}

ALWAYS_INLINE BoundSet *occupy(BindPointState *state, const LayoutContents *layout, uint32_t set,
                               Ref ref)
{
    if (state->sole_layout != layout)
        disturb(state, layout, set);
    state->bound |= 1U << set;
    state->dirty |= 1U << set;
    state->unvisited |= 1U << set;
    state->sets[set].set = ref;
    state->sets[set].through = layout;
    return &state->sets[set];
}

static bool keep_offsets(BoundSet *bound, Arena *arena, const uint32_t *offsets, uint32_t count)
{
    if (count > bound->offset_capacity) {
        bound->dynamic_offsets = ARENA_NEW(arena, uint32_t, count);
        bound->offset_capacity = bound->dynamic_offsets ? count : 0;
    }
    for (uint32_t i = 0; bound->dynamic_offsets && i < count; i++)
        bound->dynamic_offsets[i] = offsets[i];
    return bound->dynamic_offsets != NULL;
}

static bool note_first_bind(CommandBuffer *commands, DescriptorSet *set, uint32_t *first_use)
{
    // Threads that record may share the set, so only the first of them writes to it.
    if (!atomic_load_explicit(&set->bound_since_write, memory_order_relaxed))
        atomic_store_explicit(&set->bound_since_write, true, memory_order_relaxed);
    Use *first = command_buffer_use(commands, &set->base.object, 0);
    if (!first)
        return false;
    first->version = set_version(set);
    *first_use = (uint32_t)(first - commands->uses.items);
    return true;
}

bool bindings_bind(CommandBuffer *commands, BindPoint point, const SetBind *bind,
                   const FoundSets *found)
{
    BindPointState *state = prepare_point(commands, point);
    uint32_t next_offset = 0;
    for (uint32_t i = 0; state && i < bind->count; i++) {
        DescriptorSet *set = found->sets[i];
        if (!set)
            continue;
        uint32_t first_use = found->first_uses[i];
        if (UNLIKELY(first_use == NOT_BOUND_YET) && !note_first_bind(commands, set, &first_use))
            return false;
        BoundSet *bound = occupy(state, found->layout, bind->first + i, REF(set));
        bound->first_use = first_use;
        commands->uses.items[first_use].checkpoint = commands->recording.checkpoint;
        if (!commands->device->checks_portability)
            continue;
        if (UNLIKELY(set_holds_writable(set) || set->descriptors.layout->has_updatable)) {
            state->writable |= 1U << (bind->first + i);
            if (point == BIND_POINT_GRAPHICS && command_buffer_is_in_pass(commands) &&
                !scope_add_set(commands, set, NULL))
                return false;
        }
        uint32_t count = set->descriptors.layout->dynamic_count;
        if (count && !keep_offsets(bound, &commands->arena, bind->offsets + next_offset, count))
            return false;
        next_offset += count;
    }
    return state != NULL;
}

OUT_OF_LINE bool bindings_note_needed(CommandBuffer *commands, BindPoint point,
                                      const PipelineNeeds *needs, bool runs, uint32_t sets)
{
    FOR_EACH_BIT (number, sets) {
        const BoundSet *bound = &commands->bindings->points[point].sets[number];
        const SetNeeds *used = needs->sets[number];
        uint32_t detail = set_use_detail(used, runs);
        Use *first = &commands->uses.items[bound->first_use];
        const Object *set = ref_get(bound->set);
        // What an updatable descriptor holds counts as of each submit.
        bool watched = used->layout->has_updatable;
        if (!set)
            continue;
        if (LIKELY(!first->detail)) {
            first->detail = detail;
            first->checkpoint = commands->recording.checkpoint;
            if (UNLIKELY(watched) && !command_buffer_watch_at(commands, bound->first_use))
                return false;
        } else if (!(watched ? command_buffer_watch : command_buffer_use)(commands, set, detail)) {
            return false;
        }
    }
    return true;
}

bool bindings_push_set(CommandBuffer *commands, BindPoint point, const LayoutContents *layout,
                       uint32_t set, Descriptors *pushed)
{
    BindPointState *state = prepare_point(commands, point);
    if (!state)
        return false;
    BoundSet *bound = &state->sets[set];
    const SetLayout *set_layout = layout->sets[set].layout;
    uint32_t count = set_layout->descriptor_count;
    bool adds_to_earlier =
        state->bound & 1U << set && !bound->set && bound->through->sets[set].layout == set_layout;
    if (count > bound->pushed_capacity) {
        bound->pushed = ARENA_NEW(&commands->arena, Descriptor, count);
        bound->pushed_capacity = bound->pushed ? count : 0;
        if (!bound->pushed)
            return false;
    } else if (!adds_to_earlier && count) {
        memset(bound->pushed, 0, count * sizeof(Descriptor));
    }
    occupy(state, layout, set, NO_REF);
    *pushed = (Descriptors){set_layout, bound->pushed, count};
    return true;
}

// Moves it to the front, where the next push or draw is likely to look for it.
static PushState *prepare_push(CommandBuffer *commands, const PushRanges *ranges)
{
    Bindings *bindings = bindings_of(commands);
    PushState **link = &bindings->pushes;
    while (*link && (*link)->ranges != ranges)
        link = &(*link)->next;
    PushState *push = *link ? *link : ARENA_NEW(&commands->arena, PushState, 1);
    if (!push)
        return NULL;
    *link = push->next;
    push->ranges = ranges;
    push->next = bindings->pushes;
    bindings->pushes = push;
    return push;
}

static void add_words(ShaderPushWords *words, uint64_t first, uint64_t end)
{
    for (end = MIN(end, SHADER_PUSH_WORD_LIMIT); first < end; first = (first | 63) + 1)
        words->bits[first / 64] |= UINT64_MAX >> (64 - MIN(end - first, 64)) << first % 64;
}

bool bindings_push_constants(CommandBuffer *commands, const PushRanges *ranges,
                             VkShaderStageFlags stages, uint32_t offset, uint32_t size)
{
    PushState *push = commands->bindings->pushes;
    if (UNLIKELY(!push || push->ranges != ranges))
        push = prepare_push(commands, ranges);
    if (!push)
        return false;
    push->stages |= stages;
    if (commands->device->checks_portability) {
        add_words(&push->words, offset / 4, ((uint64_t)offset + size) / 4);
        bindings_of(commands)->scope.pushed = true;
    }
    return true;
}

bool bindings_descriptors(const BindPointState *state, const PipelineNeeds *needs, uint32_t set,
                          Descriptors *descriptors)
{
    // A driver keeps a set that Vulkan calls disturbed, and a draw with it may be let through.
    if (!((state->bound | state->disturbed) & needs->used_sets & 1U << set))
        return false;
    const BoundSet *bound = &state->sets[set];
    if (bound->set) {
        const DescriptorSet *record = DEREF(DescriptorSet, bound->set);
        if (!record || atomic_load_explicit(&record->untracked, memory_order_relaxed))
            return false;
        *descriptors = record->descriptors;
    } else {
        const SetLayout *layout = bound->through->sets[set].layout;
        *descriptors = (Descriptors){layout, bound->pushed, layout->descriptor_count};
    }
    const SetLayout *wanted = needs->sets[set]->layout;
    // What a set remembers of its large arrays goes by its own layout.
    return LIKELY(descriptors->layout == wanted) ||
           (!wanted->has_large_arrays && set_layout_can_serve(descriptors->layout, wanted));
}
