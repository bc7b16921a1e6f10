// That the parts of an image's, a view's or a sampler's description agree, and queries about
// images.
#include "support/copies.h"
#include "support/rule.h"

OVERRIDES_POINTERS

#define FLAG(name) VK_IMAGE_CREATE_##name##_BIT
#define USAGE(name) VK_IMAGE_USAGE_##name##_BIT
#define NV12 VK_FORMAT_G8_B8R8_2PLANE_420_UNORM
#define PLANE(index) VK_IMAGE_ASPECT_PLANE_##index##_BIT
#define ON_TEST_DRIVER (.test_driver = true)

#define IMAGE_ROW(name, says, valid, mistake) \
    RULE_ROW(texture, options_agree, name, says, ON_TEST_DRIVER, \
             SPOILED(make_unbound_image, valid, mistake))
#define RESIDENT (FLAG(SPARSE_BINDING) | FLAG(SPARSE_RESIDENCY))
#define BLOCK_VIEWS (FLAG(BLOCK_TEXEL_VIEW_COMPATIBLE) | FLAG(MUTABLE_FORMAT))
#define SPLIT FLAG(SPLIT_INSTANCE_BIND_REGIONS)
#define STENCIL_USAGE(bits) \
    .pNext = &(VkImageStencilUsageCreateInfo) \
    { \
        STYPE(IMAGE_STENCIL_USAGE_CREATE_INFO), .stencilUsage = (bits) \
    }
#define DEPTH_STENCIL(bits) \
    .format = VK_FORMAT_D32_SFLOAT_S8_UINT, .usage = (bits), STENCIL_USAGE(bits)
#define ATTACHED USAGE(DEPTH_STENCIL_ATTACHMENT)
#define TRANSIENT USAGE(TRANSIENT_ATTACHMENT)
#define EXTERNAL(types) \
    .pNext = &(VkExternalMemoryImageCreateInfo) \
    { \
        STYPE(EXTERNAL_MEMORY_IMAGE_CREATE_INFO), .handleTypes = (types) \
    }
#define OPAQUE_FD VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT

// clang-format off
IMAGE_ROW(residency_alone, "need VK_IMAGE_CREATE_SPARSE_BINDING_BIT",
          (.flags = RESIDENT), (.flags = FLAG(SPARSE_RESIDENCY)))
IMAGE_ROW(linear_residency, "a linear image", (.flags = RESIDENT), (.tiling = VK_IMAGE_TILING_LINEAR))
IMAGE_ROW(line_residency, "a 1D image",
          (.flags = RESIDENT, .extent.height = 1), (.imageType = VK_IMAGE_TYPE_1D))
IMAGE_ROW(sparse_transient, "transient",
          (.usage = TRANSIENT | USAGE(COLOR_ATTACHMENT)), (.flags = FLAG(SPARSE_BINDING)))
IMAGE_ROW(sparse_protected, "cannot be protected",
          (.flags = FLAG(PROTECTED)), (.flags = FLAG(PROTECTED) | FLAG(SPARSE_BINDING)))
IMAGE_ROW(flat_slices, "only a 3D image",
          (.flags = FLAG(2D_ARRAY_COMPATIBLE), .imageType = VK_IMAGE_TYPE_3D),
          (.imageType = VK_IMAGE_TYPE_2D))
IMAGE_ROW(sparse_slices, "a sparse image cannot be compatible",
          (.flags = FLAG(2D_ARRAY_COMPATIBLE), .imageType = VK_IMAGE_TYPE_3D),
          (.flags = FLAG(2D_ARRAY_COMPATIBLE) | FLAG(SPARSE_BINDING)))
IMAGE_ROW(blocks_not_mutable, "need VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT",
          (.flags = BLOCK_VIEWS, .format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK),
          (.flags = FLAG(BLOCK_TEXEL_VIEW_COMPATIBLE)))
IMAGE_ROW(blocks_not_compressed, "need a compressed format",
          (.flags = BLOCK_VIEWS, .format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK),
          (.format = VK_FORMAT_R8G8B8A8_UNORM))
IMAGE_ROW(split_levels, "with one level", (.mipLevels = 2), (.flags = SPLIT))
IMAGE_ROW(split_on_one_device, "several physical devices", (.mipLevels = 1), (.flags = SPLIT))
IMAGE_ROW(ycbcr_levels, "has one level", (.format = NV12), (.mipLevels = 2))
IMAGE_ROW(ycbcr_volume, "is 2D", (.format = NV12), (.imageType = VK_IMAGE_TYPE_3D))
IMAGE_ROW(odd_width, "even width", (.format = NV12), (.extent.width = 15))
IMAGE_ROW(odd_height, "even height",
          (.format = VK_FORMAT_G8_B8R8_2PLANE_422_UNORM, .extent.height = 15), (.format = NV12))
