// Harmless answers to queries that are refused.
#pragma once

#include "core/device.h"

// Zeroes a struct that has an sType, and those chained to it, and keeps the chain.
void answer_blank_chain(void *first);
// Something that an app can allocate and align without dividing by zero.
void answer_memory_requirements(const Device *device, VkMemoryRequirements *requirements);
// Gives each swapchain the result of a present that did not reach the driver.
void answer_present(const VkPresentInfoKHR *info, VkResult result);
