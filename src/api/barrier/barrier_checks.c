#include "api/barrier/barrier_checks.h"

#include "api/image/subresource_checks.h"
#include "registry/formats.h"

static Outcome check_range(Check *c, VkImage handle, const VkImageSubresourceRange *range)
{
    const Image *image = FIND(c->device, Image, handle);
    if (!image)
        return FINE;
    const Format *format = format_info(image->format);
    VkImageAspectFlags present = format->plane_count || !format->aspects ? ~0U : format->aspects;
    REQUIRE(c, VIEW_ASPECT, range->aspectMask & present, "aspectMask (%s) names no aspect of %s",
            ENUM_NAME(VkImageAspectFlagBits, range->aspectMask), NAME(image));
    bool has_slices =
        image->flags & VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT && c->device->features.maintenance9;
    return check_subresource_range(c, image, range,
                                   has_slices ? image->extent.depth : image->layers);
}

Outcome check_barriers(Check *c, const Barriers *barriers)
{
    for (uint32_t i = 0; i < barriers->image_count; i++) {
        VkImageMemoryBarrier2 barrier = barriers_image(barriers, i);
        WITHIN(c, check_range(c, barrier.image, &barrier.subresourceRange),
               "pImageMemoryBarriers[%u]", i);
    }
    return FINE;
}
