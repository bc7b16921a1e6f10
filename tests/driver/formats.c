// What each format can do.
#include "driver/driver.h"

#include <stdlib.h>

#define FEATURE(name) VK_FORMAT_FEATURE_##name##_BIT
#define READABLE (FEATURE(SAMPLED_IMAGE) | FEATURE(TRANSFER_SRC) | FEATURE(TRANSFER_DST))
#define FILTERABLE (READABLE | FEATURE(BLIT_SRC) | FEATURE(SAMPLED_IMAGE_FILTER_LINEAR))
#define RENDERABLE (READABLE | FEATURE(COLOR_ATTACHMENT) | FEATURE(BLIT_SRC) | FEATURE(BLIT_DST))
#define BLENDABLE \
    (RENDERABLE | FEATURE(SAMPLED_IMAGE_FILTER_LINEAR) | FEATURE(COLOR_ATTACHMENT_BLEND))
#define IN_BUFFERS \
    (FEATURE(VERTEX_BUFFER) | FEATURE(UNIFORM_TEXEL_BUFFER) | FEATURE(STORAGE_TEXEL_BUFFER))

static const VkFormatProperties by_kind[] = {
    [FORMAT_COLOR] = {BLENDABLE,
                      BLENDABLE | FEATURE(STORAGE_IMAGE) | FEATURE(SAMPLED_IMAGE_FILTER_MINMAX),
                      IN_BUFFERS},
    [FORMAT_SRGB] = {BLENDABLE, BLENDABLE},
    [FORMAT_INTEGER] = {RENDERABLE, RENDERABLE | FEATURE(STORAGE_IMAGE), IN_BUFFERS},
    [FORMAT_DEPTH_STENCIL] = {0,
                              FILTERABLE | FEATURE(DEPTH_STENCIL_ATTACHMENT) | FEATURE(BLIT_DST)},
    [FORMAT_COMPRESSED] = {0, FILTERABLE},
    [FORMAT_YCBCR] = {0, READABLE | FEATURE(SAMPLED_IMAGE_FILTER_LINEAR) | FEATURE(DISJOINT) |
                             FEATURE(MIDPOINT_CHROMA_SAMPLES) | FEATURE(COSITED_CHROMA_SAMPLES) |
                             FEATURE(SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER)},
};

static struct {
    VkFormat format;
    VkFormatProperties properties;
} chosen[512];
static size_t chosen_count;

void reset_formats(void)
{
    chosen_count = 0;
}

void test_driver_set_format(VkFormat format, VkFormatProperties properties)
{
    if (chosen_count == COUNT_OF(chosen))
        abort();
    chosen[chosen_count].format = format;
    chosen[chosen_count++].properties = properties;
}

void driver_GetPhysicalDeviceFormatProperties(VkPhysicalDevice device, VkFormat format,
                                              VkFormatProperties *properties)
{
    *properties = by_kind[format_kind(format)];
    if (format == VK_FORMAT_R32_UINT || format == VK_FORMAT_R32_SINT) {
        properties->optimalTilingFeatures |= FEATURE(STORAGE_IMAGE_ATOMIC);
        properties->bufferFeatures |= FEATURE(STORAGE_TEXEL_BUFFER_ATOMIC);
    }
    for (size_t i = 0; i < chosen_count; i++) {
        if (chosen[i].format == format)
            *properties = chosen[i].properties;
    }
}

static VkFormatFeatureFlags2 widened(VkFormatFeatureFlags2 features)
{
    if (features & (FEATURE(STORAGE_IMAGE) | FEATURE(STORAGE_TEXEL_BUFFER)))
        features |= VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT |
                    VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT;
    if (features & FEATURE(DEPTH_STENCIL_ATTACHMENT))
        features |= VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT;
#ifdef VK_EXT_host_image_copy
    if (features & FEATURE(TRANSFER_DST))
        features |= VK_FORMAT_FEATURE_2_HOST_IMAGE_TRANSFER_BIT_EXT;
#endif
    return features;
}

