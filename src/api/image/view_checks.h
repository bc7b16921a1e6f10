#pragma once

#include "api/image/image_view.h"
#include "core/check.h"

Outcome check_image_view(Check *c, Image *image, const VkImageViewCreateInfo *info);
