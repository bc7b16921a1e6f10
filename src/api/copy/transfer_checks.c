#include "api/copy/transfer_checks.h"

#include "api/copy/box_checks.h"
#include "core/mistakes.h"

Outcome check_protected_transfer(Check *c, const Object *resource, bool is_protected,
                                 bool is_source)
{
    if (c->device->properties.ProtectedMemory.protectedNoFault)
        return FINE;
    if (c->recorder->pool_flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT)
        REQUIRE(
            c, COPY_PROTECTED, is_protected || is_source,
            VUID("01806 01808 01812 01814 01824 01827 01830 01833 01836 01839") "a protected "
                                                                                "command buffer "
                                                                                "writes %s, which "
                                                                                "is not protected",
            NAME(resource));
    else
        REQUIRE(c, COPY_PROTECTED, !is_protected,
                "%s%s is protected, and the command buffer is not",
                is_source ? VUID("01822 01825 01828 01831 01834 01837")
                          : VUID("01805 01807 01811 01813 01823 01826 01829 01832 01835 01838"),
                NAME(resource));
    return FINE;
}

static Outcome check_layout(Check *c, const Image *image, VkImageLayout layout, bool is_source)
{
    VkImageLayout optimal =
        is_source ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL : VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    bool may_be_shared = c->command != COMMAND_CmdClearDepthStencilImage;
    REQUIRE(c, COPY_LAYOUT_ACCEPTED,
            layout == optimal || layout == VK_IMAGE_LAYOUT_GENERAL ||
                (layout == VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR && may_be_shared),
            "%s%s is %s in %s, not in %s or VK_IMAGE_LAYOUT_GENERAL",
            is_source ? VUID("01917 01397 01398 01400")
                      : VUID("01395 01396 01399 01401 01394 00012"),
            NAME(image), is_source ? "read" : "written", ENUM_NAME(VkImageLayout, layout),
            ENUM_NAME(VkImageLayout, optimal));
    return FINE;
}

Outcome check_transferred_image(Check *c, const Image *image, VkImageLayout layout, bool is_source)
{
    TRY(check_layout(c, image, layout, is_source));
    // A blit has features of its own, and these came with maintenance1.
    VkFormatFeatureFlags needed =
        is_source ? VK_FORMAT_FEATURE_TRANSFER_SRC_BIT : VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
    REQUIRE(c, COPY_COMMAND_SUITS_IMAGE,
            image->format_features & needed || !HAS(c->device, KHR_maintenance1) ||
                command_table[c->command].family == COMMAND_CmdBlitImage,
            "%s%s has the format %s, which lacks %s",
            is_source ? VUID("01995 01998 06763") : VUID("01996 01997 06765 01993 01994"),
            NAME(image), ENUM_NAME(VkFormat, image->format),
            ENUM_NAME(VkFormatFeatureFlagBits, needed));
    return check_protection(c, &image->base, image->flags & VK_IMAGE_CREATE_PROTECTED_BIT,
                            is_source);
}

static bool has_graphics(const Check *c)
{
    return c->recorder->queue_flags & VK_QUEUE_GRAPHICS_BIT;
}

static bool only_transfers(const Check *c)
{
    return !(c->recorder->queue_flags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT));
}

Outcome check_fill_queue(Check *c)
{
    REQUIRE(c, COPY_QUEUE_LIMITS, !only_transfers(c) || HAS(c->device, KHR_maintenance1),
            VUID("07894") "queue family %u has neither graphics nor compute, so a fill needs "
                          "Vulkan 1.1 or VK_KHR_maintenance1",
            c->recorder->queue_family);
    return FINE;
}

