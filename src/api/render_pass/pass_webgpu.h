// WebGPU's further rules for framebuffers, passes and what is recorded in them.
#pragma once

#include "api/render_pass/pass_start.h"
#include "api/render_pass/subpass_checks.h"

Outcome check_portable_framebuffer(Check *c, const VkFramebufferCreateInfo *info,
                                   const PassPlan *plan);
Outcome check_portable_pass_start(Check *c, const PassStart *start);
Outcome check_portable_next_subpass(Check *c);
Outcome check_portable_pass_end(Check *c);
Outcome check_portable_clear_depth(Check *c, float depth);
Outcome check_portable_clear_attachments(Check *c);
Outcome check_portable_barrier(Check *c);
Outcome check_portable_shading_rate(Check *c, VkExtent2D size,
                                    const VkFragmentShadingRateCombinerOpKHR *combiners);

// For vkBeginCommandBuffer.
Outcome check_portable_secondary(Check *c, const CommandBuffer *commands, bool continues_pass);
// For a command that Vulkan allows inside a pass, but that a render bundle cannot hold.
Outcome check_portable_in_bundle(Check *c);
