#include "api/image/sampler_checks.h"

#include "api/device/sharing_checks.h"
#include "api/image/conversion_checks.h"
#include "api/image/sampler.h"
#include "core/guard.h"
#include "core/mistakes.h"

#include <math.h>

static bool uses_address_mode(const VkSamplerCreateInfo *info, VkSamplerAddressMode mode)
{
    return info->addressModeU == mode || info->addressModeV == mode || info->addressModeW == mode;
}

// For a member that is ignored unless another one switches it on.
static Outcome check_used_enum(Check *c, const char *vuid, EnumId id, int64_t value,
                               const char *name)
{
    if (enumerant_find(id, value))
        return guard_enum(c, id, value, FIELD(name));
    REQUIRE(c, DEVICE_ENUM_VALID, enum_is_defined(c, id, value),
            "%s%s holds %" PRId64 ", which is not a defined %s", vuid, name, value,
            enumerations[id].name);
    return FINE;
}

static bool clamps(VkSamplerAddressMode mode)
{
    return mode == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE ||
           mode == VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
}

static Outcome check_unnormalized(Check *c, const VkSamplerCreateInfo *info)
{
    const Mistake mistakes[] = {
        {info->minFilter != info->magFilter, VUID("01072") "minFilter and magFilter are equal"},
        {info->mipmapMode != VK_SAMPLER_MIPMAP_MODE_NEAREST, VUID("01073") "mipmapMode is NEAREST"},
        {info->minLod != 0 || info->maxLod != 0, VUID("01074") "minLod and maxLod are 0"},
        {!clamps(info->addressModeU) || !clamps(info->addressModeV),
         VUID("01075") "addressModeU and addressModeV clamp to the edge or the border"},
        {info->anisotropyEnable, VUID("01076") "there is no anisotropy"},
        {info->compareEnable, VUID("01077") "there is no comparison"},
    };
    return CHECK_MISTAKES(c, SAMPLER_OPTIONS_AGREE, mistakes);
}

static Outcome check_options(Check *c, const VkSamplerCreateInfo *info)
{
    if (info->unnormalizedCoordinates)
        WITHIN(c, check_unnormalized(c, info), "with unnormalizedCoordinates");
    VkSamplerReductionMode reduction = sampler_reduction(info);
    if (reduction == VK_SAMPLER_REDUCTION_MODE_MIN || reduction == VK_SAMPLER_REDUCTION_MODE_MAX)
        REQUIRE(c, SAMPLER_OPTIONS_AGREE, c->device->features.samplerFilterMinmax,
                VUID("06726") "%s needs the samplerFilterMinmax feature",
                ENUM_NAME(VkSamplerReductionMode, reduction));
    REQUIRE(c, SAMPLER_OPTIONS_AGREE,
            !info->compareEnable || reduction == VK_SAMPLER_REDUCTION_MODE_WEIGHTED_AVERAGE,
            VUID("01423") "a sampler that compares cannot have %s",
            ENUM_NAME(VkSamplerReductionMode, reduction));
    return check_sampler_conversion(c, info);
}

Outcome check_sampler(Check *c, const VkSamplerCreateInfo *info)
{
    const VkPhysicalDeviceLimits *limits = &c->device->limits;
    if (info->compareEnable)
        TRY(check_used_enum(c, VUID("01080"), ENUM_VkCompareOp, info->compareOp, "compareOp"));
    if (uses_address_mode(info, VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER))
        TRY(check_used_enum(c, VUID("01078"), ENUM_VkBorderColor, info->borderColor,
                            "borderColor"));
    REQUIRE(c, DEVICE_FEATURE_ENABLED,
            c->device->features.samplerMirrorClampToEdge ||
                !uses_address_mode(info, VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE),
            VUID("01079") "MIRROR_CLAMP_TO_EDGE needs the samplerMirrorClampToEdge feature");

    REQUIRE(c, SAMPLER_LOD_ORDER, info->minLod <= info->maxLod,
            VUID("01973") "maxLod (%g) is below minLod (%g)", info->maxLod, info->minLod);
    REQUIRE(c, SAMPLER_LOD_BIAS_LIMIT, fabsf(info->mipLodBias) <= limits->maxSamplerLodBias,
            VUID("01069") "mipLodBias (%g) is beyond maxSamplerLodBias (%g)", info->mipLodBias,
            limits->maxSamplerLodBias);
    if (info->anisotropyEnable) {
        REQUIRE(c, SAMPLER_ANISOTROPY_FEATURE, c->device->features.samplerAnisotropy,
                VUID("01070") "anisotropyEnable needs the samplerAnisotropy feature");
        REQUIRE(c, SAMPLER_ANISOTROPY_RANGE,
                info->maxAnisotropy >= 1 && info->maxAnisotropy <= limits->maxSamplerAnisotropy,
                VUID("01071") "maxAnisotropy (%g) is outside 1..%g", info->maxAnisotropy,
                limits->maxSamplerAnisotropy);
    }
    REQUIRE_ROOM(
        c, SAMPLER_COUNT, VK_ERROR_TOO_MANY_OBJECTS,
        device_object_count(c->device, KIND_Sampler) < limits->maxSamplerAllocationCount,
        VUID("04110") "the device already has its maxSamplerAllocationCount of %u samplers",
        limits->maxSamplerAllocationCount);

    REQUIRE(
        c, DEVICE_STRUCT_WELL_FORMED,
        (info->borderColor != VK_BORDER_COLOR_FLOAT_CUSTOM_EXT &&
         info->borderColor != VK_BORDER_COLOR_INT_CUSTOM_EXT) ||
            CHAINED(info, VkSamplerCustomBorderColorCreateInfoEXT),
        VUID("04011") "borderColor is %s, but pNext has no VkSamplerCustomBorderColorCreateInfoEXT",
        ENUM_NAME(VkBorderColor, info->borderColor));
    TRY(check_options(c, info));
    TRY(check_some_family_has(c, QUEUES_WITH_SHADERS));
    TRY_PORTABILITY(c, check_portable_sampler(c, info));
    return FINE;
}
