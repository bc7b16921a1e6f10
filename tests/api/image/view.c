#include "support/rule.h"

#define USAGE(name) VK_IMAGE_USAGE_##name##_BIT
#define FLAG(name) VK_IMAGE_CREATE_##name##_BIT
#define ASPECT(name) VK_IMAGE_ASPECT_##name##_BIT
#define TYPE(name) VK_IMAGE_VIEW_TYPE_##name
#define COLOR USAGE(COLOR_ATTACHMENT)
#define VOLUME .imageType = VK_IMAGE_TYPE_3D, .extent.depth = 8
#define PLANAR VK_FORMAT_G8_B8R8_2PLANE_420_UNORM
#define VIEW_USAGE(bits) \
    &(VkImageViewUsageCreateInfo) \
    { \
        STYPE(IMAGE_VIEW_USAGE_CREATE_INFO), NULL, bits \
    }

RULE_TEST(view, aspect, .blocked = "vkCreateImageView")
{
    make_view(t, make_image(t, .format = VK_FORMAT_D32_SFLOAT),
              .subresourceRange.aspectMask = ASPECT(DEPTH) | (wrong ? ASPECT(STENCIL) : 0));
}

RULE_VARIANT(view, aspect, plane_of_plain_image)
{
    make_view(t, make_image(t),
              .subresourceRange.aspectMask = wrong ? ASPECT(PLANE_2) : ASPECT(COLOR));
}

RULE_VARIANT(view, aspect, empty)
{
    make_view(t, make_image(t), .subresourceRange.aspectMask = wrong ? 0 : ASPECT(COLOR));
}

RULE_VARIANT(view, aspect, plane, .test_driver = true)
{
    make_view(t, make_image(t, .format = PLANAR, .flags = FLAG(MUTABLE_FORMAT)),
              .format = VK_FORMAT_R8G8_UNORM,
              .subresourceRange.aspectMask = wrong ? ASPECT(PLANE_2) : ASPECT(PLANE_1));
}

RULE_TEST(view, format, .message = "MUTABLE_FORMAT")
{
    make_view(t, make_image(t, .flags = wrong ? 0 : FLAG(MUTABLE_FORMAT)),
              .format = VK_FORMAT_R8G8B8A8_SRGB);
}

RULE_VARIANT(view, format, other_class)
{
    make_view(t, make_image(t, .flags = FLAG(MUTABLE_FORMAT)),
              .format = wrong ? VK_FORMAT_R32G32_UINT : VK_FORMAT_R32_UINT);
}

static VkImage make_image_that_lists(Test *t, VkFormat other)
{
    VkImageFormatListCreateInfo list = {STYPE(IMAGE_FORMAT_LIST_CREATE_INFO), NULL, 2,
                                        (VkFormat[]){VK_FORMAT_R8G8B8A8_UNORM, other}};
    return make_image(t, .pNext = &list, .flags = FLAG(MUTABLE_FORMAT));
}

RULE_VARIANT(view, format, not_listed)
{
    make_view(t, make_image_that_lists(t, VK_FORMAT_R32_UINT),
              .format = wrong ? VK_FORMAT_R32_SINT : VK_FORMAT_R32_UINT);
}

RULE_VARIANT(view, format, blocks_as_texels, .test_driver = true)
{
    VkImage image = make_image(t, .format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK,
                               .flags = FLAG(MUTABLE_FORMAT) | FLAG(BLOCK_TEXEL_VIEW_COMPATIBLE));
    make_view(t, image, .format = wrong ? VK_FORMAT_R32_UINT : VK_FORMAT_R32G32_UINT);
}

RULE_VARIANT(view, format, plane, .test_driver = true)
{
    make_view(t, make_image(t, .format = PLANAR, .flags = FLAG(MUTABLE_FORMAT)),
              .format = wrong ? VK_FORMAT_R8_UNORM : VK_FORMAT_R16_UINT,
              .subresourceRange.aspectMask = ASPECT(PLANE_1));
}

RULE_TEST(view, usage_subset, .message = "VK_IMAGE_USAGE_STORAGE_BIT")
{
    make_view(t, make_image(t), .pNext = VIEW_USAGE(wrong ? USAGE(STORAGE) : USAGE(SAMPLED)));
}

RULE_VARIANT(view, usage_subset, empty)
{
    make_view(t, make_image(t), .pNext = VIEW_USAGE(wrong ? 0 : USAGE(SAMPLED)));
}

