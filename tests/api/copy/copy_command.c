// What a transfer asks of its layouts, its formats and its command buffer.
#include "support/copies.h"
#include "support/rule.h"

#define ON_TEST_DRIVER (.test_driver = true)
#define SOURCE VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL
#define DESTINATION VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL
#define TEXELS(...) 1, &TEXEL_REGION(__VA_ARGS__)
#define REGION(...) 1, &IMAGE_REGION(VkImageCopy, __VA_ARGS__)

static void blit_within(Test *t, uint32_t to_level)
{
    VkImage image = make_image(t, .mipLevels = 2);
    VkImageBlit blit = BLIT_REGION(.dstSubresource.mipLevel = to_level, .dstOffsets[0].x = 8);
    vkCmdBlitImage(begin_commands(t), image, SOURCE, image, DESTINATION, 1, &blit,
                   VK_FILTER_NEAREST);
}

// clang-format off
RULE_ROW(copy, layout_accepted, upload, "is written in VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL", (),
         vkCmdCopyBufferToImage(begin_commands(t), make_buffer(t), make_image(t),
                                wrong ? SOURCE : DESTINATION, TEXELS()))
RULE_ROW(copy, layout_accepted, source, "is read in VK_IMAGE_LAYOUT_UNDEFINED", (),
         vkCmdCopyImage(begin_commands(t), make_image(t), wrong ? VK_IMAGE_LAYOUT_UNDEFINED : SOURCE,
                        make_image(t), DESTINATION, REGION()))
RULE_ROW(copy, layout_accepted, clear, "is written in", (),
         vkCmdClearColorImage(begin_commands(t), make_image(t), wrong ? SOURCE : DESTINATION,
                              &(VkClearColorValue){.uint32 = {0}}, 1, &CLEARED_RANGE()))
RULE_ROW(copy, layout_accepted, within_a_level, "both read and written", (), blit_within(t, !wrong))
// clang-format on

#define FEATURE(name) VK_FORMAT_FEATURE_##name##_BIT
#define TRANSFERS (FEATURE(TRANSFER_SRC) | FEATURE(TRANSFER_DST))
#define BLITS (FEATURE(BLIT_SRC) | FEATURE(BLIT_DST))
#define TEN_BITS VK_FORMAT_R10X6G10X6B10X6A10X6_UNORM_4PACK16

// Extended usage lets the image be created whatever its format can do.
static VkImage make_with_features(Test *t, VkFormat format, VkFormatFeatureFlags features)
{
    test_driver_set_format(format, (VkFormatProperties){0, features | FEATURE(SAMPLED_IMAGE)});
    return make_image(t, .format = format,
                      .flags =
                          VK_IMAGE_CREATE_EXTENDED_USAGE_BIT | VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT);
}

#define make_ten_bits(t) make_with_features(t, TEN_BITS, TRANSFERS | BLITS)
#define PLAIN_TEN_BITS (.test_driver = true, .extensions = wrong ? NULL : "VK_EXT_rgba10x6_formats")
#define make_depth(t, count) make_image_of(t, D32_SFLOAT, .samples = (count))
#define SUITS_ROW(name, says, setup, ...) \
    RULE_ROW(copy, command_suits_image, name, says, setup, __VA_ARGS__)

// clang-format off
SUITS_ROW(read_feature, "lacks VK_FORMAT_FEATURE_TRANSFER_SRC_BIT", ON_TEST_DRIVER,
          copy_to_buffer(t, make_with_features(t, VK_FORMAT_R8_UNORM, wrong ? FEATURE(TRANSFER_DST) : TRANSFERS),
                         make_buffer(t)))
SUITS_ROW(write_feature, "lacks VK_FORMAT_FEATURE_TRANSFER_DST_BIT", ON_TEST_DRIVER,
          clear_color_image(t, make_with_features(t, VK_FORMAT_R8_UNORM, wrong ? 0 : TRANSFERS)))
SUITS_ROW(wide_clear, "two 64-bit components", ON_TEST_DRIVER,
          clear_color_image(t, make_image(t, .format = wrong ? VK_FORMAT_R64G64B64_UINT : VK_FORMAT_R64G64_UINT)))
