#pragma once

#include "core/check.h"

bool check_portable_sampler(Check *c, const VkSamplerCreateInfo *info);
