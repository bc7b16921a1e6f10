#include "api/barrier/layout_checks.h"

#include "registry/formats.h"

Circumstances format_circumstances(VkFormat format, bool has_stencil_layout)
{
    Circumstances beside = has_stencil_layout ? BESIDE_STENCIL_LAYOUT : 0;
    switch (format_info(format)->aspects) {
    case VK_IMAGE_ASPECT_COLOR_BIT:
        return FOR_COLOR;
    case VK_IMAGE_ASPECT_DEPTH_BIT:
        return FOR_DEPTH_ONLY | beside;
    case VK_IMAGE_ASPECT_STENCIL_BIT:
        return FOR_STENCIL_ONLY | (beside ? beside : FOR_STENCIL_IN_THIS_LAYOUT);
    case VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT:
        return FOR_BOTH_ASPECTS | (beside ? beside : FOR_BOTH_IN_ONE_LAYOUT);
    default:
        return 0;
    }
}

// In the order of the bits.
static const char *const reasons[] = {
    "here",
    "for a color format",
    "for a format with only depth",
    "for a format with only stencil",
    "for a format with depth and stencil",
    "for a format with depth and stencil, unless a chained struct gives the stencil layout",
    "for a format with only stencil",
    "beside a chained stencil layout",
    "for the depth aspect",
    "for the stencil aspect",
    "with loadOp LOAD",
    "with stencilLoadOp LOAD",
    "without the separateDepthStencilLayouts feature",
    "without the synchronization2 feature",
    "without the dynamicRenderingLocalRead feature",
    "without the attachmentFeedbackLoopLayout feature",
    "without the zeroInitializeDeviceMemory feature",
};

static Circumstances device_circumstances(const Features *features)
{
    return IN_ANY_CASE | (features->separateDepthStencilLayouts ? 0 : WITHOUT_SEPARATE_LAYOUTS) |
           (features->synchronization2 ? 0 : WITHOUT_SYNCHRONIZATION_2) |
           (features->dynamicRenderingLocalRead ? 0 : WITHOUT_LOCAL_READ) |
           (features->attachmentFeedbackLoopLayout ? 0 : WITHOUT_FEEDBACK_LOOPS) |
           (features->zeroInitializeDeviceMemory ? 0 : WITHOUT_ZERO_INITIALIZATION);
}

Outcome check_layout_allowed(Check *c, RuleId rule, const char *member, VkImageLayout layout,
                             const LayoutBan *bans, Circumstances circumstances)
{
    ImageLayoutSet bit = layout_bit(layout);
    for (const LayoutBan *ban = bans; ban->layouts; ban++) {
        if (LIKELY(!(ban->layouts & bit)))
            continue;
        Circumstances held =
            ban->when & (circumstances | device_circumstances(&c->device->features));
        REQUIRE_ID(c, rule, !held, "%s%s (%s) is not allowed %s", ban->vuids, member,
                   ENUM_NAME(VkImageLayout, layout), reasons[__builtin_ctz(held)]);
    }
    return FINE;
}

enum {
    COLOR = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    DEPTH = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
    READ = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
    STORAGE = VK_IMAGE_USAGE_STORAGE_BIT,
};

// A layout with several rows needs one usage of each.
static const struct {
    ImageLayoutSet layouts;
    VkImageUsageFlags any_of;
    const char *vuids;
} usages[] = {
    {LAYOUT_COLOR, COLOR, VUID("01208 00895 03094")},
    {LAYOUT_SHADER_READ, READ, VUID("01211 00897 03097")},
    {LAYOUT_TRANSFER_SRC, VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VUID("01212 00898 03098")},
    {LAYOUT_TRANSFER_DST, VK_IMAGE_USAGE_TRANSFER_DST_BIT, VUID("01213 00899 03099")},
    {LAYOUT_DEPTH_STENCIL, DEPTH, VUID("01209 01758 03096")},
    {LAYOUT_DEPTH_STENCIL_READ, DEPTH, VUID("01210 01758 03096")},
    {LAYOUT_ATTACHMENT, COLOR | DEPTH, VUID("03938")},
    {LAYOUT_READ, DEPTH | READ, VUID("03939")},
    {LAYOUT_DEPTH, DEPTH, VUID("04066 02842 02844")},
    {LAYOUT_DEPTH_READ, DEPTH | READ, VUID("04065 02842 02844")},
    {LAYOUT_STENCIL, DEPTH, VUID("04068 02843 02845")},
    {LAYOUT_STENCIL_READ, DEPTH | READ, VUID("04067 02843 02845")},
    {LAYOUT_ONLY_DEPTH_READ, DEPTH, VUID("01658 01758 03096")},
    {LAYOUT_ONLY_STENCIL_READ, DEPTH, VUID("01659 01758 03096")},
    {LAYOUT_LOCAL_READ, STORAGE | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT, VUID("09550 09537 09538")},
    {LAYOUT_LOCAL_READ, STORAGE | COLOR | DEPTH, VUID("09550 09537 09538")},
    {LAYOUT_FEEDBACK_LOOP, COLOR | DEPTH, VUID("07006 07000 07002")},
    {LAYOUT_FEEDBACK_LOOP, READ, VUID("07006 07000 07002")},
    {LAYOUT_FEEDBACK_LOOP, VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT,
     VUID("07006 07001 07003")},
    {LAYOUT_SHADING_RATE, VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR, VUID("02088")},
};

Outcome check_layouts_suit_usage(Check *c, RuleId rule, const Image *image, ImageLayoutSet layouts)
{
    VkImageUsageFlags usage = image->usage | image->stencil_usage;
    layouts &= ~(ImageLayoutSet)(LAYOUTS_INITIAL | LAYOUT_GENERAL | LAYOUT_PRESENT);
    // The layouts of the first rows, which are the frequent ones, have no second row.
    for (size_t i = 0; layouts && i < COUNT_OF(usages); i++) {
        REQUIRE_ID(c, rule, !(layouts & usages[i].layouts) || usage & usages[i].any_of,
                   "%s%s needs one of the usages %s, but %s has %s", usages[i].vuids,
                   ENUM_NAME(VkImageLayout, layout_of_bit(usages[i].layouts)),
                   ENUM_NAME(VkImageUsageFlagBits, usages[i].any_of), NAME(image),
                   ENUM_NAME(VkImageUsageFlagBits, usage));
        layouts &= ~usages[i].layouts | LAYOUT_LOCAL_READ | LAYOUT_FEEDBACK_LOOP;
    }
    return FINE;
}
