#include "api/render_pass/subpass_checks.h"

#include "api/image/image_support.h"

Outcome check_color_count(Check *c, uint32_t count)
{
    REQUIRE(c, PASS_COLOR_COUNT, count <= c->device->limits.maxColorAttachments,
            VUID("00845 06106 09533") "colorAttachmentCount (%u) is above maxColorAttachments (%u)",
            count, c->device->limits.maxColorAttachments);
    return count <= MAX_COLOR_SLOTS ? FINE : cannot_tell(UNCHECKED_LIMIT);
}

Outcome check_view_mask(Check *c, uint32_t view_mask)
{
    REQUIRE(c, DEVICE_FEATURE_ENABLED, !view_mask || c->device->features.multiview,
            VUID("06555 06558 06127 06008 06577") "viewMask (0x%x) needs the multiview feature",
            view_mask);
    uint32_t limit = c->device->properties.Multiview.maxMultiviewViewCount;
    REQUIRE(c, PASS_VIEW_MASK, !limit || limit >= 32 || !(view_mask >> limit),
            VUID("06697 06706 06128 06009 09577 06578") "viewMask (0x%x) has a view beyond "
                                                        "maxMultiviewViewCount (%u)",
            view_mask, limit);
    return FINE;
}

Outcome check_attachment_format(Check *c, const Attachment *attachment)
{
    Device *device = c->device;
    VkFormat format = attachment->format;
    VkImageAspectFlags aspects = format_info(format)->aspects;
    if (!aspects && device->newer_than_build)
        return FINE;
    uint32_t role = 1U << attachment->role;
    if (role & ROLES_COLOR) {
        VkFormatFeatureFlags2 wanted = VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT;
        if (device->features.linearColorAttachment)
            wanted |= VK_FORMAT_FEATURE_2_LINEAR_COLOR_ATTACHMENT_BIT_NV;
        REQUIRE_AS(
            c, refuse_if(aspects != VK_IMAGE_ASPECT_COLOR_BIT || format_info(format)->compressed),
            PASS_COLOR_FORMAT,
            aspects == VK_IMAGE_ASPECT_COLOR_BIT && format_may_have(device, format, wanted),
            "%s%s has format %s, which lacks the COLOR_ATTACHMENT feature",
            attachment->role == ROLE_COLOR ? VUID("02648 02898 06492") : VUID("02649 09343"),
            ATTACHMENT_NAME(attachment), ENUM_NAME(VkFormat, format));
    } else if (role & ROLES_DEPTH_STENCIL) {
        REQUIRE(c, PASS_DEPTH_FORMAT, aspects & role_aspect(attachment->role),
                "%s%s has format %s, which lacks that aspect",
                attachment->role == ROLE_STENCIL ? VUID("06548 06541") : VUID("06547 06540"),
                ATTACHMENT_NAME(attachment), ENUM_NAME(VkFormat, format));
        REQUIRE(c, PASS_DEPTH_FORMAT,
                format_may_have(device, format, VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT),
                "%s%s has format %s, which lacks the DEPTH_STENCIL_ATTACHMENT feature",
                role_is_resolve(attachment->role) ? VUID("02651") : VUID("02650 02900 06007 06199"),
                ATTACHMENT_NAME(attachment), ENUM_NAME(VkFormat, format));
    } else if (attachment->role == ROLE_INPUT) {
        VkFormatFeatureFlags2 wanted = VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT |
                                       VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT |
                                       VK_FORMAT_FEATURE_2_LINEAR_COLOR_ATTACHMENT_BIT_NV;
        REQUIRE(c, PASS_DESCRIPTION, format_may_have(device, format, wanted),
                VUID("02647 02897") "%s has format %s, which cannot be attached",
                ATTACHMENT_NAME(attachment), ENUM_NAME(VkFormat, format));
    }
    return FINE;
}

