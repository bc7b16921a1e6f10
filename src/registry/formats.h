// What vk.xml says of each format.
#pragma once

#include "generated/format_count.h"

#include <stdbool.h>
#include <vulkan/vulkan_core.h>

typedef enum {
    NUMERIC_NONE,
    NUMERIC_UNORM,
    NUMERIC_SNORM,
    NUMERIC_USCALED,
    NUMERIC_SSCALED,
    NUMERIC_UINT,
    NUMERIC_SINT,
    NUMERIC_UFLOAT,
    NUMERIC_SFLOAT,
    NUMERIC_SRGB,
    NUMERIC_BOOL,
} NumericFormat;

typedef struct {
    VkFormat format;
    uint8_t width_divisor;
    uint8_t height_divisor;
} FormatPlane;

typedef struct {
    VkExtent3D block;           // in texels
    VkImageAspectFlags aspects; // colour, or depth and stencil; never planes
    NumericFormat numeric;      // of the first component
    uint16_t chroma;            // 420, 422 or 444 for a YCbCr format; else 0
    uint8_t compatibility_class;
    uint8_t block_size; // in bytes
    uint8_t component_count;
    uint8_t component_bits; // of the first component; 0 if compressed
    uint8_t depth_bits;
    uint8_t packed_bits; // the size of the word that the components share; else 0
    bool has_alpha;
    bool compressed;
    uint8_t plane_count; // 0 unless multi-planar
    FormatPlane planes[3];
} Format;

extern const Format formats[FORMAT_COUNT];

// 0 for VK_FORMAT_UNDEFINED and for a format that the build does not know.
uint32_t format_index(VkFormat format);

// Never NULL: an undefined or unknown format has no aspects, and a 1x1x1 block of size 0.
static inline const Format *format_info(VkFormat format)
{
    return &formats[format_index(format)];
}
