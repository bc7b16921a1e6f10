// Copies between images, blits, resolves and clears.
#include "support/copies.h"
#include "support/rule.h"

#include <math.h>

#define NEAREST VK_FILTER_NEAREST
#define make_depth_stencil(t) make_image_of(t, D32_SFLOAT_S8_UINT)
#define make_compressed(t, ...) make_image_of(t, BC1_RGB_UNORM_BLOCK, __VA_ARGS__)
#define make_line(t) make_image(t, .imageType = VK_IMAGE_TYPE_1D, .extent.height = 1)
#define WHOLE_LEVEL .extent.width = 16, .extent.height = 16
#define WITH_MAINTENANCE(number) \
    .configure = offer_maintenance, .no_khronos = true, \
    .extensions = wrong ? NULL : "VK_KHR_maintenance" #number

static void offer_maintenance(TestDriverConfig *config)
{
    config->extra_extensions = "VK_KHR_maintenance5,VK_KHR_maintenance8";
}

RULE_TEST(copy, sample_counts)
{
    copy_image(t, make_multisampled(t), wrong ? make_image(t) : make_multisampled(t));
}

RULE_TEST(copy, format_compatible)
{
    copy_image(t, make_image(t),
               make_image(t, .format = wrong ? VK_FORMAT_R16_UINT : VK_FORMAT_R32_UINT));
}

RULE_VARIANT(copy, format_compatible, depth)
{
    copy_image(
        t, make_image_of(t, D32_SFLOAT),
        make_image(t, .format = wrong ? VK_FORMAT_X8_D24_UNORM_PACK32 : VK_FORMAT_D32_SFLOAT),
        BOTH_ASPECTS(DEPTH_ASPECT));
}

RULE_VARIANT(copy, format_compatible, aspects)
{
    copy_image(t, make_depth_stencil(t), make_depth_stencil(t), BOTH_ASPECTS(DEPTH_ASPECT),
               .dstSubresource.aspectMask = wrong ? STENCIL_ASPECT : DEPTH_ASPECT);
}

RULE_VARIANT(copy, format_compatible, depth_to_color, WITH_MAINTENANCE(8))
{
    copy_image(t, make_depth_stencil(t), make_image_of(t, R32_SFLOAT),
               .srcSubresource.aspectMask = DEPTH_ASPECT);
}

RULE_VARIANT(copy, format_compatible, color_to_stencil, WITH_MAINTENANCE(8),
             .extensions = "VK_KHR_maintenance8")
{
    copy_image(t, make_image(t, .format = wrong ? VK_FORMAT_R32_UINT : VK_FORMAT_R8_UINT),
               make_depth_stencil(t), .dstSubresource.aspectMask = STENCIL_ASPECT);
}

RULE_VARIANT(copy, format_compatible, plane, .test_driver = true)
{
    copy_image(t, make_image_of(t, G8_B8R8_2PLANE_420_UNORM), make_image_of(t, R8G8_UNORM),
               .srcSubresource.aspectMask =
                   wrong ? VK_IMAGE_ASPECT_PLANE_0_BIT : VK_IMAGE_ASPECT_PLANE_1_BIT);
}

RULE_VARIANT(copy, format_compatible, block_extents, .test_driver = true)
{
    copy_image(t, make_image_of(t, BC7_UNORM_BLOCK),
               make_image(t, .format = wrong ? VK_FORMAT_ASTC_8x8_UNORM_BLOCK
                                             : VK_FORMAT_ASTC_4x4_UNORM_BLOCK));
}

RULE_VARIANT(copy, format_compatible, clear)
{
    clear_color_image(t, wrong ? make_compressed(t) : make_image(t));
}

RULE_VARIANT(copy, single_aspect, planes, .test_driver = true)
{
    VkImage image = make_image_of(t, G8_B8_R8_3PLANE_420_UNORM);
    copy_image(t, image, make_image_of(t, R8_UNORM),
               .srcSubresource.aspectMask =
                   VK_IMAGE_ASPECT_PLANE_1_BIT | (wrong ? VK_IMAGE_ASPECT_PLANE_2_BIT : 0));
}

RULE_TEST(copy, slice_counts)
{
    copy_image(t, make_image(t, .arrayLayers = 2), make_image(t, .arrayLayers = 2),
               .srcSubresource.layerCount = 2, .dstSubresource.layerCount = wrong ? 1 : 2);
}

RULE_VARIANT(copy, slice_counts, layers_to_volume)
{
    copy_image(t, make_image(t, .arrayLayers = 3), make_volume(t), .srcSubresource.layerCount = 3,
               .extent.depth = wrong ? 2 : 3);
}

RULE_VARIANT(copy, slice_counts, volume_to_layers)
{
    copy_image(t, make_volume(t), make_image(t, .arrayLayers = 3), .extent.depth = 3,
               .dstSubresource.layerCount = wrong ? 1 : 3);
}

