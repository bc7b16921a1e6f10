#include "api/draw/viewport_checks.h"

#include "core/webgpu_limits.h"

#include <math.h>

// The least maxTextureDimension2D that admits the edges, which may lie in -2M..2M-1.
static double dimension_for_edges(double a, double b)
{
    return MAX(-MIN(a, b), MAX(a, b) + 1) / 2;
}

static uint64_t dimension_needed(const VkViewport *viewport)
{
    double sides = MAX(viewport->width, fabsf(viewport->height));
    double across = dimension_for_edges(viewport->x, (double)viewport->x + viewport->width);
    double down = dimension_for_edges(viewport->y, (double)viewport->y + viewport->height);
    double needed = MAX(sides, MAX(across, down));
    if (!(needed >= 0 && needed < UINT32_MAX))
        return UINT32_MAX;
    uint64_t whole = (uint64_t)needed;
    return whole + ((double)whole < needed);
}

Outcome check_portable_viewport(Check *c, const VkViewport *viewport)
{
    uint64_t needed = dimension_needed(viewport);
    REQUIRE_LIMIT(c, DRAW_VIEWPORT_LIMIT, WEBGPU_LIMIT_MAX_TEXTURE_DIMENSION_2D, needed,
                  "the texture size that admits a %gx%g viewport at (%g, %g)", viewport->width,
                  viewport->height, viewport->x, viewport->y);
    REQUIRE(c, DRAW_VIEWPORT_DEPTH_ORDER, viewport->minDepth <= viewport->maxDepth,
            "minDepth (%g) is above maxDepth (%g)", viewport->minDepth, viewport->maxDepth);
    REQUIRE(c, PASS_DEPTH_UNIT_RANGE,
            MIN(viewport->minDepth, viewport->maxDepth) >= 0 &&
                MAX(viewport->minDepth, viewport->maxDepth) <= 1,
            "minDepth (%g) and maxDepth (%g) are not both in 0..1", viewport->minDepth,
            viewport->maxDepth);
    return FINE;
}

Outcome check_portable_viewport_slots(Check *c, uint64_t end, const char *noun)
{
    REQUIRE(c, DRAW_SINGLE_VIEWPORT, end <= 1, "%s %" PRIu64 " is used, but WebGPU has only one",
            noun, end - 1);
    return FINE;
}
