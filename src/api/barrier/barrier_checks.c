#include "api/barrier/barrier_checks.h"

#include "api/barrier/layout_checks.h"
#include "api/barrier/mask_checks.h"
#include "api/buffer/buffer.h"
#include "api/image/subresource_checks.h"
#include "core/guard.h"
#include "registry/formats.h"

// A barrier's buffer or image has memory.
GUARDS_COVER(VUID("01931 01932"));

// What the three kinds of barrier have in common.
typedef struct {
    VkPipelineStageFlags2 stages[2]; // the source, then the destination
    VkAccessFlags2 accesses[2];
    uint32_t families[2];
} Sides;

#define MASKS(barrier) \
    {(barrier).srcStageMask, (barrier).dstStageMask}, \
    { \
        (barrier).srcAccessMask, (barrier).dstAccessMask \
    }
#define SIDES(barrier) \
    (&(Sides){MASKS(barrier), {(barrier).srcQueueFamilyIndex, (barrier).dstQueueFamilyIndex}})

static const char *const side_names[] = {"src", "dst"};
static const char *const stage_members[] = {"srcStageMask", "dstStageMask"};

// The valid usages that differ by the kind of barrier, and most of them by its side.
typedef struct {
    const char *old_accesses[2];
    const char *queue[2];
    const char *family_exists[2];
    const char *concurrent[2];
    const char *one_ignored;
    const char *host;
} Kind;

static const Kind memory_kind = {
    {VUID("02815"), VUID("02816")},
    {VUID("09673 03827 03842"), VUID("09674 03828 03843")},
};
static const Kind buffer_kind = {
    {VUID("02817"), VUID("02818")},
    {VUID("09675 03827 03842"), VUID("09676 03828 03843")},
    {VUID("09095"), VUID("09096")},
    {VUID("09050"), VUID("09051")},
    VUID("09049"),
    VUID("09634 03851"),
};
static const Kind image_kind = {
    {VUID("02819"), VUID("02820")},
    {VUID("09675 03827 03842"), VUID("09676 03828 03843")},
    {VUID("09117"), VUID("09118")},
    {VUID("09053"), VUID("09054")},
    VUID("09052"),
    VUID("09633 03854"),
};

Outcome check_synchronization2(Check *c)
{
    REQUIRE(c, BARRIER_SYNCHRONIZATION2, c->device->features.synchronization2,
            VUID("03848 03824 03829 03836 03858 03866") "this command needs the synchronization2 "
                                                        "feature");
    return FINE;
}

static Outcome check_masks(Check *c, const Barriers *barriers, const Kind *kind, const Sides *sides)
{
    for (int side = 0; side < 2; side++) {
        VkPipelineStageFlags2 stages = sides->stages[side];
        // In a transfer of ownership, one side is the other queue's business.
        bool is_own = sides->families[0] == sides->families[1] ||
                      sides->families[side] == c->recorder->queue_family;
        if (barriers->second_form) {
            TRY(check_stage_features(c, stage_members[side], stages));
            if (is_own || barriers->flags & DEPENDENCY_USES_ALL_STAGES)
                TRY(check_stages_on_queue(c, kind->queue[side], stage_members[side], stages));
        }
        if (is_own)
            TRY(check_accesses(c, barriers->second_form ? NULL : kind->old_accesses[side],
                               side_names[side], sides->accesses[side], stages));
    }
    return FINE;
}

static bool is_outside(uint32_t family)
{
    return family == VK_QUEUE_FAMILY_EXTERNAL || family == VK_QUEUE_FAMILY_FOREIGN_EXT;
}

