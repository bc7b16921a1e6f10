// The facts here are from the WebGPU specification's limits, features and format chapters.
#include "support/test.h"
#include "webgpu/formats.h"

#include <string.h>

#define TIER1 WEBGPU_WITH(WEBGPU_FEATURE_TEXTURE_FORMATS_TIER1)
#define TIER2 WEBGPU_WITH(WEBGPU_FEATURE_TEXTURE_FORMATS_TIER2)
#define LAST_CORE_FORMAT VK_FORMAT_ASTC_12x12_SRGB_BLOCK

TEST(webgpu, the_default_profile_is_a_core_device_without_features)
{
    WebGpuProfile profile = webgpu_default_profile();
    for (WebGpuFeature feature = 0; feature < WEBGPU_FEATURE_COUNT; feature++)
        EXPECT_EQ(profile.features[feature], feature == WEBGPU_FEATURE_CORE_FEATURES_AND_LIMITS);
    EXPECT_EQ(profile.limits[WEBGPU_LIMIT_MAX_BIND_GROUPS], 4);
    EXPECT_EQ(profile.limits[WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_2D], 8192);
    EXPECT_EQ(profile.limits[WEBGPU_LIMIT_MAX_BUFFER_SIZE], 256 << 20);
    EXPECT_EQ(profile.limits[WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_VERTEX_STAGE], 8);
}

TEST(webgpu, every_name_finds_its_feature_or_limit)
{
    for (WebGpuFeature feature = 0; feature < WEBGPU_FEATURE_COUNT; feature++)
        EXPECT_EQ(webgpu_find_feature(webgpu_feature_names[feature]), feature);
    for (WebGpuLimit limit = 0; limit < WEBGPU_LIMIT_COUNT; limit++)
        EXPECT_EQ(webgpu_find_limit(webgpu_limits[limit].name), limit);
    EXPECT_EQ(webgpu_find_feature("shader-f64"), WEBGPU_FEATURE_COUNT);
    EXPECT_EQ(webgpu_find_limit(""), WEBGPU_LIMIT_COUNT);
}

TEST(webgpu, a_feature_brings_those_it_depends_on)
{
    WebGpuProfile profile = webgpu_default_profile();
    webgpu_request_feature(&profile, WEBGPU_FEATURE_TEXTURE_FORMATS_TIER2);
    webgpu_request_feature(&profile, WEBGPU_FEATURE_SUBGROUPS);
    EXPECT(profile.features[WEBGPU_FEATURE_TEXTURE_FORMATS_TIER1]);
    EXPECT(profile.features[WEBGPU_FEATURE_RG11B10UFLOAT_RENDERABLE]);
    EXPECT(!profile.features[WEBGPU_FEATURE_SUBGROUP_SIZE_CONTROL]);
}

TEST(webgpu, a_limit_only_gets_better)
{
    WebGpuProfile profile = webgpu_default_profile();
    const WebGpuLimit alignment = WEBGPU_LIMIT_MIN_UNIFORM_BUFFER_OFFSET_ALIGNMENT;
    EXPECT(webgpu_request_limit(&profile, WEBGPU_LIMIT_MAX_BIND_GROUPS, 2));
    EXPECT(webgpu_request_limit(&profile, alignment, 512));
    EXPECT_EQ(profile.limits[WEBGPU_LIMIT_MAX_BIND_GROUPS], 4);
    EXPECT_EQ(profile.limits[alignment], 256);

    EXPECT(webgpu_request_limit(&profile, WEBGPU_LIMIT_MAX_BIND_GROUPS, 8));
    EXPECT(webgpu_request_limit(&profile, alignment, 64));
    EXPECT(webgpu_request_limit(&profile, WEBGPU_LIMIT_MAX_BUFFER_SIZE, UINT64_C(1) << 32));
    EXPECT(!webgpu_request_limit(&profile, WEBGPU_LIMIT_MAX_BIND_GROUPS, UINT64_C(1) << 32));
    EXPECT(!webgpu_request_limit(&profile, alignment, 48));
    EXPECT(!webgpu_request_limit(&profile, alignment, 0));
    EXPECT_EQ(profile.limits[WEBGPU_LIMIT_MAX_BIND_GROUPS], 8);
    EXPECT_EQ(profile.limits[alignment], 64);
}