Outcome check_format_samples(Check *c, RuleId rule, VkFormat format, VkSampleCountFlags samples)
{
    VkImageAspectFlags aspects = format_info(format)->aspects;
    if (samples <= VK_SAMPLE_COUNT_1_BIT || !aspects)
        return FINE;
    VkImageCreateInfo image = {.imageType = VK_IMAGE_TYPE_2D,
                               .format = format,
                               .usage = aspects == VK_IMAGE_ASPECT_COLOR_BIT
                                            ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
                                            : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT};
    VkImageFormatProperties limits = {0};
    REQUIRE_ID(c, rule,
               image_support(c->device, &image, &limits) != IMAGE_SUPPORTED ||
                   limits.sampleCounts & samples,
               VUID("08745 08744") "samples is %u, but an attachment of %s can have only %s",
               samples, ENUM_NAME(VkFormat, format),
               ENUM_NAME(VkSampleCountFlagBits, limits.sampleCounts));
    return FINE;
}

// The mixed-sample extensions free depth and stencil from the colours, but not colours from each
// other.
static Outcome check_sample_counts(Check *c, const Subpass *subpass)
{
    if (c->device->features.multisampledRenderToSingleSampled)
        return FINE;
    const Attachment *first = NULL;
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        if (!role_is_drawn_to(attachment->role) ||
            (attachment->role != ROLE_COLOR && device_mixes_samples(c->device)))
            continue;
        first = first ? first : attachment;
        REQUIRE(c, PASS_SAMPLE_COUNTS, attachment->samples == first->samples,
                "%s%s has %u samples, but %s has %u",
                attachment->role == ROLE_COLOR ? VUID("09430 06869 09429")
                                               : VUID("01418 06872 06857"),
                ATTACHMENT_NAME(attachment), attachment->samples, ATTACHMENT_NAME(first),
                first->samples);
    }
    return FINE;
}

static bool resolve_formats_match(const Attachment *source, const Attachment *target)
{
    // A render pass, which has no views, may resolve one aspect into a format that lacks the other.
    if (target->view || target->role == ROLE_COLOR_RESOLVE)
        return source->format == target->format;
    return target->role == ROLE_STENCIL_RESOLVE ||
           format_info(source->format)->depth_bits == format_info(target->format)->depth_bits;
}

static Outcome check_resolve(Check *c, const Subpass *subpass, const Attachment *target)
{
    const Attachment *source = subpass_resolve_source(subpass, target);
    bool is_color = target->role == ROLE_COLOR_RESOLVE;
    REQUIRE(c, PASS_RESOLVE_SAMPLES, target->samples == VK_SAMPLE_COUNT_1_BIT,
            "%s%s has %u samples, not 1",
            is_color ? VUID("00849 03067 06864") : VUID("03180 06864"), ATTACHMENT_NAME(target),
            target->samples);
    if (subpass->resolves_freely)
        return FINE;
    REQUIRE_AS(c, POLICY_REFUSE, PASS_RESOLVE_SAMPLES, source,
               VUID("00847 09335") "%s has nothing to resolve: its slot is unused",
               ATTACHMENT_NAME(target));
    if (!source)
        return FINE;
    REQUIRE(c, PASS_RESOLVE_SAMPLES,
            source->samples != VK_SAMPLE_COUNT_1_BIT || subpass->renders_to_single_sampled,
            "%s%s is resolved, but has only 1 sample",
            is_color ? VUID("00848 09338 06861") : VUID("03179 06861"), ATTACHMENT_NAME(source));
    REQUIRE(c, PASS_RESOLVE_FORMAT, resolve_formats_match(source, target),
            "%s%s has format %s, but %s has %s",
            is_color ? VUID("00850 09339 06865") : VUID("03181 06865"), ATTACHMENT_NAME(target),
            ENUM_NAME(VkFormat, target->format), ATTACHMENT_NAME(source),
            ENUM_NAME(VkFormat, source->format));
    return FINE;
}

