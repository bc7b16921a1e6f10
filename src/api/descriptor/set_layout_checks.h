#pragma once

#include "core/check.h"

bool check_set_layout(Check *c, const VkDescriptorSetLayoutCreateInfo *info);
