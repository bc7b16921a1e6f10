// Creating a render pass.
#pragma once

#include "api/render_pass/render_pass.h"
#include "core/check.h"

// For vkCreateRenderPass alone, whose views and input aspects come in arrays of their own.
Outcome check_first_form(Check *c, const VkRenderPassCreateInfo *info);
// The counts and indices that pass_plan_create relies on.
Outcome check_render_pass_structure(Check *c, const VkRenderPassCreateInfo2 *info);
Outcome check_render_pass(Check *c, const VkRenderPassCreateInfo2 *info, const PassPlan *plan);
