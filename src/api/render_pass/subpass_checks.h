// The rules that a subpass and a dynamic render pass share.
#pragma once

#include "api/image/image_view.h"
#include "api/render_pass/render_pass.h"
#include "api/render_pass/targets.h"
#include "core/check.h"

// A check that passes this one may index Targets.color_formats.
Outcome check_color_count(Check *c, uint32_t count);
Outcome check_view_mask(Check *c, uint32_t view_mask);
Outcome check_attachment_format(Check *c, const Attachment *attachment);
Outcome check_format_samples(Check *c, RuleId rule, VkFormat format, VkSampleCountFlags samples);
// Formats, sample counts and resolves. It looks at no view.
Outcome check_subpass(Check *c, const Subpass *subpass);

// `aspects` are those that the attachments have.
Outcome check_depth_resolve_modes(Check *c, VkImageAspectFlags aspects, VkResolveModeFlagBits depth,
                                  VkResolveModeFlagBits stencil);

// What an attachment must offer.
typedef struct {
    uint32_t roles;
    uint64_t width;
    uint64_t height;
    uint32_t layers;
    uint32_t view_mask; // replaces `layers`, unless it is 0
    // Vulkan has forbidden too high a layerCount in dynamic rendering only since 1.4.322. It does
    // no harm as long as the driver itself does not write to each layer, to clear or to resolve.
    bool spare_layers_are_harmless;
} AttachmentNeeds;

// For a view, or for what an imageless framebuffer promises of one. `view` may be NULL.
Outcome check_attachment_image(Check *c, const ImageView *view, VkImageUsageFlags usage,
                               VkExtent2D size, uint32_t layers, AttachmentNeeds needs);
Outcome check_attachment_view(Check *c, const ImageView *view, AttachmentNeeds needs);

// WebGPU's further rules.
Outcome check_portable_targets(Check *c, const Targets *targets);
Outcome check_portable_subpass(Check *c, const Subpass *subpass);
Outcome check_portable_render_pass(Check *c, const PassPlan *plan);
// `roles` has a bit for each AttachmentRole that the view plays.
Outcome check_portable_attachment_view(Check *c, const ImageView *view, uint32_t roles);