static Outcome check_family(Check *c, const Barriers *barriers, const Kind *kind,
                            const Sides *sides, int side, bool concurrent)
{
    static const char *const external[] = {VUID("09097"), VUID("09098")};
    static const char *const foreign[] = {VUID("09099"), VUID("09100")};
    const Device *device = c->device;
    uint32_t family = sides->families[side];
    const char *name = side_names[side];
    REQUIRE(c, BARRIER_OWNERSHIP,
            family != VK_QUEUE_FAMILY_EXTERNAL || HAS(device, KHR_external_memory),
            "%s%sQueueFamilyIndex is EXTERNAL, which needs Vulkan 1.1 or VK_KHR_external_memory",
            external[side], name);
    REQUIRE(c, BARRIER_OWNERSHIP,
            family != VK_QUEUE_FAMILY_FOREIGN_EXT || HAS(device, EXT_queue_family_foreign),
            "%s%sQueueFamilyIndex is FOREIGN, which needs VK_EXT_queue_family_foreign",
            foreign[side], name);
    if (is_outside(family))
        return FINE;
    if (concurrent) {
        REQUIRE(c, BARRIER_OWNERSHIP,
                family == VK_QUEUE_FAMILY_IGNORED || barriers->second_form ||
                    device->features.synchronization2,
                "%s%sQueueFamilyIndex is %u, but sharing is CONCURRENT, so without the "
                "synchronization2 feature it must be IGNORED or EXTERNAL",
                kind->concurrent[side], name, family);
    } else if (sides->families[0] != sides->families[1]) {
        REQUIRE(c, BARRIER_OWNERSHIP, family != VK_QUEUE_FAMILY_IGNORED,
                "%s%sQueueFamilyIndex is IGNORED, but %sQueueFamilyIndex is %d",
                kind->family_exists[side], name, side_names[!side], (int)sides->families[!side]);
        // Drivers look the family up to choose an image's compression, and ignore a buffer's.
        REQUIRE_ID(c, kind == &image_kind ? RULE_BARRIER_FAMILY_EXISTS : RULE_BARRIER_OWNERSHIP,
                   family < device->queue_family_count || family == VK_QUEUE_FAMILY_IGNORED,
                   "%s%sQueueFamilyIndex is %u, but the device has %u queue families",
                   kind->family_exists[side], name, family, device->queue_family_count);
    }
    return FINE;
}

static Outcome check_ownership(Check *c, const Barriers *barriers, const Kind *kind,
                               const Sides *sides, bool concurrent)
{
    uint32_t from = sides->families[0], to = sides->families[1], own = c->recorder->queue_family;
    if (from == VK_QUEUE_FAMILY_IGNORED && to == VK_QUEUE_FAMILY_IGNORED)
        return FINE;
    TRY(check_family(c, barriers, kind, sides, 0, concurrent));
    TRY(check_family(c, barriers, kind, sides, 1, concurrent));
    REQUIRE(c, BARRIER_OWNERSHIP,
            !concurrent || barriers->second_form || c->device->features.synchronization2 ||
                from == VK_QUEUE_FAMILY_IGNORED || to == VK_QUEUE_FAMILY_IGNORED,
            "%ssharing is CONCURRENT, so one of the queue families (%d and %d) must be IGNORED",
            kind->one_ignored, (int)from, (int)to);
    if (from == to)
        return FINE;
    REQUIRE(c, BARRIER_OWNERSHIP, !((sides->stages[0] | sides->stages[1]) & STAGE(HOST)),
            "%sa barrier with the HOST stage cannot go from queue family %d to %d", kind->host,
            (int)from, (int)to);
    REQUIRE(c, BARRIER_OWNERSHIP, c->command != COMMAND_CmdWaitEvents,
            VUID("02803") "this command cannot transfer ownership, from queue family %d to %d",
            (int)from, (int)to);
    REQUIRE(c, BARRIER_OWNERSHIP, concurrent || from == own || to == own,
            VUID("10387 10388") "ownership goes from queue family %d to %d, but the command buffer "
                                "is for family %u",
            (int)from, (int)to, own);
    return FINE;
}

static Outcome check_buffer_barrier(Check *c, const Barriers *barriers, uint32_t index)
{
    VkBufferMemoryBarrier2 barrier = barriers_buffer(barriers, index);
    const Sides *sides = SIDES(barrier);
    TRY(check_masks(c, barriers, &buffer_kind, sides));
    const Buffer *buffer = FIND(c->device, Buffer, barrier.buffer);
    if (!buffer)
        return FINE;
    REQUIRE(c, BARRIER_BUFFER_RANGE, barrier.offset < buffer->size,
            VUID("01187") "offset (%" PRIu64 ") is not inside %s, which has %" PRIu64 " bytes",
            barrier.offset, NAME(buffer), buffer->size);
    REQUIRE(c, BARRIER_BUFFER_RANGE, barrier.size, VUID("01188") "size is 0");
    REQUIRE(c, BARRIER_BUFFER_RANGE,
            barrier.size == VK_WHOLE_SIZE || range_fits(barrier.offset, barrier.size, buffer->size),
            VUID("01189") "%" PRIu64 " bytes at offset %" PRIu64 " leave %s, which has %" PRIu64,
            barrier.size, barrier.offset, NAME(buffer), buffer->size);
    return check_ownership(c, barriers, &buffer_kind, sides, buffer->concurrent);
}

