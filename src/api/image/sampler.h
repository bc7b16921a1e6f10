#pragma once

#include "core/object.h"

typedef struct {
    Object base;
    bool filters_linearly; // for magnification or minification
    bool mipmaps_linearly;
    bool compares;
    bool converts_ycbcr;
    bool unnormalized;
    VkSamplerReductionMode reduction;
} Sampler;

void sampler_init(Sampler *sampler, const VkSamplerCreateInfo *info);
VkSamplerReductionMode sampler_reduction(const VkSamplerCreateInfo *info);
