// That no region of a transfer writes what any region of it reads, or another one writes.
#pragma once

#include "api/copy/geometry.h"
#include "core/check.h"

Outcome check_buffer_copy_overlap(Check *c, const BufferCopy *copy);
Outcome check_texel_copy_overlap(Check *c, const TexelCopy *copy);
Outcome check_image_transfer_overlap(Check *c, const ImageTransfer *transfer);

Outcome check_buffer_writes_apart(Check *c, const BufferCopy *copy);
Outcome check_texel_writes_apart(Check *c, const TexelCopy *copy);
Outcome check_image_writes_apart(Check *c, const ImageTransfer *copy);
