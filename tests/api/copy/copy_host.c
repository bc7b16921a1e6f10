// Copies and layout transitions that the host makes.
#include "support/copies.h"
#include "support/rule.h"

#include <string.h>

#ifdef VK_EXT_host_image_copy

#define ON_HOST .extensions = "VK_EXT_host_image_copy"
#define HOST_USAGE (VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT | VK_IMAGE_USAGE_SAMPLED_BIT)
#define RAW VK_HOST_IMAGE_COPY_MEMCPY_EXT

static uint32_t texels[64 * 64];

static VkImage transition(Test *t, VkHostImageLayoutTransitionInfoEXT info)
{
    vkTransitionImageLayoutEXT(t->device, 1, &info);
    return info.image;
}

#define make_general(t, moved, ...) \
    transition(t, (VkHostImageLayoutTransitionInfoEXT){ \
                      STYPE(HOST_IMAGE_LAYOUT_TRANSITION_INFO_EXT), .image = (moved), \
                      .newLayout = GENERAL_LAYOUT, .subresourceRange.aspectMask = COLOR_ASPECT, \
                      .subresourceRange.levelCount = 1, .subresourceRange.layerCount = 1, \
                      __VA_ARGS__})
#define make_host_image(t, ...) make_general(t, make_image(t, .usage = HOST_USAGE, __VA_ARGS__))
#define move_image(t, ...) make_general(t, make_image(t, .usage = HOST_USAGE), __VA_ARGS__)

#define HOST_REGION(type, name, ...) \
    (&(type){STYPE(name), .pHostPointer = texels, FIRST_LAYER(imageSubresource), \
             FOUR_BY_FOUR(imageExtent), __VA_ARGS__})
#define upload_to(t, image, layout, how, ...) \
    vkCopyMemoryToImageEXT( \
        (t)->device, \
        &(VkCopyMemoryToImageInfoEXT){ \
            STYPE(COPY_MEMORY_TO_IMAGE_INFO_EXT), NULL, how, image, layout, 1, \
            HOST_REGION(VkMemoryToImageCopyEXT, MEMORY_TO_IMAGE_COPY_EXT, __VA_ARGS__)})
#define read_from(t, image, layout, ...) \
    vkCopyImageToMemoryEXT( \
        (t)->device, \
        &(VkCopyImageToMemoryInfoEXT){ \
            STYPE(COPY_IMAGE_TO_MEMORY_INFO_EXT), NULL, 0, image, layout, 1, \
            HOST_REGION(VkImageToMemoryCopyEXT, IMAGE_TO_MEMORY_COPY_EXT, __VA_ARGS__)})
#define copy_between(t, from, to, how, ...) \
    vkCopyImageToImageEXT((t)->device, \
                          &(VkCopyImageToImageInfoEXT){ \
                              STYPE(COPY_IMAGE_TO_IMAGE_INFO_EXT), NULL, how, from, \
                              GENERAL_LAYOUT, to, GENERAL_LAYOUT, 1, \
                              &IMAGE_REGION(VkImageCopy2, STYPE(IMAGE_COPY_2), __VA_ARGS__)})

#define upload(t, ...) upload_to(t, make_host_image(t), GENERAL_LAYOUT, 0, __VA_ARGS__)
#define upload_raw(t, ...) \
    upload_to(t, make_host_image(t), GENERAL_LAYOUT, RAW, .imageExtent.width = 16, \
              .imageExtent.height = 16, __VA_ARGS__)
