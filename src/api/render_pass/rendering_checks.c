#include "api/render_pass/rendering_checks.h"

#include "api/barrier/layout_checks.h"
#include "api/render_pass/subpass_checks.h"

enum {
    NEVER_RENDERED_IN = LAYOUTS_INITIAL | LAYOUTS_TRANSFER | LAYOUT_SHADER_READ
};

static const LayoutBan drawn_bans[] = {
    {NEVER_RENDERED_IN, IN_ANY_CASE, VUID("06135")},
    {LAYOUT_PRESENT, IN_ANY_CASE, VUID("06145")},
    {LAYOUT_SHADING_RATE, IN_ANY_CASE, VUID("06143")},
    {LAYOUT_DENSITY_MAP, IN_ANY_CASE, VUID("06140")},
    {0},
};

static const LayoutBan resolved_bans[] = {
    {NEVER_RENDERED_IN | LAYOUT_DEPTH_STENCIL_READ, IN_ANY_CASE, VUID("06136")},
    {LAYOUT_DEPTH_READ | LAYOUT_STENCIL_READ, IN_ANY_CASE, VUID("06137")},
    {LAYOUT_READ, IN_ANY_CASE, VUID("06142")},
    {LAYOUT_PRESENT, IN_ANY_CASE, VUID("06146")},
    {LAYOUT_SHADING_RATE, IN_ANY_CASE, VUID("06144")},
    {LAYOUT_DENSITY_MAP, IN_ANY_CASE, VUID("06141")},
    {0},
};

static const LayoutBan role_bans[ROLE_STENCIL_RESOLVE + 1][4] = {
    [ROLE_COLOR] = {{LAYOUTS_DEPTH_STENCIL, IN_ANY_CASE, VUID("06090")},
                    {LAYOUTS_MIXED, IN_ANY_CASE, VUID("06096")},
                    {LAYOUTS_SEPARATE, IN_ANY_CASE, VUID("06100")}},
    [ROLE_DEPTH] = {{LAYOUT_COLOR, IN_ANY_CASE, VUID("06092")},
                    {LAYOUTS_STENCIL, IN_ANY_CASE, VUID("07732")}},
    [ROLE_STENCIL] = {{LAYOUT_COLOR, IN_ANY_CASE, VUID("06094")},
                      {LAYOUTS_DEPTH, IN_ANY_CASE, VUID("07734")}},
    [ROLE_COLOR_RESOLVE] = {{LAYOUTS_DEPTH_STENCIL, IN_ANY_CASE, VUID("06091")},
                            {LAYOUTS_MIXED, IN_ANY_CASE, VUID("06097")},
                            {LAYOUTS_SEPARATE, IN_ANY_CASE, VUID("06101")}},
    [ROLE_DEPTH_RESOLVE] = {{LAYOUT_COLOR, IN_ANY_CASE, VUID("06093")},
                            {LAYOUT_ONLY_DEPTH_READ, IN_ANY_CASE, VUID("06098")},
                            {LAYOUTS_STENCIL, IN_ANY_CASE, VUID("07733")}},
    [ROLE_STENCIL_RESOLVE] = {{LAYOUT_COLOR, IN_ANY_CASE, VUID("06095")},
                              {LAYOUT_ONLY_STENCIL_READ, IN_ANY_CASE, VUID("06099")},
                              {LAYOUTS_DEPTH, IN_ANY_CASE, VUID("07735")}},
};

static Outcome check_layout(Check *c, const Attachment *attachment)
{
    bool is_drawn = role_is_drawn_to(attachment->role);
    const char *member = is_drawn ? "imageLayout" : "resolveImageLayout";
    TRY(check_layout_allowed(c, RULE_PASS_LAYOUT, member, attachment->layout,
                             is_drawn ? drawn_bans : resolved_bans, 0));
    return check_layout_allowed(c, RULE_PASS_LAYOUT, member, attachment->layout,
                                role_bans[attachment->role], 0);
}

