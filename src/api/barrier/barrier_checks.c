#include "api/barrier/barrier_checks.h"

#include "api/image/image.h"
#include "registry/formats.h"

// `count` may be VK_REMAINING_MIP_LEVELS or VK_REMAINING_ARRAY_LAYERS, which are equal.
static Outcome check_span(Check *c, RuleId rule, const Image *image, const char *noun,
                          uint32_t first, uint32_t count, uint32_t total)
{
    REQUIRE_ID(c, rule, count, "the number of %s is 0", noun);
    uint64_t least = count == VK_REMAINING_MIP_LEVELS ? 1 : MAX(count, 1);
    REQUIRE_ID(c, rule, first + least <= total,
               "%s %u..%" PRIu64 " are outside %s, which has %u %s", noun, first, first + least - 1,
               NAME(image), total, noun);
    return FINE;
}

static Outcome check_range(Check *c, VkImage handle, const VkImageSubresourceRange *range)
{
    const Image *image = FIND(c->device, Image, handle);
    if (!image)
        return FINE;
    const Format *format = format_info(image->format);
    VkImageAspectFlags present = format->plane_count || !format->aspects ? ~0U : format->aspects;
    REQUIRE(c, VIEW_ASPECT, range->aspectMask & present, "aspectMask (%s) names no aspect of %s",
            ENUM_NAME(VkImageAspectFlagBits, range->aspectMask), NAME(image));
    TRY(check_span(c, RULE_VIEW_MIP_RANGE, image, "levels", range->baseMipLevel, range->levelCount,
                   image->levels));
    bool has_slices =
        image->flags & VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT && c->device->features.maintenance9;
    return check_span(c, RULE_VIEW_LAYER_RANGE, image, "layers", range->baseArrayLayer,
                      range->layerCount, has_slices ? image->extent.depth : image->layers);
}

Outcome check_image_barriers(Check *c, uint32_t count, const VkImageMemoryBarrier *barriers)
{
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_range(c, barriers[i].image, &barriers[i].subresourceRange),
               "pImageMemoryBarriers[%u]", i);
    return FINE;
}

Outcome check_dependency(Check *c, const VkDependencyInfo *info)
{
    const VkImageMemoryBarrier2 *barriers = info->pImageMemoryBarriers;
    for (uint32_t i = 0; i < info->imageMemoryBarrierCount; i++)
        WITHIN(c, check_range(c, barriers[i].image, &barriers[i].subresourceRange),
               "pImageMemoryBarriers[%u]", i);
    return FINE;
}
