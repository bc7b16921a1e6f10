// The commands that begin, step through and end a render pass instance, or clear inside one.
#pragma once

#include "api/render_pass/pass_start.h"
#include "api/render_pass/subpass_checks.h"
#include "core/check.h"

Outcome check_begin_render_pass(Check *c, const VkRenderPassBeginInfo *info,
                                const PassStart *start);
Outcome check_begin_rendering(Check *c, const VkRenderingInfo *info, const PassStart *start);
Outcome check_next_subpass(Check *c, VkSubpassContents contents);
Outcome check_end_pass(Check *c, bool dynamic);

Outcome check_clear_attachments(Check *c, uint32_t attachment_count,
                                const VkClearAttachment *attachments, uint32_t rect_count,
                                const VkClearRect *rects);
// The region lies within the current pass, as far as that is known.
Outcome check_cleared_region(Check *c, ClearedRegion region);
// For a depth clear value that is used.
Outcome check_clear_depth(Check *c, float depth);