// Only a family without graphics and compute may have a coarser granularity than one block.
static Outcome check_granularity(Check *c, const ImageBox *box)
{
    if (!only_transfers(c) || c->recorder->queue_family >= c->device->queue_family_count)
        return FINE;
    VkExtent3D given =
        c->device->queue_families[c->recorder->queue_family].minImageTransferGranularity;
    const uint32_t blocks[] = {given.width, given.height, given.depth};
    for (int axis = 0; axis < 3; axis++) {
        int64_t step = blocks[axis] * box->block[axis];
        int64_t start = box->offset[axis];
        int64_t end = start + box->extent[axis];
        // A granularity of 0 allows only whole levels.
        bool starts_well = step ? start % step == 0 : start == 0;
        bool ends_well = end >= box->level[axis] || (step && end % step == 0);
        REQUIRE(c, COPY_QUEUE_LIMITS, starts_well && ends_well,
                "%s%c runs from %" PRId64 " to %" PRId64
                " in %s, against the minImageTransferGranularity (%ux%ux%u) of queue family %u",
                box->is_source ? VUID("01783 07747") : VUID("01784 07738"), "xyz"[axis], start, end,
                box_role(box), given.width, given.height, given.depth, c->recorder->queue_family);
    }
    return FINE;
}

// With maintenance10, it is for the format to say where its depth and stencil can be copied.
static Outcome check_depth_queue(Check *c, const ImageBox *box)
{
    REQUIRE(c, COPY_QUEUE_LIMITS,
            !(box->subresource.aspectMask & DEPTH_AND_STENCIL) || HAS(c->device, KHR_maintenance10),
            "%squeue family %u has no graphics, so it cannot convert %s of %s",
            box->is_source ? VUID("10216 10218") : VUID("07739 10217"), c->recorder->queue_family,
            ENUM_NAME(VkImageAspectFlagBits, box->subresource.aspectMask), box_role(box));
    return FINE;
}

static Outcome check_texel_region_queue(Check *c, const TexelCopy *copy, uint32_t index)
{
    TexelRegion region = texel_region(copy, index);
    REQUIRE(c, COPY_QUEUE_LIMITS,
            !only_transfers(c) || is_aligned(region.given.bufferOffset, 4) ||
                HAS(c->device, KHR_maintenance11),
            VUID("07737 07746") "bufferOffset (%" PRIu64
                                ") is not a multiple of 4, and queue family %u has neither "
                                "graphics nor compute",
            region.given.bufferOffset, c->recorder->queue_family);
    TRY(check_depth_queue(c, &region.box));
    return region_is_transformed(c->device, copy->regions, index)
               ? FINE
               : check_granularity(c, &region.box);
}

Outcome check_texel_copy_queue(Check *c, const TexelCopy *copy)
{
    for (uint32_t i = 0; i < copy->regions.count && !has_graphics(c); i++)
        WITHIN(c, check_texel_region_queue(c, copy, i), "pRegions[%u], of %s", i,
               NAME(copy->image));
    return FINE;
}

static Outcome check_copy_queue(Check *c, const ImageRegion *region)
{
    const ImageBox *source = &region->source;
    const ImageBox *destination = &region->destination;
    bool from_depth = source->subresource.aspectMask & DEPTH_AND_STENCIL;
    bool to_depth = destination->subresource.aspectMask & DEPTH_AND_STENCIL;
    if (from_depth != to_depth)
        TRY(check_depth_queue(c, from_depth ? source : destination));
    REQUIRE(c, COPY_QUEUE_LIMITS,
            !(from_depth || to_depth) || source->image->samples == VK_SAMPLE_COUNT_1_BIT,
            VUID("12449") "queue family %u has no graphics, so it cannot copy depth or stencil "
                          "with %u samples",
            c->recorder->queue_family, source->image->samples);
    TRY(check_granularity(c, source));
    return check_granularity(c, destination);
}

static bool is_first_layer_alone(const ImageRegion *region)
{
    return !region->source.subresource.baseArrayLayer && region->source.layer_count == 1 &&
           !region->destination.subresource.baseArrayLayer && region->destination.layer_count == 1;
}

