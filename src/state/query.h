#pragma once

#include "state/command_buffer.h"

// For each command buffer of a submit, in order, with the progress lock held. `refused` work never
// runs: its buffer may be invalid, and what it recorded may be gone.
void queries_submitted(Device *device, const CommandBuffer *buffer, Stamp stamp, Cause *refusal);

// For vkCmdExecuteCommands: the secondary's query work joins the primary's. Returns false when
// memory runs out.
bool queries_executed(CommandBuffer *primary, const CommandBuffer *secondary);
