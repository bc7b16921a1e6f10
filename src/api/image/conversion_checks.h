// YCbCr conversions, and the samplers and views that have one.
#pragma once

#include "api/image/image_view.h"
#include "core/check.h"

Outcome check_conversion(Check *c, const VkSamplerYcbcrConversionCreateInfo *info);
Outcome check_sampler_conversion(Check *c, const VkSamplerCreateInfo *info);
Outcome check_view_conversion(Check *c, const Image *image, const ImageView *view,
                              const VkImageViewCreateInfo *info);
