#pragma once

#include "api/image/image.h"
#include "core/check.h"
#include "core/webgpu_limits.h"

Outcome check_image(Check *c, const VkImageCreateInfo *info);
// The safety rules alone, for a query about an image that is not created.
Outcome check_image_description(Check *c, const VkImageCreateInfo *info);
Outcome check_image_destruction(Check *c, VkImage handle);

// Whether a mutable image may be viewed in `view_format`, as a whole or in one of its planes. True
// if the build does not know one of the formats.
bool image_can_be_viewed_as(VkFormat format, VkImageCreateFlags flags, VkFormat view_format);
bool formats_share_class(VkFormat a, VkFormat b);

// Whether the chain of an image or a view may hold flags or usage that the layer cannot read.
bool chain_may_replace_flags(const Device *device, const void *chain);

// WebGPU's further rules.
Outcome check_portable_image(Check *c, const VkImageCreateInfo *info);
Outcome check_portable_conversion(Check *c, const VkSamplerYcbcrConversionCreateInfo *info);

// Whether WebGPU has the format, and allows it this usage.
Outcome check_portable_format(Check *c, VkFormat format, VkImageUsageFlags usage);
