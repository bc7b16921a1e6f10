// Questions about an image's memory: what it needs, and where a subresource lies.
#pragma once

#include "api/image/image.h"
#include "core/check.h"

Outcome check_subresource_query(Check *c, const Image *image,
                                const VkImageSubresource *subresource);
// The same for the first form of the command, which knows nothing of optimal tiling.
Outcome check_linear_subresource_query(Check *c, const Image *image,
                                       const VkImageSubresource *subresource);
// `plane` may be NULL.
Outcome check_requirements_query(Check *c, const Image *image,
                                 const VkImagePlaneMemoryRequirementsInfo *plane);

// The same for an image that is not created.
Outcome check_described_subresource_query(Check *c, const VkImageCreateInfo *info,
                                          const VkImageSubresource *subresource);
Outcome check_described_requirements_query(Check *c, const VkDeviceImageMemoryRequirements *query);
