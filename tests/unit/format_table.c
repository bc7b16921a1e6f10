// The generated format table against the SDK's layer utilities, where they are installed.
#include "registry/enums.h"
#include "registry/formats.h"
#include "support/test.h"

#if __has_include(<vulkan/utility/vk_format_utils.h>)
// In older releases its functions are plain `inline`, for which C wants a definition elsewhere.
#define inline
#include <vulkan/utility/vk_format_utils.h>
#undef inline

static void compare_colour(VkFormat format, const Format *ours)
{
    EXPECT_EQ(ours->numeric == NUMERIC_UNORM, vkuFormatIsUNORM(format));
    EXPECT_EQ(ours->numeric == NUMERIC_SNORM, vkuFormatIsSNORM(format));
    EXPECT_EQ(ours->numeric == NUMERIC_USCALED, vkuFormatIsUSCALED(format));
    EXPECT_EQ(ours->numeric == NUMERIC_SSCALED, vkuFormatIsSSCALED(format));
    EXPECT_EQ(ours->numeric == NUMERIC_UINT, vkuFormatIsUINT(format));
    EXPECT_EQ(ours->numeric == NUMERIC_SINT, vkuFormatIsSINT(format));
    EXPECT_EQ(ours->numeric == NUMERIC_UFLOAT, vkuFormatIsUFLOAT(format));
    EXPECT_EQ(ours->numeric == NUMERIC_SRGB, vkuFormatIsSRGB(format));
    // Shaders read the fixed-point format as floats.
    EXPECT_EQ(ours->numeric == NUMERIC_SFLOAT,
              vkuFormatIsSFLOAT(format) || vkuFormatIsSFIXED5(format));
    EXPECT_EQ(ours->has_alpha, vkuFormatHasAlpha(format));
    EXPECT_EQ(ours->chroma == 420 || ours->chroma == 422, vkuFormatIsXChromaSubsampled(format));
    EXPECT_EQ(ours->chroma == 420, vkuFormatIsYChromaSubsampled(format));
}

static void compare_planes(VkFormat format, const Format *ours)
{
    EXPECT_EQ(MAX(ours->plane_count, 1), vkuFormatPlaneCount(format));
    for (uint32_t i = 0; i < ours->plane_count; i++) {
        VkImageAspectFlagBits aspect = VK_IMAGE_ASPECT_PLANE_0_BIT << i;
        VkExtent2D divisors = vkuFindMultiplaneExtentDivisors(format, aspect);
        EXPECT_EQ(ours->planes[i].format, vkuFindMultiplaneCompatibleFormat(format, aspect));
        EXPECT_EQ(ours->planes[i].width_divisor, divisors.width);
        EXPECT_EQ(ours->planes[i].height_divisor, divisors.height);
    }
}

static void compare(VkFormat format, const Format *ours)
{
    VkExtent3D block = vkuFormatTexelBlockExtent(format);
    EXPECT_EQ(ours->block.width, block.width);
    EXPECT_EQ(ours->block.height, block.height);
    EXPECT_EQ(ours->block.depth, block.depth);
    EXPECT_EQ(ours->block_size, vkuGetFormatInfo(format).texel_block_size);
    EXPECT_EQ(ours->component_count, vkuFormatComponentCount(format));
    EXPECT_EQ(ours->compressed, vkuFormatIsCompressed(format));
    EXPECT_EQ(ours->packed_bits != 0, vkuFormatIsPacked(format));
    EXPECT_EQ(ours->depth_bits, vkuFormatDepthSize(format));
    EXPECT_EQ((bool)(ours->aspects & VK_IMAGE_ASPECT_DEPTH_BIT), vkuFormatHasDepth(format));
    EXPECT_EQ((bool)(ours->aspects & VK_IMAGE_ASPECT_STENCIL_BIT), vkuFormatHasStencil(format));
    if (!ours->compressed)
        EXPECT_EQ(ours->component_bits, vkuGetFormatInfo(format).components[0].size);
    if (!vkuFormatIsDepthOrStencil(format))
        compare_colour(format, ours);
    compare_planes(format, ours);
}

TEST(format_table, agrees_with_the_layer_utilities)
{
    const Enumerant *values = enumerations[ENUM_VkFormat].values;
    const Enumerant *end = values + enumerations[ENUM_VkFormat].count;
    uint32_t compared = 0;
    for (const Enumerant *one = values; one < end; one++) {
        VkFormat format = (VkFormat)one->value;
        if (format == VK_FORMAT_UNDEFINED)
            continue;
        test_set_context(one->name);
        compare(format, format_info(format));
        for (const Enumerant *other = values; other < one; other++) {
            VkFormat second = (VkFormat)other->value;
            EXPECT_EQ(format_info(format)->compatibility_class ==
                          format_info(second)->compatibility_class,
                      vkuFormatCompatibilityClass(format) == vkuFormatCompatibilityClass(second));
        }
        compared++;
    }
    EXPECT_EQ(compared, FORMAT_COUNT - 1);
}
#endif
