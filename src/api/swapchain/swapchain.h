// Swapchains. The app locks one while it acquires or presents. What other calls look at too is
// atomic, or guarded by the progress lock.
#pragma once

#include "api/image/image.h"
#include "core/object.h"

typedef struct {
    Ref image;
    atomic_bool acquired;
    Stamp presented_after; // the work that its latest present waited for
} SwapchainImage;

typedef struct {
    uint64_t id;
    Stamp after;
} PastPresent;

enum {
    PAST_PRESENT_COUNT = 16
};

typedef struct {
    Object base;
    SwapchainImage *images;
    uint32_t image_count;
    uint32_t acquired_count;
    uint32_t surface_minimum; // of images
    bool retired;
    bool shared;                          // its one image stays acquired
    uint64_t presented_id;                // the highest VkPresentIdKHR that reached the driver
    uint64_t refused_present_id;          // and the highest that did not
    PastPresent past[PAST_PRESENT_COUNT]; // the latest that had an id, as a ring
    uint32_t past_count;
} SwapchainKHR;

void swapchain_set_acquired(SwapchainKHR *swapchain, uint32_t index, bool acquired);

// The create info that a swapchain's images behave as if they had. It shares the chain of `info`.
VkImageCreateInfo swapchain_image_info(const VkSwapchainCreateInfoKHR *info);
// Gives the images their records. Returns false when memory runs out.
bool swapchain_adopt_images(SwapchainKHR *swapchain, Device *device,
                            const VkSwapchainCreateInfoKHR *info, const VkImage *handles,
                            uint32_t count);

static inline bool is_shared_present_mode(VkPresentModeKHR mode)
{
    return mode == VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR ||
           mode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
}

// Makes an image of the app's one more name for an image of the swapchain.
void swapchain_bind_alias(const SwapchainKHR *swapchain, uint32_t index, Image *alias);