SUITS_ROW(ycbcr_clear, "cannot be cleared", PLAIN_TEN_BITS, clear_color_image(t, make_ten_bits(t)))
SUITS_ROW(ycbcr_source, "cannot read a YCbCr", PLAIN_TEN_BITS,
          blit_image(t, make_ten_bits(t), make_image(t), VK_FILTER_NEAREST))
SUITS_ROW(ycbcr_destination, "cannot write a YCbCr", PLAIN_TEN_BITS,
          blit_image(t, make_image(t), make_ten_bits(t), VK_FILTER_NEAREST))
SUITS_ROW(layer_to_volume, "only layer 0", (),
          blit_image(t, make_image(t, .arrayLayers = 2), make_volume(t), VK_FILTER_NEAREST,
                     .srcSubresource.baseArrayLayer = wrong))
SUITS_ROW(other_type_in_1_0, "different types",
          (.api_version = VK_API_VERSION_1_0, .extensions = wrong ? NULL : "VK_KHR_maintenance1"),
          copy_image(t, make_image(t), make_volume(t)))
// clang-format on

RULE_VARIANT(copy, command_suits_image, depth_resolve, .message = "only by a render pass")
{
    if (wrong)
        resolve_image(t, make_depth(t, 4), make_depth(t, 1), BOTH_ASPECTS(DEPTH_ASPECT));
    else
        resolve_image(t, make_multisampled(t), make_image(t));
}

