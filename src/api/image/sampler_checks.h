#pragma once

#include "core/check.h"

Outcome check_sampler(Check *c, const VkSamplerCreateInfo *info);

// WebGPU's further rules.
Outcome check_portable_sampler(Check *c, const VkSamplerCreateInfo *info);
