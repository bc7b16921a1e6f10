#pragma once

#include "api/swapchain/swapchain.h"
#include "core/check.h"

// What a surface supports. Where the driver would not say, `known` is false or the count is 0.
typedef struct {
    bool known;
    VkSurfaceCapabilitiesKHR capabilities;
    VkSurfaceFormatKHR *formats;
    uint32_t format_count;
    VkPresentModeKHR *modes;
    uint32_t mode_count;
} SurfaceSupport;

Outcome check_swapchain(Check *c, const VkSwapchainCreateInfoKHR *info,
                        const SurfaceSupport *support);
// These need the progress lock.
Outcome check_acquire(Check *c, const VkAcquireNextImageInfoKHR *info);
Outcome check_image_is_acquired(Check *c, const SwapchainKHR *swapchain, uint32_t index);
Outcome check_present(Check *c, const VkPresentInfoKHR *info);

// WebGPU's further rules.
Outcome check_portable_swapchain(Check *c, const VkSwapchainCreateInfoKHR *info);
