// Swapchains on the test driver's headless surfaces, in the manner of builders.h.
#pragma once

#include "support/in_flight.h"

// Members of Setup.
#define WITH_SWAPCHAINS .test_driver = true, .extensions = "VK_KHR_swapchain"

// A null surface stands for a new one.
VkSwapchainKHR create_swapchain(Test *t, VkSwapchainCreateInfoKHR info);
#define make_swapchain(t, ...) \
    create_swapchain( \
        t, (VkSwapchainCreateInfoKHR){.minImageCount = 3, \
                                      .imageFormat = VK_FORMAT_B8G8R8A8_UNORM, \
                                      .imageExtent.width = 64, \
                                      .imageExtent.height = 64, \
                                      .imageArrayLayers = 1, \
                                      .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, \
                                      .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR, \
                                      .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR, \
                                      .presentMode = VK_PRESENT_MODE_FIFO_KHR, \
                                      __VA_ARGS__})

VkImage swapchain_image(Test *t, VkSwapchainKHR swapchain, uint32_t index);
// Acquires with a fence and waits for it, whatever the result.
uint32_t acquire_image(Test *t, VkSwapchainKHR swapchain);
// An ended command buffer that makes the image presentable.
VkCommandBuffer record_for_present(Test *t, VkImage image);
// `wait` may be null.
VkResult present_image(Test *t, VkSwapchainKHR swapchain, uint32_t index, VkSemaphore wait);
