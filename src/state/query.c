#include "state/query.h"

void queries_submitted(Device *device, const CommandBuffer *buffer, bool refused)
{
}
