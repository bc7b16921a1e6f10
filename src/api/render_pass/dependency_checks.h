// How the subpasses of a render pass go together: dependencies, views and preserved attachments.
#pragma once

#include "core/check.h"

// Every attachment index in `info` is in range.
Outcome check_dependencies(Check *c, const VkRenderPassCreateInfo2 *info);
