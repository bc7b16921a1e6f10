#include "checks/query.h"

bool check_queries_closed(Check *c, const CommandBuffer *buffer)
{
    return true;
}

bool check_queries_at_submit(Check *c, CommandBuffer *const *buffers, uint32_t count)
{
    return true;
}

bool check_queries_leave_subpass(Check *c)
{
    return true;
}

bool check_queries_executed(Check *c, const CommandBuffer *secondary)
{
    return true;
}