IMAGE_ROW(disjoint_single_plane, "several planes",
          (.flags = FLAG(DISJOINT) | FLAG(ALIAS)), (.flags = FLAG(DISJOINT)))
IMAGE_ROW(depth_alone_attached, "only depth is an attachment",
          (DEPTH_STENCIL(ATTACHED)), (STENCIL_USAGE(USAGE(SAMPLED))))
IMAGE_ROW(stencil_alone_attached, "only stencil is an attachment",
          (DEPTH_STENCIL(ATTACHED)), (.usage = USAGE(SAMPLED)))
IMAGE_ROW(depth_alone_transient, "only depth is transient",
          (DEPTH_STENCIL(ATTACHED | TRANSIENT)), (STENCIL_USAGE(ATTACHED)))
IMAGE_ROW(stencil_alone_transient, "only stencil is transient",
          (DEPTH_STENCIL(ATTACHED | TRANSIENT)), (.usage = ATTACHED))
IMAGE_ROW(transient_stencil_sampled, "nothing but an attachment",
          (DEPTH_STENCIL(ATTACHED | TRANSIENT)), (STENCIL_USAGE(ATTACHED | TRANSIENT | USAGE(SAMPLED))))
IMAGE_ROW(external_preinitialized, "of an external image",
          (EXTERNAL(OPAQUE_FD), .tiling = VK_IMAGE_TILING_LINEAR),
          (.initialLayout = VK_IMAGE_LAYOUT_PREINITIALIZED))
IMAGE_ROW(handle_types, "cannot share one image",
          (EXTERNAL(OPAQUE_FD)), (EXTERNAL(OPAQUE_FD | VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_WIN32_BIT)))
// clang-format on

#define FEATURE(name) VK_FORMAT_FEATURE_##name##_BIT
#define READABLE (FEATURE(SAMPLED_IMAGE) | FEATURE(TRANSFER_SRC) | FEATURE(TRANSFER_DST))

static void give_features(VkFormat format, VkFormatFeatureFlags features)
{
    test_driver_set_format(format, (VkFormatProperties){features, features});
}

RULE_VARIANT(texture, options_agree, disjoint_feature, .test_driver = true,
             .message = "DISJOINT_BIT")
{
    give_features(NV12, READABLE | (wrong ? 0 : FEATURE(DISJOINT)));
    make_unbound_image(t, .format = NV12, .flags = FLAG(DISJOINT));
}

RULE_VARIANT(texture, options_agree, ycbcr_samples, .test_driver = true, .message = "one sample")
{
    give_features(NV12, READABLE | FEATURE(COLOR_ATTACHMENT));
    make_unbound_image(t, .format = NV12, .samples = wrong ? 4 : 1);
}

DEVICE_TEST(texture, four_channels_of_ten_bits_need_no_conversion, .test_driver = true,
            .extensions = "VK_EXT_rgba10x6_formats")
{
    make_view(t, make_image_of(t, R10X6G10X6B10X6A10X6_UNORM_4PACK16, .mipLevels = 2));
    EXPECT_STREQ(read_warnings(t), "");
}

// Queries.

#define make_linear(t, ...) make_unbound_image(t, .tiling = VK_IMAGE_TILING_LINEAR, __VA_ARGS__)

static VkImage make_linear_planes(Test *t)
{
    give_features(NV12, READABLE);
    return make_linear(t, .format = NV12);
}

static void ask_layout(Test *t, VkImage image, VkImageAspectFlags aspect, uint32_t level,
                       uint32_t layer)
{
    if (image)
        vkGetImageSubresourceLayout(t->device, image, &(VkImageSubresource){aspect, level, layer},
                                    &(VkSubresourceLayout){0});
}

// An aspect of 0 chains no plane.
static void ask_needs(Test *t, VkImageCreateFlags flags, VkImageAspectFlagBits aspect)
{
    VkImagePlaneMemoryRequirementsInfo plane = {STYPE(IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO),
                                                .planeAspect = aspect};
    VkImageMemoryRequirementsInfo2 info = {STYPE(IMAGE_MEMORY_REQUIREMENTS_INFO_2),
                                           aspect ? &plane : NULL,
                                           make_unbound_image(t, .format = NV12, .flags = flags)};
    if (info.image)
        vkGetImageMemoryRequirements2(t->device, &info,
                                      &(VkMemoryRequirements2){STYPE(MEMORY_REQUIREMENTS_2)});
}

