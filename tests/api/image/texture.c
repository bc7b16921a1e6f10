#include "support/rule.h"

#define USAGE(name) VK_IMAGE_USAGE_##name##_BIT
#define FLAG(name) VK_IMAGE_CREATE_##name##_BIT
#define COLOR USAGE(COLOR_ATTACHMENT)
#define TRANSIENT USAGE(TRANSIENT_ATTACHMENT)
#define FOUR_SAMPLES .samples = VK_SAMPLE_COUNT_4_BIT
#define LINE .imageType = VK_IMAGE_TYPE_1D, .extent.height = 1
#define VOLUME .imageType = VK_IMAGE_TYPE_3D
#define BC1 VK_FORMAT_BC1_RGBA_UNORM_BLOCK
#define FORMAT_LIST(...) \
    &(VkImageFormatListCreateInfo) \
    { \
        STYPE(IMAGE_FORMAT_LIST_CREATE_INFO), NULL, COUNT_OF(((VkFormat[]){__VA_ARGS__})), \
            (VkFormat[]) \
        { \
            __VA_ARGS__ \
        } \
    }

RULE_TEST(texture, usage_valid, .blocked = "vkCreateImage")
{
    make_unbound_image(t, .usage = wrong ? 0 : USAGE(SAMPLED));
}

RULE_VARIANT(texture, usage_valid, undefined_bit)
{
    make_unbound_image(t, .usage = USAGE(SAMPLED) | (wrong ? 1 << 30 : 0));
}

RULE_TEST(texture, counts_nonzero, .message = "extent (16x0x1) is empty")
{
    make_unbound_image(t, .extent.height = !wrong);
}

RULE_VARIANT(texture, counts_nonzero, levels)
{
    make_view(t, make_image(t, .mipLevels = !wrong));
}

RULE_VARIANT(texture, counts_nonzero, layers)
{
    make_unbound_image(t, .arrayLayers = !wrong);
}

RULE_VARIANT(texture, counts_nonzero, requirements_query, .enable = "maintenance4",
             .blocked = "vkGetDeviceImageMemoryRequirements")
{
    VkImageCreateInfo image = image_info(t, make_unbound_image(t));
    image.extent.width = !wrong;
    VkDeviceImageMemoryRequirements info = {STYPE(DEVICE_IMAGE_MEMORY_REQUIREMENTS),
                                            .pCreateInfo = &image};
    VkMemoryRequirements2 needs = {STYPE(MEMORY_REQUIREMENTS_2)};
    vkGetDeviceImageMemoryRequirements(t->device, &info, &needs);
    EXPECT_GT(needs.memoryRequirements.size, 0);
}

RULE_TEST(texture, shape)
{
    make_unbound_image(t, .extent.depth = 1 + wrong);
}

RULE_VARIANT(texture, shape, line)
{
    make_unbound_image(t, .imageType = VK_IMAGE_TYPE_1D, .extent.height = 1 + wrong);
}

RULE_VARIANT(texture, shape, volume)
{
    make_unbound_image(t, VOLUME, .arrayLayers = 1 + wrong);
}

RULE_TEST(texture, format_supported, .message = "VK_FORMAT_R8G8B8A8_UNORM")
{
    make_unbound_image(t, .usage = wrong ? USAGE(DEPTH_STENCIL_ATTACHMENT) : COLOR);
}

RULE_VARIANT(texture, format_supported, undefined)
{
    make_unbound_image(t, .format = wrong ? VK_FORMAT_UNDEFINED : VK_FORMAT_R8_UNORM);
}

RULE_VARIANT(texture, format_supported, extended_usage, .test_driver = true)
{
    make_unbound_image(t, .format = VK_FORMAT_R8G8B8A8_SRGB, .usage = USAGE(STORAGE),
                       .pNext = FORMAT_LIST(VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_R8G8B8A8_UNORM),
                       .flags = FLAG(MUTABLE_FORMAT) | (wrong ? 0 : FLAG(EXTENDED_USAGE)));
}

enum {
    SAMPLED_MODIFIER = 7
};

static PFN_vkGetPhysicalDeviceImageFormatProperties2 usual_image_properties;

