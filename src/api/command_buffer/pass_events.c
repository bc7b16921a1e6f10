#include "api/command_buffer/pass_events.h"

#include "api/descriptor/usage_scope_webgpu.h"
#include "api/draw/draw_checks.h"
#include "api/image/current_layout_checks.h"
#include "api/query/query.h"
#include "api/query/query_checks.h"
#include "api/render_pass/pass_state.h"
#include "track/checkpoints.h"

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
    TRY(check_secondary_layouts(c, secondary));
    return FINE;
}

void on_subpass_begun(CommandBuffer *commands)
{
    draw_state_of(commands)->checked = 0;
    use_set_begin_scope(&commands->uses);
    bindings_of(commands)->scope = (UsageScope){NULL};
    bindings_of(commands)->points[BIND_POINT_GRAPHICS].unvisited = 0;
}

void on_attachments_mapped(CommandBuffer *commands)
{
    draw_state_of(commands)->checked = 0;
}

bool on_secondary_executed(CommandBuffer *commands, const CommandBuffer *secondary)
{
    pass_demands_add(&draw_state_of(commands)->demands, secondary->draw->demands);
    bindings_of(commands)->scope.writes |= secondary->bindings->scope.writes;
    if (commands->device->checks_portability && secondary->pass->inherited &&
        !use_set_add_to_scope(&commands->uses, REF(secondary), secondary->recording_number))
        return false;
    return queries_executed(commands, secondary) && track_secondary_images(commands, secondary) &&
           track_secondary_checkpoints(commands, secondary);
}

void on_state_lost(CommandBuffer *commands)
{
    commands->recording.events = NULL; // the secondaries may have changed any
    bindings_reset(bindings_of(commands));
    draw_state_lose(draw_state_of(commands));
}
