// Image views. A view's backing is its image, of which it copies what hot paths need.
#pragma once

#include "api/image/image.h"

typedef struct {
    Object base;
    VkImageViewType type;
    VkFormat format;
    // Without VK_REMAINING_*. The layers of a 2D view of a 3D image are depth slices.
    VkImageSubresourceRange range;
    VkImageUsageFlags usage; // after VkImageViewUsageCreateInfo and separate stencil usage
    // Of the view's format. All bits are set where the layer cannot know.
    VkFormatFeatureFlags2 format_features;
    // Of its first level, in the view's own texels: scaled for a plane, and for an uncompressed
    // view of a compressed image.
    VkExtent3D extent;
    VkSampleCountFlagBits samples;
    VkImageType image_type;
    VkFormat image_format;
    VkImageCreateFlags image_flags;
    VkImageUsageFlags image_usage; // the image's `usage` member
    bool image_is_writable;        // by a pass, through some view
    bool identity_swizzle;
    bool converts_ycbcr;
} ImageView;

// Takes any values.
void image_view_init(ImageView *view, Device *device, const Image *image,
                     const VkImageViewCreateInfo *info);

static inline bool image_view_is_2d_of_3d(const ImageView *view)
{
    return view->image_type == VK_IMAGE_TYPE_3D &&
           (view->type == VK_IMAGE_VIEW_TYPE_2D || view->type == VK_IMAGE_VIEW_TYPE_2D_ARRAY);
}

// How many layers, or slices of a 3D image, the view can choose among.
uint32_t image_view_available_layers(const ImageView *view, const Image *image);
