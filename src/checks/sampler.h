#pragma once

#include "checks/check.h"

bool check_sampler(Check *c, const VkSamplerCreateInfo *info);
