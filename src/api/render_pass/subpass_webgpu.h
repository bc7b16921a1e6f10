// What WebGPU asks of a pass's formats and operations, and of each view that is attached.
#pragma once

#include "api/image/image_view.h"
#include "core/check.h"

Outcome check_portable_targets(Check *c, const Targets *targets);
Outcome check_portable_subpass(Check *c, const Subpass *subpass);
Outcome check_portable_render_pass(Check *c, const PassPlan *plan);
// `roles` has a bit for each AttachmentRole that the view plays.
Outcome check_portable_attachment_view(Check *c, const ImageView *view, uint32_t roles);
