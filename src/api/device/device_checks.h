#pragma once

#include "core/check.h"

Outcome check_device(Check *c, const VkDeviceCreateInfo *info);

Outcome check_private_data_slot(Check *c);
// Whether the handle is alive is for the caller to check.
Outcome check_private_data_owner(Check *c, VkObjectType type, uint64_t handle);
