#pragma once

#include "core/check.h"

Outcome check_sampler(Check *c, const VkSamplerCreateInfo *info);
