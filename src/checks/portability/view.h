#pragma once

#include "checks/portability/portable.h"
#include "state/image_view.h"

bool check_portable_view(Check *c, const Image *image, const ImageView *view,
                         const VkImageViewCreateInfo *info);
