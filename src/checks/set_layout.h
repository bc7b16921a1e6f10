#pragma once

#include "checks/check.h"

bool check_set_layout(Check *c, const VkDescriptorSetLayoutCreateInfo *info);
