#include "api/image/subresource_checks.h"

// VK_REMAINING_MIP_LEVELS and VK_REMAINING_ARRAY_LAYERS are equal.
static uint32_t least_count(uint32_t count)
{
    return count == VK_REMAINING_MIP_LEVELS ? 1 : MAX(count, 1);
}

#define OUTSIDE(unit, base, count, total) \
    unit "s %u..%" PRIu64 " are outside %s, which has %u " unit "%s", base, \
        (uint64_t)(base) + least_count(count) - 1, NAME(image), total, (total) == 1 ? "" : "s"

Outcome check_subresource_range(Check *c, const Image *image, const VkImageSubresourceRange *range,
                                uint32_t layers)
{
    uint32_t level = range->baseMipLevel, layer = range->baseArrayLayer;
    INSIST(c, VIEW_MIP_RANGE, level < image->levels,
           VUID("01478 01486") OUTSIDE("level", level, range->levelCount, image->levels));
    INSIST(c, VIEW_MIP_RANGE, range->levelCount, VUID("01720") "levelCount is 0");
    INSIST(c, VIEW_MIP_RANGE, range_fits(level, least_count(range->levelCount), image->levels),
           VUID("01718 01724") OUTSIDE("level", level, range->levelCount, image->levels));
    INSIST(c, VIEW_LAYER_RANGE, layer < layers,
           VUID("06724 02724 01488 10798") OUTSIDE("layer", layer, range->layerCount, layers));
    INSIST(c, VIEW_LAYER_RANGE, range->layerCount, VUID("01721") "layerCount is 0");
    INSIST(c, VIEW_LAYER_RANGE, range_fits(layer, least_count(range->layerCount), layers),
           VUID("06725 02725 01725 10800") OUTSIDE("layer", layer, range->layerCount, layers));
    return FINE;
}
