// What WebGPU asks of a pass's views as a whole, and of the commands in passes and secondaries.
#pragma once

#include "api/render_pass/pass_start.h"
#include "core/check.h"

bool check_portable_framebuffer(Check *c, const VkFramebufferCreateInfo *info,
                                const PassPlan *plan);
bool check_portable_pass_start(Check *c, const PassStart *start);
bool check_portable_next_subpass(Check *c);
bool check_portable_pass_end(Check *c);
bool check_portable_clear_depth(Check *c, float depth);
bool check_portable_clear_attachments(Check *c);
bool check_portable_barrier(Check *c);
bool check_portable_shading_rate(Check *c, VkExtent2D size,
                                 const VkFragmentShadingRateCombinerOpKHR *combiners);

// For vkBeginCommandBuffer.
bool check_portable_secondary(Check *c, const CommandBuffer *buffer, bool continues_pass);
// For a command that Vulkan allows inside a pass, but that a render bundle cannot hold.
bool check_portable_in_bundle(Check *c);
