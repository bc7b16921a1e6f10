// Whether a layout may be named in some place. The layout that an image is in is not asked here.
#pragma once

#include "api/barrier/layouts.h"
#include "api/image/image.h"
#include "core/check.h"

// What may stand against a layout. Several can hold at once.
typedef uint32_t Circumstances;
enum {
    IN_ANY_CASE = 1 << 0,
    FOR_COLOR = 1 << 1,
    FOR_DEPTH_ONLY = 1 << 2,
    FOR_STENCIL_ONLY = 1 << 3,
    FOR_BOTH_ASPECTS = 1 << 4,
    FOR_BOTH_IN_ONE_LAYOUT = 1 << 5, // no struct gives the stencil aspect its own
    FOR_STENCIL_IN_THIS_LAYOUT = 1 << 6,
    BESIDE_STENCIL_LAYOUT = 1 << 7,
    FOR_DEPTH_ASPECT = 1 << 8,
    FOR_STENCIL_ASPECT = 1 << 9,
    WHEN_LOADED = 1 << 10,
    WHEN_STENCIL_IS_LOADED = 1 << 11,
    WITHOUT_SEPARATE_LAYOUTS = 1 << 12,
    WITHOUT_SYNCHRONIZATION_2 = 1 << 13,
    WITHOUT_LOCAL_READ = 1 << 14,
    WITHOUT_FEEDBACK_LOOPS = 1 << 15,
    WITHOUT_ZERO_INITIALIZATION = 1 << 16,
};

// A list of these ends with a row of zeros.
typedef struct {
    ImageLayoutSet layouts;
    Circumstances when; // any one of them
    const char *vuids;
} LayoutBan;

// Those that a format brings. `has_stencil_layout` says whether a struct gives that aspect its own.
Circumstances format_circumstances(VkFormat format, bool has_stencil_layout);

// Adds the circumstances that always hold on the device.
Outcome check_layout_allowed(Check *c, RuleId rule, const char *member, VkImageLayout layout,
                             const LayoutBan *bans, Circumstances circumstances);

// Whether the image has the usage that each of the layouts asks for.
Outcome check_layouts_suit_usage(Check *c, RuleId rule, const Image *image, ImageLayoutSet layouts);
