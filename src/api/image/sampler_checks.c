#include "api/image/sampler_checks.h"

#include "core/guard.h"

#include <math.h>

static bool uses_address_mode(const VkSamplerCreateInfo *info, VkSamplerAddressMode mode)
{
    return info->addressModeU == mode || info->addressModeV == mode || info->addressModeW == mode;
}

Outcome check_sampler(Check *c, const VkSamplerCreateInfo *info)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    if (info->compareEnable)
        TRY(guard_enum(c, ENUM_VkCompareOp, info->compareOp, FIELD("compareOp")));
    if (uses_address_mode(info, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER))
        TRY(guard_enum(c, ENUM_VkBorderColor, info->borderColor, FIELD("borderColor")));
    REQUIRE(c, DEVICE_FEATURE_ENABLED,
            c->device->features.samplerMirrorClampToEdge ||
                !uses_address_mode(info, VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE),
            "MIRROR_CLAMP_TO_EDGE needs the samplerMirrorClampToEdge feature");

    REQUIRE(c, SAMPLER_LOD_ORDER, info->minLod <= info->maxLod, "maxLod (%g) is below minLod (%g)",
            info->maxLod, info->minLod);
    REQUIRE(c, SAMPLER_LOD_BIAS_LIMIT, fabsf(info->mipLodBias) <= limits->maxSamplerLodBias,
            "mipLodBias (%g) is beyond maxSamplerLodBias (%g)", info->mipLodBias,
            limits->maxSamplerLodBias);
    if (info->anisotropyEnable) {
        REQUIRE(c, SAMPLER_ANISOTROPY_FEATURE, c->device->features.samplerAnisotropy,
                "anisotropyEnable needs the samplerAnisotropy feature");
        REQUIRE(c, SAMPLER_ANISOTROPY_RANGE,
                info->maxAnisotropy >= 1 && info->maxAnisotropy <= limits->maxSamplerAnisotropy,
                "maxAnisotropy (%g) is outside 1..%g", info->maxAnisotropy,
                limits->maxSamplerAnisotropy);
    }
    REQUIRE_ROOM(c, SAMPLER_COUNT, VK_ERROR_TOO_MANY_OBJECTS,
                 device_object_count(c->device, KIND_Sampler) < limits->maxSamplerAllocationCount,
                 "the device already has its maxSamplerAllocationCount of %u samplers",
                 limits->maxSamplerAllocationCount);

    TRY_PORTABILITY(c, check_portable_sampler(c, info));
    return FINE;
}