RULE_VARIANT(copy, slice_counts, line_to_plane, WITH_MAINTENANCE(5))
{
    copy_image(t, make_line(t), make_image(t), .extent.height = 1);
}

RULE_VARIANT(copy, slice_counts, blit_layers_to_volume, WITH_MAINTENANCE(8))
{
    blit_image(t, make_image(t, .arrayLayers = 2), make_volume(t), NEAREST,
               .srcSubresource.layerCount = 2, .dstOffsets[1].z = 2);
}

RULE_VARIANT(copy, slice_counts, resolve)
{
    resolve_image(t, make_multisampled(t), make_image(t, .arrayLayers = 2),
                  .dstSubresource.layerCount = wrong ? 2 : 1);
}

RULE_VARIANT(copy, image_bounds, second_form)
{
    VkImageCopy2 region =
        IMAGE_REGION(VkImageCopy2, STYPE(IMAGE_COPY_2), .dstOffset.y = wrong ? 13 : 12);
    vkCmdCopyImage2(begin_commands(t),
                    &(VkCopyImageInfo2){STYPE(COPY_IMAGE_INFO_2), NULL, make_image(t),
                                        GENERAL_LAYOUT, make_image(t), GENERAL_LAYOUT, 1, &region});
}

RULE_VARIANT(copy, image_bounds, blocks_to_texels)
{
    copy_image(t, make_compressed(t),
               make_image_of(t, R32G32_UINT, .extent.width = wrong ? 3 : 4, .extent.height = 4),
               WHOLE_LEVEL);
}

RULE_VARIANT(copy, image_bounds, texels_to_a_partial_block,
             .tolerate = "VUID-vkCmdCopyImage-dstOffset-00150",
             .because = "it does not let the last block hang over the edge")
{
    copy_image(t, make_image_of(t, R32G32_UINT), make_compressed(t, .extent.width = 10),
               .extent.width = wrong ? 4 : 3);
}

RULE_VARIANT(copy, image_bounds, flipped_blit)
{
    blit_image(t, make_image(t), make_image(t), NEAREST, .dstOffsets[0].x = wrong ? 17 : 16,
               .dstOffsets[1].x = 0);
}

RULE_VARIANT(copy, image_bounds, flat_blit_second_form)
{
    VkImageBlit2 region = {STYPE(IMAGE_BLIT_2), FIRST_LAYER(srcSubresource),
                           FIRST_LAYER(dstSubresource), .srcOffsets[1] = {4, 4, 1},
                           .dstOffsets[1] = {8, 8, wrong ? 0 : 1}};
    vkCmdBlitImage2(begin_commands(t),
                    &(VkBlitImageInfo2){STYPE(BLIT_IMAGE_INFO_2), NULL, make_image(t),
                                        GENERAL_LAYOUT, make_image(t), GENERAL_LAYOUT, 1, &region});
}

RULE_VARIANT(copy, image_bounds, resolve_second_form)
{
    VkImageResolve2 region =
        IMAGE_REGION(VkImageResolve2, STYPE(IMAGE_RESOLVE_2), .srcOffset.x = wrong ? 13 : 12);
    vkCmdResolveImage2(begin_commands(t),
                       &(VkResolveImageInfo2){STYPE(RESOLVE_IMAGE_INFO_2), NULL,
                                              make_multisampled(t), GENERAL_LAYOUT, make_image(t),
                                              GENERAL_LAYOUT, 1, &region});
}

RULE_VARIANT(copy, block_offset, destination)
{
    copy_image(t, make_image_of(t, R32G32_UINT), make_compressed(t), .extent.width = 1,
               .dstOffset.x = wrong ? 1 : 4);
}

RULE_VARIANT(copy, block_extent, between_images)
{
    copy_image(t, make_compressed(t), make_compressed(t), .extent.height = wrong ? 6 : 8);
}

RULE_VARIANT(copy, image_usage, blit)
{
    blit_image(t,
               make_image(t, .usage = wrong ? VK_IMAGE_USAGE_TRANSFER_DST_BIT
                                            : VK_IMAGE_USAGE_TRANSFER_SRC_BIT),
               make_image(t), NEAREST);
}

RULE_VARIANT(copy, image_usage, clear)
{
    clear_color_image(t, make_image(t, .usage = wrong ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT
                                                      : VK_IMAGE_USAGE_TRANSFER_DST_BIT));
}

RULE_VARIANT(copy, mip_level, clear_remaining)
{
    clear_color_image(t, make_image(t, .mipLevels = 3), .baseMipLevel = wrong ? 3 : 2,
                      .levelCount = VK_REMAINING_MIP_LEVELS);
}