static Outcome check_region_suits(Check *c, const ImageTransfer *transfer,
                                  const ImageRegion *region)
{
    const VkImageSubresourceLayers *from = &region->source.subresource;
    const VkImageSubresourceLayers *to = &region->destination.subresource;
    VkImageType from_type = transfer->source->type;
    VkImageType to_type = transfer->destination->type;
    bool layers_with_3d = (from_type == VK_IMAGE_TYPE_3D || to_type == VK_IMAGE_TYPE_3D) &&
                          !is_first_layer_alone(region);
    bool is_old_copy = transfer->kind == TRANSFER_COPY && !HAS(c->device, KHR_maintenance1);
    const Mistake mistakes[] = {
        {is_old_copy && from_type != to_type,
         VUID("07933 07932 07941 08969") "a copy between images of different types needs Vulkan "
                                         "1.1 or VK_KHR_maintenance1"},
        {transfer->kind == TRANSFER_BLIT && layers_with_3d && !c->device->features.maintenance8,
         VUID("00240") "a blit with a 3D image takes only layer 0 of the other, without the "
                       "maintenance8 feature"},
        {transfer->kind == TRANSFER_RESOLVE &&
             (from->aspectMask | to->aspectMask) & DEPTH_AND_STENCIL &&
             !HAS(c->device, KHR_maintenance10),
         VUID("10981 10994") "depth and stencil are resolved only by a render pass, without "
                             "VK_KHR_maintenance10"},
    };
    return CHECK_MISTAKES(c, COPY_COMMAND_SUITS_IMAGE, mistakes);
}

static Outcome check_region(Check *c, const ImageTransfer *transfer, uint32_t index)
{
    ImageRegion region = image_region(transfer, index);
    const VkImageSubresourceLayers *from = &region.source.subresource;
    const VkImageSubresourceLayers *to = &region.destination.subresource;
    bool within_subresource = transfer->source == transfer->destination &&
                              from->mipLevel == to->mipLevel && from->aspectMask & to->aspectMask &&
                              ranges_overlap(from->baseArrayLayer, region.source.layer_count,
                                             to->baseArrayLayer, region.destination.layer_count);
    REQUIRE(c, COPY_LAYOUT_ACCEPTED,
            !within_subresource || transfer->source_layout == transfer->destination_layout,
            VUID("09460 09459") "level %u is both read and written, so it takes "
                                "VK_IMAGE_LAYOUT_GENERAL, not %s and %s",
            from->mipLevel, ENUM_NAME(VkImageLayout, transfer->source_layout),
            ENUM_NAME(VkImageLayout, transfer->destination_layout));
    TRY(check_region_suits(c, transfer, &region));
    return transfer->kind == TRANSFER_COPY && !has_graphics(c) ? check_copy_queue(c, &region)
                                                               : FINE;
}

static Outcome check_formats_suit(Check *c, const ImageTransfer *transfer)
{
    const VkFormatFeatureFlags2 attachable = VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT |
                                             VK_FORMAT_FEATURE_2_LINEAR_COLOR_ATTACHMENT_BIT_NV |
                                             VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT;
    bool is_blit = transfer->kind == TRANSFER_BLIT;
    const Mistake mistakes[] = {
        {is_blit && format_needs_conversion(c->device, transfer->source->format),
         VUID("06421") "a blit cannot read a YCbCr format"},
        {is_blit && format_needs_conversion(c->device, transfer->destination->format),
         VUID("06422") "a blit cannot write a YCbCr format"},
        {!is_blit && !(transfer->destination->format_features & attachable),
         VUID("02003 11799") "a resolve writes only a format that can be an attachment"},
    };
    return CHECK_MISTAKES(c, COPY_COMMAND_SUITS_IMAGE, mistakes);
}

Outcome check_transfer_command(Check *c, const ImageTransfer *transfer)
{
    const Image *source = transfer->source;
    const Image *destination = transfer->destination;
    TRY(check_transferred_image(c, source, transfer->source_layout, true));
    TRY(check_transferred_image(c, destination, transfer->destination_layout, false));
    if (transfer->kind != TRANSFER_COPY)
        WITHIN(c, check_formats_suit(c, transfer), "from %s (%s) to %s (%s)", NAME(source),
               ENUM_NAME(VkFormat, source->format), NAME(destination),
               ENUM_NAME(VkFormat, destination->format));
    for (uint32_t i = 0; i < transfer->regions.count; i++)
        WITHIN_REGION(c, check_region(c, transfer, i), i, source, destination);
    return FINE;
}
