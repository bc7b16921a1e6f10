#pragma once

#include "core/check.h"

Outcome check_device(Check *c, const VkDeviceCreateInfo *info);
