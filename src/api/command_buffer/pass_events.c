#include "api/command_buffer/pass_events.h"

#include "api/descriptor/usage_scope_webgpu.h"
#include "api/draw/draw_checks.h"
#include "api/query/query.h"
#include "api/query/query_checks.h"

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

void on_subpass_begun(CommandBuffer *buffer)
{
    buffer->recording.draw.checked = 0;
    usage_scope_clear(&buffer->recording.usage_scope);
    buffer->recording.bindings.points[BIND_POINT_GRAPHICS].unvisited = 0;
}

bool on_secondary_executed(CommandBuffer *buffer, const CommandBuffer *secondary)
{
    Recording *recording = &buffer->recording;
    pass_demands_add(&recording->draw.demands, secondary->recording.draw.demands);
    recording->usage_scope.writes |= secondary->recording.usage_scope.writes;
    if (buffer->device->checks_portability && secondary->recording.pass.inherited &&
        !usage_scope_add(&recording->usage_scope, &buffer->arena, REF(secondary),
                         secondary->recording_number))
        return false;
    return queries_executed(buffer, secondary);
}

void on_state_lost(CommandBuffer *buffer)
{
    bindings_reset(&buffer->recording.bindings);
    draw_state_lose(&buffer->recording.draw);
}
