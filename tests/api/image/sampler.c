#include "support/rule.h"

#include <math.h>

RULE_TEST(sampler, lod_order, .message = "maxLod (1) is below minLod (2)")
{
    make_sampler(t, .minLod = 2, .maxLod = wrong ? 1 : 2);
}

RULE_VARIANT(sampler, lod_order, not_a_number)
{
    make_sampler(t, .maxLod = wrong ? NAN : INFINITY);
}

RULE_TEST(sampler, anisotropy_range)
{
    make_sampler(t, .anisotropyEnable = VK_TRUE,
                 .maxAnisotropy = t->limits.maxSamplerAnisotropy + (wrong ? 1.0F : 0.0F));
}

RULE_VARIANT(sampler, anisotropy_range, ignored_when_off)
{
    make_sampler(t, .anisotropyEnable = wrong, .maxAnisotropy = 0);
}

RULE_TEST(sampler, anisotropy_feature, .disable = wrong ? "samplerAnisotropy" : NULL)
{
    make_sampler(t, .anisotropyEnable = VK_TRUE, .maxAnisotropy = 2);
}

RULE_TEST(sampler, lod_bias_limit)
{
    make_sampler(t, .mipLodBias = -t->limits.maxSamplerLodBias - (wrong ? 1.0F : 0.0F));
}

static void allow_three_samplers(TestDriverConfig *config)
{
    config->properties.limits.maxSamplerAllocationCount = 3;
}

RULE_TEST(sampler, count, .configure = allow_three_samplers,
          .type = VK_ERROR_TYPE_OUT_OF_MEMORY_EXT, .blocked = "vkCreateSampler")
{
    VkSampler first = make_sampler(t);
    make_sampler(t);
    make_sampler(t);
    if (!wrong)
        vkDestroySampler(t->device, first, NULL);
    make_sampler(t);
}

RULE_TEST(sampler, min_lod_nonnegative)
{
    make_sampler(t, .minLod = wrong ? -1 : 0, .maxLod = VK_LOD_CLAMP_NONE);
}

RULE_TEST(sampler, anisotropy_linear)
{
    make_sampler(t, .magFilter = VK_FILTER_LINEAR, .mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR,
                 .anisotropyEnable = VK_TRUE, .maxAnisotropy = 2,
                 .minFilter = wrong ? VK_FILTER_NEAREST : VK_FILTER_LINEAR);
}

RULE_VARIANT(device, struct_well_formed, custom_border, .extensions = "VK_EXT_custom_border_color",
             .message = "VkSamplerCustomBorderColorCreateInfoEXT")
{
    VkSamplerCustomBorderColorCreateInfoEXT color = {
        STYPE(SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT), .format = VK_FORMAT_R8G8B8A8_UNORM};
    make_sampler(t, .pNext = wrong ? NULL : &color,
                 .borderColor = VK_BORDER_COLOR_FLOAT_CUSTOM_EXT);
}

RULE_TEST(sampler, address_mode)
{
    make_sampler(t, .addressModeV = wrong ? VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER
                                          : VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE);
}

RULE_TEST(sampler, no_lod_bias)
{
    make_sampler(t, .mipLodBias = wrong ? 0.5F : 0);
}

RULE_TEST(sampler, no_extended_state)
{
    make_sampler(t, .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                 .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                 .unnormalizedCoordinates = wrong);
}

RULE_VARIANT(sampler, no_extended_state, flags, .test_driver = true,
             .extensions = "VK_EXT_non_seamless_cube_map",
             .message = "VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT")
{
    make_sampler(t, .flags = wrong ? VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT : 0);
}
