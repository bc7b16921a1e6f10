// Keeps a surface alive for as long as the driver has a swapchain on it.
#pragma once

#include "core/device.h"

typedef struct SurfaceUse SurfaceUse;

// Returns false when memory runs out.
bool surface_use_begin(Device *device, VkSwapchainKHR swapchain, VkSurfaceKHR surface);
// NULL if there is none. Call it before the driver can give the handle to another swapchain.
SurfaceUse *surface_use_find(const Device *device, VkSwapchainKHR swapchain);
// Destroys the surface if the app has done so and this was its last use.
void surface_use_end(SurfaceUse *use);
// For a device that is going away with swapchains left. Their surfaces are leaked.
void surface_uses_abandon(const Device *device);
