// What a draw's shaders do with the attachments of its subpass.
#pragma once

#include "api/pipeline/pipeline.h"
#include "core/check.h"

// These two are for a draw that has fragments, on a device with dynamicRenderingUnusedAttachments
// and with dynamicRenderingLocalRead.
Outcome check_attachments_declared(Check *c, const Pipeline *pipeline);
Outcome check_attachment_maps(Check *c, const Pipeline *pipeline);

// For a draw that runs its shaders. `sets` has a bit for each set number.
Outcome check_sets_against_attachments(Check *c, uint32_t sets);
