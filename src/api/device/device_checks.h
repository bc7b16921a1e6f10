#pragma once

#include "core/check.h"

bool check_device(Check *c, const VkDeviceCreateInfo *info);