static Outcome check_color_resolve_mode(Check *c, const VkRenderingAttachmentInfo *color)
{
    const VkResolveModeFlags of_core = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT |
                                       VK_RESOLVE_MODE_AVERAGE_BIT | VK_RESOLVE_MODE_MIN_BIT |
                                       VK_RESOLVE_MODE_MAX_BIT;
    const ImageView *view = color->imageView && color->resolveMode & of_core
                                ? FIND(c->device, ImageView, color->imageView)
                                : NULL;
    NumericFormat numeric = view ? format_info(view->format)->numeric : NUMERIC_NONE;
    bool is_integer = numeric == NUMERIC_UINT || numeric == NUMERIC_SINT;
    VkResolveModeFlagBits mode =
        is_integer ? VK_RESOLVE_MODE_SAMPLE_ZERO_BIT : VK_RESOLVE_MODE_AVERAGE_BIT;
    REQUIRE(c, PASS_RESOLVE_MODE, numeric == NUMERIC_NONE || color->resolveMode == mode,
            "%sresolveMode is %s, but %s is resolved with %s",
            is_integer ? VUID("06130") : VUID("06129"),
            ENUM_NAME(VkResolveModeFlagBits, color->resolveMode), ENUM_NAME(VkFormat, view->format),
            ENUM_NAME(VkResolveModeFlagBits, mode));
    return FINE;
}

static Outcome check_depth_resolves(Check *c, const VkRenderingInfo *info, const PassStart *start)
{
    const VkRenderingAttachmentInfo *depth = info->pDepthAttachment;
    const VkRenderingAttachmentInfo *stencil = info->pStencilAttachment;
    bool has_depth = depth && depth->imageView, has_stencil = stencil && stencil->imageView;
    VkResolveModeFlagBits depth_mode = has_depth ? depth->resolveMode : 0;
    VkResolveModeFlagBits stencil_mode = has_stencil ? stencil->resolveMode : 0;
    if (LIKELY(!depth_mode && !stencil_mode) || start->subpass.resolves_freely)
        return FINE;
    REQUIRE(c, PASS_RESOLVE_MODE,
            !depth_mode || !stencil_mode || depth->resolveImageView == stencil->resolveImageView,
            VUID("06086") "depth and stencil are resolved into different views");
    return check_depth_resolve_modes(c,
                                     (has_depth ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) |
                                         (has_stencil ? VK_IMAGE_ASPECT_STENCIL_BIT : 0),
                                     depth_mode, stencil_mode);
}

Outcome check_rendering_attachments(Check *c, const VkRenderingInfo *info, const PassStart *start)
{
    FOR_EACH_ATTACHMENT (attachment, &start->subpass) {
        if (attachment->role <= ROLE_STENCIL_RESOLVE)
            WITHIN(c, check_layout(c, attachment), "%s", ATTACHMENT_NAME(attachment));
    }
    for (uint32_t i = 0; i < info->colorAttachmentCount; i++)
        WITHIN(c, check_color_resolve_mode(c, &info->pColorAttachments[i]), "pColorAttachments[%u]",
               i);
    return check_depth_resolves(c, info, start);
}

#ifdef VK_KHR_dynamic_rendering_local_read
Outcome check_may_map_attachments(Check *c)
{
    const PassState *pass = c->recorder->pass;
    REQUIRE(c, PASS_LOCAL_READ, c->device->features.dynamicRenderingLocalRead,
            VUID("09509 09516") "this command needs the dynamicRenderingLocalRead feature");
    REQUIRE(c, PASS_LOCAL_READ, !pass->inherited && !pass->plan,
            VUID("09511 09518") "the render pass was not begun by vkCmdBeginRendering in this "
                                "command buffer");
    return FINE;
}

static Outcome check_mapping_count(Check *c, uint32_t count, uint32_t color_count,
                                   bool of_locations)
{
    uint32_t limit = c->device->limits.maxColorAttachments;
    INSIST(c, PASS_LOCAL_READ_RANGE, count <= limit,
           "%scolorAttachmentCount (%u) is above maxColorAttachments (%u)",
           of_locations ? VUID("09514") : VUID("09525"), count, limit);
    REQUIRE(c, PASS_LOCAL_READ, count == color_count,
            "%scolorAttachmentCount is %u, but the pass has %u color slots",
            of_locations ? VUID("09510 09532") : VUID("09517 09531"), count, color_count);
    return FINE;
}

