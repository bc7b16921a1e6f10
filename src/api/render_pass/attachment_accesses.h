// The accesses that a render pass instance makes to its attachments. Each function says whether the
// command is to go on.
#pragma once

#include "call/call.h"

// These two take a command buffer that is inside the instance.
bool record_pass_beginning(Call *call);
bool record_pass_end(Call *call);
