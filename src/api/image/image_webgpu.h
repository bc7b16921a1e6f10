#pragma once

#include "core/webgpu_limits.h"

bool check_portable_image(Check *c, const VkImageCreateInfo *info);
bool check_portable_conversion(Check *c, const VkSamplerYcbcrConversionCreateInfo *info);

// Whether WebGPU has the format, and allows it this usage.
bool check_portable_format(Check *c, VkFormat format, VkImageUsageFlags usage);
