#include "api/draw/viewport_checks.h"

#include <math.h>

static Outcome check_slots(Check *c, uint32_t first, uint32_t count, const char *noun)
{
    uint64_t end = (uint64_t)first + count;
    if (LIKELY(end <= 1))
        return FINE;
    REQUIRE(c, DRAW_VIEWPORT_COUNT, c->device->features.multiViewport,
            VUID("01224 01225 00593 00594 03395 03398") "%s %" PRIu64
                                                        " needs the multiViewport feature",
            noun, end - 1);
    REQUIRE_AS(c, POLICY_REFUSE, DRAW_VIEWPORT_COUNT, end <= c->device->limits.maxViewports,
               VUID("01223 00592 03394 03397") "%s %" PRIu64 " is not below maxViewports (%u)",
               noun, end - 1, c->device->limits.maxViewports);
    TRY_PORTABILITY(c, check_portable_viewport_slots(c, end, noun));
    return FINE;
}

static bool is_within(float value, float low, float high)
{
    return value >= low && value <= high;
}

static Outcome check_viewport(Check *c, const VkViewport *viewport)
{
    const Device *device = c->device;
    const uint32_t *most = device->limits.maxViewportDimensions;
    REQUIRE(c, DRAW_VIEWPORT_SIZE, viewport->width > 0, VUID("01770") "width (%g) is not above 0",
            viewport->width);
    REQUIRE(
        c, DRAW_VIEWPORT_SIZE,
        viewport->height > 0 || HAS(device, KHR_maintenance1) ||
            HAS(device, AMD_negative_viewport_height),
        VUID("07917") "height (%g) is not above 0, which needs Vulkan 1.1 or VK_KHR_maintenance1",
        viewport->height);
    REQUIRE(c, DRAW_VIEWPORT_SIZE,
            viewport->width <= (float)most[0] && fabsf(viewport->height) <= (float)most[1],
            "%sthe size (%gx%g) is beyond maxViewportDimensions (%ux%u)",
            viewport->width <= (float)most[0] ? VUID("01773") : VUID("01771"), viewport->width,
            viewport->height, most[0], most[1]);

    float low = device->limits.viewportBoundsRange[0];
    float high = device->limits.viewportBoundsRange[1];
    float right = viewport->x + viewport->width;
    float bottom = viewport->y + viewport->height;
    REQUIRE(c, DRAW_VIEWPORT_BOUNDS, viewport->x >= low && right <= high,
            "%sx runs from %g to %g, outside viewportBoundsRange (%g..%g)",
            viewport->x >= low ? VUID("01232") : VUID("01774"), viewport->x, right, low, high);
    REQUIRE(c, DRAW_VIEWPORT_BOUNDS,
            is_within(viewport->y, low, high) && is_within(bottom, low, high),
            "%sy runs from %g to %g, outside viewportBoundsRange (%g..%g)",
            viewport->y < low    ? VUID("01775")
            : viewport->y > high ? VUID("01776")
            : bottom < low       ? VUID("01777")
                                 : VUID("01233"),
            viewport->y, bottom, low, high);
    REQUIRE(c, DRAW_VIEWPORT_DEPTH,
            (is_within(viewport->minDepth, 0, 1) && is_within(viewport->maxDepth, 0, 1)) ||
                HAS(device, EXT_depth_range_unrestricted),
            "%sminDepth (%g) and maxDepth (%g) are not both in 0..1",
            is_within(viewport->minDepth, 0, 1) ? VUID("01235") : VUID("01234"), viewport->minDepth,
            viewport->maxDepth);
    TRY_PORTABILITY(c, check_portable_viewport(c, viewport));
    return FINE;
}

Outcome check_viewports(Check *c, uint32_t first, uint32_t count, const VkViewport *viewports)
{
    TRY(check_slots(c, first, count, "viewport"));
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_viewport(c, &viewports[i]), "pViewports[%u]", i);
    return FINE;
}

static Outcome check_scissor(Check *c, const VkRect2D *scissor)
{
    REQUIRE(c, DRAW_SCISSOR_VALID, scissor->offset.x >= 0 && scissor->offset.y >= 0,
            VUID("00595 02821 03399") "offset (%d, %d) is negative", scissor->offset.x,
            scissor->offset.y);
    bool fits_across = (int64_t)scissor->offset.x + scissor->extent.width <= INT32_MAX;
    REQUIRE(c, DRAW_SCISSOR_VALID,
            fits_across && (int64_t)scissor->offset.y + scissor->extent.height <= INT32_MAX,
            "%soffset (%d, %d) plus extent (%ux%u) overflows a signed 32-bit integer",
            fits_across ? VUID("00597 02823 03401") : VUID("00596 02822 03400"), scissor->offset.x,
            scissor->offset.y, scissor->extent.width, scissor->extent.height);
    return FINE;
}

Outcome check_scissors(Check *c, uint32_t first, uint32_t count, const VkRect2D *scissors)
{
    TRY(check_slots(c, first, count, "scissor"));
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_scissor(c, &scissors[i]), "pScissors[%u]", i);
    return FINE;
}