static VkImageCreateInfo describe_planes(Test *t)
{
    return image_info(t, make_unbound_image(t, .format = NV12, .flags = FLAG(DISJOINT)));
}

static void ask_described_needs(Test *t, VkImageAspectFlagBits aspect)
{
    VkImageCreateInfo info = describe_planes(t);
    VkDeviceImageMemoryRequirements query = {STYPE(DEVICE_IMAGE_MEMORY_REQUIREMENTS),
                                             .pCreateInfo = &info, .planeAspect = aspect};
    vkGetDeviceImageMemoryRequirements(t->device, &query,
                                       &(VkMemoryRequirements2){STYPE(MEMORY_REQUIREMENTS_2)});
}

// clang-format off
RULE_ROW(texture, subresource_exists, level, "mipLevel 1 is outside",
         (.blocked = "vkGetImageSubresourceLayout"), ask_layout(t, make_linear(t), COLOR_ASPECT, wrong, 0))
RULE_ROW(texture, subresource_exists, layer, "arrayLayer 1 is outside", (),
         ask_layout(t, make_linear(t), COLOR_ASPECT, 0, wrong))
RULE_ROW(texture, subresource_exists, plane, "which has 2 planes", ON_TEST_DRIVER,
         ask_layout(t, make_linear_planes(t), wrong ? PLANE(2) : PLANE(1), 0, 0))
RULE_ROW(texture, subresource_exists, needs_of_plane, "which has 2 planes", ON_TEST_DRIVER,
         ask_needs(t, FLAG(DISJOINT), wrong ? PLANE(2) : PLANE(1)))
RULE_ROW(texture, subresource_exists, needs_of_color, "is not one plane", ON_TEST_DRIVER,
         ask_needs(t, FLAG(DISJOINT), wrong ? COLOR_ASPECT : PLANE(0)))
RULE_ROW(texture, subresource_exists, described, "is not one plane",
         (.test_driver = true, .enable = "maintenance4"), ask_described_needs(t, wrong ? 0 : PLANE(1)))
RULE_ROW(texture, query, optimal_tiling, "has optimal tiling", (),
         ask_layout(t, wrong ? make_unbound_image(t) : make_linear(t), COLOR_ASPECT, 0, 0))
RULE_ROW(texture, query, two_aspects, "exactly one aspect", ON_TEST_DRIVER,
         ask_layout(t, make_linear_planes(t), PLANE(0) | (wrong ? PLANE(1) : 0), 0, 0))
RULE_ROW(texture, query, missing_aspect, "aspectMask is VK_IMAGE_ASPECT_DEPTH_BIT", (),
         ask_layout(t, make_linear(t), wrong ? DEPTH_ASPECT : COLOR_ASPECT, 0, 0))
RULE_ROW(texture, query, disjoint_as_a_whole, "is disjoint", ON_TEST_DRIVER,
         ask_needs(t, wrong ? FLAG(DISJOINT) : 0, 0))
RULE_ROW(texture, query, plane_of_a_whole, "no disjoint planes", ON_TEST_DRIVER,
         ask_needs(t, wrong ? 0 : FLAG(DISJOINT), PLANE(0)))
// clang-format on

#ifdef VK_KHR_maintenance5
RULE_VARIANT(texture, subresource_exists, described_level, .extensions = "VK_KHR_maintenance5")
{
    VkImageCreateInfo info = image_info(t, make_unbound_image(t, .mipLevels = 2));
    VkImageSubresource2KHR named = {STYPE(IMAGE_SUBRESOURCE_2_KHR),
                                    .imageSubresource = {COLOR_ASPECT, wrong ? 2 : 1}};
    VkDeviceImageSubresourceInfoKHR query = {STYPE(DEVICE_IMAGE_SUBRESOURCE_INFO_KHR),
                                             .pCreateInfo = &info, .pSubresource = &named};
    vkGetDeviceImageSubresourceLayoutKHR(
        t->device, &query, &(VkSubresourceLayout2KHR){STYPE(SUBRESOURCE_LAYOUT_2_KHR)});
}

