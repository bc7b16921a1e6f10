// Render passes and dynamic rendering. Attachments are colour, then resolve, then depth.
#include "robustness/random/program.h"

typedef struct {
    uint32_t count;
    uint32_t variants[MOST_ATTACHMENTS];
} Attachments;

static Attachments attachments_of(uint32_t pass)
{
    Attachments all = {1, {pass & PASS_MULTISAMPLED}};
    if (pass & PASS_MULTISAMPLED)
        all.variants[all.count++] = IMAGE_COLOR;
    if (pass & PASS_DEPTH)
        all.variants[all.count++] = IMAGE_DEPTH | (pass & PASS_MULTISAMPLED);
    return all;
}

static Thing *need_target(uint32_t variant)
{
    return need_view(variant, variant & IMAGE_DEPTH ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                                    : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
}

static VkImageLayout some_target_layout(uint32_t variant)
{
    if (one_in(2))
        return ONE_OF(VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL);
    return variant & IMAGE_DEPTH ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL
                                 : VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
}

Thing *need_render_pass(uint32_t variant)
{
    Thing *pass = find_thing(KIND_RENDER_PASS, variant, 0);
    if (pass && !one_in(4))
        return pass;
    Attachments all = attachments_of(variant);
    pass = add_thing(KIND_RENDER_PASS, variant);
    VkAttachmentDescription descriptions[MOST_ATTACHMENTS];
    VkAttachmentReference references[MOST_ATTACHMENTS];
    for (uint32_t i = 0; i < all.count; i++) {
        VkAttachmentLoadOp load = below(3);
        if (load == VK_ATTACHMENT_LOAD_OP_LOAD || one_in(2))
            pass->initial_layouts[i] = some_target_layout(all.variants[i]);
        pass->final_layouts[i] = some_target_layout(all.variants[i]);
        descriptions[i] = (VkAttachmentDescription){
            .format = FORMAT(format_of_variant(all.variants[i])),
            .samples = FLAGS(samples_of_variant(all.variants[i])),
            .loadOp = CHOICE(load),
            .storeOp = CHOICE(below(2)),
            .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
            .initialLayout = CHOICE(pass->initial_layouts[i]),
            .finalLayout = CHOICE(pass->final_layouts[i]),
        };
        references[i] =
            (VkAttachmentReference){NUMBER(i), CHOICE(some_target_layout(all.variants[i]))};
    }
    VkSubpassDescription subpass = {
        .pipelineBindPoint = CHOICE(VK_PIPELINE_BIND_POINT_GRAPHICS),
        .colorAttachmentCount = LENGTH(1),
        .pColorAttachments = references,
        .pResolveAttachments = variant & PASS_MULTISAMPLED ? &references[1] : NULL,
        .pDepthStencilAttachment = variant & PASS_DEPTH ? &references[all.count - 1] : NULL,
    };
    VkRenderPassCreateInfo info = {STYPE(RENDER_PASS_CREATE_INFO),
                                   .attachmentCount = LENGTH(all.count), descriptions, LENGTH(1),
                                   &subpass};
    CREATE(pass, vkCreateRenderPass, &info);
    return pass;
}

static Thing *need_framebuffer(uint32_t pass)
{
    Thing *framebuffer = find_thing(KIND_FRAMEBUFFER, pass, 0);
    if (framebuffer)
        return framebuffer;
    framebuffer = add_thing(KIND_FRAMEBUFFER, pass);
    Attachments all = attachments_of(pass);
    VkImageView views[MOST_ATTACHMENTS];
    for (uint32_t i = 0; i < all.count; i++) {
        framebuffer->views[i] = need_target(all.variants[i]);
        views[i] = use(framebuffer, framebuffer->views[i]);
    }
    VkFramebufferCreateInfo info = {
        STYPE(FRAMEBUFFER_CREATE_INFO),
        .flags = FLAGS(0),
        .renderPass = use(framebuffer, need_render_pass(pass)),
        .attachmentCount = LENGTH(all.count),
        .pAttachments = views,
        .width = NUMBER(IMAGE_SIZE),
        .height = NUMBER(IMAGE_SIZE),
        .layers = NUMBER(1),
    };
    CREATE(framebuffer, vkCreateFramebuffer, &info);
    return framebuffer;
}

static VkRect2D whole_area(void)
{
    return (VkRect2D){{(int32_t)NUMBER(0), 0}, {NUMBER(IMAGE_SIZE), NUMBER(IMAGE_SIZE)}};
}

static void begin_render_pass(Thing *commands, uint32_t pass, bool secondaries)
{
    Thing *render_pass = need_render_pass(pass);
    Thing *framebuffer = need_framebuffer(pass);
    for (uint32_t i = 0; i < attachments_of(pass).count; i++) {
        Span span = span_of_view(framebuffer->views[i]);
        if (render_pass->initial_layouts[i])
            need_layout(commands, span, render_pass->initial_layouts[i]);
        note_layout(commands, span, render_pass->final_layouts[i]);
    }
    VkClearValue clear = {.depthStencil.depth = REAL(1)};
    VkRenderPassBeginInfo info = {
        STYPE(RENDER_PASS_BEGIN_INFO),
        .renderPass = use(commands, render_pass),
        .framebuffer = use(commands, framebuffer),
        .renderArea = whole_area(),
        .clearValueCount = LENGTH(3),
        .pClearValues = (VkClearValue[]){clear, clear, clear},
    };
    VkSubpassBeginInfo subpass = {STYPE(SUBPASS_BEGIN_INFO), .contents = CHOICE(secondaries)};
    if (one_in(2))
        CALL(vkCmdBeginRenderPass(commands->handle, &info, subpass.contents));
    else
        CALL(vkCmdBeginRenderPass2(commands->handle, &info, &subpass));
}

static VkImageLayout target_layout(Thing *commands, const Thing *view)
{
    return CHOICE(need_layout(commands, span_of_view(view), some_target_layout(view->variant)));
}

static VkRenderingAttachmentInfo attachment_info(Thing *commands, uint32_t variant)
{
    Thing *target = need_target(variant);
    Thing *resolved = variant == IMAGE_MULTISAMPLED ? need_target(IMAGE_COLOR) : NULL;
    VkImageView view = use(commands, target);
    // The Khronos layer reads the members that Vulkan ignores without a view.
    if (!view && program.has_khronos)
        return (VkRenderingAttachmentInfo){STYPE(RENDERING_ATTACHMENT_INFO)};
    return (VkRenderingAttachmentInfo){
        STYPE(RENDERING_ATTACHMENT_INFO),
        .imageView = view,
        .imageLayout = target_layout(commands, target),
        .resolveMode = FLAGS(resolved ? VK_RESOLVE_MODE_AVERAGE_BIT : 0),
        .resolveImageView = resolved ? use(commands, resolved) : NULL,
        .resolveImageLayout = resolved ? target_layout(commands, resolved) : CHOICE(0),
        .loadOp = CHOICE(below(3)),
        .clearValue.depthStencil.depth = REAL(1),
    };
}

static void begin_dynamic_pass(Thing *commands, uint32_t pass, bool secondaries)
{
    VkRenderingAttachmentInfo color = attachment_info(commands, pass & PASS_MULTISAMPLED);
    VkRenderingAttachmentInfo depth = {STYPE(RENDERING_ATTACHMENT_INFO)};
    if (pass & PASS_DEPTH)
        depth = attachment_info(commands, pass & ~PASS_DYNAMIC);
    VkRenderingInfo info = {
        STYPE(RENDERING_INFO),
        .flags = FLAGS(secondaries ? VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT : 0),
        .renderArea = whole_area(),
        .layerCount = NUMBER(1),
        .viewMask = FLAGS(0),
        .colorAttachmentCount = LENGTH(1),
        .pColorAttachments = &color,
        .pDepthAttachment = pass & PASS_DEPTH ? OPTIONAL(&depth) : NULL,
    };
    CALL(vkCmdBeginRendering(commands->handle, &info));
}

static void record_contents(Thing *commands, uint32_t pass)
{
    if (one_in(3)) {
        VkClearAttachment clear = {FLAGS(VK_IMAGE_ASPECT_COLOR_BIT), NUMBER(0)};
        VkClearRect area = {whole_area(), NUMBER(0), NUMBER(1)};
        CALL(vkCmdClearAttachments(commands->handle, 1, &clear, 1, &area));
    }
    if (program.runs_shaders && !one_in(4))
        record_draws(commands, pass);
    if (mistake(4))
        record_transfer(commands);
    if (mistake(3))
        record_buffer_barrier(commands);
    if (mistake(2))
        CALL(vkCmdNextSubpass(commands->handle, VK_SUBPASS_CONTENTS_INLINE));
}

static void record_in_secondary(Thing *commands, uint32_t pass)
{
    VkFormat color = FORMAT(format_of_variant(IMAGE_COLOR));
    VkCommandBufferInheritanceRenderingInfo rendering = {
        STYPE(COMMAND_BUFFER_INHERITANCE_RENDERING_INFO),
        .colorAttachmentCount = LENGTH(1),
        .pColorAttachmentFormats = &color,
        .depthAttachmentFormat = FORMAT(pass & PASS_DEPTH ? format_of_variant(IMAGE_DEPTH) : 0),
        .rasterizationSamples = FLAGS(samples_of_variant(pass)),
    };
    VkCommandBufferInheritanceInfo inheritance = {STYPE(COMMAND_BUFFER_INHERITANCE_INFO)};
    if (pass & PASS_DYNAMIC) {
        inheritance.pNext = OPTIONAL(&rendering);
    } else {
        inheritance.renderPass = use(commands, need_render_pass(pass));
        inheritance.subpass = NUMBER(0);
        inheritance.framebuffer = one_in(2) ? use(commands, need_framebuffer(pass)) : NULL;
    }
    Thing inherited = {.quirks = rendering.colorAttachmentCount ? 0 : QUIRK_IGNORED_SAMPLES};
    program.subject = &inherited;
    Thing *secondary = begin_recording(&inheritance, true);
    program.subject = NULL;
    if (secondary) {
        record_contents(secondary, pass);
        execute_secondary(commands, secondary);
    }
}

void record_pass(Thing *commands)
{
    uint32_t pass = below(PASS_VARIANTS);
    bool secondaries = one_in(3);
    prepare_layouts_for_pass(commands);
    (pass & PASS_DYNAMIC ? begin_dynamic_pass : begin_render_pass)(commands, pass, secondaries);
    commands->in_pass = true;
    (secondaries ? record_in_secondary : record_contents)(commands,
                                                          mistake(8) ? below(PASS_VARIANTS) : pass);
    commands->in_pass = false;
    if (!(pass & PASS_DYNAMIC) == !mistake(2))
        CALL(vkCmdEndRenderPass(commands->handle));
    else
        CALL(vkCmdEndRendering(commands->handle));
}
