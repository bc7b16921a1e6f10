// Render pass instances that are open, or suspended, where a command buffer begins or ends.
#pragma once

#include "core/check.h"

// For the start of a pass, or a secondary that has work: it resumes exactly if one is suspended.
Outcome check_resumption(Check *c, bool resumes);
// For vkEndCommandBuffer.
Outcome check_pass_closed(Check *c, const CommandBuffer *commands);
// For one batch of a submit. The passes of all its buffers are known.
Outcome check_suspension(Check *c, CommandBuffer *const *buffers, uint32_t count);
