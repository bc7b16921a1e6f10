#pragma once

#include "api/image/image_view.h"
#include "core/check.h"
#include "core/webgpu_limits.h"

// `view` has been filled in from `info`.
Outcome check_image_view(Check *c, Image *image, const ImageView *view,
                         const VkImageViewCreateInfo *info);

// WebGPU's further rules.
Outcome check_portable_view(Check *c, const Image *image, const ImageView *view,
                            const VkImageViewCreateInfo *info);
