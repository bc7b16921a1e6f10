// Copies, fills, updates, blits, resolves and clears of images.
#pragma once

#include "api/copy/geometry.h"
#include "core/check.h"

Outcome check_buffer_copy(Check *c, const BufferCopy *copy);
Outcome check_fill(Check *c, const Buffer *buffer, VkDeviceSize offset, VkDeviceSize size,
                   uint32_t value);
Outcome check_update(Check *c, const Buffer *buffer, VkDeviceSize offset, VkDeviceSize size);
Outcome check_texel_copy(Check *c, const TexelCopy *copy);

Outcome check_image_transfer(Check *c, const ImageTransfer *transfer);
Outcome check_clear_color(Check *c, const Image *image, VkImageLayout layout,
                          const VkClearColorValue *value, uint32_t count,
                          const VkImageSubresourceRange *ranges);
Outcome check_clear_depth_stencil(Check *c, const Image *image, VkImageLayout layout,
                                  const VkClearDepthStencilValue *value, uint32_t count,
                                  const VkImageSubresourceRange *ranges);

// The parts of check_texel_copy and check_image_transfer that hold for a host copy too.
Outcome check_texel_regions(Check *c, const TexelCopy *copy);
Outcome check_image_regions(Check *c, const ImageTransfer *transfer);

// WebGPU's further rules.
Outcome check_portable_buffer_copy(Check *c, const BufferCopy *copy);
Outcome check_portable_fill(Check *c, const Buffer *buffer, VkDeviceSize offset, VkDeviceSize size,
                            uint32_t value);
Outcome check_portable_texel_region(Check *c, const TexelCopy *copy, uint32_t index);
Outcome check_portable_image_transfer(Check *c, const ImageTransfer *transfer);
Outcome check_portable_clear(Check *c, const Image *image);
