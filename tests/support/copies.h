// Terse transfer commands. Each is recorded into a new command buffer.
#pragma once

#include "support/builders.h"

#define COLOR_ASPECT VK_IMAGE_ASPECT_COLOR_BIT
#define DEPTH_ASPECT VK_IMAGE_ASPECT_DEPTH_BIT
#define STENCIL_ASPECT VK_IMAGE_ASPECT_STENCIL_BIT
#define TRANSFER_USAGE (VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)
#define GENERAL_LAYOUT VK_IMAGE_LAYOUT_GENERAL

#define FIRST_LAYER(member) .member.aspectMask = COLOR_ASPECT, .member.layerCount = 1
#define FOUR_BY_FOUR(member) .member.width = 4, .member.height = 4, .member.depth = 1

// The regions below start from 4x4 texels at the origin of the first level and layer's colour.
#define TEXEL_REGION(...) \
    ((VkBufferImageCopy){FIRST_LAYER(imageSubresource), FOUR_BY_FOUR(imageExtent), __VA_ARGS__})
#define IMAGE_REGION(type, ...) \
    ((type){FIRST_LAYER(srcSubresource), FIRST_LAYER(dstSubresource), FOUR_BY_FOUR(extent), \
            __VA_ARGS__})
#define BLIT_REGION(...) \
    ((VkImageBlit){FIRST_LAYER(srcSubresource), FIRST_LAYER(dstSubresource), .srcOffsets[1].x = 4, \
                   .srcOffsets[1].y = 4, .srcOffsets[1].z = 1, .dstOffsets[1].x = 4, \
                   .dstOffsets[1].y = 4, .dstOffsets[1].z = 1, __VA_ARGS__})
#define CLEARED_RANGE(...) \
    ((VkImageSubresourceRange){ \
        .aspectMask = COLOR_ASPECT, .levelCount = 1, .layerCount = 1, __VA_ARGS__})
#define BOTH_ASPECTS(aspects) \
    .srcSubresource.aspectMask = (aspects), .dstSubresource.aspectMask = (aspects)

#define copy_buffer(t, from, to, ...) \
    vkCmdCopyBuffer(begin_commands(t), from, to, 1, &(VkBufferCopy){.size = 16, __VA_ARGS__})
#define copy_to_image(t, buffer, image, ...) \
    vkCmdCopyBufferToImage(begin_commands(t), buffer, image, GENERAL_LAYOUT, 1, \
                           &TEXEL_REGION(__VA_ARGS__))
#define copy_to_buffer(t, image, buffer, ...) \
    vkCmdCopyImageToBuffer(begin_commands(t), image, GENERAL_LAYOUT, buffer, 1, \
                           &TEXEL_REGION(__VA_ARGS__))
#define copy_image(t, from, to, ...) \
    vkCmdCopyImage(begin_commands(t), from, GENERAL_LAYOUT, to, GENERAL_LAYOUT, 1, \
                   &IMAGE_REGION(VkImageCopy, __VA_ARGS__))
#define resolve_image(t, from, to, ...) \
    vkCmdResolveImage(begin_commands(t), from, GENERAL_LAYOUT, to, GENERAL_LAYOUT, 1, \
                      &IMAGE_REGION(VkImageResolve, __VA_ARGS__))
#define blit_image(t, from, to, filter, ...) \
    vkCmdBlitImage(begin_commands(t), from, GENERAL_LAYOUT, to, GENERAL_LAYOUT, 1, \
                   &BLIT_REGION(__VA_ARGS__), filter)
#define clear_color_image(t, image, ...) \
    vkCmdClearColorImage(begin_commands(t), image, GENERAL_LAYOUT, \
                         &(VkClearColorValue){.uint32 = {0}}, 1, &CLEARED_RANGE(__VA_ARGS__))
#define clear_depth_image(t, image, value, aspects) \
    vkCmdClearDepthStencilImage(begin_commands(t), image, GENERAL_LAYOUT, \
                                &(VkClearDepthStencilValue){.depth = (value)}, 1, \
                                &CLEARED_RANGE(.aspectMask = (aspects)))

#define make_image_of(t, name, ...) make_image(t, .format = VK_FORMAT_##name, __VA_ARGS__)
#define make_volume(t, ...) \
    make_image(t, .imageType = VK_IMAGE_TYPE_3D, .extent.depth = 4, __VA_ARGS__)
#define make_multisampled(t, ...) \
    make_image(t, .samples = VK_SAMPLE_COUNT_4_BIT, \
               .usage = TRANSFER_USAGE | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, __VA_ARGS__)
