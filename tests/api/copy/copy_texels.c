// Copies between a buffer and an image.
#include "support/copies.h"
#include "support/rule.h"

#define make_big_buffer(t) make_buffer(t, .size = 16384)
#define make_compressed(t, ...) make_image_of(t, BC1_RGB_UNORM_BLOCK, __VA_ARGS__)
#define make_planar(t) make_image_of(t, G8_B8R8_2PLANE_420_UNORM)
#define ASPECT(mask) .imageSubresource.aspectMask = (mask)
#define WHOLE_LEVEL .imageExtent.width = 16, .imageExtent.height = 16

RULE_TEST(copy, image_usage)
{
    copy_to_image(t, make_buffer(t),
                  make_image(t, .usage = wrong ? VK_IMAGE_USAGE_TRANSFER_SRC_BIT
                                               : VK_IMAGE_USAGE_TRANSFER_DST_BIT));
}

RULE_VARIANT(copy, image_usage, separate_stencil, .test_driver = true)
{
    VkImageStencilUsageCreateInfo stencil = {STYPE(IMAGE_STENCIL_USAGE_CREATE_INFO),
                                             .stencilUsage = VK_IMAGE_USAGE_SAMPLED_BIT};
    copy_to_buffer(t, make_image_of(t, D32_SFLOAT_S8_UINT, .pNext = &stencil), make_buffer(t),
                   ASPECT(wrong ? STENCIL_ASPECT : DEPTH_ASPECT));
}

RULE_TEST(copy, mip_level)
{
    copy_to_image(t, make_buffer(t), make_image(t, .mipLevels = 2),
                  .imageSubresource.mipLevel = wrong ? 2 : 1);
}

RULE_TEST(copy, layer_range, .message = "layers 2..3 are outside dstImage, which has 3 layers")
{
    copy_to_image(t, make_buffer(t), make_image(t, .arrayLayers = 3),
                  .imageSubresource.baseArrayLayer = wrong ? 2 : 1,
                  .imageSubresource.layerCount = 2);
}

RULE_VARIANT(copy, layer_range, wrapping)
{
    copy_to_buffer(t, make_image(t, .arrayLayers = 2), make_buffer(t),
                   .imageSubresource.baseArrayLayer = wrong ? UINT32_MAX : 0,
                   .imageSubresource.layerCount = 2);
}

RULE_VARIANT(copy, layer_range, volume)
{
    copy_to_image(t, make_buffer(t), make_volume(t), .imageSubresource.layerCount = wrong ? 2 : 1,
                  .imageExtent.depth = wrong ? 1 : 2);
}

static void offer_maintenance5(TestDriverConfig *config)
{
    config->extra_extensions = "VK_KHR_maintenance5";
}

RULE_VARIANT(copy, layer_range, remaining_needs_maintenance5, .configure = offer_maintenance5,
             .no_khronos = true, .extensions = wrong ? NULL : "VK_KHR_maintenance5")
{
    copy_to_image(t, make_buffer(t, .size = 128), make_image(t, .arrayLayers = 3),
                  .imageSubresource.baseArrayLayer = 1,
                  .imageSubresource.layerCount = VK_REMAINING_ARRAY_LAYERS);
}

RULE_TEST(copy, image_bounds, .blocked = "vkCmdCopyBufferToImage",
          .message =
              "from buffer \"staging\" to image \"atlas\": x runs from 5 to 9, outside level "
              "1 of dstImage, whose width is 8")
{
    VkBuffer staging = make_buffer(t);
    VkImage atlas = make_image(t, .mipLevels = 2);
    set_label(t, BUFFER, staging, "staging");
    set_label(t, IMAGE, atlas, "atlas");
    copy_to_image(t, staging, atlas, .imageSubresource.mipLevel = 1,
                  .imageOffset.x = wrong ? 5 : 4);
}

RULE_VARIANT(copy, image_bounds, negative)
{
    copy_to_buffer(t, make_image(t), make_buffer(t), .imageOffset.y = wrong ? -1 : 0);
}

RULE_VARIANT(copy, image_bounds, wrapping)
{
    copy_to_buffer(t, make_image(t), make_buffer(t), .imageOffset.x = 4,
                   .imageExtent.width = wrong ? UINT32_MAX : 12);
}

RULE_VARIANT(copy, image_bounds, level_smaller_than_a_block)
{
    copy_to_image(t, make_buffer(t), make_compressed(t, .mipLevels = 4),
                  .imageSubresource.mipLevel = 3, .imageExtent.width = wrong ? 4 : 2,
                  .imageExtent.height = 2);
}

RULE_VARIANT(copy, image_bounds, plane, .test_driver = true)
{
    copy_to_image(t, make_buffer(t), make_planar(t), ASPECT(VK_IMAGE_ASPECT_PLANE_1_BIT),
                  .imageExtent.width = wrong ? 9 : 8);
}

