#include "api/draw/draw_tracking.h"

#include "api/descriptor/set_image_layouts.h"
#include "api/render_pass/pass_state.h"

// A secondary cannot know what the pass allows, so it keeps what it demands for its execution.
static void demand(CommandBuffer *commands, PassDemands demands)
{
    pass_demands_add(&draw_state_of(commands)->demands, demands);
}

void track_pipeline_bind(CommandBuffer *commands, BindPoint point, const Pipeline *pipeline,
                         bool known)
{
    draw_state_bind_pipeline(draw_state_of(commands), point, known ? pipeline : NULL);
    if (!commands->device->checks_portability || point != BIND_POINT_GRAPHICS ||
        !command_buffer_is_in_pass(commands))
        return;
    bindings_of(commands)->scope.pipeline = true;
    if (commands->pass->inherited)
        demand(commands, demands_of_bind(pipeline));
}

bool track_indirect(CommandBuffer *commands, const Buffer *buffer)
{
    if (buffer)
        track_buffer(commands, &buffer->base, USAGE_INDIRECT);
    return scope_add_input(commands, buffer, USAGE_INDIRECT);
}

static void use_again(CommandBuffer *commands, Ref ref)
{
    const Object *object = ref_get(ref);
    Use *use = object ? use_set_first(&commands->uses, object->kind, object_handle(object)) : NULL;
    if (use)
        use->checkpoint = commands->recording.checkpoint;
}

// What was bound before a checkpoint is used after it too, from the first action on.
static COLD bool use_bound_state(CommandBuffer *commands, BindPoint point, bool runs)
{
    const DrawState *state = commands->draw;
    commands->recording.idle_points &= (uint8_t) ~(1U << point);
    use_again(commands, state->pipelines[point].pipeline);
    if (point == BIND_POINT_GRAPHICS) {
        FOR_EACH_BIT (binding, state->input ? state->input->read_bindings & state->vertex_bound : 0)
            use_again(commands, state->vertex_ranges[binding].buffer);
    }
    const PipelineNeeds *needs = state->pipelines[point].needs;
    const BindPointState *sets = &commands->bindings->points[point];
    uint32_t used = 0;
    FOR_EACH_BIT (number, needs ? needs->used_sets & sets->bound : 0) {
        Descriptors descriptors;
        used |= (uint32_t)bindings_descriptors(sets, needs, (uint32_t)number, &descriptors)
                << number;
    }
    return bindings_note_needed(commands, point, needs, runs, used);
}

static OUT_OF_LINE bool track_set_images(CommandBuffer *commands, Check *c, BindPoint point)
{
    const PipelineNeeds *needs = commands->draw->pipelines[point].needs;
    uint32_t sets = c->image_sets;
    c->image_sets = 0;
    FOR_EACH_BIT (number, sets) {
        Descriptors descriptors;
        if (bindings_descriptors(&commands->bindings->points[point], needs, (uint32_t)number,
                                 &descriptors) &&
            !track_descriptor_images(commands, c->command, &descriptors, needs->sets[number]))
            return false;
    }
    return true;
}

ALWAYS_INLINE bool track_action(CommandBuffer *commands, Check *c, BindPoint point, bool runs)
{
    BindPointState *state = &bindings_of(commands)->points[point];
    const PipelineNeeds *needs = commands->draw->pipelines[point].needs;
    if (LIKELY(runs) || state->latest != needs || state->dirty)
        state->checked = runs ? needs : NULL;
    state->latest = needs;
    state->dirty = state->unvisited = 0;
    uint32_t examined = c->examined_sets;
    c->examined_sets = 0;
    return (LIKELY(!examined) || bindings_note_needed(commands, point, needs, runs, examined)) &&
           (LIKELY(!c->image_sets) || track_set_images(commands, c, point)) &&
           (LIKELY(!(commands->recording.idle_points & 1U << point)) ||
            use_bound_state(commands, point, runs));
}