RULE_VARIANT(view, usage_subset, stencil)
{
    VkImageStencilUsageCreateInfo stencil = {STYPE(IMAGE_STENCIL_USAGE_CREATE_INFO), NULL,
                                             USAGE(DEPTH_STENCIL_ATTACHMENT) | USAGE(SAMPLED)};
    VkImage image = make_image(t, .pNext = &stencil, .format = VK_FORMAT_D32_SFLOAT_S8_UINT,
                               .usage = USAGE(DEPTH_STENCIL_ATTACHMENT));
    make_view(t, image, .pNext = VIEW_USAGE(USAGE(SAMPLED)),
              .subresourceRange.aspectMask = ASPECT(STENCIL) | (wrong ? ASPECT(DEPTH) : 0));
}

RULE_TEST(view, format_supports_usage, .test_driver = true)
{
    VkImage image =
        make_image(t, .flags = FLAG(MUTABLE_FORMAT), .usage = USAGE(SAMPLED) | USAGE(STORAGE));
    make_view(t, image, .format = VK_FORMAT_R8G8B8A8_SRGB,
              .pNext = wrong ? NULL : VIEW_USAGE(USAGE(SAMPLED)));
}

static void render_to_r32_only_when_optimal(TestDriverConfig *config)
{
    test_driver_set_format(VK_FORMAT_R32_SFLOAT,
                           (VkFormatProperties){VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT,
                                                VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT});
}

RULE_VARIANT(view, format_supports_usage, by_tiling, .configure = render_to_r32_only_when_optimal)
{
    VkImage image = make_image(t, .flags = FLAG(MUTABLE_FORMAT), .usage = COLOR,
                               .tiling = wrong ? VK_IMAGE_TILING_LINEAR : VK_IMAGE_TILING_OPTIMAL);
    make_view(t, image, .format = VK_FORMAT_R32_SFLOAT);
}

RULE_TEST(view, image_usage)
{
    make_view(t, make_image(t, .usage = USAGE(TRANSFER_DST) | (wrong ? 0 : USAGE(SAMPLED))));
}

RULE_TEST(view, mip_range,
          .message = "levels 3..3 are outside image \"shadow map\", which has 3 levels")
{
    VkImage image = make_image(t, .mipLevels = 3);
    set_label(t, IMAGE, image, "shadow map");
    make_view(t, image, .subresourceRange.baseMipLevel = 2 + wrong);
}

RULE_VARIANT(view, mip_range, nothing_remains)
{
    make_view(t, make_image(t, .mipLevels = 3), .subresourceRange.baseMipLevel = 2 + wrong,
              .subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS);
}

RULE_VARIANT(view, mip_range, wraps)
{
    make_view(t, make_image(t, .mipLevels = 3), .subresourceRange.baseMipLevel = 2,
              .subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS - wrong);
}

RULE_VARIANT(view, mip_range, empty, .message = "levelCount is 0")
{
    make_view(t, make_image(t), .subresourceRange.levelCount = !wrong);
}

RULE_TEST(view, layer_range)
{
    make_view(t, make_image(t, .arrayLayers = 4), .viewType = TYPE(2D_ARRAY),
              .subresourceRange.baseArrayLayer = 1, .subresourceRange.layerCount = 3 + wrong);
}

RULE_VARIANT(view, layer_range, slices_of_a_level)
{
    make_view(t, make_image(t, VOLUME, .mipLevels = 2, .flags = FLAG(2D_ARRAY_COMPATIBLE)),
              .viewType = TYPE(2D), .subresourceRange.baseMipLevel = 1,
              .subresourceRange.baseArrayLayer = 3 + wrong);
}

RULE_VARIANT(view, layer_range, volume_has_one_layer)
{
    make_view(t, make_image(t, VOLUME, .flags = FLAG(2D_ARRAY_COMPATIBLE)),
              .subresourceRange.baseArrayLayer = wrong,
              .subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS);
}

RULE_TEST(view, type_matches_image)
{
    make_view(t, make_image(t), .viewType = wrong ? TYPE(3D) : TYPE(2D_ARRAY));
}

RULE_VARIANT(view, type_matches_image, slices)
{
    make_view(t, make_image(t, VOLUME, .flags = wrong ? 0 : FLAG(2D_ARRAY_COMPATIBLE)),
              .viewType = TYPE(2D_ARRAY));
}

RULE_VARIANT(view, type_matches_image, one_slice, .test_driver = true,
             .extensions = "VK_EXT_image_2d_view_of_3d")
{
    make_view(t, make_image(t, VOLUME, .flags = VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT),
              .viewType = wrong ? TYPE(2D_ARRAY) : TYPE(2D));
}

