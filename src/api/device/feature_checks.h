// That the features and extensions which a device enables agree with each other.
#pragma once

#include "core/check.h"

Outcome check_enabled_features(Check *c, const VkDeviceCreateInfo *info);
