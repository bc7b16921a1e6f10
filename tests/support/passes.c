#include "support/passes.h"

static const VkImageAspectFlags depth_and_stencil =
    VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;

VkImageView create_target(Test *t, VkImageCreateInfo info)
{
    if (info.usage == FROM_DEFAULT)
        info.usage = VK_IMAGE_USAGE_SAMPLED_BIT | (aspects_of(info.format) & depth_and_stencil
                                                       ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                                       : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    return make_view(t, bind_new_image_memory(t, create_image(t, info)),
                     .viewType =
                         info.arrayLayers > 1 ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D,
                     .subresourceRange.layerCount = info.arrayLayers);
}

VkRenderPass create_render_pass(Test *t, VkRenderPassCreateInfo info)
{
    VkRenderPass pass = VK_NULL_HANDLE;
    info.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO;
    vkCreateRenderPass(t->device, &info, NULL, &pass);
    return pass;
}

VkRenderPass create_render_pass2(Test *t, VkRenderPassCreateInfo2 info)
{
    VkRenderPass pass = VK_NULL_HANDLE;
    info.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2;
    vkCreateRenderPass2(t->device, &info, NULL, &pass);
    return pass;
}

VkFramebuffer create_framebuffer(Test *t, VkFramebufferCreateInfo info)
{
    VkFramebuffer framebuffer = VK_NULL_HANDLE;
    info.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO;
    if (info.renderPass)
        vkCreateFramebuffer(t->device, &info, NULL, &framebuffer);
    return framebuffer;
}

static VkImageLayout depth_layout(const PassShape *shape)
{
    return shape->read_only ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL
                            : VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
}

static VkAttachmentDescription describe(const PassShape *shape, VkFormat format,
                                        VkImageLayout layout)
{
    bool loads = layout == VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL;
    VkAttachmentLoadOp load_op = loads ? VK_ATTACHMENT_LOAD_OP_LOAD : VK_ATTACHMENT_LOAD_OP_CLEAR;
    return (VkAttachmentDescription){.format = format,
                                     .samples = shape->samples,
                                     .loadOp = load_op,
                                     .stencilLoadOp = load_op,
                                     .initialLayout = loads ? layout : VK_IMAGE_LAYOUT_UNDEFINED,
                                     .finalLayout = layout};
}

VkRenderPass create_shaped_pass(Test *t, PassShape shape)
{
    const VkImageLayout color_layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    VkAttachmentDescription attachments[MAX_TEST_COLORS + 1];
    VkAttachmentReference colors[MAX_TEST_COLORS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < shape.color_count; i++) {
        colors[i] =
            (VkAttachmentReference){shape.colors[i] ? count : VK_ATTACHMENT_UNUSED, color_layout};
        if (shape.colors[i])
            attachments[count++] = describe(&shape, shape.colors[i], color_layout);
    }
    VkAttachmentReference depth = {count, depth_layout(&shape)};
    if (shape.depth)
        attachments[count++] = describe(&shape, shape.depth, depth.layout);
    VkSubpassDescription subpass = {.colorAttachmentCount = shape.color_count,
                                    .pColorAttachments = colors,
                                    .pDepthStencilAttachment = shape.depth ? &depth : NULL};
    VkRenderPassMultiviewCreateInfo multiview = {STYPE(RENDER_PASS_MULTIVIEW_CREATE_INFO),
                                                 .subpassCount = 1, .pViewMasks = &shape.view_mask};
    return create_render_pass(t,
                              (VkRenderPassCreateInfo){.pNext = shape.view_mask ? &multiview : NULL,
                                                       .attachmentCount = count,
                                                       .pAttachments = attachments,
                                                       .subpassCount = 1,
                                                       .pSubpasses = &subpass});
}

static void make_missing_views(Test *t, PassShape *shape)
{
    uint32_t layers = shape->view_mask ? 32 - (uint32_t)__builtin_clz(shape->view_mask) : 1;
    for (uint32_t i = 0; i < shape->color_count; i++) {
        if (shape->colors[i] && !shape->color_views[i])
            shape->color_views[i] = make_target(t, .format = shape->colors[i],
                                                .samples = shape->samples, .arrayLayers = layers);
    }
    if (shape->depth && !shape->depth_view)
        shape->depth_view = make_target(t, .format = shape->depth, .samples = shape->samples,
                                        .arrayLayers = layers);
}

VkRenderPassBeginInfo pass_begin_info(VkRenderPass pass, VkFramebuffer framebuffer)
{
    static const VkClearValue zeroes[MAX_TEST_COLORS + 1];
    return (VkRenderPassBeginInfo){STYPE(RENDER_PASS_BEGIN_INFO),
                                   .renderPass = pass,
                                   .framebuffer = framebuffer,
                                   .renderArea.extent = {TARGET_SIZE, TARGET_SIZE},
                                   .clearValueCount = MAX_TEST_COLORS + 1,
                                   .pClearValues = zeroes};
}

void begin_framebuffer(VkCommandBuffer commands, VkRenderPass pass, VkFramebuffer framebuffer,
                       VkSubpassContents contents)
{
    VkRenderPassBeginInfo info = pass_begin_info(pass, framebuffer);
    if (pass && framebuffer)
        vkCmdBeginRenderPass(commands, &info, contents);
}

VkRenderPass begin_shaped_pass(Test *t, VkCommandBuffer commands, PassShape shape)
{
    VkRenderPass pass = create_shaped_pass(t, shape);
    make_missing_views(t, &shape);
    VkImageView views[MAX_TEST_COLORS + 1];
    uint32_t count = 0;
    for (uint32_t i = 0; i < shape.color_count; i++) {
        if (shape.colors[i])
            views[count++] = shape.color_views[i];
    }
    if (shape.depth)
        views[count++] = shape.depth_view;
    begin_framebuffer(commands, pass, make_framebuffer(t, pass, count, views),
                      shape.secondaries ? VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS
                                        : VK_SUBPASS_CONTENTS_INLINE);
    return pass;
}

void begin_shaped_rendering(Test *t, VkCommandBuffer commands, PassShape shape)
{
    make_missing_views(t, &shape);
    VkRenderingAttachmentInfo colors[MAX_TEST_COLORS];
    for (uint32_t i = 0; i < shape.color_count; i++)
        colors[i] = (VkRenderingAttachmentInfo){
            STYPE(RENDERING_ATTACHMENT_INFO), .imageView = shape.color_views[i],
            .imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
            .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR};
    VkRenderingAttachmentInfo depth = {
        STYPE(RENDERING_ATTACHMENT_INFO), .imageView = shape.depth_view,
        .imageLayout = depth_layout(&shape),
        .loadOp = shape.read_only ? VK_ATTACHMENT_LOAD_OP_LOAD : VK_ATTACHMENT_LOAD_OP_CLEAR};
    VkImageAspectFlags aspects = shape.depth ? aspects_of(shape.depth) : 0;
    VkRenderingInfo info = {
        STYPE(RENDERING_INFO),
        .flags = shape.flags |
                 (shape.secondaries ? VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT : 0),
        .renderArea.extent = {TARGET_SIZE, TARGET_SIZE},
        .layerCount = 1,
        .viewMask = shape.view_mask,
        .colorAttachmentCount = shape.color_count,
        .pColorAttachments = colors,
        .pDepthAttachment = aspects & VK_IMAGE_ASPECT_DEPTH_BIT ? &depth : NULL,
        .pStencilAttachment = aspects & VK_IMAGE_ASPECT_STENCIL_BIT ? &depth : NULL};
    vkCmdBeginRendering(commands, &info);
}

VkCommandBuffer begin_secondary_with(Test *t, VkCommandBufferUsageFlags flags,
                                     VkCommandBufferInheritanceInfo inheritance)
{
    VkCommandBuffer buffer =
        make_command_buffer(t, VK_NULL_HANDLE, VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    inheritance.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO;
    VkCommandBufferBeginInfo info = {STYPE(COMMAND_BUFFER_BEGIN_INFO), .flags = flags,
                                     .pInheritanceInfo = &inheritance};
    vkBeginCommandBuffer(buffer, &info);
    return buffer;
}

VkCommandBuffer begin_secondary(Test *t)
{
    return begin_secondary_with(t, 0, (VkCommandBufferInheritanceInfo){0});
}

VkCommandBuffer begin_secondary_in_pass(Test *t, VkRenderPass pass, uint32_t subpass)
{
    return begin_secondary_with(
        t, VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
        (VkCommandBufferInheritanceInfo){.renderPass = pass, .subpass = subpass});
}

VkCommandBuffer begin_shaped_secondary(Test *t, PassShape shape)
{
    VkImageAspectFlags aspects = shape.depth ? aspects_of(shape.depth) : 0;
    VkCommandBufferInheritanceRenderingInfo rendering = {
        STYPE(COMMAND_BUFFER_INHERITANCE_RENDERING_INFO),
        .flags = shape.flags,
        .viewMask = shape.view_mask,
        .colorAttachmentCount = shape.color_count,
        .pColorAttachmentFormats = shape.colors,
        .depthAttachmentFormat =
            aspects & VK_IMAGE_ASPECT_DEPTH_BIT ? shape.depth : VK_FORMAT_UNDEFINED,
        .stencilAttachmentFormat =
            aspects & VK_IMAGE_ASPECT_STENCIL_BIT ? shape.depth : VK_FORMAT_UNDEFINED,
        .rasterizationSamples = shape.samples};
    return begin_secondary_with(t, VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
                                (VkCommandBufferInheritanceInfo){.pNext = &rendering});
}

void execute(Test *t, VkCommandBuffer commands, VkCommandBuffer secondary)
{
    end_commands(t, secondary);
    vkCmdExecuteCommands(commands, 1, &secondary);
}
