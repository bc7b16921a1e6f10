#include "checks/live_state.h"

#include "state/walk.h"

// So that nothing is refused here that vkEndCommandBuffer would let through.
static bool walk_if_used(Walk *walk, const CommandBuffer *buffer, Ref ref)
{
    return !ref || !use_set_contains(&buffer->uses, ref, 0) || walk_to(walk, ref, 0);
}

static bool walk_open_pass(Walk *walk, const CommandBuffer *buffer)
{
    const PassState *pass = &buffer->recording.pass;
    TRY(walk_if_used(walk, buffer, pass->render_pass));
    TRY(walk_if_used(walk, buffer, pass->framebuffer));
    TRY(walk_if_used(walk, buffer, pass->inheritance.framebuffer));
    for (uint32_t i = 0; pass->views && i < pass->plan->attachment_count; i++)
        TRY(walk_if_used(walk, buffer, pass->views[i]));
    FOR_EACH_ATTACHMENT (attachment, &pass->subpass)
        TRY(walk_if_used(walk, buffer, attachment->view));
    return true;
}

static bool walk_state(Walk *walk, const CommandBuffer *buffer)
{
    const Recording *recording = &buffer->recording;
    TRY(walk_open_pass(walk, buffer));
    FOR_EACH_ACTIVE_QUERY (query, &recording->queries)
        TRY(walk_if_used(walk, buffer, query->pool));
    for (BindPoint point = 0; point < BIND_POINT_COUNT; point++) {
        const BindPointState *state = &recording->bindings.points[point];
        TRY(walk_if_used(walk, buffer, recording->draw.pipelines[point].pipeline));
        FOR_EACH_BIT (number, state->bound)
            TRY(walk_to(walk, state->sets[number].set, 0)); // its use has a version
    }
    FOR_EACH_BIT (binding, recording->draw.vertex_bound)
        TRY(walk_if_used(walk, buffer, recording->draw.vertex_ranges[binding].buffer));
    return walk_if_used(walk, buffer, recording->draw.index.buffer);
}

bool check_state_after_destructions(Check *c)
{
    c->recorder->recording.retired_seen = atomic_load(&c->device->retired_objects);
    // Where nothing is refused, one warning at vkEndCommandBuffer is enough.
    if (c->device->rule_modes[RULE_ENCODER_STILL_VALID] != RULE_IS_ENFORCED)
        return true;
    Walk walk = walk_begin(c->device, 0);
    REQUIRE(c, ENCODER_STILL_VALID, walk_state(&walk, c->recorder), "since it was recorded, %s",
            walk_problem(&walk).text);
    return true;
}
