#include "api/image/image.h"

#include "core/device.h"
#include "registry/structures.h"

#include <stdlib.h>
#include <string.h>

static void image_finish(Device *device, Object *object)
{
    Image *image = (Image *)object;
    placement_remove(&image->placement);
    for (uint32_t i = 0; i < image->plane_count; i++)
        placement_remove(&image->planes[i].placement);
    free(image->planes);
    free((void *)image->layouts);
    free(image->view_formats);
}

static bool image_plane_memory(const Object *object, uint32_t index, Ref *memory)
{
    const Image *image = (const Image *)object;
    *memory = index < image->plane_count ? image->planes[index].memory : NO_REF;
    return index < image->plane_count;
}

OBJECT_CLASS(Image, .finish = image_finish, .part = image_plane_memory);

#define NO_MODIFIER UINT64_MAX

static bool copy_view_formats(Image *image, const VkImageFormatListCreateInfo *list)
{
    if (!list || !list->viewFormatCount || !list->pViewFormats)
        return true;
    image->view_formats = calloc(list->viewFormatCount, sizeof(VkFormat));
    if (!image->view_formats)
        return false;
    memcpy(image->view_formats, list->pViewFormats, list->viewFormatCount * sizeof(VkFormat));
    image->view_format_count = list->viewFormatCount;
    return true;
}

static bool allocate_planes(Image *image)
{
    // An alias of one plane may have the flag too, and is bound as a whole.
    bool may_have_planes = format_info(image->format)->plane_count ||
                           image->tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    if (!(image->flags & VK_IMAGE_CREATE_DISJOINT_BIT) || !may_have_planes)
        return true;
    image->planes = calloc(MAX_IMAGE_PLANES, sizeof *image->planes);
    if (image->planes)
        image->plane_count = MAX(format_info(image->format)->plane_count, 1);
    return image->planes != NULL;
}

bool image_init(Image *image, Device *device, const VkImageCreateInfo *info)
{
    const VkImageStencilUsageCreateInfo *stencil = CHAINED(info, VkImageStencilUsageCreateInfo);
    const VkExternalMemoryImageCreateInfo *external =
        CHAINED(info, VkExternalMemoryImageCreateInfo);
    image->type = info->imageType;
    image->format = info->format;
    image->extent = info->extent;
    image->levels = info->mipLevels;
    image->layers = info->arrayLayers;
    image->samples = info->samples;
    image->tiling = info->tiling;
    image->flags = info->flags;
    image->concurrent = info->sharingMode == VK_SHARING_MODE_CONCURRENT;
    image->usage = info->usage;
    image->stencil_usage = stencil ? stencil->stencilUsage : info->usage;
    image->external_types = external ? external->handleTypes : 0;
    image->drm_modifier = NO_MODIFIER;
    image->format_features = image_features_of(image, device, info->format);
    image->base.unbound = !image_is_sparse(image);
    return copy_view_formats(image, CHAINED(info, VkImageFormatListCreateInfo)) &&
           allocate_planes(image);
}

VkImageUsageFlags image_info_usage(const VkImageCreateInfo *info)
{
    const VkImageStencilUsageCreateInfo *stencil = CHAINED(info, VkImageStencilUsageCreateInfo);
    bool applies = stencil && format_info(info->format)->aspects & VK_IMAGE_ASPECT_STENCIL_BIT;
    return info->usage | (applies ? stencil->stencilUsage : 0);
}

bool image_lists_format(const Image *image, VkFormat format)
{
    for (uint32_t i = 0; i < image->view_format_count; i++) {
        if (image->view_formats[i] == format)
            return true;
    }
    return false;
}

void image_bind_swapchain(Image *image, const Object *swapchain, uint32_t index)
{
    image->base.backing = object_ref(swapchain);
    image->base.unbound = false;
    image->swapchain_index = index;
}

typedef VkDrmFormatModifierProperties2EXT Modifier;

enum {
    MAX_MODIFIERS = 128 // any further one has unknown features
};

