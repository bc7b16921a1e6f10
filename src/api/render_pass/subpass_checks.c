#include "api/render_pass/subpass_checks.h"

Outcome check_color_count(Check *c, uint32_t count)
{
    REQUIRE(c, PASS_COLOR_COUNT, count <= c->device->limits.maxColorAttachments,
            "colorAttachmentCount (%u) is above maxColorAttachments (%u)", count,
            c->device->limits.maxColorAttachments);
    return count <= MAX_COLOR_SLOTS ? FINE : cannot_tell(UNCHECKED_LIMIT);
}

Outcome check_view_mask(Check *c, uint32_t view_mask)
{
    REQUIRE(c, DEVICE_FEATURE_ENABLED, !view_mask || c->device->features.multiview,
            "viewMask (0x%x) needs the multiview feature", view_mask);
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
            "%s has format %s, which lacks the COLOR_ATTACHMENT feature",
            ATTACHMENT_NAME(attachment), ENUM_NAME(VkFormat, format));
    } else if (role & ROLES_DEPTH_STENCIL) {
        REQUIRE(c, PASS_DEPTH_FORMAT, aspects & role_aspect(attachment->role),
                "%s has format %s, which lacks that aspect", ATTACHMENT_NAME(attachment),
                ENUM_NAME(VkFormat, format));
        REQUIRE(c, PASS_DEPTH_FORMAT,
                format_may_have(device, format, VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT),
                "%s has format %s, which lacks the DEPTH_STENCIL_ATTACHMENT feature",
                ATTACHMENT_NAME(attachment), ENUM_NAME(VkFormat, format));
    }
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
                "%s has %u samples, but %s has %u", ATTACHMENT_NAME(attachment),
                attachment->samples, ATTACHMENT_NAME(first), first->samples);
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
    REQUIRE(c, PASS_RESOLVE_SAMPLES, target->samples == VK_SAMPLE_COUNT_1_BIT,
            "%s has %u samples, not 1", ATTACHMENT_NAME(target), target->samples);
    if (subpass->resolves_freely)
        return FINE;
    REQUIRE_AS(c, POLICY_REFUSE, PASS_RESOLVE_SAMPLES, source,
               "%s has nothing to resolve: its slot is unused", ATTACHMENT_NAME(target));
    if (!source)
        return FINE;
    REQUIRE(c, PASS_RESOLVE_SAMPLES,
            source->samples != VK_SAMPLE_COUNT_1_BIT || subpass->renders_to_single_sampled,
            "%s is resolved, but has only 1 sample", ATTACHMENT_NAME(source));
    REQUIRE(c, PASS_RESOLVE_FORMAT, resolve_formats_match(source, target),
            "%s has format %s, but %s has %s", ATTACHMENT_NAME(target),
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

static VkImageUsageFlags usage_for(uint32_t roles)
{
    return (roles & ROLES_COLOR ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT : 0) |
           (roles & ROLES_DEPTH_STENCIL ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT : 0) |
           (roles & 1U << ROLE_INPUT ? VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT : 0) |
           (roles & 1U << ROLE_SHADING_RATE
                ? VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR
                : 0);
}

static Name subject(const ImageView *view)
{
    return view ? object_name(&view->base) : (Name){"the image"};
}

Outcome check_attachment_image(Check *c, const ImageView *view, VkImageUsageFlags usage,
                               VkExtent2D size, uint32_t layers, AttachmentNeeds needs)
{
    VkImageUsageFlags missing = usage_for(needs.roles) & ~usage;
    REQUIRE(c, PASS_ATTACHMENT_USAGE, !missing, "%s lacks the usage %s", subject(view).text,
            ENUM_NAME(VkImageUsageFlagBits, missing));
    if (!(needs.roles & ROLES_FULL_SIZE))
        return FINE;
    REQUIRE(c, PASS_ATTACHMENT_SIZE, size.width >= needs.width && size.height >= needs.height,
            "%s is %ux%u, but the pass needs %" PRIu64 "x%" PRIu64, subject(view).text, size.width,
            size.height, needs.width, needs.height);
    uint32_t needed =
        needs.view_mask ? 32 - (uint32_t)__builtin_clz(needs.view_mask) : needs.layers;
    REQUIRE_AS(c, refuse_if(!needs.spare_layers_are_harmless), PASS_ATTACHMENT_SIZE,
               layers >= needed, "%s has %u layers, but the pass renders to %u", subject(view).text,
               layers, needed);
    return FINE;
}

Outcome check_attachment_view(Check *c, const ImageView *view, AttachmentNeeds needs)
{
    REQUIRE(c, PASS_VIEW_NOT_3D, view->type != VK_IMAGE_VIEW_TYPE_3D,
            "%s is a 3D view; attach its slices through a 2D or 2D array view", NAME(view));
    REQUIRE(c, PASS_SINGLE_MIP, view->range.levelCount == 1, "%s has %u mip levels, not 1",
            NAME(view), view->range.levelCount);
    REQUIRE(c, PASS_IDENTITY_SWIZZLE, view->identity_swizzle, "%s swizzles its components",
            NAME(view));
    uint32_t layers =
        view->type == VK_IMAGE_VIEW_TYPE_3D ? view->extent.depth : view->range.layerCount;
    TRY(check_attachment_image(c, view, view->usage,
                               (VkExtent2D){view->extent.width, view->extent.height}, layers,
                               needs));
    TRY_PORTABILITY(c, check_portable_attachment_view(c, view, needs.roles));
    return FINE;
}
