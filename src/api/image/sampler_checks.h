#pragma once

#include "core/check.h"

bool check_sampler(Check *c, const VkSamplerCreateInfo *info);
