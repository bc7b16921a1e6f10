#include "api/command_buffer/live_state_checks.h"

#include "api/draw/draw_state.h"
#include "api/query/query_state.h"
#include "api/render_pass/pass_state.h"
#include "core/reliance.h"

static Outcome check_alive(Check *c, Ref ref)
{
    Breakage breakage = find_breakage(ref, NULL);
    REQUIRE(c, ENCODER_STILL_VALID, !breakage.broken, "since it was recorded, %s",
            breakage_text(c->device, breakage).text);
    return FINE;
}

static Outcome check_open_pass(Check *c, const PassState *pass)
{
    TRY(check_alive(c, pass->render_pass));
    TRY(check_alive(c, pass->framebuffer));
    TRY(check_alive(c, pass->inheritance.framebuffer));
    for (uint32_t i = 0; pass->views && i < pass->plan->attachment_count; i++)
        TRY(check_alive(c, pass->views[i]));
    FOR_EACH_ATTACHMENT (attachment, &pass->subpass)
        TRY(check_alive(c, attachment->view));
    return FINE;
}

Outcome check_state_after_destructions(Check *c)
{
    // Where nothing is refused, one warning at vkEndCommandBuffer is enough.
    if (c->device->rule_modes[RULE_ENCODER_STILL_VALID] != RULE_IS_ENFORCED)
        return FINE;
    const CommandBuffer *commands = c->recorder;
    TRY(check_open_pass(c, commands->pass));
    FOR_EACH_ACTIVE_QUERY (query, commands->queries)
        TRY(check_alive(c, query->pool));
    for (BindPoint point = 0; point < BIND_POINT_COUNT; point++) {
        const BindPointState *state = &commands->bindings->points[point];
        TRY(check_alive(c, commands->draw->pipelines[point].pipeline));
        FOR_EACH_BIT (number, state->bound)
            TRY(check_alive(c, state->sets[number].set));
    }
    FOR_EACH_BIT (binding, commands->draw->vertex_bound)
        TRY(check_alive(c, commands->draw->vertex_ranges[binding].buffer));
    return check_alive(c, commands->draw->index.buffer);
}
