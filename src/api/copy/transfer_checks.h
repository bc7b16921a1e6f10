// What a recorded transfer asks of its layouts, its formats and its command buffer.
#pragma once

#include "api/copy/geometry.h"
#include "core/check.h"

COLD Outcome check_protected_transfer(Check *c, const Object *resource, bool is_protected,
                                      bool is_source);

static inline Outcome check_protection(Check *c, const Object *resource, bool is_protected,
                                       bool is_source)
{
    return c->device->features.protectedMemory
               ? check_protected_transfer(c, resource, is_protected, is_source)
               : FINE;
}

// The layout that is named for it, its format's features and its protection.
Outcome check_transferred_image(Check *c, const Image *image, VkImageLayout layout, bool is_source);

Outcome check_fill_queue(Check *c);
// These two follow the checks of the regions.
Outcome check_texel_copy_queue(Check *c, const TexelCopy *copy);
Outcome check_transfer_command(Check *c, const ImageTransfer *transfer);
