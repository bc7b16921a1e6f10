// Images. An image's backing is its memory or its swapchain.
#pragma once

#include "api/memory/placement.h"

enum {
    MAX_IMAGE_PLANES = 4 // a DRM modifier may add one to those of the format
};

// The memory of one plane of a disjoint image.
typedef struct {
    Ref memory;
    Placement placement;
} ImagePlane;

typedef struct {
    Object base;
    VkImageType type;
    VkFormat format;
    VkExtent3D extent;
    uint32_t levels;
    uint32_t layers;
    VkSampleCountFlagBits samples;
    VkImageTiling tiling;
    VkImageCreateFlags flags;
    VkImageUsageFlags usage;
    VkImageUsageFlags stencil_usage; // equals `usage`, unless it was given separately
    // For its tiling or its DRM modifier. All bits are set where the layer cannot know.
    VkFormatFeatureFlags2 format_features;
    uint64_t drm_modifier;
    uint32_t drm_plane_count; // the memory planes of that modifier, or 0 if unknown
    VkFormat *view_formats;   // its VkImageFormatListCreateInfo
    uint32_t view_format_count;
    VkExternalMemoryHandleTypeFlags external_types;

    // See layout_state.h.
    _Atomic uint64_t layout;
    _Atomic uint64_t *layouts;
    atomic_bool layout_unfollowed; // such as when an alias or another API shares it

    VkDeviceSize memory_offset; // 0 for a disjoint image
    Placement placement;        // only while portability is checked
    ImagePlane *planes;         // MAX_IMAGE_PLANES of them if it is disjoint, else NULL
    uint32_t plane_count;       // how many of those need memory
    uint32_t swapchain_index;   // if its backing is a swapchain
    bool concurrent;            // its sharing mode
    bool owned_by_swapchain; // it came from vkGetSwapchainImagesKHR, so the app must not destroy it
} Image;

#define IMAGE_ATTACHMENT_USAGE \
    (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | \
     VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT)
#define IMAGE_HOST_TRANSFER_USAGE 0x00400000 // which older headers lack
#define FORMAT_FEATURES_UNKNOWN (~(VkFormatFeatureFlags2)0)

// Makes no call on the device, and reads VkImageFormatListCreateInfo from the chain. The image is
// left unbound, unless it is sparse. Returns false when memory runs out.
bool image_init(Image *image, Device *device, const VkImageCreateInfo *info);
// Gives it a swapchain's image in place of memory.
void image_bind_swapchain(Image *image, const Object *swapchain, uint32_t index);
// For an image with DRM tiling, once the driver has chosen its modifier.
void image_learn_modifier(Image *image, Device *device, VkImage handle);

// The usage that any aspect of such an image has.
VkImageUsageFlags image_info_usage(const VkImageCreateInfo *info);

bool image_lists_format(const Image *image, VkFormat format);

// What `format` can do in this image, such as a view's format.
VkFormatFeatureFlags2 image_features_of(const Image *image, Device *device, VkFormat format);

// In texels. Takes any level.
VkExtent3D image_level_extent(const Image *image, uint32_t level);

// The usage that all of these aspects have.
static inline VkImageUsageFlags image_aspect_usage(const Image *image, VkImageAspectFlags aspects)
{
    if (!(aspects & VK_IMAGE_ASPECT_STENCIL_BIT))
        return image->usage;
    return aspects == VK_IMAGE_ASPECT_STENCIL_BIT ? image->stencil_usage
                                                  : image->usage & image->stencil_usage;
}

static inline bool image_is_sparse(const Image *image)
{
    return image->flags & VK_IMAGE_CREATE_SPARSE_BINDING_BIT;
}

// Its swapchain, which may have been destroyed, or NO_REF.
static inline Ref image_swapchain(const Image *image)
{
    Ref backing = image->base.backing;
    return backing && ref_address(backing)->kind == KIND_SwapchainKHR ? backing : NO_REF;
}

// Whether only a sampler with a YCbCr conversion can read the format.
bool format_needs_conversion(const Device *device, VkFormat format);

// The plane that one PLANE or MEMORY_PLANE aspect names. MAX_IMAGE_PLANES for any other mask.
uint32_t aspect_plane(VkImageAspectFlags aspect);