static VKAPI_ATTR VkResult VKAPI_CALL
support_one_modifier(VkPhysicalDevice device, const VkPhysicalDeviceImageFormatInfo2 *info,
                     VkImageFormatProperties2 *properties)
{
    for (const VkBaseInStructure *link = info->pNext; link; link = link->pNext) {
        const VkPhysicalDeviceImageDrmFormatModifierInfoEXT *modifier = (const void *)link;
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT &&
            modifier->drmFormatModifier == SAMPLED_MODIFIER)
            return usual_image_properties(device, info, properties);
    }
    return VK_ERROR_FORMAT_NOT_SUPPORTED;
}

static VKAPI_ATTR void VKAPI_CALL list_one_modifier(VkPhysicalDevice device, VkFormat format,
                                                    VkFormatProperties2 *properties)
{
    for (VkBaseOutStructure *link = properties->pNext; link; link = link->pNext) {
        VkDrmFormatModifierPropertiesListEXT *list = (void *)link;
        if (link->sType != VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT)
            continue;
        list->drmFormatModifierCount = 1;
        if (list->pDrmFormatModifierProperties)
            list->pDrmFormatModifierProperties[0] = (VkDrmFormatModifierPropertiesEXT){
                SAMPLED_MODIFIER, 1, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT};
    }
}

static VKAPI_ATTR VkResult VKAPI_CALL choose_modifier(VkDevice device, VkImage image,
                                                      VkImageDrmFormatModifierPropertiesEXT *chosen)
{
    chosen->drmFormatModifier = SAMPLED_MODIFIER;
    return VK_SUCCESS;
}

static void offer_one_modifier(TestDriverConfig *config)
{
    usual_image_properties = (PFN_vkGetPhysicalDeviceImageFormatProperties2)test_driver_replace(
        "vkGetPhysicalDeviceImageFormatProperties2", (PFN_vkVoidFunction)support_one_modifier);
    test_driver_replace("vkGetPhysicalDeviceFormatProperties2",
                        (PFN_vkVoidFunction)list_one_modifier);
    test_driver_replace("vkGetImageDrmFormatModifierPropertiesEXT",
                        (PFN_vkVoidFunction)choose_modifier);
}

DEVICE_TEST(texture, a_modifier_has_its_own_features, .configure = offer_one_modifier,
            .extensions = "VK_EXT_image_drm_format_modifier", .settings = "safety=enforce",
            .no_khronos = true)
{
    VkImageDrmFormatModifierListCreateInfoEXT list = {
        STYPE(IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT), .drmFormatModifierCount = 1,
        .pDrmFormatModifiers = (uint64_t[]){3, SAMPLED_MODIFIER}};
    const VkImageTiling tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    EXPECT(!make_image(t, .pNext = &list, .tiling = tiling));
    EXPECT_UNCAPTURED(t, "texture.format-supported");
    list.drmFormatModifierCount = 2;
    EXPECT(make_view(t, make_image(t, .pNext = &list, .tiling = tiling)));
    EXPECT(!make_view(t, make_image(t, .pNext = &list, .tiling = tiling, .usage = COLOR)));
    EXPECT_UNCAPTURED(t, "view.format-supports-usage");
}

RULE_TEST(texture, size_device_limit)
{
    make_unbound_image(t, .extent.width = t->limits.maxImageDimension2D + wrong);
}

RULE_VARIANT(texture, size_device_limit, layers)
{
    make_unbound_image(t, .arrayLayers = t->limits.maxImageArrayLayers + wrong);
}

static void shrink_framebuffers(TestDriverConfig *config)
{
    config->properties.limits.maxFramebufferHeight = 4096;
}

RULE_TEST(texture, attachment_size, .configure = shrink_framebuffers)
{
    make_unbound_image(t, .extent.height = 4096, .usage = COLOR);
    make_unbound_image(t, .extent.height = 4097, .usage = wrong ? COLOR : USAGE(SAMPLED));
}

RULE_TEST(texture, mip_chain, .message = "mipLevels (6) is above the 5 levels")
{
    make_unbound_image(t, .extent.width = wrong ? 31 : 32, .mipLevels = 6);
}

RULE_VARIANT(texture, mip_chain, by_depth)
{
    make_unbound_image(t, VOLUME, .extent.depth = 64, .mipLevels = 7 + wrong);
}

