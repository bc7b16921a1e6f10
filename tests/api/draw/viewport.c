// The values of viewports and scissors.
#include "support/passes.h"
#include "support/pipelines.h"
#include "support/rule.h"

#include <math.h>

RULE_TEST(draw, viewport_size, .message = "pViewports[0]: width (0)")
{
    make_pipeline(t, .viewport.width = wrong ? 0 : 0.5F);
}

RULE_VARIANT(draw, viewport_size, limit)
{
    make_pipeline(t, .viewport.height = -(float)(t->limits.maxViewportDimensions[1] + wrong));
}

RULE_VARIANT(draw, viewport_size, not_a_number)
{
    make_pipeline(t, .viewport.height = wrong ? NAN : 0);
}

RULE_VARIANT(draw, viewport_size, flipped_before_1_1, .api_version = VK_API_VERSION_1_0,
             .extensions = wrong ? NULL : "VK_KHR_maintenance1")
{
    make_pipeline(t, .render_pass = make_render_pass(t), .viewport.height = -16);
}

RULE_TEST(draw, viewport_bounds)
{
    make_pipeline(t, .viewport.x = t->limits.viewportBoundsRange[1] - (wrong ? 15 : 16));
}

RULE_VARIANT(draw, viewport_bounds, flipped)
{
    make_pipeline(t, .viewport.height = -16,
                  .viewport.y = t->limits.viewportBoundsRange[0] + (wrong ? 15 : 16));
}

RULE_TEST(draw, viewport_depth)
{
    make_pipeline(t, .viewport.maxDepth = wrong ? 1.5F : 1);
}

RULE_VARIANT(draw, viewport_depth, unrestricted,
             .extensions = wrong ? NULL : "VK_EXT_depth_range_unrestricted")
{
    make_pipeline(t, .viewport.minDepth = -1);
}

RULE_TEST(draw, scissor_valid, .message = "pScissors[0]: offset (0, -1)")
{
    make_pipeline(t, .scissor.offset.y = wrong ? -1 : 0);
}

RULE_VARIANT(draw, scissor_valid, overflow)
{
    make_pipeline(t, .scissor.offset.x = wrong, .scissor.extent.width = INT32_MAX);
}

RULE_TEST(draw, viewport_limit, .message = "(8193) is above")
{
    make_pipeline(t, .viewport.width = wrong ? 8192.5F : 8192);
}

RULE_VARIANT(draw, viewport_limit, far_edge)
{
    make_pipeline(t, .viewport.x = wrong ? 16368 : 16367);
}

RULE_VARIANT(draw, viewport_limit, near_edge)
{
    make_pipeline(t, .viewport.height = -16, .viewport.y = wrong ? -16369 : -16368);
}

RULE_TEST(draw, viewport_depth_order)
{
    make_pipeline(t, .viewport.minDepth = 1, .viewport.maxDepth = wrong ? 0 : 1);
}

RULE_VARIANT(draw, single_viewport, static_in_pipeline)
{
    make_pipeline(t, .viewport_count = 1 + wrong);
}

RULE_VARIANT(draw, single_viewport, counted_in_pipeline)
{
    make_pipeline(t, .viewport_count = 1 + wrong,
                  DYNAMIC_STATES(VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR));
}

RULE_VARIANT(pass, depth_unit_range, pipeline_viewport,
             .extensions = "VK_EXT_depth_range_unrestricted")
{
    make_pipeline(t, .viewport.maxDepth = wrong ? 2 : 1);
}
