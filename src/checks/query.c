#include "checks/query.h"

bool check_queries_closed(Check *c, const CommandBuffer *buffer)
{
    return true;
}

bool check_queries_at_submit(Check *c, CommandBuffer *const *buffers, uint32_t count)
{
    return true;
}