static OUT_OF_LINE void track_pipeline_state(CommandBuffer *commands, const Check *c,
                                             uint32_t changed)
{
    const DrawState *state = commands->draw;
    const Pipeline *pipeline = DEREF(Pipeline, state->pipelines[BIND_POINT_GRAPHICS].pipeline);
    PassState *pass = pass_state_of(commands);
    if (!pipeline)
        return;
    bindings_of(commands)->scope.pipeline = true;
    if (changed & CHECKED_PIPELINE && !pipeline->targets->render_pass &&
        pipeline->parts & PART_FRAGMENT_OUTPUT && !check_met_mistake(c))
        pass->suited = pipeline->targets;
    if (pass->inherited && changed & CHECKED_PIPELINE && !state->discards)
        demand(commands, (PassDemands){.written = aspects_written(&state->values)});
    if (pass->inherited && changed & CHECKED_SCISSOR && commands->device->checks_portability)
        demand(commands, demands_of_scissor(state, pipeline));
}

// What was bound before the subpass began joins its scope at the first draw that uses it.
static OUT_OF_LINE bool scope_add_earlier_inputs(CommandBuffer *commands, uint64_t vertex_buffers,
                                                 bool index_buffer)
{
    const DrawState *state = commands->draw;
    UsageScope *scope = &bindings_of(commands)->scope;
    scope->vertex_buffers |= vertex_buffers;
    scope->index_buffer |= index_buffer;
    FOR_EACH_BIT (binding, vertex_buffers) {
        if (!scope_add_input(commands, DEREF(Buffer, state->vertex_ranges[binding].buffer),
                             USAGE_VERTEX))
            return false;
    }
    return !index_buffer ||
           scope_add_input(commands, DEREF(Buffer, state->index.buffer), USAGE_INDEX);
}

static bool scope_add_inputs(CommandBuffer *commands, uint32_t changed)
{
    const DrawState *state = commands->draw;
    const UsageScope *scope = &commands->bindings->scope;
    uint64_t vertex_buffers = changed & CHECKED_VERTEX_BUFFERS && state->input
                                  ? state->input->described_bindings & state->vertex_bound &
                                        ~state->vertex_null & ~scope->vertex_buffers
                                  : 0;
    bool index_buffer =
        changed & CHECKED_INDEX_BUFFER && !scope->index_buffer && state->index.buffer;
    return LIKELY(!vertex_buffers && !index_buffer) ||
           scope_add_earlier_inputs(commands, vertex_buffers, index_buffer);
}

static bool scope_add_sets(CommandBuffer *commands)
{
    UsageScope *scope = &bindings_of(commands)->scope;
    const BindPointState *sets = &commands->bindings->points[BIND_POINT_GRAPHICS];
    const PipelineNeeds *needs = commands->draw->pipelines[BIND_POINT_GRAPHICS].needs;
    uint32_t changed = needs == scope->needs ? sets->unvisited : UINT32_MAX;
    uint32_t earlier = ~(scope->sets | sets->unvisited);
    scope->sets |= sets->unvisited;
    scope->needs = needs;
    if (!changed || !needs)
        return true;
    FOR_EACH_BIT (number, changed & needs->used_sets & sets->bound & sets->writable) {
        const DescriptorSet *set = DEREF(DescriptorSet, sets->sets[number].set);
        if ((UNLIKELY(earlier >> number & 1) && !scope_add_set(commands, set, NULL)) ||
            !scope_add_set(commands, set, needs->sets[number]))
            return false;
    }
    scope->sets |= needs->used_sets;
    scope->writes |= needs->writable_sets != 0;
    return true;
}

bool track_draw(CommandBuffer *commands, Check *c, Draw draw, uint32_t changed)
{
    DrawState *state = draw_state_of(commands);
    state->checked |= changed;
    if (changed & ~(uint32_t)CHECKED_BUFFERS)
        track_pipeline_state(commands, c, changed);
    if (UNLIKELY(commands->recording.idle_points & 1U << BIND_POINT_GRAPHICS) &&
        draw.kind == DRAW_INDEXED)
        use_again(commands, state->index.buffer);
    if (commands->device->checks_portability &&
        !(scope_add_inputs(commands, changed) && scope_add_sets(commands)))
        return false;
    return track_action(commands, c, BIND_POINT_GRAPHICS, draw_surely_runs(state, draw));
}

bool track_dispatch(CommandBuffer *commands, Check *c, bool runs)
{
    bindings_of(commands)->scope.needs = commands->draw->pipelines[BIND_POINT_COMPUTE].needs;
    return track_action(commands, c, BIND_POINT_COMPUTE, runs && !commands->draw->conditional);
}
