#pragma once

#include "api/copy/geometry.h"
#include "core/check.h"

bool check_portable_buffer_copy(Check *c, const BufferCopy *copy);
bool check_portable_fill(Check *c, const Buffer *buffer, VkDeviceSize offset, VkDeviceSize size,
                         uint32_t value);
bool check_portable_texel_region(Check *c, const TexelCopy *copy, uint32_t index);
bool check_portable_image_transfer(Check *c, const ImageTransfer *transfer);
bool check_portable_clear(Check *c, const Image *image);
