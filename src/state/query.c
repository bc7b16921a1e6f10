#include "state/query.h"

void queries_submitted(Device *device, const CommandBuffer *buffer, bool refused)
{
}

bool queries_executed(CommandBuffer *primary, const CommandBuffer *secondary)
{
    return true;
}
