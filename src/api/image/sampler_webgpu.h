#pragma once

#include "core/check.h"

Outcome check_portable_sampler(Check *c, const VkSamplerCreateInfo *info);