static Outcome check_aspects(Check *c, const Image *image, VkImageAspectFlags aspects)
{
    const VkImageAspectFlags both = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    const Format *format = format_info(image->format);
    if (LIKELY(aspects == format->aspects && aspects))
        return FINE;
    VkImageAspectFlags present = format->plane_count || !format->aspects ? ~0U : format->aspects;
    REQUIRE(c, VIEW_ASPECT, aspects & present,
            VUID("09601 03319") "aspectMask (%s) names no aspect of %s",
            ENUM_NAME(VkImageAspectFlagBits, aspects), NAME(image));
    if (!format->aspects || !(aspects & present))
        return FINE;
    if (format->plane_count && image->flags & VK_IMAGE_CREATE_DISJOINT_BIT) {
        VkImageAspectFlags planes = ((1U << format->plane_count) - 1) * VK_IMAGE_ASPECT_PLANE_0_BIT;
        REQUIRE(c, BARRIER_ASPECTS, !(aspects & ~planes),
                VUID("01672 01670 02278") "aspectMask (%s) is neither COLOR nor some of the %u "
                                          "planes of %s",
                ENUM_NAME(VkImageAspectFlagBits, aspects), format->plane_count, NAME(image));
        return FINE;
    }
    bool may_part = format->aspects == both && c->device->features.separateDepthStencilLayouts;
    REQUIRE(c, BARRIER_ASPECTS, may_part && !(aspects & ~both),
            "%saspectMask is %s, but %s (%s) needs %s%s",
            format->plane_count                              ? VUID("09242")
            : format->aspects == VK_IMAGE_ASPECT_COLOR_BIT   ? VUID("09241")
            : format->aspects == VK_IMAGE_ASPECT_DEPTH_BIT   ? VUID("10749")
            : format->aspects == VK_IMAGE_ASPECT_STENCIL_BIT ? VUID("10750")
            : aspects & ~both                                ? VUID("09601")
                                                             : VUID("03320"),
            ENUM_NAME(VkImageAspectFlagBits, aspects), NAME(image),
            ENUM_NAME(VkFormat, image->format), ENUM_NAME(VkImageAspectFlagBits, format->aspects),
            aspects & ~format->aspects ? "" : " without the separateDepthStencilLayouts feature");
    return FINE;
}

static Outcome check_range(Check *c, const Image *image, const VkImageSubresourceRange *range)
{
    TRY(check_aspects(c, image, range->aspectMask));
    if (!(image->flags & VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT) ||
        !c->device->features.maintenance9)
        return check_subresource_range(c, image, range, image->layers);
    return check_subresource_range(c, image, range,
                                   image_level_extent(image, range->baseMipLevel).depth);
}

static const LayoutBan old_layout_bans[] = {
    {LAYOUTS_STENCIL, FOR_DEPTH_ASPECT, VUID("08702")},
    {LAYOUTS_DEPTH, FOR_STENCIL_ASPECT, VUID("08703")},
    {LAYOUTS_GENERIC, WITHOUT_SYNCHRONIZATION_2, VUID("07793")},
    {LAYOUT_LOCAL_READ, WITHOUT_LOCAL_READ, VUID("09551")},
    {LAYOUT_ZERO_INITIALIZED, WITHOUT_ZERO_INITIALIZATION, VUID("10767")},
    {0},
};

static const LayoutBan new_layout_bans[] = {
    {LAYOUTS_INITIAL, IN_ANY_CASE, VUID("01198")},
    {LAYOUTS_STENCIL, FOR_DEPTH_ASPECT, VUID("08702")},
    {LAYOUTS_DEPTH, FOR_STENCIL_ASPECT, VUID("08703")},
    {LAYOUTS_GENERIC, WITHOUT_SYNCHRONIZATION_2, VUID("07794")},
    {LAYOUT_LOCAL_READ, WITHOUT_LOCAL_READ, VUID("09552")},
    {LAYOUT_FEEDBACK_LOOP, WITHOUT_FEEDBACK_LOOPS, VUID("07313")},
    {0},
};

static Circumstances aspect_circumstances(VkImageAspectFlags aspects)
{
    return (aspects & VK_IMAGE_ASPECT_DEPTH_BIT ? FOR_DEPTH_ASPECT : 0) |
           (aspects & VK_IMAGE_ASPECT_STENCIL_BIT ? FOR_STENCIL_ASPECT : 0);
}

Outcome check_host_transition(Check *c, const Image *image, const VkImageSubresourceRange *range,
                              VkImageLayout from, VkImageLayout to)
{
    TRY(check_range(c, image, range));
    Circumstances circumstances = aspect_circumstances(range->aspectMask);
    TRY(check_layout_allowed(c, RULE_BARRIER_LAYOUT, "oldLayout", from, old_layout_bans,
                             circumstances));
    // Whether the host can move an image to an initial layout is for the device to say.
    if (!(layout_bit(to) & LAYOUTS_INITIAL))
        TRY(check_layout_allowed(c, RULE_BARRIER_LAYOUT, "newLayout", to, new_layout_bans,
                                 circumstances));
    return check_layouts_suit_usage(c, RULE_BARRIER_LAYOUT, image,
                                    layout_bit(from) | layout_bit(to));
}