RULE_VARIANT(texture, mip_chain, corner_sampled, .test_driver = true,
             .extensions = "VK_NV_corner_sampled_image")
{
    make_unbound_image(t, .flags = VK_IMAGE_CREATE_CORNER_SAMPLED_BIT_NV, .mipLevels = 5,
                       .extent.width = wrong ? 16 : 17);
}

RULE_TEST(texture, samples_supported)
{
    make_unbound_image(t, .usage = COLOR,
                       .samples = wrong ? VK_SAMPLE_COUNT_64_BIT : VK_SAMPLE_COUNT_4_BIT);
}

RULE_VARIANT(texture, samples_supported, two_bits)
{
    make_unbound_image(t, .usage = COLOR, .samples = VK_SAMPLE_COUNT_4_BIT | wrong);
}

RULE_TEST(texture, multisample_shape)
{
    make_unbound_image(t, FOUR_SAMPLES, .usage = COLOR, .mipLevels = 1 + wrong);
}

RULE_VARIANT(texture, multisample_shape, volume)
{
    make_unbound_image(t, FOUR_SAMPLES, .imageType = wrong ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D);
}

RULE_VARIANT(texture, multisample_shape, linear)
{
    make_unbound_image(t, FOUR_SAMPLES,
                       .tiling = wrong ? VK_IMAGE_TILING_LINEAR : VK_IMAGE_TILING_OPTIMAL);
}

RULE_VARIANT(texture, multisample_shape, cube)
{
    make_unbound_image(t, FOUR_SAMPLES, .arrayLayers = 6,
                       .flags = wrong ? FLAG(CUBE_COMPATIBLE) : 0);
}

RULE_TEST(texture, multisample_storage, .disable = wrong ? "shaderStorageImageMultisample" : NULL)
{
    make_unbound_image(t, FOUR_SAMPLES, .usage = USAGE(STORAGE));
}

RULE_TEST(texture, transient_usage)
{
    make_unbound_image(t, .usage = TRANSIENT | COLOR | (wrong ? USAGE(SAMPLED) : 0));
}

RULE_VARIANT(texture, transient_usage, alone)
{
    make_unbound_image(t, .usage = TRANSIENT | (wrong ? 0 : USAGE(INPUT_ATTACHMENT)));
}

RULE_TEST(texture, view_formats, .message = "pViewFormats[1] (VK_FORMAT_R16_UINT)")
{
    make_unbound_image(t, .flags = FLAG(MUTABLE_FORMAT),
                       .pNext = FORMAT_LIST(VK_FORMAT_R8G8B8A8_UNORM,
                                            wrong ? VK_FORMAT_R16_UINT : VK_FORMAT_R32_UINT));
}

RULE_VARIANT(texture, view_formats, immutable)
{
    make_unbound_image(t, .flags = wrong ? 0 : FLAG(MUTABLE_FORMAT),
                       .pNext = FORMAT_LIST(VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB));
}

RULE_VARIANT(texture, view_formats, blocks_as_texels, .test_driver = true)
{
    make_unbound_image(t, .format = BC1, .pNext = FORMAT_LIST(BC1, VK_FORMAT_R32G32_UINT),
                       .flags =
                           FLAG(MUTABLE_FORMAT) | (wrong ? 0 : FLAG(BLOCK_TEXEL_VIEW_COMPATIBLE)));
}

RULE_VARIANT(texture, view_formats, planes, .test_driver = true,
             .tolerate = "VUID-VkImageCreateInfo-pNext-06722",
             .because = "the specification has since allowed the formats of planes")
{
    make_unbound_image(
        t, .format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, .flags = FLAG(MUTABLE_FORMAT),
        .pNext = FORMAT_LIST(VK_FORMAT_R8_UNORM, wrong ? VK_FORMAT_R32_UINT : VK_FORMAT_R16_UINT));
}

RULE_TEST(texture, cube_compatible)
{
    make_unbound_image(t, .flags = FLAG(CUBE_COMPATIBLE), .arrayLayers = wrong ? 5 : 7);
}

