// The image barriers of vkCmdPipelineBarrier and vkCmdWaitEvents. A driver that changes a layout
// writes to whatever the range names.
#pragma once

#include "core/check.h"

Outcome check_image_barriers(Check *c, uint32_t count, const VkImageMemoryBarrier *barriers);
Outcome check_dependency(Check *c, const VkDependencyInfo *info);
