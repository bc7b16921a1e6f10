#include "api/render_pass/subpass_checks.h"

#include "core/webgpu_limits.h"
#include "webgpu/formats.h"

enum {
    LAYOUT_RENDERING_LOCAL_READ = 1000232000 // newer than the oldest headers
};

static Outcome check_renderable(Check *c, VkFormat format)
{
    const WebGpuFormat *known = webgpu_format(format);
    if (format == VK_FORMAT_UNDEFINED)
        return FINE;
    REQUIRE(c, PASS_FORMAT_WEBGPU, known->renderable != WEBGPU_NEVER, "WebGPU cannot render to %s",
            ENUM_NAME(VkFormat, format));
    if (known->renderable == WEBGPU_NEVER)
        return FINE;
    REQUIRE_FEATURE(c, PASS_FORMAT_WEBGPU, webgpu_support_feature(known->exists), "format %s",
                    ENUM_NAME(VkFormat, format));
    REQUIRE_FEATURE(c, PASS_FORMAT_WEBGPU, webgpu_support_feature(known->renderable),
                    "rendering to %s", ENUM_NAME(VkFormat, format));
    return FINE;
}

Outcome check_portable_targets(Check *c, const Targets *targets)
{
    REQUIRE(c, PASS_HAS_ATTACHMENT, targets_have_attachment(targets),
            "the pass has no color, depth or stencil attachment");
    REQUIRE_LIMIT(c, PASS_COLOR_COUNT_LIMIT, WEBGPU_LIMIT_MAX_COLOR_ATTACHMENTS,
                  targets->color_count, "colorAttachmentCount");
    for (uint32_t i = 0; i < targets->color_count; i++)
        TRY(check_renderable(c, targets->color_formats[i]));
    TRY(check_renderable(c,
                         targets->depth_format ? targets->depth_format : targets->stencil_format));
    uint64_t bytes = webgpu_bytes_per_sample(targets->color_formats, targets->color_count);
    REQUIRE_LIMIT(c, PASS_BYTES_PER_SAMPLE, WEBGPU_LIMIT_MAX_COLOR_ATTACHMENT_BYTES_PER_SAMPLE,
                  bytes, "the color attachments' cost in bytes per sample");
    REQUIRE(c, PASS_NO_MULTIVIEW, !targets->view_mask, "viewMask (0x%x) is not 0",
            targets->view_mask);
    return FINE;
}

static Outcome check_operations(Check *c, const Attachment *attachment)
{
    VkAttachmentLoadOp load = attachment->load_op;
    VkAttachmentStoreOp store = attachment->store_op;
    bool loads = !attachment->first_use || load == VK_ATTACHMENT_LOAD_OP_LOAD;
    bool stores = !attachment->last_use || store == VK_ATTACHMENT_STORE_OP_STORE;
    if (attachment->read_only) {
        REQUIRE(c, PASS_READ_ONLY_OPS, loads && (stores || store == VK_ATTACHMENT_STORE_OP_NONE),
                "%s is read-only, but %s and %s do not keep its contents",
                ATTACHMENT_NAME(attachment), ENUM_NAME(VkAttachmentLoadOp, load),
                ENUM_NAME(VkAttachmentStoreOp, store));
        return FINE;
    }
    REQUIRE(c, PASS_LOAD_STORE_OPS, loads || load == VK_ATTACHMENT_LOAD_OP_CLEAR,
            "%s has %s, which WebGPU lacks", ATTACHMENT_NAME(attachment),
            ENUM_NAME(VkAttachmentLoadOp, load));
    REQUIRE(c, PASS_LOAD_STORE_OPS, stores || store == VK_ATTACHMENT_STORE_OP_DONT_CARE,
            "%s has %s, which WebGPU lacks", ATTACHMENT_NAME(attachment),
            ENUM_NAME(VkAttachmentStoreOp, store));
    return FINE;
}

