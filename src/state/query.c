#include "state/query.h"

void queries_submitted(Device *device, const CommandBuffer *buffer, Stamp stamp, Cause *refusal)
{
}

bool queries_executed(CommandBuffer *primary, const CommandBuffer *secondary)
{
    return true;
}
