// What the driver says of an image that is about to be created.
#pragma once

#include "core/device.h"

typedef enum {
    IMAGE_SUPPORTED,
    IMAGE_UNSUPPORTED,
    IMAGE_SUPPORT_UNKNOWN, // the layer cannot put the question, or cannot trust the answer
} ImageSupport;

// `limits` holds for a supported image.
ImageSupport image_support(const Device *device, const VkImageCreateInfo *info,
                           VkImageFormatProperties *limits);

// Whether one image can have all of its external handle types. True as well if that is not known.
bool image_handle_types_go_together(const Device *device, const VkImageCreateInfo *info);
