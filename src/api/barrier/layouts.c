#include "api/barrier/layouts.h"

#include "util/macros.h"

enum {
    FIRST_LATER_BIT = VK_IMAGE_LAYOUT_PREINITIALIZED + 1
};

// In the order of their bits.
static const VkImageLayout later[] = {
    VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL,
    (VkImageLayout)1000232000, // RENDERING_LOCAL_READ, which older headers lack
    VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
    VK_IMAGE_LAYOUT_ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT,
    VK_IMAGE_LAYOUT_FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR,
    VK_IMAGE_LAYOUT_FRAGMENT_DENSITY_MAP_OPTIMAL_EXT,
    (VkImageLayout)1000620000, // ZERO_INITIALIZED_EXT
};

ImageLayoutSet layout_bit(VkImageLayout layout)
{
    if ((uint32_t)layout < FIRST_LATER_BIT)
        return 1U << layout;
    for (size_t i = 0; i < COUNT_OF(later); i++) {
        if (later[i] == layout)
            return 1U << (FIRST_LATER_BIT + i);
    }
    return 0;
}

VkImageLayout layout_of_bit(ImageLayoutSet bit)
{
    int index = __builtin_ctz(bit);
    return index < FIRST_LATER_BIT ? (VkImageLayout)index : later[index - FIRST_LATER_BIT];
}

bool layouts_match(VkImageAspectFlags aspect, VkImageLayout a, VkImageLayout b)
{
    bool is_depth = aspect == VK_IMAGE_ASPECT_DEPTH_BIT;
    ImageLayoutSet written = LAYOUT_ATTACHMENT | LAYOUT_COLOR;
    ImageLayoutSet read = LAYOUT_READ;
    if (aspect != VK_IMAGE_ASPECT_COLOR_BIT) {
        written = LAYOUT_ATTACHMENT | LAYOUT_DEPTH_STENCIL | LAYOUT_DEPTH | LAYOUT_STENCIL |
                  (is_depth ? LAYOUT_ONLY_STENCIL_READ : LAYOUT_ONLY_DEPTH_READ);
        read |= LAYOUT_DEPTH_STENCIL_READ | LAYOUT_DEPTH_READ | LAYOUT_STENCIL_READ |
                (is_depth ? LAYOUT_ONLY_DEPTH_READ : LAYOUT_ONLY_STENCIL_READ);
    }
    ImageLayoutSet both = layout_bit(a) | layout_bit(b);
    if (a == b || !layout_bit(a) || !layout_bit(b))
        return a == b;
    return !(both & ~written) || !(both & ~read) || both == (LAYOUT_READ | LAYOUT_SHADER_READ);
}
