#pragma once

#include "core/check.h"

bool check_portable_swapchain(Check *c, const VkSwapchainCreateInfoKHR *info);