RULE_VARIANT(texture, subresource_exists, second_form, .extensions = "VK_KHR_maintenance5")
{
    VkImageSubresource2KHR named = {STYPE(IMAGE_SUBRESOURCE_2_KHR),
                                    .imageSubresource = {COLOR_ASPECT, wrong ? 1000 : 0}};
    vkGetImageSubresourceLayout2KHR(t->device, make_unbound_image(t), &named,
                                    &(VkSubresourceLayout2KHR){STYPE(SUBRESOURCE_LAYOUT_2_KHR)});
}
#endif

// Views.

static void view_blocks(Test *t, uint32_t levels, uint32_t layers)
{
    VkImage image = make_image_of(t, BC1_RGBA_UNORM_BLOCK, .flags = BLOCK_VIEWS, .mipLevels = 2,
                                  .arrayLayers = 2);
    make_view(t, image, .format = VK_FORMAT_R32G32_UINT, .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
              .subresourceRange.levelCount = levels, .subresourceRange.layerCount = layers);
}

RULE_ROW(view, reinterpretation, levels, "one level, not 2", (), view_blocks(t, 1 + wrong, 1))
RULE_ROW(view, reinterpretation, layers, "one layer, not 2", (), view_blocks(t, 1, 1 + wrong))

RULE_VARIANT(view, reinterpretation, no_features, .test_driver = true, .message = "has no use for")
{
    VkImageViewUsageCreateInfo copied = {STYPE(IMAGE_VIEW_USAGE_CREATE_INFO),
                                         .usage = USAGE(TRANSFER_SRC)};
    give_features(VK_FORMAT_R32_UINT, wrong ? 0 : READABLE);
    make_view(t, make_image(t, .flags = FLAG(MUTABLE_FORMAT)), .pNext = &copied,
              .format = VK_FORMAT_R32_UINT);
}

// Samplers.

#define SAMPLER_ROW(name, says, valid, mistake) \
    RULE_ROW(sampler, options_agree, name, says, (), SPOILED(make_sampler, valid, mistake))