void driver_GetPhysicalDeviceFormatProperties2(VkPhysicalDevice device, VkFormat format,
                                               VkFormatProperties2 *properties)
{
    VkFormatProperties *narrow = &properties->formatProperties;
    driver_GetPhysicalDeviceFormatProperties(device, format, narrow);
    VkFormatProperties3 *wide =
        find_in_chain(properties->pNext, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3);
    if (wide) {
        wide->linearTilingFeatures = widened(narrow->linearTilingFeatures);
        wide->optimalTilingFeatures = widened(narrow->optimalTilingFeatures);
        wide->bufferFeatures = widened(narrow->bufferFeatures);
    }
}

static bool allows_usage(VkFormatFeatureFlags features, VkImageUsageFlags usage)
{
    static const VkFlags needs[][2] = {
        {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, FEATURE(TRANSFER_SRC)},
        {VK_IMAGE_USAGE_TRANSFER_DST_BIT, FEATURE(TRANSFER_DST)},
        {VK_IMAGE_USAGE_SAMPLED_BIT, FEATURE(SAMPLED_IMAGE)},
        {VK_IMAGE_USAGE_STORAGE_BIT, FEATURE(STORAGE_IMAGE)},
        {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, FEATURE(COLOR_ATTACHMENT)},
        {VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, FEATURE(DEPTH_STENCIL_ATTACHMENT)},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        if (usage & needs[i][0] && !(features & needs[i][1]))
            return false;
    }
    return true;
}

static VkExtent3D largest_extent(VkImageType type, bool is_cube)
{
    const VkPhysicalDeviceLimits *limits = &config.properties.limits;
    if (type == VK_IMAGE_TYPE_1D)
        return (VkExtent3D){limits->maxImageDimension1D, 1, 1};
    if (type == VK_IMAGE_TYPE_3D)
        return (VkExtent3D){limits->maxImageDimension3D, limits->maxImageDimension3D,
                            limits->maxImageDimension3D};
    uint32_t side = is_cube ? limits->maxImageDimensionCube : limits->maxImageDimension2D;
    return (VkExtent3D){side, side, 1};
}

VkResult driver_GetPhysicalDeviceImageFormatProperties(VkPhysicalDevice device, VkFormat format,
                                                       VkImageType type, VkImageTiling tiling,
                                                       VkImageUsageFlags usage,
                                                       VkImageCreateFlags flags,
                                                       VkImageFormatProperties *properties)
{
    VkFormatProperties all;
    driver_GetPhysicalDeviceFormatProperties(device, format, &all);
    bool is_linear = tiling == VK_IMAGE_TILING_LINEAR;
    VkFormatFeatureFlags features =
        is_linear ? all.linearTilingFeatures : all.optimalTilingFeatures;
    *properties = (VkImageFormatProperties){0};
    if (!features ||
        (!(flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT) && !allows_usage(features, usage)))
        return VK_ERROR_FORMAT_NOT_SUPPORTED;

    const VkPhysicalDeviceLimits *limits = &config.properties.limits;
    bool is_cube = flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT;
    bool multisamples = type == VK_IMAGE_TYPE_2D && !is_linear && !is_cube &&
                        features & (FEATURE(COLOR_ATTACHMENT) | FEATURE(DEPTH_STENCIL_ATTACHMENT));
    VkExtent3D extent = largest_extent(type, is_cube);
    *properties = (VkImageFormatProperties){
        .maxExtent = extent,
        .maxMipLevels = 32 - __builtin_clz(extent.width | 1),
        .maxArrayLayers = type == VK_IMAGE_TYPE_3D ? 1 : limits->maxImageArrayLayers,
        .sampleCounts = multisamples ? limits->framebufferColorSampleCounts : VK_SAMPLE_COUNT_1_BIT,
        .maxResourceSize = UINT64_C(1) << 40,
    };
    return VK_SUCCESS;
}