static VkCommandBuffer begin_in(Test *t, uint32_t family, VkCommandPoolCreateFlags flags)
{
    VkCommandBuffer commands = make_command_buffer(t, make_command_pool(t, family, flags),
                                                   VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    return commands;
}

static void transfer_eight_by_eight(TestDriverConfig *config)
{
    config->queue_families[TEST_FAMILY_TRANSFER].minImageTransferGranularity =
        (VkExtent3D){8, 8, 1};
}

static void transfer_whole_levels(TestDriverConfig *config)
{
    config->queue_families[TEST_FAMILY_TRANSFER].minImageTransferGranularity = (VkExtent3D){0};
}

#define upload_on(t, family, image, ...) \
    vkCmdCopyBufferToImage(begin_in(t, family, 0), make_buffer(t, .size = 4096), image, \
                           GENERAL_LAYOUT, TEXELS(__VA_ARGS__))
#define copy_on(t, family, from, to, ...) \
    vkCmdCopyImage(begin_in(t, family, 0), from, GENERAL_LAYOUT, to, GENERAL_LAYOUT, \
                   REGION(__VA_ARGS__))
#define TRANSFER TEST_FAMILY_TRANSFER
#define COMPUTE TEST_FAMILY_COMPUTE
#define QUEUE_ROW(name, says, setup, ...) \
    RULE_ROW(copy, queue_limits, name, says, setup, __VA_ARGS__)

// clang-format off
QUEUE_ROW(granularity, "x runs from 0 to 4", (.configure = transfer_eight_by_eight),
          upload_on(t, TRANSFER, make_image(t, .extent.width = wrong ? 16 : 4), .imageExtent.height = 8))
QUEUE_ROW(granularity_in_blocks, "x runs from 8 to 16", (.configure = transfer_eight_by_eight),
          upload_on(t, TRANSFER, make_image_of(t, BC1_RGBA_UNORM_BLOCK), .imageOffset.x = wrong ? 8 : 0,
                    .imageExtent.width = wrong ? 8 : 16, .imageExtent.height = 16))
QUEUE_ROW(whole_levels, "y runs from 0 to 4 in dstImage", (.configure = transfer_whole_levels),
          copy_on(t, TRANSFER, make_image(t, .extent = {4, 4, 1}), make_image(t, .extent = {4, 4 + wrong, 1})))
QUEUE_ROW(buffer_offset, "bufferOffset (2)", ON_TEST_DRIVER,
          upload_on(t, wrong ? TRANSFER : COMPUTE, make_image_of(t, R8_UNORM), .bufferOffset = 2))
QUEUE_ROW(depth_upload, "has no graphics", ON_TEST_DRIVER,
          upload_on(t, wrong ? COMPUTE : 0, make_depth(t, 1), .imageSubresource.aspectMask = DEPTH_ASPECT))
QUEUE_ROW(multisampled_depth, "with 4 samples",
          (.test_driver = true, .because = "these are about copies between depth and colour",
           .tolerate = "VUID-vkCmdCopyImage-commandBuffer-10217,VUID-vkCmdCopyImage-commandBuffer-10218"),
          copy_on(t, COMPUTE, make_depth(t, wrong ? 4 : 1), make_depth(t, wrong ? 4 : 1), BOTH_ASPECTS(DEPTH_ASPECT)))
QUEUE_ROW(fill_in_1_0, "a fill needs", (.test_driver = true, .api_version = VK_API_VERSION_1_0),
          vkCmdFillBuffer(begin_in(t, wrong ? TRANSFER : COMPUTE, 0), make_buffer(t), 0, 4, 0))
// clang-format on

#define PROTECTED_POOL VK_COMMAND_POOL_CREATE_PROTECTED_BIT
#define make_protected(t) make_buffer(t, .flags = VK_BUFFER_CREATE_PROTECTED_BIT)

// clang-format off
RULE_ROW(copy, protected, read, "the command buffer is not", ON_TEST_DRIVER,
         vkCmdCopyImageToBuffer(begin_in(t, 0, wrong ? 0 : PROTECTED_POOL),
                                make_image(t, .flags = VK_IMAGE_CREATE_PROTECTED_BIT), GENERAL_LAYOUT,
                                wrong ? make_buffer(t) : make_protected(t), TEXELS()))
RULE_ROW(copy, protected, leak, "which is not protected", ON_TEST_DRIVER,
         vkCmdCopyBuffer(begin_in(t, 0, PROTECTED_POOL), make_buffer(t),
                         wrong ? make_buffer(t) : make_protected(t), 1, &(VkBufferCopy){.size = 4}))
// clang-format on

RULE_VARIANT(copy, writes_apart, bytes,
             .message = "pRegions[3] and pRegions[36] write the same bytes")
{
    VkBufferCopy regions[37];
    for (uint32_t i = 0; i < COUNT_OF(regions); i++)
        regions[i] = (VkBufferCopy){0, 4 * (i * 7 % COUNT_OF(regions)), 4};
    if (wrong)
        regions[36].dstOffset = regions[3].dstOffset;
    vkCmdCopyBuffer(begin_commands(t), make_buffer(t), make_buffer(t), COUNT_OF(regions), regions);
}

RULE_VARIANT(copy, writes_apart, uploads, .message = "the same texels")
{
    VkBufferImageCopy regions[] = {TEXEL_REGION(), TEXEL_REGION(.imageOffset.x = 4 - wrong)};
    vkCmdCopyBufferToImage(begin_commands(t), make_buffer(t), make_image(t), GENERAL_LAYOUT, 2,
                           regions);
}

RULE_VARIANT(copy, writes_apart, interleaved_rows, .message = "the same bytes")
{
    VkBufferImageCopy regions[] = {
        TEXEL_REGION(.bufferRowLength = 8),
        TEXEL_REGION(.bufferRowLength = 8, .bufferOffset = wrong ? 20 : 16)};
    vkCmdCopyImageToBuffer(begin_commands(t), make_image(t), GENERAL_LAYOUT, make_buffer(t), 2,
                           regions);
}

RULE_VARIANT(copy, writes_apart, levels, .message = "the same texels")
{
    VkImageCopy regions[] = {IMAGE_REGION(VkImageCopy),
                             IMAGE_REGION(VkImageCopy, .dstSubresource.mipLevel = !wrong)};
    vkCmdCopyImage(begin_commands(t), make_image(t), GENERAL_LAYOUT, make_image(t, .mipLevels = 2),
                   GENERAL_LAYOUT, 2, regions);
}
