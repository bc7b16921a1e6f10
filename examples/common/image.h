// A square image with a view and memory of its own. It is RGBA, unless it is a depth attachment.
#pragma once

#include "common/gpu.h"

#define IMAGE_FORMAT VK_FORMAT_R8G8B8A8_UNORM
#define DEPTH_FORMAT VK_FORMAT_D16_UNORM

typedef struct {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
    uint32_t size;
    VkImageAspectFlags aspect;
} Image;

// Call image_destroy whatever the result.
VkResult image_create(const Gpu *gpu, Image *image, const char *name, uint32_t size,
                      VkImageUsageFlags usage);
void image_destroy(const Gpu *gpu, Image *image);

// Records a change of layout that waits for all earlier work.
void image_transition(const Image *image, VkCommandBuffer commands, VkImageLayout from,
                      VkImageLayout to);
// All of the image, tightly packed in a buffer.
VkBufferImageCopy image_region(const Image *image);
// Records the copy of a colour attachment to a buffer, for the host to read.
void image_read_back(const Image *image, VkCommandBuffer commands, VkBuffer buffer);
