// Creating a render pass.
#pragma once

#include "core/check.h"

// For vkCreateRenderPass alone, whose view masks come in arrays of their own.
bool check_multiview_counts(Check *c, const VkRenderPassCreateInfo *info);
// The counts and indices that pass_plan_create relies on.
bool check_render_pass_structure(Check *c, const VkRenderPassCreateInfo2 *info);
bool check_render_pass(Check *c, const PassPlan *plan);