RULE_VARIANT(texture, cube_compatible, oblong)
{
    make_unbound_image(t, .flags = FLAG(CUBE_COMPATIBLE), .arrayLayers = 6,
                       .extent.width = 16 + wrong);
}

RULE_TEST(texture, initial_layout)
{
    make_unbound_image(t, .tiling = VK_IMAGE_TILING_LINEAR,
                       .initialLayout =
                           wrong ? VK_IMAGE_LAYOUT_GENERAL : VK_IMAGE_LAYOUT_PREINITIALIZED);
}

RULE_VARIANT(device, feature_enabled, sparse_image, .test_driver = true,
             .disable = wrong ? "sparseResidencyImage2D" : "sparseResidencyImage3D")
{
    make_unbound_image(t, .flags = FLAG(SPARSE_BINDING) | FLAG(SPARSE_RESIDENCY));
}

RULE_TEST(texture, usage_webgpu)
{
    make_unbound_image(t, .usage = COLOR | (wrong ? USAGE(INPUT_ATTACHMENT) : USAGE(STORAGE)));
}

RULE_TEST(texture, size_webgpu_limit, .message = "maxTextureDimension2D")
{
    make_unbound_image(t, .extent.height = 8192 + wrong);
}

RULE_VARIANT(texture, size_webgpu_limit, volume, .test_driver = true,
             .message = "maxTextureDimension3D")
{
    make_unbound_image(t, VOLUME, .extent.depth = 2048 + wrong);
}

RULE_VARIANT(texture, size_webgpu_limit, line, .message = "maxTextureDimension1D",
             .settings = wrong ? NULL : "limits=maxTextureDimension1D=8193")
{
    make_unbound_image(t, LINE, .extent.width = 8193);
}

RULE_VARIANT(texture, size_webgpu_limit, layers, .message = "maxTextureArrayLayers")
{
    make_unbound_image(t, .arrayLayers = 256 + wrong);
}

RULE_TEST(texture, 1d_restrictions)
{
    make_unbound_image(t, LINE, .arrayLayers = 1 + wrong);
}

RULE_VARIANT(texture, 1d_restrictions, levels)
{
    make_unbound_image(t, LINE, .mipLevels = 1 + wrong);
}

RULE_VARIANT(texture, 1d_restrictions, depth, .test_driver = true)
{
    make_unbound_image(t, LINE, .format = wrong ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_R32_SFLOAT);
}

RULE_VARIANT(texture, 1d_restrictions, attachment)
{
    make_unbound_image(t, LINE, .usage = wrong ? COLOR : USAGE(STORAGE));
}

RULE_TEST(texture, 3d_format, .test_driver = true)
{
    make_unbound_image(t, VOLUME, .format = wrong ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_R32_SFLOAT);
}

RULE_VARIANT(texture, 3d_format, sliced, .message = "texture-compression-bc-sliced-3d",
             .settings = wrong ? NULL : "features=texture-compression-bc-sliced-3d")
{
    make_unbound_image(t, VOLUME, .format = BC1);
}

RULE_TEST(texture, block_multiple)
{
    make_unbound_image(t, .format = BC1, .extent.height = wrong ? 18 : 20);
}

RULE_TEST(texture, samples_1_or_4, .test_driver = true)
{
    make_unbound_image(t, .samples = wrong ? VK_SAMPLE_COUNT_2_BIT : VK_SAMPLE_COUNT_4_BIT);
}

RULE_TEST(texture, multisample_webgpu)
{
    make_unbound_image(t, FOUR_SAMPLES, .usage = COLOR, .arrayLayers = 1 + wrong);
}

RULE_VARIANT(texture, multisample_webgpu, no_attachment)
{
    make_unbound_image(t, FOUR_SAMPLES, .usage = USAGE(SAMPLED) | (wrong ? 0 : COLOR));
}

RULE_VARIANT(texture, multisample_webgpu, storage)
{
    make_unbound_image(t, FOUR_SAMPLES, .usage = COLOR | (wrong ? USAGE(STORAGE) : 0));
}

RULE_TEST(texture, multisample_format)
{
    make_unbound_image(t, FOUR_SAMPLES, .usage = COLOR,
                       .format = wrong ? VK_FORMAT_R32G32_SFLOAT : VK_FORMAT_R32_SFLOAT);
}

