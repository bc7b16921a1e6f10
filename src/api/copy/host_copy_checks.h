// Copies and layout transitions that the host makes, at once and with no command buffer.
#pragma once

#include "api/copy/geometry.h"
#include "core/check.h"

#ifdef VK_EXT_host_image_copy
Outcome check_host_texel_copy(Check *c, const TexelCopy *copy, VkHostImageCopyFlagsEXT flags);
Outcome check_host_image_copy(Check *c, const ImageTransfer *copy, VkHostImageCopyFlagsEXT flags);
Outcome check_host_transitions(Check *c, uint32_t count,
                               const VkHostImageLayoutTransitionInfoEXT *transitions);
#endif
