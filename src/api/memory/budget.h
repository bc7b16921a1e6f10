// The memory_budget setting, which makes each heap of each device look and behave like a small one.
#pragma once

#include "api/memory/memory.h"
#include "core/device.h"

// Charges `size` bytes to the heap of `memory`, until memory_refund. If they do not fit, it returns
// false, and `used` is what the heap held.
bool budget_charge(Device *device, DeviceMemory *memory, VkDeviceSize size, VkDeviceSize *used);

void budget_cap_heaps(const Instance *instance, VkPhysicalDeviceMemoryProperties *properties);

// Makes the driver's figures, which are zero if it has none, those of the capped `heaps`.
void budget_cap_report(const Instance *instance, VkPhysicalDevice physical,
                       const VkPhysicalDeviceMemoryProperties *heaps,
                       VkPhysicalDeviceMemoryBudgetPropertiesEXT *report);