TEST(webgpu, the_storage_limits_of_the_stages_move_together)
{
    WebGpuProfile profile = webgpu_default_profile();
    webgpu_request_limit(&profile, WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_VERTEX_STAGE, 10);
    EXPECT_EQ(profile.limits[WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_PER_SHADER_STAGE], 10);
    EXPECT_EQ(profile.limits[WEBGPU_LIMIT_MAX_STORAGE_BUFFERS_IN_FRAGMENT_STAGE], 10);
    EXPECT_EQ(profile.limits[WEBGPU_LIMIT_MAX_STORAGE_TEXTURES_PER_SHADER_STAGE], 4);
}

static bool is_alias(VkFormat format)
{
    return format >= VK_FORMAT_A8B8G8R8_UNORM_PACK32 && format <= VK_FORMAT_A8B8G8R8_SRGB_PACK32;
}

TEST(webgpu, has_101_texture_formats_and_42_vertex_formats)
{
    int textures = 0;
    int vertices = 0;
    for (VkFormat format = 0; format <= LAST_CORE_FORMAT; format++) {
        textures += !is_alias(format) && webgpu_format(format)->name;
        vertices += !is_alias(format) && webgpu_vertex_format(format);
    }
    EXPECT_EQ(textures, 101);
    EXPECT_EQ(vertices, 42);
}

TEST(webgpu, each_format_agrees_with_its_name)
{
    for (VkFormat format = 0; format <= LAST_CORE_FORMAT; format++) {
        const WebGpuFormat *info = webgpu_format(format);
        EXPECT_EQ(info->name != NULL, info->exists != WEBGPU_NEVER);
        if (!info->name)
            continue;
        test_set_context(info->name);
        if (strstr(info->name, "int"))
            EXPECT(!info->filterable && !info->blendable && !info->resolve);
        if (strstr(info->name, "-srgb")) {
            EXPECT_STREQ(test_format("%s-srgb", webgpu_format(info->srgb_partner)->name),
                         info->name);
            EXPECT_EQ(info->storage_write, WEBGPU_NEVER);
        }
        if (info->srgb_partner && !is_alias(format))
            EXPECT_EQ(webgpu_format(info->srgb_partner)->srgb_partner, format);
        bool depth_stencil = strstr(info->name, "depth") || strstr(info->name, "stencil");
        EXPECT_EQ(info->render_byte_cost != 0, info->renderable && !depth_stencil);
    }
}

TEST(webgpu, formats_that_it_lacks_can_do_nothing)
{
    const VkFormat lacking[] = {
        VK_FORMAT_UNDEFINED,         VK_FORMAT_R8G8B8_UNORM,          VK_FORMAT_R5G6B5_UNORM_PACK16,
        VK_FORMAT_D16_UNORM_S8_UINT, VK_FORMAT_BC1_RGB_UNORM_BLOCK,   VK_FORMAT_R32G32B32_SFLOAT,
        VK_FORMAT_MAX_ENUM,          VK_FORMAT_ASTC_4x4_SFLOAT_BLOCK, (VkFormat)-1,
    };
    for (size_t i = 0; i < COUNT_OF(lacking); i++) {
        EXPECT(!webgpu_format(lacking[i])->name);
        EXPECT_EQ(webgpu_format(lacking[i])->renderable, WEBGPU_NEVER);
    }
}

