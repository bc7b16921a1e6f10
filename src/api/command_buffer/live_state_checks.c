#include "api/command_buffer/live_state_checks.h"

#include "core/walk.h"

static bool walk_open_pass(Walk *walk, const PassState *pass)
{
    TRY(walk_to(walk, pass->render_pass, 0));
    TRY(walk_to(walk, pass->framebuffer, 0));
    TRY(walk_to(walk, pass->inheritance.framebuffer, 0));
    for (uint32_t i = 0; pass->views && i < pass->plan->attachment_count; i++)
        TRY(walk_to(walk, pass->views[i], 0));
    FOR_EACH_ATTACHMENT (attachment, &pass->subpass)
        TRY(walk_to(walk, attachment->view, 0));
    return true;
}

static bool walk_state(Walk *walk, const Recording *recording)
{
    TRY(walk_open_pass(walk, &recording->pass));
    FOR_EACH_ACTIVE_QUERY (query, &recording->queries)
        TRY(walk_to(walk, query->pool, 0));
    for (BindPoint point = 0; point < BIND_POINT_COUNT; point++) {
        const BindPointState *state = &recording->bindings.points[point];
        TRY(walk_to(walk, recording->draw.pipelines[point].pipeline, 0));
        FOR_EACH_BIT (number, state->bound)
            TRY(walk_to(walk, state->sets[number].set, 0));
    }
    FOR_EACH_BIT (binding, recording->draw.vertex_bound)
        TRY(walk_to(walk, recording->draw.vertex_ranges[binding].buffer, 0));
    return walk_to(walk, recording->draw.index.buffer, 0);
}

bool check_state_after_destructions(Check *c)
{
    c->recorder->recording.retired_seen = atomic_load(&c->device->last_retired);
    // Where nothing is refused, one warning at vkEndCommandBuffer is enough.
    if (c->device->rule_modes[RULE_ENCODER_STILL_VALID] != RULE_IS_ENFORCED)
        return true;
    Walk walk = walk_begin(c->device, 0);
    REQUIRE(c, ENCODER_STILL_VALID, walk_state(&walk, &c->recorder->recording),
            "since it was recorded, %s", walk_problem(&walk).text);
    return true;
}