RULE_TEST(texture, format_webgpu)
{
    make_unbound_image(t, .format = wrong ? VK_FORMAT_R5G6B5_UNORM_PACK16 : VK_FORMAT_R8G8_UNORM);
}

RULE_TEST(texture, format_feature, .message = "texture-compression-bc",
          .settings = wrong ? NULL : "features=texture-compression-bc")
{
    make_unbound_image(t, .format = BC1);
}

RULE_TEST(texture, renderable_format, .message = "rg11b10ufloat-renderable",
          .settings = wrong ? NULL : "features=rg11b10ufloat-renderable")
{
    make_unbound_image(t, .format = VK_FORMAT_B10G11R11_UFLOAT_PACK32, .usage = COLOR);
}

RULE_VARIANT(texture, renderable_format, never, .test_driver = true)
{
    make_unbound_image(t, .format = VK_FORMAT_E5B9G9R9_UFLOAT_PACK32,
                       .usage = wrong ? COLOR : USAGE(SAMPLED));
}

RULE_TEST(texture, storage_format, .message = "texture-formats-tier1")
{
    make_unbound_image(t, .usage = USAGE(STORAGE),
                       .format = wrong ? VK_FORMAT_R8_UNORM : VK_FORMAT_R32_UINT);
}

RULE_TEST(texture, transient_webgpu)
{
    make_unbound_image(t, .usage = TRANSIENT | COLOR, .arrayLayers = 1 + wrong);
}

RULE_VARIANT(texture, transient_webgpu, view_formats)
{
    make_unbound_image(t, .usage = TRANSIENT | COLOR, .flags = FLAG(MUTABLE_FORMAT),
                       .pNext =
                           FORMAT_LIST(wrong ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM));
}

RULE_VARIANT(texture, transient_webgpu, view_usage)
{
    VkImageViewUsageCreateInfo usage = {STYPE(IMAGE_VIEW_USAGE_CREATE_INFO),
                                        .usage = wrong ? COLOR : COLOR | TRANSIENT};
    make_view(t, make_image(t, .usage = TRANSIENT | COLOR), .pNext = &usage);
}

RULE_TEST(texture, view_formats_srgb)
{
    make_unbound_image(t, .flags = FLAG(MUTABLE_FORMAT),
                       .pNext = FORMAT_LIST(VK_FORMAT_R8G8B8A8_UNORM,
                                            wrong ? VK_FORMAT_R32_UINT : VK_FORMAT_R8G8B8A8_SRGB));
}

RULE_VARIANT(texture, view_formats_srgb, view)
{
    make_view(t, make_image(t, .flags = FLAG(MUTABLE_FORMAT)),
              .format = wrong ? VK_FORMAT_R32_UINT : VK_FORMAT_R8G8B8A8_SRGB);
}

RULE_TEST(texture, optimal_tiling)
{
    make_unbound_image(t, .tiling = wrong ? VK_IMAGE_TILING_LINEAR : VK_IMAGE_TILING_OPTIMAL);
}

RULE_TEST(texture, no_ycbcr, .test_driver = true)
{
    make_unbound_image(t,
                       .format = wrong ? VK_FORMAT_G8_B8R8_2PLANE_420_UNORM : VK_FORMAT_R8_UNORM);
}

RULE_VARIANT(texture, no_ycbcr, conversion, .test_driver = true)
{
    VkSamplerYcbcrConversionCreateInfo info = {STYPE(SAMPLER_YCBCR_CONVERSION_CREATE_INFO),
                                               .format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM};
    VkSamplerYcbcrConversion conversion = VK_NULL_HANDLE;
    if (wrong)
        vkCreateSamplerYcbcrConversion(t->device, &info, NULL, &conversion);
}

DEVICE_TEST(texture, lavapipe_survives_the_question_about_external_memory,
            .extensions = "VK_KHR_external_memory_fd", .settings = "safety=enforce",
            .no_khronos = true)
{
    VkExternalMemoryImageCreateInfo external = {STYPE(EXTERNAL_MEMORY_IMAGE_CREATE_INFO), NULL,
                                                VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT};
    EXPECT(make_image(t, .pNext = &external));
}
