// The accesses that copies and clears make. Each function follows the command's own checks, and
// says whether the command is to go on. Those of the host are judged at once.
#pragma once

#include "api/copy/geometry.h"
#include "call/call.h"

bool record_texel_copy(Call *call, const TexelCopy *copy);
bool record_image_transfer(Call *call, const ImageTransfer *transfer);
bool record_clear(Call *call, const Image *image, VkImageLayout layout, uint32_t count,
                  const VkImageSubresourceRange *ranges);
// Either buffer may be NULL.
bool record_buffer_transfer(Call *call, const Buffer *source, const Buffer *destination);