// The first of `count` values that equals `value`, or `count`. An unused one equals none.
static uint32_t find_mapped(const uint32_t *values, uint32_t count, uint32_t value)
{
    uint32_t i = value == VK_ATTACHMENT_UNUSED ? count : 0;
    while (i < count && values[i] != value)
        i++;
    return i;
}

Outcome check_attachment_locations(Check *c, const VkRenderingAttachmentLocationInfoKHR *info,
                                   uint32_t color_count)
{
    const uint32_t *locations = info->pColorAttachmentLocations;
    uint32_t limit = c->device->limits.maxColorAttachments;
    TRY(check_mapping_count(c, info->colorAttachmentCount, color_count, true));
    for (uint32_t i = 0; locations && i < info->colorAttachmentCount; i++) {
        REQUIRE(
            c, PASS_LOCAL_READ_RANGE, locations[i] < limit || locations[i] == VK_ATTACHMENT_UNUSED,
            VUID(
                "09515") "pColorAttachmentLocations[%u] (%u) is not below maxColorAttachments (%u)",
            i, locations[i], limit);
        REQUIRE(c, PASS_LOCAL_READ, find_mapped(locations, i, locations[i]) == i,
                VUID("09513") "pColorAttachmentLocations[%u] repeats location %u", i, locations[i]);
        REQUIRE(c, PASS_LOCAL_READ,
                locations[i] == i || c->device->features.dynamicRenderingLocalRead,
                VUID("09512") "pColorAttachmentLocations[%u] is %d, which needs the "
                              "dynamicRenderingLocalRead feature",
                i, (int)locations[i]);
    }
    return FINE;
}

static Outcome check_input_index(Check *c, uint32_t index, const char *feature_vuid)
{
    uint32_t limit = c->device->limits.maxPerStageDescriptorInputAttachments;
    if (index == VK_ATTACHMENT_UNUSED)
        return FINE;
    REQUIRE(c, PASS_LOCAL_READ, index < limit,
            VUID("12274") "index %u is not below maxPerStageDescriptorInputAttachments (%u)", index,
            limit);
    REQUIRE(c, PASS_LOCAL_READ, c->device->features.dynamicRenderingLocalRead,
            "%sindex %u needs the dynamicRenderingLocalRead feature", feature_vuid, index);
    return FINE;
}

Outcome check_input_indices(Check *c, const VkRenderingInputAttachmentIndexInfoKHR *info,
                            uint32_t color_count)
{
    const uint32_t *colors = info->pColorAttachmentInputIndices;
    uint32_t count = colors ? info->colorAttachmentCount : 0;
    TRY(check_mapping_count(c, info->colorAttachmentCount, color_count, false));
    for (uint32_t i = 0; i < count; i++) {
        WITHIN(c, check_input_index(c, colors[i], VUID("09519")),
               "pColorAttachmentInputIndices[%u]", i);
        REQUIRE(c, PASS_LOCAL_READ, find_mapped(colors, i, colors[i]) == i,
                VUID("09522") "pColorAttachmentInputIndices[%u] repeats index %u", i, colors[i]);
    }
    const struct {
        const char *member;
        const uint32_t *index;
        const char *feature_vuid, *unique_vuid;
    } others[] = {
        {"pDepthInputAttachmentIndex", info->pDepthInputAttachmentIndex, VUID("09520"),
         VUID("09523")},
        {"pStencilInputAttachmentIndex", info->pStencilInputAttachmentIndex, VUID("09521"),
         VUID("09524")},
    };
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        uint32_t index = others[i].index ? *others[i].index : VK_ATTACHMENT_UNUSED;
        WITHIN(c, check_input_index(c, index, others[i].feature_vuid), "%s", others[i].member);
        REQUIRE(c, PASS_LOCAL_READ, find_mapped(colors, count, index) == count,
                "%s%s repeats index %u, which a color attachment has", others[i].unique_vuid,
                others[i].member, index);
    }
    return FINE;
}
#endif