TEST(webgpu, capabilities_name_the_feature_that_grants_them)
{
    EXPECT_EQ(webgpu_format(VK_FORMAT_R8_SNORM)->renderable, TIER1);
    EXPECT_EQ(webgpu_format(VK_FORMAT_R16_UNORM)->exists, TIER1);
    EXPECT_EQ(webgpu_format(VK_FORMAT_R16_UNORM)->filterable, WEBGPU_NEVER);
    EXPECT_EQ(webgpu_format(VK_FORMAT_R8G8B8A8_UNORM)->storage_read_write, TIER2);
    EXPECT_EQ(webgpu_format(VK_FORMAT_R32_UINT)->storage_read_write, WEBGPU_ALWAYS);
    EXPECT_EQ(webgpu_format(VK_FORMAT_R32_UINT)->multisample, WEBGPU_NEVER);
    EXPECT_EQ(webgpu_format(VK_FORMAT_R32_SFLOAT)->multisample, WEBGPU_ALWAYS);
    EXPECT_EQ(webgpu_format(VK_FORMAT_R32_SFLOAT)->resolve, WEBGPU_NEVER);
    EXPECT_EQ(webgpu_format(VK_FORMAT_B8G8R8A8_UNORM)->storage_read, WEBGPU_NEVER);
    EXPECT_EQ(webgpu_format(VK_FORMAT_E5B9G9R9_UFLOAT_PACK32)->renderable, WEBGPU_NEVER);
    EXPECT_EQ(webgpu_format(VK_FORMAT_ETC2_R8G8B8_SRGB_BLOCK)->dimension_3d, WEBGPU_NEVER);
    EXPECT_EQ(webgpu_support_feature(webgpu_format(VK_FORMAT_BC7_SRGB_BLOCK)->dimension_3d),
              WEBGPU_FEATURE_TEXTURE_COMPRESSION_BC_SLICED_3D);

    WebGpuProfile profile = webgpu_default_profile();
    WebGpuSupport renderable = webgpu_format(VK_FORMAT_B10G11R11_UFLOAT_PACK32)->renderable;
    EXPECT(webgpu_supports(&profile, WEBGPU_ALWAYS));
    EXPECT(!webgpu_supports(&profile, WEBGPU_NEVER));
    EXPECT(!webgpu_supports(&profile, renderable));
    webgpu_request_feature(&profile, WEBGPU_FEATURE_TEXTURE_FORMATS_TIER1);
    EXPECT(webgpu_supports(&profile, renderable));
}

TEST(webgpu, depth_copies_depend_on_aspect_and_direction)
{
    EXPECT_EQ(webgpu_format(VK_FORMAT_D16_UNORM)->copy_destination, VK_IMAGE_ASPECT_DEPTH_BIT);
    EXPECT_EQ(webgpu_format(VK_FORMAT_D32_SFLOAT)->copy_source, VK_IMAGE_ASPECT_DEPTH_BIT);
    EXPECT_EQ(webgpu_format(VK_FORMAT_D32_SFLOAT)->copy_destination, 0);
    EXPECT_EQ(webgpu_format(VK_FORMAT_D24_UNORM_S8_UINT)->copy_source, VK_IMAGE_ASPECT_STENCIL_BIT);
}

TEST(webgpu, compatible_formats_differ_at_most_in_srgb)
{
    EXPECT(webgpu_formats_compatible(VK_FORMAT_R32_UINT, VK_FORMAT_R32_UINT));
    EXPECT(webgpu_formats_compatible(VK_FORMAT_BC3_SRGB_BLOCK, VK_FORMAT_BC3_UNORM_BLOCK));
    EXPECT(webgpu_formats_compatible(VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_A8B8G8R8_SRGB_PACK32));
    EXPECT(!webgpu_formats_compatible(VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB));
    EXPECT(!webgpu_formats_compatible(VK_FORMAT_R32_UINT, VK_FORMAT_UNDEFINED));
}

TEST(webgpu, bytes_per_sample_align_each_attachment)
{
    const VkFormat formats[] = {VK_FORMAT_R8_UNORM, VK_FORMAT_UNDEFINED, VK_FORMAT_R32_SFLOAT,
                                VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8_UINT};
    EXPECT_EQ(webgpu_bytes_per_sample(formats, 2), 1);
    EXPECT_EQ(webgpu_bytes_per_sample(formats, 3), 8);
    EXPECT_EQ(webgpu_bytes_per_sample(formats, 5), 17);
}

TEST(webgpu, vertex_formats_have_their_names)
{
    EXPECT_STREQ(webgpu_vertex_format(VK_FORMAT_R16G16_SFLOAT), "float16x2");
    EXPECT_STREQ(webgpu_vertex_format(VK_FORMAT_R32G32B32_SFLOAT), "float32x3");
    EXPECT_STREQ(webgpu_vertex_format(VK_FORMAT_A8B8G8R8_SNORM_PACK32), "snorm8x4");
    EXPECT(!webgpu_vertex_format(VK_FORMAT_R16G16B16_SFLOAT));
    EXPECT(!webgpu_vertex_format(VK_FORMAT_R8G8B8A8_SRGB));
    EXPECT(!webgpu_vertex_format(VK_FORMAT_MAX_ENUM));
}