Outcome check_subpass(Check *c, const Subpass *subpass)
{
    TRY(check_view_mask(c, subpass->targets->view_mask));
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        TRY(check_attachment_format(c, attachment));
        if (role_is_resolve(attachment->role))
            TRY(check_resolve(c, subpass, attachment));
    }
    return check_sample_counts(c, subpass);
}

Outcome check_depth_resolve_modes(Check *c, VkImageAspectFlags aspects, VkResolveModeFlagBits depth,
                                  VkResolveModeFlagBits stencil)
{
    const VkPhysicalDeviceDepthStencilResolveProperties *offered =
        &c->device->properties.DepthStencilResolve;
    if (!offered->supportedDepthResolveModes)
        return FINE;
    bool has_depth = aspects & VK_IMAGE_ASPECT_DEPTH_BIT;
    bool has_stencil = aspects & VK_IMAGE_ASPECT_STENCIL_BIT;
    REQUIRE(c, PASS_RESOLVE_MODE, !has_depth || !(depth & ~offered->supportedDepthResolveModes),
            VUID("03183 06102") "depth is resolved with %s, but the device has only %s",
            ENUM_NAME(VkResolveModeFlagBits, depth),
            ENUM_NAME(VkResolveModeFlagBits, offered->supportedDepthResolveModes));
    REQUIRE(c, PASS_RESOLVE_MODE,
            !has_stencil || !(stencil & ~offered->supportedStencilResolveModes),
            VUID("03184 06103") "stencil is resolved with %s, but the device has only %s",
            ENUM_NAME(VkResolveModeFlagBits, stencil),
            ENUM_NAME(VkResolveModeFlagBits, offered->supportedStencilResolveModes));
    bool one_is_none = !depth || !stencil;
    REQUIRE(c, PASS_RESOLVE_MODE,
            !has_depth || !has_stencil || depth == stencil || offered->independentResolve ||
                (one_is_none && offered->independentResolveNone),
            "%sdepth is resolved with %s and stencil with %s, but the device lacks %s",
            offered->independentResolveNone ? VUID("03186 06105") : VUID("03185 06104"),
            ENUM_NAME(VkResolveModeFlagBits, depth), ENUM_NAME(VkResolveModeFlagBits, stencil),
            one_is_none ? "independentResolveNone" : "independentResolve");
    return FINE;
}

// The valid usages that differ by a view's role, in a framebuffer and in dynamic rendering.
typedef struct {
    const char *usage, *promised_usage, *swizzle, *layers, *views;
} RoleUsages;

static const RoleUsages *usages_of(uint32_t roles)
{
    static const RoleUsages by_role[ROLE_COUNT + 1] = {
        {VUID("00877 06087"), VUID("03201"), VUID("00884 03219 09479"), VUID("04535 10859"),
         VUID("04536 12403")},
        {VUID("02633 06088"), VUID("03202"), VUID("00884 03219 09481"), VUID("04535 10860"),
         VUID("04536 12404")},
        {VUID("02633 06089"), VUID("03202"), VUID("00884 03219 09483"), VUID("04535 10861"),
         VUID("04536 12405")},
        {VUID("00877 09476"), VUID("03201"), VUID("00884 03219 09480"), VUID("04535 10859"),
         VUID("04536 12403")},
        {VUID("02634 09477"), VUID("03203"), VUID("00884 03219 09482"), VUID("04535 10860"),
         VUID("04536 12404")},
        {VUID("02634 09478"), VUID("03203"), VUID("00884 03219 09484"), VUID("04535 10861"),
         VUID("04536 12405")},
        {VUID("00879"), VUID("03204"), VUID("00884 03219"), VUID("04535"), VUID("04536")},
        {VUID("04548"), VUID("04549"), VUID("00884 03219")},
        {.swizzle = VUID("00884 03219")},
        {.swizzle = VUID("00884 03219")},
    };
    return &by_role[__builtin_ctz(roles | 1U << ROLE_COUNT)];
}

