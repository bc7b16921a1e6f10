#include "api/image/sampler_checks.h"

#include <math.h>

static Outcome check_address_mode(Check *c, VkSamplerAddressMode mode, char axis)
{
    REQUIRE(c, SAMPLER_ADDRESS_MODE, mode <= VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
            "addressMode%c is %s, which WebGPU lacks", axis, ENUM_NAME(VkSamplerAddressMode, mode));
    return FINE;
}

static const char *extended_state(const VkSamplerCreateInfo *info)
{
    const VkSamplerReductionModeCreateInfo *reduction =
        CHAINED(info, VkSamplerReductionModeCreateInfo);
    if (info->unnormalizedCoordinates)
        return "unnormalized coordinates";
    if (info->magFilter > VK_FILTER_LINEAR || info->minFilter > VK_FILTER_LINEAR)
        return "cubic filtering";
    if (reduction && reduction->reductionMode != VK_SAMPLER_REDUCTION_MODE_WEIGHTED_AVERAGE)
        return "min or max reduction";
    return NULL;
}

Outcome check_portable_sampler(Check *c, const VkSamplerCreateInfo *info)
{
    REQUIRE(c, DEVICE_FLOAT_FINITE, isfinite(info->minLod) && isfinite(info->maxLod),
            "minLod (%g) and maxLod (%g) are not both finite", info->minLod, info->maxLod);
    REQUIRE(c, SAMPLER_MIN_LOD_NONNEGATIVE, info->minLod >= 0, "minLod (%g) is negative",
            info->minLod);
    REQUIRE(c, SAMPLER_NO_LOD_BIAS, info->mipLodBias == 0, "mipLodBias (%g) is not 0",
            info->mipLodBias);
    bool all_linear = info->magFilter == VK_FILTER_LINEAR && info->minFilter == VK_FILTER_LINEAR &&
                      info->mipmapMode == VK_SAMPLER_MIPMAP_MODE_LINEAR;
    REQUIRE(c, SAMPLER_ANISOTROPY_LINEAR,
            !info->anisotropyEnable || info->maxAnisotropy <= 1 || all_linear,
            "maxAnisotropy (%g) is above 1, but not all three filters are LINEAR",
            info->maxAnisotropy);
    TRY(check_address_mode(c, info->addressModeU, 'U'));
    TRY(check_address_mode(c, info->addressModeV, 'V'));
    TRY(check_address_mode(c, info->addressModeW, 'W'));
    REQUIRE(c, SAMPLER_NO_EXTENDED_STATE, !extended_state(info), "WebGPU has no %s",
            extended_state(info));
    REQUIRE(c, SAMPLER_NO_EXTENDED_STATE, !info->flags, "WebGPU has no %s",
            ENUM_NAME(VkSamplerCreateFlagBits, info->flags));
    REQUIRE(c, TEXTURE_NO_YCBCR, !CHAINED(info, VkSamplerYcbcrConversionInfo),
            "the sampler has a YCbCr conversion");
    return FINE;
}
