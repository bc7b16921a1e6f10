// The image barriers of vkCmdPipelineBarrier and vkCmdWaitEvents. A driver that changes a layout
// writes to whatever the range names.
#pragma once

#include "api/barrier/barrier.h"
#include "core/check.h"

Outcome check_barriers(Check *c, const Barriers *barriers);
