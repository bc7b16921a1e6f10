#pragma once

#include "api/render_pass/pass_start.h"
#include "core/check.h"

Outcome check_framebuffer(Check *c, const VkFramebufferCreateInfo *info);
// For vkCmdBeginRenderPass: the framebuffer, and any views that it is given, suit the render pass.
// Whether two attachments that a subpass draws or resolves to are the same memory.
Outcome check_targets_apart(Check *c, const PassStart *start, const Subpass *subpass);
Outcome check_framebuffer_suits(Check *c, const PassStart *start);
