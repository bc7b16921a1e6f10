#pragma once

#include "checks/check.h"
#include "state/image_view.h"

bool check_image_view(Check *c, Image *image, const VkImageViewCreateInfo *info);