RULE_VARIANT(copy, image_bounds, upload_second_form)
{
    VkBufferImageCopy2 region = {STYPE(BUFFER_IMAGE_COPY_2), FIRST_LAYER(imageSubresource),
                                 FOUR_BY_FOUR(imageExtent), .imageOffset.z = wrong ? 4 : 3};
    vkCmdCopyBufferToImage2(
        begin_commands(t),
        &(VkCopyBufferToImageInfo2){STYPE(COPY_BUFFER_TO_IMAGE_INFO_2), .srcBuffer = make_buffer(t),
                                    .dstImage = make_volume(t), .dstImageLayout = GENERAL_LAYOUT,
                                    .regionCount = 1, .pRegions = &region});
}

RULE_VARIANT(copy, image_bounds, rotated_readback, .test_driver = true, .no_khronos = true)
{
    VkCopyCommandTransformInfoQCOM rotation = {STYPE(COPY_COMMAND_TRANSFORM_INFO_QCOM),
                                               .transform =
                                                   VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR};
    VkBufferImageCopy2 region = {STYPE(BUFFER_IMAGE_COPY_2), .pNext = wrong ? NULL : &rotation,
                                 FIRST_LAYER(imageSubresource), FOUR_BY_FOUR(imageExtent),
                                 .imageOffset = {15, 15, 0}};
    vkCmdCopyImageToBuffer2(
        begin_commands(t),
        &(VkCopyImageToBufferInfo2){STYPE(COPY_IMAGE_TO_BUFFER_INFO_2), .srcImage = make_image(t),
                                    .srcImageLayout = GENERAL_LAYOUT, .dstBuffer = make_buffer(t),
                                    .regionCount = 1, .pRegions = &region});
}

RULE_VARIANT(copy, nonzero_size, extent)
{
    copy_to_image(t, make_buffer(t), make_image(t), .imageExtent.depth = wrong ? 0 : 1);
}

RULE_VARIANT(copy, nonzero_size, layers)
{
    copy_to_image(t, make_buffer(t), make_image(t), .imageSubresource.layerCount = wrong ? 0 : 1);
}

RULE_TEST(copy, block_offset)
{
    copy_to_image(t, make_buffer(t), make_compressed(t), .imageOffset.y = wrong ? 2 : 4);
}

RULE_TEST(copy, block_extent)
{
    copy_to_image(t, make_buffer(t), make_compressed(t, .extent.width = 10),
                  .imageOffset.x = wrong ? 4 : 8, .imageExtent.width = 2);
}

RULE_TEST(copy, aspect_exists)
{
    copy_to_buffer(t, make_image_of(t, D16_UNORM), make_buffer(t),
                   ASPECT(wrong ? STENCIL_ASPECT : DEPTH_ASPECT));
}

RULE_VARIANT(copy, aspect_exists, plane, .test_driver = true)
{
    copy_to_image(t, make_buffer(t), make_planar(t),
                  ASPECT(wrong ? VK_IMAGE_ASPECT_PLANE_2_BIT : VK_IMAGE_ASPECT_PLANE_1_BIT));
}

RULE_TEST(copy, single_aspect)
{
    copy_to_buffer(t, make_image_of(t, D32_SFLOAT_S8_UINT), make_buffer(t),
                   ASPECT(DEPTH_ASPECT | (wrong ? STENCIL_ASPECT : 0)));
}

RULE_TEST(copy, single_sampled)
{
    copy_to_buffer(t, wrong ? make_multisampled(t) : make_image(t), make_buffer(t));
}

RULE_TEST(copy, buffer_offset_align)
{
    copy_to_image(t, make_buffer(t), make_compressed(t), .bufferOffset = wrong ? 4 : 8);
}

RULE_VARIANT(copy, buffer_offset_align, three_bytes, .test_driver = true)
{
    copy_to_image(t, make_buffer(t), make_image_of(t, R8G8B8_UNORM), .bufferOffset = wrong ? 4 : 3);
}

RULE_VARIANT(copy, buffer_offset_align, stencil)
{
    copy_to_image(t, make_buffer(t), make_image_of(t, D32_SFLOAT_S8_UINT), ASPECT(STENCIL_ASPECT),
                  .bufferOffset = wrong ? 5 : 4);
}

RULE_VARIANT(copy, buffer_offset_align, plane, .test_driver = true)
{
    copy_to_image(t, make_buffer(t), make_planar(t), ASPECT(VK_IMAGE_ASPECT_PLANE_1_BIT),
                  .bufferOffset = wrong ? 3 : 2);
}

RULE_TEST(copy, row_length)
{
    copy_to_image(t, make_buffer(t), make_image(t), .bufferRowLength = wrong ? 3 : 4);
}

RULE_VARIANT(copy, row_length, blocks)
{
    copy_to_image(t, make_buffer(t), make_compressed(t), .bufferRowLength = wrong ? 6 : 8);
}

RULE_VARIANT(copy, row_length, two_gibibytes)
{
    copy_to_image(t, make_buffer(t), make_image(t), .imageExtent.height = 1,
                  .bufferRowLength = (1U << 29) - (wrong ? 0 : 1));
}