RULE_VARIANT(copy, layer_range, clear)
{
    clear_color_image(t, make_image(t, .arrayLayers = 3), .baseArrayLayer = 1,
                      .layerCount = wrong ? 3 : VK_REMAINING_ARRAY_LAYERS);
}

RULE_VARIANT(copy, aspect_exists, clear_color)
{
    clear_color_image(t, wrong ? make_image_of(t, D16_UNORM) : make_image(t),
                      .aspectMask = wrong ? DEPTH_ASPECT : COLOR_ASPECT);
}

RULE_VARIANT(copy, aspect_exists, clear_stencil)
{
    clear_depth_image(t, wrong ? make_image_of(t, D32_SFLOAT) : make_depth_stencil(t), 0,
                      DEPTH_ASPECT | STENCIL_ASPECT);
}

RULE_VARIANT(device, struct_well_formed, clear_color,
             .no_warn_run = "the driver would read through the null pointer")
{
    vkCmdClearColorImage(begin_commands(t), make_image(t), GENERAL_LAYOUT,
                         wrong ? NULL : &(VkClearColorValue){.uint32 = {0}}, 1, &CLEARED_RANGE());
}

RULE_TEST(copy, image_overlap)
{
    VkImage image = make_image(t);
    copy_image(t, image, image, .dstOffset.x = 3, .dstOffset.y = wrong ? 3 : 4);
}

RULE_VARIANT(copy, image_overlap, layers)
{
    VkImage image = make_image(t, .arrayLayers = 4);
    copy_image(t, image, image, .srcSubresource.layerCount = 2, .dstSubresource.layerCount = 2,
               .dstSubresource.baseArrayLayer = wrong ? 1 : 2);
}

RULE_VARIANT(copy, image_overlap, slices)
{
    VkImage image = make_volume(t);
    copy_image(t, image, image, .extent.depth = 2, .dstOffset.z = wrong ? 1 : 2);
}

RULE_VARIANT(copy, image_overlap, levels_of_a_blit)
{
    VkImage image = make_image(t, .mipLevels = 2);
    blit_image(t, image, image, VK_FILTER_LINEAR, .dstSubresource.mipLevel = wrong ? 0 : 1);
}

RULE_VARIANT(copy, image_overlap, aspects, .tolerate = "VUID-vkCmdCopyImage-pRegions-00124",
             .because = "it ignores aspects")
{
    VkImage image = make_depth_stencil(t);
    VkImageCopy regions[] = {
        IMAGE_REGION(VkImageCopy, BOTH_ASPECTS(DEPTH_ASPECT), .dstOffset.x = 4),
        IMAGE_REGION(VkImageCopy, BOTH_ASPECTS(STENCIL_ASPECT | (wrong ? DEPTH_ASPECT : 0)),
                     .srcOffset.x = 4, .dstOffset.x = 8),
    };
    vkCmdCopyImage(begin_commands(t), image, GENERAL_LAYOUT, image, GENERAL_LAYOUT, 2, regions);
}

RULE_VARIANT(copy, image_overlap, aliased_images)
{
    VkDeviceMemory memory = make_memory(t);
    VkImage images[2];
    for (int i = 0; i < 2; i++) {
        images[i] = make_unbound_image(t, .flags = VK_IMAGE_CREATE_ALIAS_BIT);
        vkBindImageMemory(t->device, images[i], memory, 0);
    }
    copy_image(t, images[0], images[1], .dstOffset.x = wrong ? 3 : 4);
}

// The Khronos layer compares each pair of regions.
RULE_VARIANT(copy, image_overlap, checkerboard, .no_khronos = true,
             .message = "pRegions[20000] reads texels")
{
    enum {
        SIDE = 256,
        COUNT = SIDE * SIDE / 2
    };
    VkImageCopy *regions = test_allocate(COUNT * sizeof *regions);
    for (int32_t i = 0; i < COUNT; i++) {
        int32_t y = 2 * i / SIDE;
        int32_t x = 2 * i % SIDE + y % 2;
        regions[i] = IMAGE_REGION(VkImageCopy, .srcOffset = {x, y, 0}, .dstOffset = {x ^ 1, y, 0},
                                  .extent.width = 1, .extent.height = 1);
    }
    regions[20000].srcOffset.y += wrong;
    VkImage image = make_image(t, .extent.width = SIDE, .extent.height = SIDE);
    vkCmdCopyImage(begin_commands(t), image, GENERAL_LAYOUT, image, GENERAL_LAYOUT, COUNT, regions);
}

RULE_TEST(copy, blit_formats)
{
    blit_image(t, make_image_of(t, R8_UINT),
               make_image(t, .format = wrong ? VK_FORMAT_R32_SINT : VK_FORMAT_R32_UINT), NEAREST);
}

