#include "api/copy/host_copy_checks.h"

#include "api/barrier/barrier_checks.h"
#include "api/copy/box_checks.h"
#include "api/copy/copy_checks.h"
#include "core/guard.h"

#ifdef VK_EXT_host_image_copy

enum {
    MAX_LISTED_LAYOUTS = 64,
    // VK_HOST_IMAGE_COPY_MEMCPY_BIT, whose name depends on the headers.
    COPIES_RAW_BYTES = 0x1,
    LAYOUT_ZERO_INITIALIZED = 1000620000,
};

// True as well if the driver gives no list, or one that is too long to read.
static bool host_takes_layout(const Device *device, VkImageLayout layout, bool is_source)
{
    PFN_vkGetPhysicalDeviceProperties2 ask = device->instance->next.GetPhysicalDeviceProperties2;
    if (layout == VK_IMAGE_LAYOUT_GENERAL || !ask)
        return true;
    VkImageLayout lists[2][MAX_LISTED_LAYOUTS] = {0};
    VkPhysicalDeviceHostImageCopyPropertiesEXT host = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_HOST_IMAGE_COPY_PROPERTIES_EXT,
        .copySrcLayoutCount = MAX_LISTED_LAYOUTS, .pCopySrcLayouts = lists[true],
        .copyDstLayoutCount = MAX_LISTED_LAYOUTS, .pCopyDstLayouts = lists[false]};
    ask(device->physical,
        &(VkPhysicalDeviceProperties2){VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &host});
    uint32_t count = is_source ? host.copySrcLayoutCount : host.copyDstLayoutCount;
    bool listed = !count || count >= MAX_LISTED_LAYOUTS;
    for (uint32_t i = 0; i < count && !listed; i++)
        listed = lists[is_source][i] == layout;
    return listed;
}

static Outcome check_layout(Check *c, const Image *image, VkImageLayout layout, bool is_source)
{
    REQUIRE(c, COPY_LAYOUT_ACCEPTED, host_takes_layout(c->device, layout, is_source),
            "%s%s, named for %s, is not among the device's %s",
            is_source ? VUID("09065 09072 09230") : VUID("09060 09073 09057"),
            ENUM_NAME(VkImageLayout, layout), NAME(image),
            is_source ? "pCopySrcLayouts" : "pCopyDstLayouts");
    return FINE;
}

// A guard sees to this only in a recording.
static Outcome check_has_memory(Check *c, const Image *image, const char *role)
{
    return guard_backing(c, (Object *)&image->base, FIELD(role));
}

// The driver copies all bytes of the level, whatever the region says.
static Outcome check_whole_level(Check *c, const ImageBox *box)
{
    for (int axis = 0; axis < 3; axis++)
        REQUIRE(
            c, COPY_IMAGE_BOUNDS, !box->offset[axis] && box->extent[axis] >= box->level[axis],
            "%s%c runs from %" PRId64 " to %" PRId64
            ", but VK_HOST_IMAGE_COPY_MEMCPY_BIT copies all of level %u of %s, from 0 to %" PRId64,
            box->offset[axis] ? VUID("09114") : VUID("09115"), "xyz"[axis], box -> offset[axis],
            box -> offset[axis] + box -> extent[axis], box -> subresource.mipLevel,
            NAME(box->image), box->level[axis]);
    return FINE;
}

static Outcome check_raw_region(Check *c, const TexelCopy *copy, uint32_t index)
{
    TexelRegion region = texel_region(copy, index);
    TRY(check_whole_level(c, &region.box));
    REQUIRE(c, COPY_COMMAND_SUITS_IMAGE,
            !region.given.bufferRowLength && !region.given.bufferImageHeight,
            VUID("09393 09394") "memoryRowLength (%u) and memoryImageHeight (%u) are not both 0, "
                                "with VK_HOST_IMAGE_COPY_MEMCPY_BIT",
            region.given.bufferRowLength, region.given.bufferImageHeight);
    return FINE;
}

