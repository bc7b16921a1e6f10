#include "api/command_buffer/live_state_checks.h"

#include "api/draw/draw_state.h"
#include "api/query/query_state.h"
#include "api/render_pass/pass_state.h"
#include "core/walk.h"

static bool walk_open_pass(Walk *walk, const PassState *pass)
{
    if (!walk_to(walk, pass->render_pass, 0))
        return false;
    if (!walk_to(walk, pass->framebuffer, 0))
        return false;
    if (!walk_to(walk, pass->inheritance.framebuffer, 0))
        return false;
    for (uint32_t i = 0; pass->views && i < pass->plan->attachment_count; i++)
        if (!walk_to(walk, pass->views[i], 0))
            return false;
    FOR_EACH_ATTACHMENT (attachment, &pass->subpass)
        if (!walk_to(walk, attachment->view, 0))
            return false;
    return true;
}

static bool walk_state(Walk *walk, const CommandBuffer *commands)
{
    if (!walk_open_pass(walk, commands->pass))
        return false;
    FOR_EACH_ACTIVE_QUERY (query, commands->queries)
        if (!walk_to(walk, query->pool, 0))
            return false;
    for (BindPoint point = 0; point < BIND_POINT_COUNT; point++) {
        const BindPointState *state = &commands->bindings->points[point];
        if (!walk_to(walk, commands->draw->pipelines[point].pipeline, 0))
            return false;
        FOR_EACH_BIT (number, state->bound)
            if (!walk_to(walk, state->sets[number].set, 0))
                return false;
    }
    FOR_EACH_BIT (binding, commands->draw->vertex_bound)
        if (!walk_to(walk, commands->draw->vertex_ranges[binding].buffer, 0))
            return false;
    return walk_to(walk, commands->draw->index.buffer, 0);
}

Outcome check_state_after_destructions(Check *c)
{
    c->recorder->recording.retired_seen = atomic_load(&c->device->last_retired);
    // Where nothing is refused, one warning at vkEndCommandBuffer is enough.
    if (c->device->rule_modes[RULE_ENCODER_STILL_VALID] != RULE_IS_ENFORCED)
        return FINE;
    Walk walk = walk_begin(c->device, 0);
    REQUIRE(c, ENCODER_STILL_VALID, walk_state(&walk, c->recorder), "since it was recorded, %s",
            walk_problem(&walk).text);
    return FINE;
}
