// Sets of image layouts, so that what Vulkan says of many layouts is one test of a mask.
#pragma once

#include <stdbool.h>
#include <vulkan/vulkan_core.h>

typedef uint32_t ImageLayoutSet;

// The first nine are in the order of VkImageLayout. A "READ" layout is read-only.
enum {
    LAYOUT_UNDEFINED = 1 << 0,
    LAYOUT_GENERAL = 1 << 1,
    LAYOUT_COLOR = 1 << 2,
    LAYOUT_DEPTH_STENCIL = 1 << 3,
    LAYOUT_DEPTH_STENCIL_READ = 1 << 4,
    LAYOUT_SHADER_READ = 1 << 5,
    LAYOUT_TRANSFER_SRC = 1 << 6,
    LAYOUT_TRANSFER_DST = 1 << 7,
    LAYOUT_PREINITIALIZED = 1 << 8,
    LAYOUT_ONLY_DEPTH_READ = 1 << 9, // and stencil is written
    LAYOUT_ONLY_STENCIL_READ = 1 << 10,
    LAYOUT_DEPTH = 1 << 11,
    LAYOUT_DEPTH_READ = 1 << 12,
    LAYOUT_STENCIL = 1 << 13,
    LAYOUT_STENCIL_READ = 1 << 14,
    LAYOUT_ATTACHMENT = 1 << 15,
    LAYOUT_READ = 1 << 16,
    LAYOUT_LOCAL_READ = 1 << 17,
    LAYOUT_PRESENT = 1 << 18,
    LAYOUT_FEEDBACK_LOOP = 1 << 19,
    LAYOUT_SHADING_RATE = 1 << 20,
    LAYOUT_DENSITY_MAP = 1 << 21,
    LAYOUT_ZERO_INITIALIZED = 1 << 22,

    LAYOUTS_INITIAL = LAYOUT_UNDEFINED | LAYOUT_PREINITIALIZED | LAYOUT_ZERO_INITIALIZED,
    LAYOUTS_TRANSFER = LAYOUT_TRANSFER_SRC | LAYOUT_TRANSFER_DST,
    LAYOUTS_DEPTH_STENCIL = LAYOUT_DEPTH_STENCIL | LAYOUT_DEPTH_STENCIL_READ,
    LAYOUTS_MIXED = LAYOUT_ONLY_DEPTH_READ | LAYOUT_ONLY_STENCIL_READ,
    LAYOUTS_DEPTH = LAYOUT_DEPTH | LAYOUT_DEPTH_READ,
    LAYOUTS_STENCIL = LAYOUT_STENCIL | LAYOUT_STENCIL_READ,
    LAYOUTS_SEPARATE = LAYOUTS_DEPTH | LAYOUTS_STENCIL,
    LAYOUTS_GENERIC = LAYOUT_ATTACHMENT | LAYOUT_READ,
};

// 0 for any other layout.
ImageLayoutSet layout_bit(VkImageLayout layout);
// For a set of one.
VkImageLayout layout_of_bit(ImageLayoutSet bit);

// Whether two names mean one layout for this aspect of an image.
bool layouts_match(VkImageAspectFlags aspect, VkImageLayout a, VkImageLayout b);