#define EDGE VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE
#define IN_TEXELS (.unnormalizedCoordinates = VK_TRUE, .addressModeU = EDGE, .addressModeV = EDGE)
#define REDUCING(next, mode) \
    (&(VkSamplerReductionModeCreateInfo){STYPE(SAMPLER_REDUCTION_MODE_CREATE_INFO), next, \
                                         VK_SAMPLER_REDUCTION_MODE_##mode})

// clang-format off
SAMPLER_ROW(filters, "are equal", IN_TEXELS, (.magFilter = VK_FILTER_LINEAR))
SAMPLER_ROW(mipmaps, "mipmapMode", IN_TEXELS, (.mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR))
SAMPLER_ROW(levels, "maxLod are 0", IN_TEXELS, (.maxLod = 1))
SAMPLER_ROW(repeats, "clamp to", IN_TEXELS, (.addressModeV = VK_SAMPLER_ADDRESS_MODE_REPEAT))
SAMPLER_ROW(anisotropy, "no anisotropy", IN_TEXELS, (.anisotropyEnable = VK_TRUE, .maxAnisotropy = 2))
SAMPLER_ROW(comparison, "no comparison", IN_TEXELS, (.compareEnable = VK_TRUE))
SAMPLER_ROW(reduced_comparison, "that compares", (.pNext = REDUCING(NULL, MAX)), (.compareEnable = VK_TRUE))
RULE_ROW(sampler, options_agree, reduction_feature, "samplerFilterMinmax",
         (.disable = wrong ? "samplerFilterMinmax" : NULL), make_sampler(t, .pNext = REDUCING(NULL, MIN)))
// clang-format on

// Conversions.

// What a sampler or a view chains.
static const VkSamplerYcbcrConversionInfo *
create_conversion(Test *t, VkSamplerYcbcrConversionCreateInfo info)
{
    VkSamplerYcbcrConversionInfo *link = test_allocate(sizeof *link);
    link->sType = VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO;
    vkCreateSamplerYcbcrConversion(t->device, &info, NULL, &link->conversion);
    return link;
}

#define make_conversion(t, ...) \
    create_conversion( \
        t, (VkSamplerYcbcrConversionCreateInfo){STYPE(SAMPLER_YCBCR_CONVERSION_CREATE_INFO), \
                                                .format = NV12, __VA_ARGS__})
// The test driver gives `features` to the format, beside sampling.
#define CONVERSION_ROW(name, says, features, valid, mistake) \
    RULE_ROW(sampler, conversion, name, says, ON_TEST_DRIVER, \
             give_features(NV12, READABLE | (features)); \
             SPOILED(make_conversion, valid, mistake))
#define COSITED FEATURE(COSITED_CHROMA_SAMPLES)
#define MIDPOINT VK_CHROMA_LOCATION_MIDPOINT
#define SWIZZLED(channel, source) .components.channel = VK_COMPONENT_SWIZZLE_##source
#define make_converting_sampler(t, ...) \
    make_sampler(t, .pNext = make_conversion(t), .addressModeU = EDGE, .addressModeV = EDGE, \
                 .addressModeW = EDGE, __VA_ARGS__)
#define CONVERTING_ROW(name, says, mistake) \
    RULE_ROW(sampler, conversion, name, says, ON_TEST_DRIVER, \
             SPOILED(make_converting_sampler, (.maxLod = 0), mistake))

// clang-format off
CONVERSION_ROW(integers, "is not UNORM", COSITED, (.format = NV12), (.format = VK_FORMAT_R8_UINT))
CONVERSION_ROW(narrow_range, "at least 8 bits", COSITED, (.ycbcrRange = VK_SAMPLER_YCBCR_RANGE_ITU_NARROW),
               (.format = VK_FORMAT_R5G6B5_UNORM_PACK16))
CONVERSION_ROW(plain_format, "cannot convert", COSITED, (.format = NV12), (.format = VK_FORMAT_R8_UNORM))
CONVERSION_ROW(midpoint, "no midpoint", COSITED, (.format = NV12), (.yChromaOffset = MIDPOINT))
CONVERSION_ROW(cosited, "no cosited", FEATURE(MIDPOINT_CHROMA_SAMPLES),
               (.xChromaOffset = MIDPOINT, .yChromaOffset = MIDPOINT), (.xChromaOffset = 0))
CONVERSION_ROW(forced, "cannot be forced", COSITED, (.format = NV12), (.forceExplicitReconstruction = 1))
CONVERSION_ROW(linear, "no linear chroma", COSITED, (.format = NV12), (.chromaFilter = VK_FILTER_LINEAR))
CONVERSION_ROW(green, "components.g", COSITED, (SWIZZLED(g, G)), (SWIZZLED(g, R)))
CONVERSION_ROW(alpha, "components.a", COSITED, (SWIZZLED(a, ONE)), (SWIZZLED(a, G)))
CONVERSION_ROW(red, "components.r is", COSITED, (SWIZZLED(r, R)), (SWIZZLED(r, G)))
CONVERSION_ROW(blue, "components.b is", COSITED, (SWIZZLED(b, B)), (SWIZZLED(b, G)))
CONVERSION_ROW(half_swapped, "both swapped", COSITED, (SWIZZLED(r, B), SWIZZLED(b, R)), (SWIZZLED(b, B)))
CONVERSION_ROW(constant, "ycbcrModel needs", COSITED,
               (.format = VK_FORMAT_G8_B8_R8_3PLANE_444_UNORM, SWIZZLED(r, ONE)),
               (.ycbcrModel = VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709))
RULE_ROW(sampler, conversion, feature, "samplerYcbcrConversion feature",
         (.test_driver = true, .disable = wrong ? "samplerYcbcrConversion" : NULL), make_conversion(t))
CONVERTING_ROW(other_filter, "not both the chromaFilter", (.minFilter = VK_FILTER_LINEAR))
CONVERTING_ROW(repeats, "every address mode", (.addressModeW = VK_SAMPLER_ADDRESS_MODE_REPEAT))
CONVERTING_ROW(in_texels, "are normalized", (.unnormalizedCoordinates = VK_TRUE))
CONVERTING_ROW(reduces, "the reduction mode", (.pNext = REDUCING(make_conversion(t), MIN)))

#define make_converting_view(t, ...) \
    make_view(t, make_image(t, .format = NV12), .pNext = make_conversion(t), __VA_ARGS__)
#define VIEW_ROW(name, says, mistake) \
    RULE_ROW(view, conversion, name, says, ON_TEST_DRIVER, \
             SPOILED(make_converting_view, (.format = NV12), mistake))

VIEW_ROW(missing, "needs a VkSamplerYcbcrConversionInfo", (.pNext = NULL))
VIEW_ROW(swizzle, "a swizzle of its own", (SWIZZLED(r, B)))
VIEW_ROW(other_format, "differs from",
         (.pNext = make_conversion(t, .format = VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM)))
VIEW_ROW(odd_image, "does not divide", (.image = make_image(t, .format = NV12, .extent.height = 15)))
// clang-format on
