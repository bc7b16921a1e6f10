#include "api/draw/viewport_checks.h"
#include "api/pipeline/graphics_parts.h"

static Outcome check_count(Check *c, uint32_t count, bool dynamic, const char *name)
{
    uint32_t limit = c->device->limits.maxViewports;
    REQUIRE(c, RENDER_PIPELINE_VIEWPORT_COUNT, dynamic == (count == 0),
            "%s is %u, but the count is %s", name, count, dynamic ? "dynamic" : "not dynamic");
    REQUIRE(c, RENDER_PIPELINE_VIEWPORT_COUNT, count <= 1 || c->device->features.multiViewport,
            "%s (%u) is above 1, which needs the multiViewport feature", name, count);
    REQUIRE_AS(c, POLICY_REFUSE, RENDER_PIPELINE_VIEWPORT_COUNT, count <= limit,
               "%s (%u) is above maxViewports (%u)", name, count, limit);
    return FINE;
}

static Outcome check_viewport_state(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineViewportStateCreateInfo *state = &recipe->viewport;
    bool viewports_counted = recipe_is_dynamic(recipe, DYNAMIC_BIT(VIEWPORT_WITH_COUNT));
    bool scissors_counted = recipe_is_dynamic(recipe, DYNAMIC_BIT(SCISSOR_WITH_COUNT));
    TRY(check_count(c, state->viewportCount, viewports_counted, "viewportCount"));
    TRY(check_count(c, state->scissorCount, scissors_counted, "scissorCount"));
    REQUIRE(c, RENDER_PIPELINE_VIEWPORT_COUNT,
            viewports_counted || scissors_counted || state->viewportCount == state->scissorCount,
            "viewportCount (%u) and scissorCount (%u) differ", state->viewportCount,
            state->scissorCount);

    // A count that is too high has had its message.
    uint32_t most = c->device->features.multiViewport ? c->device->limits.maxViewports : 1;
    if (state->pScissors)
        TRY(check_scissors(c, 0, MIN(state->scissorCount, most), state->pScissors));
    return state->pViewports
               ? check_viewports(c, 0, MIN(state->viewportCount, most), state->pViewports)
               : FINE;
}

Outcome check_raster_state(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineRasterizationStateCreateInfo *state = &recipe->rasterization;
    REQUIRE(c, RENDER_PIPELINE_DEPTH_CLAMP_FEATURE,
            !state->depthClampEnable || c->device->features.depthClamp,
            "depthClampEnable needs the depthClamp feature");
    REQUIRE_ENABLED(c, fillModeNonSolid,
                    state->polygonMode == VK_POLYGON_MODE_LINE ||
                        state->polygonMode == VK_POLYGON_MODE_POINT,
                    ENUM_NAME(VkPolygonMode, state->polygonMode));
    REQUIRE_ENABLED(c, depthBiasClamp, state->depthBiasClamp != 0, "a depthBiasClamp other than 0");
    REQUIRE_ENABLED(c, wideLines, state->lineWidth != 1, "a lineWidth other than 1");
    if (recipe->has_viewport_state)
        WITHIN(c, check_viewport_state(c, recipe), "pViewportState");
    return FINE;
}