RULE_TEST(copy, image_height)
{
    copy_to_image(t, make_buffer(t), make_image(t), .bufferImageHeight = wrong ? 3 : 4);
}

RULE_VARIANT(copy, image_height, blocks)
{
    copy_to_image(t, make_buffer(t), make_compressed(t), .bufferImageHeight = wrong ? 6 : 8);
}

// One slice of 5 rows of 32 bytes, three more rows, and 16 bytes of the last.
RULE_TEST(copy, buffer_footprint, .message = "272 bytes at offset 4")
{
    copy_to_image(t, make_buffer(t, .size = wrong ? 275 : 276), make_image(t, .arrayLayers = 2),
                  .bufferOffset = 4, .bufferRowLength = 8, .bufferImageHeight = 5,
                  .imageSubresource.layerCount = 2);
}

RULE_VARIANT(copy, buffer_footprint, depth_alone)
{
    copy_to_buffer(t, make_image_of(t, D32_SFLOAT_S8_UINT), make_buffer(t, .size = wrong ? 63 : 64),
                   ASPECT(DEPTH_ASPECT));
}

RULE_VARIANT(copy, buffer_footprint, stencil_alone)
{
    copy_to_buffer(t, make_image_of(t, D24_UNORM_S8_UINT), make_buffer(t, .size = wrong ? 15 : 16),
                   ASPECT(STENCIL_ASPECT));
}

RULE_VARIANT(copy, buffer_footprint, partial_blocks)
{
    copy_to_image(t, make_buffer(t, .size = wrong ? 23 : 24),
                  make_compressed(t, .extent.width = 10), .imageExtent.width = 10);
}

RULE_VARIANT(copy, buffer_footprint, wrapping)
{
    copy_to_image(t, make_buffer(t), make_volume(t), .imageExtent.depth = 4,
                  .bufferRowLength = wrong ? 1U << 28 : 4, .bufferImageHeight = wrong ? ~0U : 4);
}

static VkBuffer buffer_over(Test *t, VkImage image)
{
    VkDeviceMemory memory = make_memory(t);
    VkBuffer buffer = make_unbound_buffer(t, .size = 65536);
    vkBindImageMemory(t->device, image, memory, 0);
    vkBindBufferMemory(t->device, buffer, memory, 0);
    return buffer;
}

// The buffer's rows lie just to the right of the image's.
RULE_VARIANT(copy, buffer_overlap, interleaved_rows,
             .tolerate = "VUID-vkCmdCopyBufferToImage-pRegions-00173",
             .because = "it compares whole resources")
{
    VkImage image = make_unbound_image(t, .tiling = VK_IMAGE_TILING_LINEAR);
    VkBuffer buffer = buffer_over(t, image);
    VkSubresourceLayout layout;
    vkGetImageSubresourceLayout(t->device, image, &(VkImageSubresource){COLOR_ASPECT}, &layout);
    copy_to_image(t, buffer, image, .bufferOffset = layout.offset + (wrong ? 12 : 16),
                  .bufferRowLength = (uint32_t)layout.rowPitch / 4);
}

RULE_VARIANT(copy, buffer_overlap, optimal_tiling)
{
    VkImage image = make_unbound_image(t);
    copy_to_buffer(t, image, buffer_over(t, image), .bufferOffset = wrong ? 512 : 32768);
}

RULE_TEST(copy, whole_subresource)
{
    copy_to_buffer(t, make_image_of(t, D16_UNORM), make_big_buffer(t), ASPECT(DEPTH_ASPECT),
                   WHOLE_LEVEL, .imageExtent.height = wrong ? 15 : 16);
}

RULE_TEST(copy, depth_copyable)
{
    copy_to_image(t, make_big_buffer(t),
                  make_image(t, .format = wrong ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_D16_UNORM),
                  ASPECT(DEPTH_ASPECT), WHOLE_LEVEL);
}

RULE_VARIANT(copy, depth_copyable, readback)
{
    copy_to_buffer(
        t, make_image(t, .format = wrong ? VK_FORMAT_X8_D24_UNORM_PACK32 : VK_FORMAT_D32_SFLOAT),
        make_big_buffer(t), ASPECT(DEPTH_ASPECT), WHOLE_LEVEL);
}

RULE_VARIANT(copy, depth_copyable, stencil_goes)
{
    copy_to_buffer(t, make_image_of(t, D24_UNORM_S8_UINT), make_big_buffer(t),
                   ASPECT(wrong ? DEPTH_ASPECT : STENCIL_ASPECT), WHOLE_LEVEL);
}

RULE_TEST(copy, row_pitch_256)
{
    copy_to_buffer(t, make_image(t), make_big_buffer(t), .bufferRowLength = wrong ? 32 : 64);
}

RULE_VARIANT(copy, row_pitch_256, one_row_of_blocks)
{
    copy_to_image(t, make_buffer(t), make_compressed(t), .imageExtent.height = wrong ? 8 : 4);
}