static Outcome check_layouts(Check *c, const Barriers *barriers, const Image *image,
                             const VkImageMemoryBarrier2 *barrier)
{
    // With that feature, equal layouts ask for no transition, and their value is ignored.
    if (barrier->oldLayout == barrier->newLayout &&
        (barriers->second_form || c->device->features.synchronization2))
        return FINE;
    Circumstances circumstances = aspect_circumstances(barrier->subresourceRange.aspectMask);
    ImageLayoutSet from = layout_bit(barrier->oldLayout), to = layout_bit(barrier->newLayout);
    TRY(check_layout_allowed(c, RULE_BARRIER_LAYOUT, "oldLayout", barrier->oldLayout,
                             old_layout_bans, circumstances));
    TRY(check_layout_allowed(c, RULE_BARRIER_LAYOUT, "newLayout", barrier->newLayout,
                             new_layout_bans, circumstances));
    REQUIRE(c, BARRIER_LAYOUT,
            !barriers->second_form || !(barrier->srcStageMask & STAGE(HOST)) ||
                from & (LAYOUTS_INITIAL | LAYOUT_GENERAL),
            VUID("03855") "srcStageMask holds HOST, but the host cannot use an image in %s",
            ENUM_NAME(VkImageLayout, barrier->oldLayout));
    if (UNLIKELY(image->external_types & (VK_EXTERNAL_MEMORY_HANDLE_TYPE_D3D11_TEXTURE_BIT |
                                          VK_EXTERNAL_MEMORY_HANDLE_TYPE_D3D11_TEXTURE_KMT_BIT))) {
        REQUIRE(c, BARRIER_LAYOUT,
                barrier->dstQueueFamilyIndex != VK_QUEUE_FAMILY_EXTERNAL || to == LAYOUT_GENERAL,
                VUID("12331") "a Direct3D 11 texture is released in GENERAL, not in %s",
                ENUM_NAME(VkImageLayout, barrier->newLayout));
        REQUIRE(
            c, BARRIER_LAYOUT,
            barrier->srcQueueFamilyIndex != VK_QUEUE_FAMILY_EXTERNAL ||
                from & (LAYOUT_GENERAL | LAYOUT_UNDEFINED),
            VUID(
                "12332") "a Direct3D 11 texture is acquired from GENERAL or UNDEFINED, not from %s",
            ENUM_NAME(VkImageLayout, barrier->oldLayout));
    }
    return check_layouts_suit_usage(c, RULE_BARRIER_LAYOUT, image, from | to);
}

static Outcome check_image_barrier(Check *c, const Barriers *barriers, uint32_t index)
{
    VkImageMemoryBarrier2 barrier = barriers_image(barriers, index);
    const Sides *sides = SIDES(barrier);
    TRY(check_masks(c, barriers, &image_kind, sides));
    const Image *image = FIND(c->device, Image, barrier.image);
    if (!image)
        return FINE;
    TRY(check_range(c, image, &barrier.subresourceRange));
    TRY(check_layouts(c, barriers, image, &barrier));
    return check_ownership(c, barriers, &image_kind, sides, image->concurrent);
}

Outcome check_barriers(Check *c, const Barriers *barriers)
{
    if (barriers->second_form) {
        TRY(check_synchronization2(c));
    } else {
        TRY(check_old_stage_features(c, "srcStageMask", barriers->source));
        TRY(check_old_stage_features(c, "dstStageMask", barriers->destination));
        TRY(check_stages_on_queue(c, VUID("06461 06459"), "srcStageMask", barriers->source));
        TRY(check_stages_on_queue(c, VUID("06462 06460"), "dstStageMask", barriers->destination));
    }
    REQUIRE(
        c, BARRIER_OWNERSHIP,
        !(barriers->flags & DEPENDENCY_USES_ALL_STAGES) || c->device->features.maintenance8,
        VUID("10206 10205") "the dependency flag USE_ALL_STAGES needs the maintenance8 feature");
    for (uint32_t i = 0; i < barriers->memory_count; i++) {
        VkMemoryBarrier2 barrier = barriers_memory(barriers, i);
        WITHIN(c, check_masks(c, barriers, &memory_kind, &(Sides){MASKS(barrier)}),
               "pMemoryBarriers[%u]", i);
    }
    for (uint32_t i = 0; i < barriers->buffer_count; i++)
        WITHIN(c, check_buffer_barrier(c, barriers, i), "pBufferMemoryBarriers[%u]", i);
    for (uint32_t i = 0; i < barriers->image_count; i++)
        WITHIN(c, check_image_barrier(c, barriers, i), "pImageMemoryBarriers[%u]", i);
    return FINE;
}
