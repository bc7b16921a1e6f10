#pragma once

#include "api/render_pass/pass_start.h"
#include "core/check.h"

Outcome check_framebuffer(Check *c, const VkFramebufferCreateInfo *info);
// For vkCmdBeginRenderPass: the framebuffer, and any views that it is given, suit the render pass.
Outcome check_framebuffer_suits(Check *c, const PassStart *start);
