// What the other parts of a command buffer's state do at the edges of passes and secondaries.
#pragma once

#include "core/check.h"

// The questions change nothing, and are asked while the pass is still open.
Outcome check_subpass_may_end(Check *c);
// The secondary is executable, and suits the pass.
Outcome check_secondary_may_run(Check *c, const CommandBuffer *secondary);

// For every subpass, the first one too.
void on_subpass_begun(CommandBuffer *commands);
// A command has set the attachments' locations or input indices.
void on_attachments_mapped(CommandBuffer *commands);
// Returns false when memory runs out.
bool on_secondary_executed(CommandBuffer *commands, const CommandBuffer *secondary);
// After the last secondary of a vkCmdExecuteCommands, which leaves all bound state undefined.
void on_state_lost(CommandBuffer *commands);
