// That an image's flags, format, usage and chained structs agree with each other.
#pragma once

#include "core/check.h"

Outcome check_image_options(Check *c, const VkImageCreateInfo *info);