RULE_VARIANT(copy, blit_formats, linear_filter)
{
    blit_image(t, make_image_of(t, R8_UINT), make_image_of(t, R8_UINT),
               wrong ? VK_FILTER_LINEAR : NEAREST);
}

RULE_VARIANT(copy, blit_formats, compressed, .test_driver = true)
{
    VkImage images[] = {make_compressed(t), make_image(t)};
    blit_image(t, images[wrong], images[!wrong], NEAREST);
}

RULE_VARIANT(copy, blit_formats, multisampled)
{
    blit_image(t, wrong ? make_multisampled(t) : make_image(t), make_image(t), NEAREST);
}

RULE_VARIANT(copy, blit_formats, depth)
{
    blit_image(t, make_image_of(t, D16_UNORM),
               make_image(t, .format = wrong ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_D16_UNORM), NEAREST,
               BOTH_ASPECTS(DEPTH_ASPECT));
}

RULE_VARIANT(copy, blit_formats, filtered_depth, .test_driver = true)
{
    blit_image(t, make_image_of(t, D16_UNORM), make_image_of(t, D16_UNORM),
               wrong ? VK_FILTER_LINEAR : NEAREST, BOTH_ASPECTS(DEPTH_ASPECT));
}

RULE_VARIANT(pass, resolve_samples, command_source)
{
    resolve_image(t, wrong ? make_image(t) : make_multisampled(t), make_image(t));
}

RULE_VARIANT(pass, resolve_samples, command_destination)
{
    resolve_image(t, make_multisampled(t), wrong ? make_multisampled(t) : make_image(t));
}

RULE_VARIANT(pass, resolve_format, command)
{
    resolve_image(
        t, make_multisampled(t),
        make_image(t, .format = wrong ? VK_FORMAT_B8G8R8A8_UNORM : VK_FORMAT_R8G8B8A8_UNORM));
}

RULE_VARIANT(pass, clear_depth_range, image)
{
    clear_depth_image(t, make_depth_stencil(t), wrong ? NAN : 1, DEPTH_ASPECT);
}

RULE_VARIANT(pass, clear_depth_range, image_unrestricted, .test_driver = true,
             .extensions = wrong ? NULL : "VK_EXT_depth_range_unrestricted")
{
    clear_depth_image(t, make_depth_stencil(t), 2, DEPTH_ASPECT);
}

RULE_VARIANT(pass, clear_depth_range, image_stencil_alone, .no_khronos = true)
{
    clear_depth_image(t, make_depth_stencil(t), -1, wrong ? DEPTH_ASPECT : STENCIL_ASPECT);
}

RULE_VARIANT(copy, whole_subresource, multisampled)
{
    copy_image(t, make_multisampled(t), make_multisampled(t, .extent.width = wrong ? 32 : 16),
               WHOLE_LEVEL);
}

RULE_TEST(copy, format_same)
{
    copy_image(t, make_image(t),
               make_image(t, .format = wrong ? VK_FORMAT_B8G8R8A8_UNORM : VK_FORMAT_R8G8B8A8_SRGB));
}

RULE_TEST(copy, all_aspects)
{
    copy_image(t, make_depth_stencil(t), make_depth_stencil(t), WHOLE_LEVEL,
               BOTH_ASPECTS(DEPTH_ASPECT | (wrong ? 0 : STENCIL_ASPECT)));
}

RULE_TEST(copy, distinct_subresources)
{
    VkImage image = make_image(t, .arrayLayers = 2);
    copy_image(t, image, image, .dstOffset.x = 8, .dstSubresource.baseArrayLayer = wrong ? 0 : 1);
}

RULE_VARIANT(copy, distinct_subresources, volume)
{
    VkImage image = make_volume(t, .mipLevels = 2);
    copy_image(t, image, image, .dstOffset.z = 1, .dstSubresource.mipLevel = wrong ? 0 : 1);
}

RULE_TEST(copy, blit)
{
    if (wrong)
        blit_image(t, make_image(t), make_image(t), NEAREST);
    else
        copy_image(t, make_image(t), make_image(t));
}

RULE_TEST(copy, resolve_command)
{
    if (wrong)
        resolve_image(t, make_multisampled(t), make_image(t));
    else
        copy_image(t, make_multisampled(t), make_multisampled(t), WHOLE_LEVEL);
}

RULE_TEST(copy, clear_command)
{
    if (wrong)
        clear_color_image(t, make_image(t));
    else
        copy_to_image(t, make_buffer(t), make_image(t));
}

RULE_VARIANT(copy, clear_command, depth)
{
    VkImage image = make_image_of(t, D16_UNORM);
    if (wrong)
        clear_depth_image(t, image, 1, DEPTH_ASPECT);
    else
        copy_to_image(t, make_buffer(t), image, .imageSubresource.aspectMask = DEPTH_ASPECT);
}
