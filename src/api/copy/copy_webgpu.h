#pragma once

#include "api/copy/geometry.h"
#include "core/check.h"

Outcome check_portable_buffer_copy(Check *c, const BufferCopy *copy);
Outcome check_portable_fill(Check *c, const Buffer *buffer, VkDeviceSize offset, VkDeviceSize size,
                            uint32_t value);
Outcome check_portable_texel_region(Check *c, const TexelCopy *copy, uint32_t index);
Outcome check_portable_image_transfer(Check *c, const ImageTransfer *transfer);
Outcome check_portable_clear(Check *c, const Image *image);
