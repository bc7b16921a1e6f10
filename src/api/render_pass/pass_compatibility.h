// Vulkan's "Render Pass Compatibility", as an identity.
#pragma once

#include "api/render_pass/targets.h"

// Every attachment index in `info` is in range. NULL when memory runs out.
const PassCompatibility *pass_compatibility(Device *device, const VkRenderPassCreateInfo2 *info);

// For a message: where two identities that are not equal first differ, such as "dependencies".
const char *pass_compatibility_difference(const PassCompatibility *a, const PassCompatibility *b);
