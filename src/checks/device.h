#pragma once

#include "checks/check.h"

bool check_device(Check *c, const VkDeviceCreateInfo *info);