#define read_back(t, ...) read_from(t, make_host_image(t), GENERAL_LAYOUT, __VA_ARGS__)
#define copy_across(t, ...) copy_between(t, make_host_image(t), make_host_image(t), 0, __VA_ARGS__)
#define HOST_ROW(area, rule, name, says, call, valid, mistake) \
    RULE_ROW(area, rule, host_##name, says, (ON_HOST), SPOILED(call, valid, mistake))
#define UNLISTED VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL
#define ON_TEST_DRIVER (ON_HOST, .test_driver = true)

// clang-format off
HOST_ROW(copy, image_bounds, upload, "x runs from 13 to 17", upload, (.imageOffset.x = 12), (.imageOffset.x = 13))
HOST_ROW(copy, image_bounds, read, "of srcImage", read_back, (.imageOffset.y = 12), (.imageOffset.y = -1))
HOST_ROW(copy, image_bounds, copy, "of dstImage", copy_across, (.dstOffset.x = 12), (.dstOffset.x = 4000))
HOST_ROW(copy, mip_level, upload, "mipLevel 1", upload, (.imageOffset.x = 0), (.imageSubresource.mipLevel = 1))
HOST_ROW(copy, layer_range, read, "layers 0..1", read_back, (.imageOffset.x = 0), (.imageSubresource.layerCount = 2))
HOST_ROW(copy, aspect_exists, upload, "DEPTH_BIT", upload,
         (.imageOffset.x = 0), (.imageSubresource.aspectMask = DEPTH_ASPECT))
HOST_ROW(copy, row_length, upload, "memoryRowLength (3)", upload, (.memoryRowLength = 5), (.memoryRowLength = 3))
HOST_ROW(copy, image_height, read, "memoryImageHeight (3)", read_back,
         (.memoryImageHeight = 5), (.memoryImageHeight = 3))
HOST_ROW(copy, image_bounds, raw_part, "x runs from 0 to 4", upload_raw, (.imageOffset.x = 0), (.imageExtent.width = 4))
HOST_ROW(copy, command_suits_image, raw_pitch, "are not both 0", upload_raw,
         (.imageOffset.x = 0), (.memoryRowLength = 16))
HOST_ROW(view, mip_range, transition, "levels 0..1", move_image, (.pNext = NULL), (.subresourceRange.levelCount = 2))
HOST_ROW(barrier, layout, transition, "TRANSFER_DST", move_image,
         (.pNext = NULL), (.newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL))
RULE_ROW(copy, image_usage, host, "HOST_TRANSFER_BIT", (ON_HOST),
         upload_to(t, wrong ? make_image(t) : make_host_image(t), GENERAL_LAYOUT, 0))
RULE_ROW(memory, bound_before_use, host_copy, "dstImage", (ON_HOST, .blocked = "vkCopyMemoryToImageEXT"),
         upload_to(t, wrong ? make_unbound_image(t, .usage = HOST_USAGE) : make_host_image(t), GENERAL_LAYOUT, 0))
RULE_ROW(copy, command_suits_image, host_unlike, "height is 16 for", (ON_HOST),
         copy_between(t, make_host_image(t), make_host_image(t, .extent.height = 16 + wrong), 0))
RULE_ROW(copy, format_compatible, host_raw, "width is 16 for", (ON_HOST),
         copy_between(t, make_host_image(t), make_host_image(t, .extent.width = 16 + wrong), RAW,
                      .extent.width = 16, .extent.height = 16))
RULE_ROW(copy, layout_accepted, host_read, "pCopySrcLayouts", ON_TEST_DRIVER,
         read_from(t, make_host_image(t), wrong ? UNLISTED : GENERAL_LAYOUT))
RULE_ROW(copy, layout_accepted, host_transition, "pCopyDstLayouts", ON_TEST_DRIVER,
         make_general(t, make_image(t, .usage = HOST_USAGE | TRANSFER_USAGE),
                      .newLayout = wrong ? UNLISTED : VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL))
RULE_ROW(texture, options_agree, host_feature, "hostImageCopy feature",
         (ON_HOST, .disable = wrong ? "hostImageCopy" : NULL), make_unbound_image(t, .usage = HOST_USAGE))
// clang-format on

RULE_VARIANT(texture, options_agree, host_format, ON_HOST, .test_driver = true,
             .message = "HOST_IMAGE_TRANSFER_BIT")
{
    if (wrong)
        test_driver_set_format(VK_FORMAT_R8_UNORM,
                               (VkFormatProperties){0, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT});
    make_unbound_image(t, .format = VK_FORMAT_R8_UNORM, .usage = HOST_USAGE);
}

DEVICE_TEST(copy, host_copies_arrive_and_a_refused_one_changes_nothing, ON_HOST)
{
    VkImage first = make_host_image(t);
    VkImage second = make_host_image(t);
    texels[5] = 77;
    EXPECT_EQ(upload_to(t, first, GENERAL_LAYOUT, 0), VK_SUCCESS);
    memset(texels, 0, sizeof texels);
    EXPECT_EQ(upload_to(t, first, GENERAL_LAYOUT, 0, .imageExtent.height = 1000),
              VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_UNCAPTURED(t, "copy.image-bounds");
    EXPECT_EQ(copy_between(t, first, second, 0), VK_SUCCESS);
    EXPECT_EQ(read_from(t, second, GENERAL_LAYOUT), VK_SUCCESS);
    EXPECT_EQ(texels[5], 77);
}

#endif
