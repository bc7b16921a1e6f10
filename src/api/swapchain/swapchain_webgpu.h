#pragma once

#include "core/check.h"

Outcome check_portable_swapchain(Check *c, const VkSwapchainCreateInfoKHR *info);
