// That no region of a transfer writes what any region of it reads.
#pragma once

#include "api/copy/geometry.h"
#include "core/check.h"

Outcome check_buffer_copy_overlap(Check *c, const BufferCopy *copy);
Outcome check_texel_copy_overlap(Check *c, const TexelCopy *copy);
Outcome check_image_transfer_overlap(Check *c, const ImageTransfer *transfer);
