#pragma once

#include "core/check.h"

Outcome check_set_layout(Check *c, const VkDescriptorSetLayoutCreateInfo *info);
