#pragma once

#include "api/image/image.h"
#include "core/check.h"

// Whether the levels and layers are inside the image. The counts may be VK_REMAINING_*. `layers`
// is how many the range can choose among, which for a 3D image may be its slices.
Outcome check_subresource_range(Check *c, const Image *image, const VkImageSubresourceRange *range,
                                uint32_t layers);