RULE_VARIANT(view, type_matches_image, slices_of_two_levels)
{
    make_view(t, make_image(t, VOLUME, .mipLevels = 2, .flags = FLAG(2D_ARRAY_COMPATIBLE)),
              .viewType = TYPE(2D), .subresourceRange.levelCount = 1 + wrong);
}

static VkImage make_cubes(Test *t)
{
    return make_image(t, .arrayLayers = 13, .flags = FLAG(CUBE_COMPATIBLE));
}

RULE_TEST(view, layer_count)
{
    make_view(t, make_image(t, .arrayLayers = 2), .subresourceRange.baseArrayLayer = !wrong,
              .subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS);
}

RULE_VARIANT(view, layer_count, cube)
{
    make_view(t, make_cubes(t), .viewType = TYPE(CUBE),
              .subresourceRange.layerCount = wrong ? 12 : 6);
}

RULE_VARIANT(view, layer_count, cube_array)
{
    make_view(t, make_cubes(t), .viewType = TYPE(CUBE_ARRAY),
              .subresourceRange.layerCount = 12 + wrong);
}

RULE_TEST(view, cube)
{
    make_view(t, wrong ? make_image(t, .arrayLayers = 6) : make_cubes(t), .viewType = TYPE(CUBE),
              .subresourceRange.layerCount = 6);
}

RULE_VARIANT(view, cube, array_feature, .disable = "imageCubeArray")
{
    make_view(t, make_cubes(t), .viewType = wrong ? TYPE(CUBE_ARRAY) : TYPE(CUBE),
              .subresourceRange.layerCount = 6);
}

RULE_TEST(view, multisample_type)
{
    make_view(t, make_image(t, .samples = VK_SAMPLE_COUNT_4_BIT, .arrayLayers = 6),
              .viewType = wrong ? TYPE(CUBE) : TYPE(2D_ARRAY), .subresourceRange.layerCount = 6);
}

RULE_TEST(view, format_declared)
{
    VkImage image = wrong ? make_image(t, .flags = FLAG(MUTABLE_FORMAT))
                          : make_image_that_lists(t, VK_FORMAT_R8G8B8A8_SRGB);
    make_view(t, image, .format = VK_FORMAT_R8G8B8A8_SRGB);
}

RULE_VARIANT(texture, storage_format, view)
{
    make_view(t, make_image(t, .flags = FLAG(MUTABLE_FORMAT), .usage = USAGE(STORAGE)),
              .format = wrong ? VK_FORMAT_R16G16_UINT : VK_FORMAT_R32_UINT);
}

RULE_TEST(view, type_webgpu)
{
    make_view(t, make_image(t, .imageType = VK_IMAGE_TYPE_1D, .extent.height = 1),
              .viewType = wrong ? TYPE(1D_ARRAY) : TYPE(1D));
}

RULE_VARIANT(view, type_webgpu, multisampled_array)
{
    make_view(t, make_image(t, .samples = VK_SAMPLE_COUNT_4_BIT),
              .viewType = wrong ? TYPE(2D_ARRAY) : TYPE(2D));
}

RULE_VARIANT(view, type_webgpu, depth_slice)
{
    make_view(t, make_image(t, VOLUME, .usage = COLOR, .flags = FLAG(2D_ARRAY_COMPATIBLE)),
              .viewType = TYPE(2D_ARRAY), .subresourceRange.layerCount = 1 + wrong);
}

RULE_TEST(view, swizzle_feature)
{
    make_view(t, make_image(t), .components.r = VK_COMPONENT_SWIZZLE_R,
              .components.a = wrong ? VK_COMPONENT_SWIZZLE_ONE : VK_COMPONENT_SWIZZLE_A);
}

RULE_VARIANT(view, swizzle_feature, requested,
             .settings = wrong ? NULL : "features=texture-component-swizzle")
{
    make_view(t, make_image(t), .components.r = VK_COMPONENT_SWIZZLE_G);
}

RULE_TEST(view, no_extended_state, .test_driver = true, .extensions = "VK_EXT_image_view_min_lod")
{
    VkImageViewMinLodCreateInfoEXT lod = {STYPE(IMAGE_VIEW_MIN_LOD_CREATE_INFO_EXT),
                                          .minLod = wrong ? 1 : 0};
    make_view(t, make_image(t, .mipLevels = 2), .pNext = &lod, .subresourceRange.levelCount = 2);
}
