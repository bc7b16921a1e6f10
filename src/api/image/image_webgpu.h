#pragma once

#include "core/webgpu_limits.h"

Outcome check_portable_image(Check *c, const VkImageCreateInfo *info);
Outcome check_portable_conversion(Check *c, const VkSamplerYcbcrConversionCreateInfo *info);

// Whether WebGPU has the format, and allows it this usage.
Outcome check_portable_format(Check *c, VkFormat format, VkImageUsageFlags usage);
