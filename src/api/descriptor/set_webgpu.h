// WebGPU's rules for what a bind group holds.
#pragma once

#include "api/descriptor/descriptor_set.h"
#include "api/image/image_view.h"
#include "core/check.h"

Outcome check_portable_buffer_range(Check *c, bool uniform, VkDeviceSize offset,
                                    VkDeviceSize range);
Outcome check_portable_storage_view(Check *c, const ImageView *view);
Outcome check_portable_set_change(Check *c, const DescriptorSet *set);
