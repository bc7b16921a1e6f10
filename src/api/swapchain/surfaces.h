// Keeps a surface alive for as long as the driver has a swapchain on it.
#pragma once

#include "core/device.h"

// Returns false when memory runs out.
bool surface_use_begin(Device *device, VkSwapchainKHR swapchain, VkSurfaceKHR surface);
// Also destroys its surface, if the app has done so and this was the last swapchain on it.
void destroy_swapchain(Device *device, uint64_t handle, const VkAllocationCallbacks *allocator);
// For a device that is going away with swapchains left. Their surfaces are leaked.
void surface_uses_abandon(const Device *device);