static Outcome check_resolvable(Check *c, VkFormat format)
{
    WebGpuSupport support = webgpu_format(format)->resolve;
    REQUIRE(c, PASS_RESOLVE_FORMAT_WEBGPU, support != WEBGPU_NEVER, "WebGPU cannot resolve %s",
            ENUM_NAME(VkFormat, format));
    if (support != WEBGPU_NEVER)
        REQUIRE_FEATURE(c, PASS_RESOLVE_FORMAT_WEBGPU, webgpu_support_feature(support),
                        "resolving %s", ENUM_NAME(VkFormat, format));
    return FINE;
}

static Outcome check_role(Check *c, const Attachment *attachment)
{
    AttachmentRole role = attachment->role;
    REQUIRE(c, PASS_NO_DEPTH_RESOLVE, role != ROLE_DEPTH_RESOLVE && role != ROLE_STENCIL_RESOLVE,
            "WebGPU has no counterpart to %s", ATTACHMENT_NAME(attachment));
    REQUIRE(c, PASS_NO_INPUT_ATTACHMENTS, role != ROLE_INPUT, "WebGPU has no counterpart to %s",
            ATTACHMENT_NAME(attachment));
    REQUIRE(c, PASS_NO_SHADING_RATE, role != ROLE_SHADING_RATE && role != ROLE_DENSITY_MAP,
            "WebGPU has no counterpart to %s", ATTACHMENT_NAME(attachment));
    REQUIRE(c, PASS_NO_INPUT_ATTACHMENTS, (int)attachment->layout != LAYOUT_RENDERING_LOCAL_READ,
            "%s is in the layout for local reads", ATTACHMENT_NAME(attachment));
    if (role == ROLE_COLOR_RESOLVE)
        return check_resolvable(c, attachment->format);
    return role_is_drawn_to(role) ? check_operations(c, attachment) : FINE;
}

Outcome check_portable_subpass(Check *c, const Subpass *subpass)
{
    TRY(check_portable_targets(c, subpass->targets));
    VkSampleCountFlags samples = subpass->samples;
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        TRY(check_role(c, attachment));
        if (!role_is_drawn_to(attachment->role))
            continue;
        samples = samples ? samples : attachment->samples;
        REQUIRE(c, PASS_NO_MIXED_SAMPLES, attachment->samples == samples,
                "%s has a sample count of %u in a pass with %u", ATTACHMENT_NAME(attachment),
                attachment->samples, samples);
    }
    return FINE;
}

Outcome check_portable_render_pass(Check *c, const PassPlan *plan)
{
    REQUIRE(c, PASS_SINGLE_SUBPASS, plan->subpass_count == 1, "the render pass has %u subpasses",
            plan->subpass_count);
    for (uint32_t i = 0; i < plan->subpass_count; i++)
        WITHIN(c, check_portable_subpass(c, &plan->subpasses[i]), "pSubpasses[%u]", i);
    return FINE;
}

Outcome check_portable_attachment_view(Check *c, const ImageView *view, uint32_t roles)
{
    if (!(roles & (ROLES_COLOR | ROLES_DEPTH_STENCIL)))
        return FINE;
    REQUIRE(c, PASS_VIEW_TYPE,
            view->type == VK_IMAGE_VIEW_TYPE_2D || view->type == VK_IMAGE_VIEW_TYPE_2D_ARRAY ||
                view->type == VK_IMAGE_VIEW_TYPE_3D,
            "%s has type %s, which WebGPU cannot render to", NAME(view),
            ENUM_NAME(VkImageViewType, view->type));
    REQUIRE(c, PASS_SINGLE_LAYER, view->range.layerCount == 1, "%s has %u layers, not 1",
            NAME(view), view->range.layerCount);
    if (!(roles & 1U << ROLE_COLOR_RESOLVE))
        return FINE;
    REQUIRE(c, PASS_VIEW_TYPE, view->image_type != VK_IMAGE_TYPE_3D,
            "%s is a resolve target, but is a slice of a 3D image", NAME(view));
    REQUIRE(c, PASS_RESOLVE_NOT_TRANSIENT,
            !(view->image_usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT),
            "%s is a resolve target, but its image is transient", NAME(view));
    return FINE;
}