Outcome check_host_texel_copy(Check *c, const TexelCopy *copy, VkHostImageCopyFlagsEXT flags)
{
    TRY(check_has_memory(c, copy->image, copy->to_image ? "dstImage" : "srcImage"));
    TRY(check_texel_regions(c, copy));
    for (uint32_t i = 0; i < copy->regions.count && flags & COPIES_RAW_BYTES; i++)
        WITHIN(c, check_raw_region(c, copy, i), "pRegions[%u]", i);
    return check_layout(c, copy->image, copy->layout, !copy->to_image);
}

static Outcome check_alike(Check *c, const Image *source, const Image *destination, bool raw)
{
#define MEMBER(name, member, moves_texels) \
    { \
        name, source->member, destination->member, moves_texels \
    }
    const struct {
        const char *name;
        uint32_t in_source;
        uint32_t in_destination;
        bool moves_texels;
    } members[] = {
        MEMBER("imageType", type, true),       MEMBER("width", extent.width, true),
        MEMBER("height", extent.height, true), MEMBER("depth", extent.depth, true),
        MEMBER("tiling", tiling, true),        MEMBER("format", format, false),
        MEMBER("mipLevels", levels, false),    MEMBER("arrayLayers", layers, false),
        MEMBER("usage", usage, false),         MEMBER("flags", flags, false),
    };
#undef MEMBER
    for (size_t i = 0; i < COUNT_OF(members); i++)
        REQUIRE_ID(c,
                   raw && members[i].moves_texels ? RULE_COPY_FORMAT_COMPATIBLE
                                                  : RULE_COPY_COMMAND_SUITS_IMAGE,
                   members[i].in_source == members[i].in_destination,
                   VUID("09069") "the host copies only between images that were created alike, but "
                                 "%s is %u for %s and %u for %s",
                   members[i].name, members[i].in_source, NAME(source), members[i].in_destination,
                   NAME(destination));
    return FINE;
}

Outcome check_host_image_copy(Check *c, const ImageTransfer *copy, VkHostImageCopyFlagsEXT flags)
{
    TRY(check_has_memory(c, copy->source, "srcImage"));
    TRY(check_has_memory(c, copy->destination, "dstImage"));
    TRY(check_image_regions(c, copy));
    TRY(check_alike(c, copy->source, copy->destination, flags & COPIES_RAW_BYTES));
    for (uint32_t i = 0; i < copy->regions.count && flags & COPIES_RAW_BYTES; i++) {
        ImageRegion region = image_region(copy, i);
        WITHIN(
            c,
            THEN(check_whole_level(c, &region.source), check_whole_level(c, &region.destination)),
            "pRegions[%u]", i);
    }
    TRY(check_layout(c, copy->source, copy->source_layout, true));
    return check_layout(c, copy->destination, copy->destination_layout, false);
}

static Outcome check_transition(Check *c, const VkHostImageLayoutTransitionInfoEXT *transition)
{
    const Image *image = FIND(c->device, Image, transition->image);
    VkImageLayout old = transition->oldLayout;
    TRY(check_has_memory(c, image, "image"));
    TRY(check_host_transition(c, image, &transition->subresourceRange, old, transition->newLayout));
    TRY(check_transfer_usage(c, image, "image", transition->subresourceRange.aspectMask,
                             IMAGE_HOST_TRANSFER_USAGE));
    if (old != VK_IMAGE_LAYOUT_UNDEFINED && old != VK_IMAGE_LAYOUT_PREINITIALIZED &&
        (int)old != LAYOUT_ZERO_INITIALIZED)
        TRY(check_layout(c, image, old, true));
    return check_layout(c, image, transition->newLayout, false);
}

Outcome check_host_transitions(Check *c, uint32_t count,
                               const VkHostImageLayoutTransitionInfoEXT *transitions)
{
    for (uint32_t i = 0; i < count; i++)
        WITHIN(c, check_transition(c, &transitions[i]), "pTransitions[%u]", i);
    return FINE;
}

#endif
