#include "api/image/sampler.h"

#include "registry/structures.h"

OBJECT_CLASS(Sampler);

VkSamplerReductionMode sampler_reduction(const VkSamplerCreateInfo *info)
{
    const VkSamplerReductionModeCreateInfo *reduction =
        CHAINED(info, VkSamplerReductionModeCreateInfo);
    return reduction ? reduction->reductionMode : VK_SAMPLER_REDUCTION_MODE_WEIGHTED_AVERAGE;
}

void sampler_init(Sampler *sampler, const VkSamplerCreateInfo *info)
{
    sampler->filters_linearly =
        info->magFilter == VK_FILTER_LINEAR || info->minFilter == VK_FILTER_LINEAR;
    sampler->mipmaps_linearly = info->mipmapMode == VK_SAMPLER_MIPMAP_MODE_LINEAR;
    sampler->compares = info->compareEnable;
    sampler->converts_ycbcr = CHAINED(info, VkSamplerYcbcrConversionInfo) != NULL;
    sampler->unnormalized = info->unnormalizedCoordinates;
    sampler->reduction = sampler_reduction(info);
}
