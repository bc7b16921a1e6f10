#include "api/command_buffer/pass_events.h"

#include "api/descriptor/usage_scope_webgpu.h"
#include "api/draw/draw_checks.h"
#include "api/query/query.h"
#include "api/query/query_checks.h"
#include "api/render_pass/pass_state.h"

Outcome check_subpass_may_end(Check *c)
{
    TRY(check_queries_leave_subpass(c));
    TRY_PORTABILITY(c, check_subpass_scope(c));
    return FINE;
}

Outcome check_secondary_may_run(Check *c, const CommandBuffer *secondary)
{
    TRY(check_queries_executed(c, secondary));
    TRY(check_pass_demands(c, secondary));
    return FINE;
}

void on_subpass_begun(CommandBuffer *commands)
{
    commands->draw->checked = 0;
    usage_scope_clear(&commands->recording.usage_scope);
    commands->bindings->points[BIND_POINT_GRAPHICS].unvisited = 0;
}

bool on_secondary_executed(CommandBuffer *commands, const CommandBuffer *secondary)
{
    Recording *recording = &commands->recording;
    pass_demands_add(&commands->draw->demands, secondary->draw->demands);
    recording->usage_scope.writes |= secondary->recording.usage_scope.writes;
    if (commands->device->checks_portability && secondary->pass->inherited &&
        !usage_scope_add(&recording->usage_scope, &commands->arena, REF(secondary),
                         secondary->recording_number))
        return false;
    return queries_executed(commands, secondary);
}

void on_state_lost(CommandBuffer *commands)
{
    commands->recording.events = NULL; // the secondaries may have changed any
    bindings_reset(commands->bindings);
    draw_state_lose(commands->draw);
}