// What the driver says of the modifier with this format. It has no planes if the driver is silent.
static Modifier ask_modifier(Device *device, VkFormat format, uint64_t modifier)
{
    Modifier found = {modifier, 0, FORMAT_FEATURES_UNKNOWN};
    PFN_vkGetPhysicalDeviceFormatProperties2 ask =
        device->instance->next.GetPhysicalDeviceFormatProperties2;
    if (!ask || modifier == NO_MODIFIER)
        return found;
    Modifier wide[MAX_MODIFIERS] = {0};
    VkDrmFormatModifierPropertiesEXT narrow[MAX_MODIFIERS] = {0};
    VkDrmFormatModifierPropertiesList2EXT wide_list = {
        VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_2_EXT, NULL, MAX_MODIFIERS, wide};
    VkDrmFormatModifierPropertiesListEXT list = {
        VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT,
        HAS(device, KHR_format_feature_flags2) ? &wide_list : NULL, MAX_MODIFIERS, narrow};
    ask(device->physical, format,
        &(VkFormatProperties2){.sType = VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, .pNext = &list});
    for (uint32_t i = 0; i < MAX_MODIFIERS; i++) {
        if (narrow[i].drmFormatModifierPlaneCount && narrow[i].drmFormatModifier == modifier)
            found = (Modifier){modifier, narrow[i].drmFormatModifierPlaneCount,
                               narrow[i].drmFormatModifierTilingFeatures};
    }
    for (uint32_t i = 0; i < MAX_MODIFIERS; i++) {
        if (wide[i].drmFormatModifierPlaneCount && wide[i].drmFormatModifier == modifier)
            found = wide[i];
    }
    return found;
}

void image_learn_modifier(Image *image, Device *device, VkImage handle)
{
    VkImageDrmFormatModifierPropertiesEXT chosen = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_PROPERTIES_EXT};
    PFN_vkGetImageDrmFormatModifierPropertiesEXT ask =
        device->next.GetImageDrmFormatModifierPropertiesEXT;
    if (ask && ask(device->handle, handle, &chosen) == VK_SUCCESS)
        image->drm_modifier = chosen.drmFormatModifier;
    Modifier modifier = ask_modifier(device, image->format, image->drm_modifier);
    image->drm_plane_count = modifier.drmFormatModifierPlaneCount;
    image->format_features = modifier.drmFormatModifierTilingFeatures;
    if (image->planes && modifier.drmFormatModifierPlaneCount)
        image->plane_count = MIN(modifier.drmFormatModifierPlaneCount, MAX_IMAGE_PLANES);
}

static VkFormatFeatureFlags2 features_of_tiling(const Image *image, Device *device, VkFormat format)
{
    // An external format has features of its own.
    if (image->format == VK_FORMAT_UNDEFINED)
        return FORMAT_FEATURES_UNKNOWN;
    switch (image->tiling) {
    case VK_IMAGE_TILING_OPTIMAL:
        return device_format_features(device, format).optimal;
    case VK_IMAGE_TILING_LINEAR:
        return device_format_features(device, format).linear;
    default:
        return ask_modifier(device, format, image->drm_modifier).drmFormatModifierTilingFeatures;
    }
}

// VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_LINEAR_2D_BIT_IMG
#define FILTERS_UP_TO_2D (UINT64_C(1) << 45)

VkFormatFeatureFlags2 image_features_of(const Image *image, Device *device, VkFormat format)
{
    VkFormatFeatureFlags2 features = features_of_tiling(image, device, format);
    if (features & FILTERS_UP_TO_2D && image->type != VK_IMAGE_TYPE_3D)
        features |= VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_LINEAR_BIT;
    return features;
}

static uint32_t level_size(uint32_t size, uint32_t level, bool corner_sampled)
{
    level = MIN(level, 32);
    uint64_t rounding = corner_sampled && size > 1 ? (UINT64_C(1) << level) - 1 : 0;
    uint64_t least = corner_sampled && size > 1 ? 2 : 1;
    return (uint32_t)MAX((size + rounding) >> level, least);
}

VkExtent3D image_level_extent(const Image *image, uint32_t level)
{
    bool corner_sampled = image->flags & VK_IMAGE_CREATE_CORNER_SAMPLED_BIT_NV;
    return (VkExtent3D){level_size(image->extent.width, level, corner_sampled),
                        level_size(image->extent.height, level, corner_sampled),
                        level_size(image->extent.depth, level, corner_sampled)};
}

bool format_needs_conversion(const Device *device, VkFormat format)
{
    return format_info(format)->chroma &&
           !(format == VK_FORMAT_R10X6G10X6B10X6A10X6_UNORM_4PACK16 &&
             device->features.formatRgba10x6WithoutYCbCrSampler);
}

uint32_t aspect_plane(VkImageAspectFlags aspect)
{
    switch (aspect) {
    case VK_IMAGE_ASPECT_PLANE_0_BIT:
    case VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT:
        return 0;
    case VK_IMAGE_ASPECT_PLANE_1_BIT:
    case VK_IMAGE_ASPECT_MEMORY_PLANE_1_BIT_EXT:
        return 1;
    case VK_IMAGE_ASPECT_PLANE_2_BIT:
    case VK_IMAGE_ASPECT_MEMORY_PLANE_2_BIT_EXT:
        return 2;
    case VK_IMAGE_ASPECT_MEMORY_PLANE_3_BIT_EXT:
        return 3;
    default:
        return MAX_IMAGE_PLANES;
    }
}