static VkImageUsageFlags usage_for(uint32_t roles)
{
    return (roles & ROLES_COLOR ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT : 0) |
           (roles & ROLES_DEPTH_STENCIL ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT : 0) |
           (roles & 1U << ROLE_INPUT ? VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT : 0) |
           (roles & 1U << ROLE_SHADING_RATE
                ? VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR
                : 0);
}

// Those of the roles that ask for one of these usages.
static uint32_t roles_needing(uint32_t roles, VkImageUsageFlags usage)
{
    uint32_t needing = 0;
    FOR_EACH_BIT (role, roles)
        needing |= usage_for(1U << role) & usage ? 1U << role : 0;
    return needing;
}

static Name subject(const ImageView *view)
{
    return view ? object_name(&view->base) : (Name){"the image"};
}

Outcome check_attachment_image(Check *c, const ImageView *view, VkImageUsageFlags usage,
                               VkExtent2D size, uint32_t layers, AttachmentNeeds needs)
{
    VkImageUsageFlags missing = usage_for(needs.roles) & ~usage;
    REQUIRE(c, PASS_ATTACHMENT_USAGE, !missing, "%s%s lacks the usage %s",
            view ? usages_of(roles_needing(needs.roles, missing))->usage
                 : usages_of(roles_needing(needs.roles, missing))->promised_usage,
            subject(view).text, ENUM_NAME(VkImageUsageFlagBits, missing));
    if (!(needs.roles & ROLES_FULL_SIZE))
        return FINE;
    REQUIRE(c, PASS_ATTACHMENT_SIZE, size.width >= needs.width && size.height >= needs.height,
            "%s%s is %ux%u, but the pass needs %" PRIu64 "x%" PRIu64,
            size.width < needs.width ? (view ? VUID("04533 06079 06083") : VUID("04541"))
                                     : (view ? VUID("04534 06080 06084") : VUID("04542")),
            subject(view).text, size.width, size.height, needs.width, needs.height);
    uint32_t needed =
        needs.view_mask ? 32 - (uint32_t)__builtin_clz(needs.view_mask) : needs.layers;
    REQUIRE_AS(c, refuse_if(!needs.spare_layers_are_harmless), PASS_ATTACHMENT_SIZE,
               layers >= needed, "%s%s has %u layers, but the pass renders to %u",
               needs.view_mask ? (view ? usages_of(needs.roles)->views : VUID("03198"))
                               : (view ? usages_of(needs.roles)->layers : VUID("04546")),
               subject(view).text, layers, needed);
    return FINE;
}

Outcome check_attachment_view(Check *c, const ImageView *view, AttachmentNeeds needs)
{
    bool is_drawn = needs.roles & (1U << ROLE_COLOR | 1U << ROLE_DEPTH | 1U << ROLE_STENCIL);
    REQUIRE(c, PASS_VIEW_NOT_3D, view->type != VK_IMAGE_VIEW_TYPE_3D,
            "%s%s is a 3D view; attach its slices through a 2D or 2D array view",
            is_drawn ? VUID("04113 04114 12470") : VUID("04113 04114 12471"), NAME(view));
    REQUIRE(c, PASS_SINGLE_MIP, view->range.levelCount == 1, "%s%s has %u mip levels, not 1",
            is_drawn ? VUID("00883 03218 12486") : VUID("00883 03218 12487"), NAME(view),
            view->range.levelCount);
    REQUIRE(c, PASS_IDENTITY_SWIZZLE, view->identity_swizzle, "%s%s swizzles its components",
            usages_of(needs.roles)->swizzle, NAME(view));
    uint32_t layers =
        view->type == VK_IMAGE_VIEW_TYPE_3D ? view->extent.depth : view->range.layerCount;
    TRY(check_attachment_image(c, view, view->usage,
                               (VkExtent2D){view->extent.width, view->extent.height}, layers,
                               needs));
    TRY_PORTABILITY(c, check_portable_attachment_view(c, view, needs.roles));
    return FINE;
}
