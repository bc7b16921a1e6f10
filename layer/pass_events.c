#include "pass_events.h"

#include "checks/query.h"
#include "state/query.h"

bool check_subpass_may_end(Check *c)
{
    TRY(check_queries_leave_subpass(c));
    return true;
}

bool check_pass_may_end(Check *c)
{
    return true;
}

bool check_secondary_may_run(Check *c, const CommandBuffer *secondary)
{
    TRY(check_queries_executed(c, secondary));
    return true;
}

bool on_pass_begun(CommandBuffer *buffer)
{
    return true;
}

bool on_subpass_begun(CommandBuffer *buffer)
{
    return true;
}

void on_pass_ended(CommandBuffer *buffer)
{
}

bool on_secondary_executed(CommandBuffer *buffer, const CommandBuffer *secondary)
{
    return queries_executed(buffer, secondary);
}

void on_state_lost(CommandBuffer *buffer)
{
    bindings_reset(&buffer->recording.bindings);
}
