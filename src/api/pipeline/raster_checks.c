#include "api/draw/viewport_checks.h"
#include "api/pipeline/graphics_parts.h"

typedef struct {
    const char *name, *when_dynamic, *when_static, *feature, *limit;
} CountUsages;

static const CountUsages of_viewports = {"viewportCount", VUID("03379"), VUID("04135"),
                                         VUID("01216"), VUID("01218")};
static const CountUsages of_scissors = {"scissorCount", VUID("03380"), VUID("04136"), VUID("01217"),
                                        VUID("01219")};

static Outcome check_count(Check *c, uint32_t count, bool dynamic, const CountUsages *of)
{
    uint32_t limit = c->device->limits.maxViewports;
    REQUIRE(c, RENDER_PIPELINE_VIEWPORT_COUNT, dynamic == (count == 0),
            "%s%s is %u, but the count is %s", dynamic ? of->when_dynamic : of->when_static,
            of->name, count, dynamic ? "dynamic" : "not dynamic");
    REQUIRE(c, RENDER_PIPELINE_VIEWPORT_COUNT, count <= 1 || c->device->features.multiViewport,
            "%s%s (%u) is above 1, which needs the multiViewport feature", of->feature, of->name,
            count);
    REQUIRE_AS(c, POLICY_REFUSE, RENDER_PIPELINE_VIEWPORT_COUNT, count <= limit,
               "%s%s (%u) is above maxViewports (%u)", of->limit, of->name, count, limit);
    return FINE;
}

static Outcome check_viewport_state(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineViewportStateCreateInfo *state = &recipe->viewport;
    bool viewports_counted = recipe_is_dynamic(recipe, DYNAMIC_BIT(VIEWPORT_WITH_COUNT));
    bool scissors_counted = recipe_is_dynamic(recipe, DYNAMIC_BIT(SCISSOR_WITH_COUNT));
    TRY(check_count(c, state->viewportCount, viewports_counted, &of_viewports));
    TRY(check_count(c, state->scissorCount, scissors_counted, &of_scissors));
    REQUIRE(c, RENDER_PIPELINE_VIEWPORT_COUNT,
            viewports_counted || scissors_counted || state->viewportCount == state->scissorCount,
            VUID("04134") "viewportCount (%u) and scissorCount (%u) differ", state->viewportCount,
            state->scissorCount);

    // A count that is too high has had its message.
    uint32_t most = c->device->features.multiViewport ? c->device->limits.maxViewports : 1;
    if (state->pScissors)
        TRY(check_scissors(c, 0, MIN(state->scissorCount, most), state->pScissors));
    return state->pViewports
               ? check_viewports(c, 0, MIN(state->viewportCount, most), state->pViewports)
               : FINE;
}

static Outcome check_lines(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineRasterizationLineStateCreateInfoEXT *lines =
        chain_find(recipe->rasterization.pNext,
                   VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_LINE_STATE_CREATE_INFO_EXT);
    if (!lines)
        return FINE;
    bool stipples =
        lines->stippledLineEnable && !recipe_is_dynamic(recipe, DYNAMIC_BIT(LINE_STIPPLE_ENABLE));
    REQUIRE(c, RENDER_PIPELINE_LINES,
            !stipples || recipe_is_dynamic(recipe, DYNAMIC_BIT(LINE_STIPPLE)) ||
                (lines->lineStippleFactor >= 1 && lines->lineStippleFactor <= 256),
            VUID("02767") "lineStippleFactor (%u) is outside 1..256", lines->lineStippleFactor);

    const Features *on = &c->device->features;
    // In the order of VkLineRasterizationMode.
    const struct {
        const char *name;
        bool plain, stippled;
        const char *plain_needs, *stippled_needs;
    } modes[] = {
        {"DEFAULT", true, on->stippledRectangularLines && c->device->limits.strictLines, NULL,
         VUID("02774") "stippledRectangularLines and strictLines"},
        {"RECTANGULAR", on->rectangularLines, on->stippledRectangularLines,
         VUID("02768") "rectangularLines", VUID("02771") "stippledRectangularLines"},
        {"BRESENHAM", on->bresenhamLines, on->stippledBresenhamLines,
         VUID("02769") "bresenhamLines", VUID("02772") "stippledBresenhamLines"},
        {"RECTANGULAR_SMOOTH", on->smoothLines, on->stippledSmoothLines,
         VUID("02770") "smoothLines", VUID("02773") "stippledSmoothLines"},
    };
    uint32_t mode = lines->lineRasterizationMode;
    if (recipe_is_dynamic(recipe, DYNAMIC_BIT(LINE_RASTERIZATION_MODE)) || mode >= COUNT_OF(modes))
        return FINE;
    REQUIRE(c, RENDER_PIPELINE_LINES, modes[mode].plain,
            "%s must be on for the lineRasterizationMode %s", modes[mode].plain_needs,
            modes[mode].name);
    REQUIRE(c, RENDER_PIPELINE_LINES, !stipples || modes[mode].stippled,
            "%s must be on to stipple in the lineRasterizationMode %s", modes[mode].stippled_needs,
            modes[mode].name);
    const VkPipelineMultisampleStateCreateInfo *multisample = &recipe->multisample;
    REQUIRE(c, RENDER_PIPELINE_LINES,
            mode < VK_LINE_RASTERIZATION_MODE_BRESENHAM_EXT ||
                !(multisample->alphaToCoverageEnable || multisample->alphaToOneEnable ||
                  multisample->sampleShadingEnable),
            VUID("02766") "the lineRasterizationMode %s rules out alphaToCoverageEnable, "
                          "alphaToOneEnable and sampleShadingEnable",
            modes[mode].name);
    return FINE;
}

Outcome check_raster_state(Check *c, const GraphicsRecipe *recipe)
{
    const VkPipelineRasterizationStateCreateInfo *state = &recipe->rasterization;
    REQUIRE(c, RENDER_PIPELINE_DEPTH_CLAMP_FEATURE,
            !state->depthClampEnable || c->device->features.depthClamp,
            VUID("00782") "depthClampEnable needs the depthClamp feature");
    REQUIRE_ENABLED(c, fillModeNonSolid, state->polygonMode == VK_POLYGON_MODE_LINE,
                    VUID("01507") "VK_POLYGON_MODE_LINE");
    REQUIRE_ENABLED(c, fillModeNonSolid, state->polygonMode == VK_POLYGON_MODE_POINT,
                    VUID("01507") "VK_POLYGON_MODE_POINT");
    REQUIRE_ENABLED(c, depthBiasClamp, state->depthBiasClamp != 0,
                    VUID("00754") "a depthBiasClamp other than 0");
    REQUIRE_ENABLED(c, wideLines, state->lineWidth != 1, VUID("00749") "a lineWidth other than 1");
    WITHIN(c, check_lines(c, recipe), "pRasterizationState");
    if (recipe->has_viewport_state)
        WITHIN(c, check_viewport_state(c, recipe), "pViewportState");
    return FINE;
}
