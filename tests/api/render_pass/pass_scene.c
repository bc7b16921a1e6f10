#include "api/render_pass/pass_scene.h"

enum {
    COLOR,
    SECOND_COLOR,
    RESOLVE,
    DEPTH,
    DEPTH_RESOLVE,
    SLOT_COUNT
};

typedef struct {
    Scene scene;
    Slot slots[SLOT_COUNT];
    VkImageView views[SLOT_COUNT];
    uint32_t indices[SLOT_COUNT]; // in the render pass
    uint32_t count;
    uint32_t color_count;
} Stage;

static Slot with_defaults(Slot slot, bool is_depth)
{
    if (!slot.usage)
        slot.usage = is_depth ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                              : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    if (!slot.layout)
        slot.layout = is_depth ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL
                               : VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    slot.image_format = slot.image_format ? slot.image_format : slot.format;
    slot.samples = slot.samples ? slot.samples : VK_SAMPLE_COUNT_1_BIT;
    slot.width = slot.width ? slot.width : TARGET_SIZE;
    slot.layers = slot.layers ? slot.layers : 1;
    slot.levels = slot.levels ? slot.levels : 1;
    return slot;
}

static VkImageCreateFlags image_flags_of(const Slot *slot)
{
    return (slot->of_3d_image ? VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT : 0) |
           (slot->cube ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0) |
           (slot->image_format != slot->format ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT : 0);
}

static VkImage make_slot_image(Test *t, const Slot *slot)
{
    VkFormat formats[] = {slot->format};
    VkImageFormatListCreateInfo list = {STYPE(IMAGE_FORMAT_LIST_CREATE_INFO), .viewFormatCount = 1,
                                        .pViewFormats = formats};
    uint32_t layers = slot->layers + 1; // one to spare, for `second_is_layer`
    return make_image(t, .pNext = &list, .flags = image_flags_of(slot),
                      .imageType = slot->of_3d_image ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
                      .format = slot->image_format, .extent.width = slot->width,
                      .extent.depth = slot->of_3d_image ? layers : 1,
                      .arrayLayers = slot->of_3d_image ? 1 : layers, .mipLevels = slot->levels,
                      .samples = slot->samples, .usage = slot->usage);
}

static VkImageView make_slot_view(Test *t, const Slot *slot, VkImage image, uint32_t layer)
{
    VkImageViewType type = slot->layers > 1 ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D;
    if (slot->view_3d || slot->cube)
        type = slot->cube ? VK_IMAGE_VIEW_TYPE_CUBE : VK_IMAGE_VIEW_TYPE_3D;
    return make_view(t, image, .viewType = type, .format = slot->format,
                     .components = slot->components, .subresourceRange.levelCount = slot->levels,
                     .subresourceRange.baseArrayLayer = layer,
                     .subresourceRange.layerCount = slot->layers);
}

static Stage set_stage(Test *t, Scene scene)
{
    Stage stage = {
        .scene = scene,
        .slots = {scene.color, scene.second_color, scene.resolve, scene.depth, scene.depth_resolve},
        .color_count = scene.second_color.format ? 2 : 1};
    VkImage images[SLOT_COUNT] = {0};
    for (uint32_t i = 0; i < SLOT_COUNT; i++) {
        Slot *slot = &stage.slots[i];
        *slot = with_defaults(*slot, i >= DEPTH);
        stage.indices[i] = slot->format ? stage.count++ : VK_ATTACHMENT_UNUSED;
        if (!slot->format)
            continue;
        bool shares = i == SECOND_COLOR && scene.second_is_layer;
        images[i] = shares ? images[COLOR] : make_slot_image(t, slot);
        stage.views[i] = make_slot_view(t, slot, images[i], shares ? scene.second_is_layer - 1 : 0);
    }
    return stage;
}

#define DESCRIPTION(slot) \
    .flags = (slot)->flags, .format = (slot)->format, .samples = (slot)->samples, \
    .loadOp = (slot)->load, .storeOp = (slot)->store, .stencilLoadOp = (slot)->stencil_load, \
    .initialLayout = (slot)->layout, .finalLayout = (slot)->layout

static VkRenderPass create_first_form(Test *t, const Stage *stage)
{
    VkAttachmentDescription attachments[SLOT_COUNT];
    VkAttachmentReference references[SLOT_COUNT];
    for (uint32_t i = 0; i < SLOT_COUNT; i++) {
        references[i] = (VkAttachmentReference){stage->indices[i], stage->slots[i].layout};
        if (stage->slots[i].format)
            attachments[stage->indices[i]] =
                (VkAttachmentDescription){DESCRIPTION(&stage->slots[i])};
    }
    VkAttachmentReference resolves[] = {references[RESOLVE], {VK_ATTACHMENT_UNUSED}};
    VkSubpassDescription subpass = {.colorAttachmentCount = stage->color_count,
                                    .pColorAttachments = references,
                                    .pResolveAttachments = resolves,
                                    .pDepthStencilAttachment = &references[DEPTH]};
    VkRenderPassMultiviewCreateInfo multiview = {STYPE(RENDER_PASS_MULTIVIEW_CREATE_INFO),
                                                 .subpassCount = 1,
                                                 .pViewMasks = &stage->scene.view_mask};
    return create_render_pass(t, (VkRenderPassCreateInfo){.pNext = &multiview,
                                                          .attachmentCount = stage->count,
                                                          .pAttachments = attachments,
                                                          .subpassCount = 1,
                                                          .pSubpasses = &subpass});
}

static VkRenderPass create_second_form(Test *t, const Stage *stage)
{
    VkAttachmentDescription2 attachments[SLOT_COUNT];
    VkAttachmentReference2 references[SLOT_COUNT];
    for (uint32_t i = 0; i < SLOT_COUNT; i++) {
        references[i] =
            (VkAttachmentReference2){STYPE(ATTACHMENT_REFERENCE_2), .attachment = stage->indices[i],
                                     .layout = stage->slots[i].layout};
        if (stage->slots[i].format)
            attachments[stage->indices[i]] = (VkAttachmentDescription2){
                STYPE(ATTACHMENT_DESCRIPTION_2), DESCRIPTION(&stage->slots[i])};
    }
    VkAttachmentReference2 resolves[] = {
        references[RESOLVE], {STYPE(ATTACHMENT_REFERENCE_2), .attachment = VK_ATTACHMENT_UNUSED}};
    VkSubpassDescriptionDepthStencilResolve depth_resolve = {
        STYPE(SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE),
        .depthResolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
        .stencilResolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
        .pDepthStencilResolveAttachment = &references[DEPTH_RESOLVE]};
    VkSubpassDescription2 subpass = {
        STYPE(SUBPASS_DESCRIPTION_2),
        .pNext = stage->views[DEPTH_RESOLVE] ? &depth_resolve : stage->scene.subpass_chain,
        .viewMask = stage->scene.view_mask,
        .colorAttachmentCount = stage->color_count,
        .pColorAttachments = references,
        .pResolveAttachments = resolves,
        .pDepthStencilAttachment = &references[DEPTH]};
    return create_render_pass2(t, (VkRenderPassCreateInfo2){.attachmentCount = stage->count,
                                                            .pAttachments = attachments,
                                                            .subpassCount = 1,
                                                            .pSubpasses = &subpass});
}

static VkFramebuffer create_imageless(Test *t, const Stage *stage, VkRenderPass pass)
{
    VkFramebufferAttachmentImageInfo images[SLOT_COUNT];
    for (uint32_t i = 0; i < SLOT_COUNT; i++) {
        const Slot *slot = &stage->slots[i];
        if (slot->format)
            images[stage->indices[i]] =
                (VkFramebufferAttachmentImageInfo){STYPE(FRAMEBUFFER_ATTACHMENT_IMAGE_INFO),
                                                   .flags = image_flags_of(slot),
                                                   .usage = slot->usage,
                                                   .width = slot->width,
                                                   .height = TARGET_SIZE,
                                                   .layerCount = slot->layers,
                                                   .viewFormatCount = 1,
                                                   .pViewFormats = &slot->format};
    }
    VkFramebufferAttachmentsCreateInfo promised = {STYPE(FRAMEBUFFER_ATTACHMENTS_CREATE_INFO),
                                                   .attachmentImageInfoCount = stage->count,
                                                   .pAttachmentImageInfos = images};
    return make_framebuffer(t, pass, stage->count, JUNK, .pNext = &promised,
                            .flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT,
                            .layers = stage->scene.layers);
}

static void begin_render_pass(Test *t, VkCommandBuffer commands, const Stage *stage, bool imageless)
{
    VkImageView views[SLOT_COUNT];
    VkClearValue clears[SLOT_COUNT];
    for (uint32_t i = 0; i < SLOT_COUNT; i++) {
        clears[i] = (VkClearValue){.depthStencil.depth = stage->scene.clear_depth};
        if (stage->slots[i].format)
            views[stage->indices[i]] = stage->views[i];
    }
    VkRenderPass pass = imageless || stage->views[DEPTH_RESOLVE] ? create_second_form(t, stage)
                                                                 : create_first_form(t, stage);
    VkFramebuffer framebuffer =
        imageless ? create_imageless(t, stage, pass)
                  : make_framebuffer(t, pass, stage->count, views, .layers = stage->scene.layers);
    VkRenderPassAttachmentBeginInfo given = {STYPE(RENDER_PASS_ATTACHMENT_BEGIN_INFO),
                                             .attachmentCount = stage->count,
                                             .pAttachments = views};
    VkRenderPassBeginInfo info = pass_begin_info(pass, framebuffer);
    info.pNext = imageless ? &given : NULL;
    info.renderArea = stage->scene.area;
    info.clearValueCount = stage->count;
    info.pClearValues = clears;
    if (framebuffer && imageless)
        vkCmdBeginRenderPass2(commands, &info, &(VkSubpassBeginInfo){STYPE(SUBPASS_BEGIN_INFO)});
    else if (framebuffer)
        vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
}

static VkRenderingAttachmentInfo rendering_attachment(const Stage *stage, uint32_t index)
{
    const Slot *slot = &stage->slots[index];
    VkRenderingAttachmentInfo info = {STYPE(RENDERING_ATTACHMENT_INFO),
                                      .imageView = stage->views[index],
                                      .imageLayout = slot->layout,
                                      .loadOp = slot->load,
                                      .storeOp = slot->store,
                                      .clearValue.depthStencil.depth = stage->scene.clear_depth};
    uint32_t target = index == DEPTH ? DEPTH_RESOLVE : RESOLVE;
    if (index != SECOND_COLOR && stage->views[target]) {
        info.resolveMode =
            index == DEPTH ? VK_RESOLVE_MODE_SAMPLE_ZERO_BIT : VK_RESOLVE_MODE_AVERAGE_BIT;
        info.resolveImageView = stage->views[target];
        info.resolveImageLayout = stage->slots[target].layout;
    }
    return info;
}

static void begin_dynamic(VkCommandBuffer commands, const Stage *stage)
{
    VkRenderingAttachmentInfo colors[] = {rendering_attachment(stage, COLOR),
                                          rendering_attachment(stage, SECOND_COLOR)};
    VkRenderingAttachmentInfo depth = rendering_attachment(stage, DEPTH);
    VkRenderingAttachmentInfo stencil = depth;
    stencil.loadOp = stage->slots[DEPTH].stencil_load;
    VkRenderingInfo info = {
        STYPE(RENDERING_INFO),
        .pNext = stage->scene.subpass_chain,
        .renderArea = stage->scene.area,
        .layerCount = stage->scene.layers,
        .viewMask = stage->scene.view_mask,
        .colorAttachmentCount = stage->color_count,
        .pColorAttachments = colors,
        .pDepthAttachment = &depth,
        .pStencilAttachment = stage->slots[DEPTH].format == DEPTH_STENCIL_FORMAT ? &stencil : NULL};
    vkCmdBeginRendering(commands, &info);
}

VkCommandBuffer begin_scene(Test *t, Way way, Scene scene)
{
    Stage stage = set_stage(t, scene);
    VkCommandBuffer commands = begin_commands(t);
    if (way == WAY_DYNAMIC)
        begin_dynamic(commands, &stage);
    else
        begin_render_pass(t, commands, &stage, way == WAY_IMAGELESS);
    return commands;
}

VkRenderPass make_subpasses(Test *t, uint32_t count, const VkSubpassDependency *dependency)
{
    VkAttachmentDescription attachment = {.format = COLOR_FORMAT,
                                          .samples = VK_SAMPLE_COUNT_1_BIT,
                                          .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                          .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_GENERAL};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &color};
    VkSubpassDescription subpasses[] = {subpass, subpass, subpass};
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    VkSubpassDependency in_order[] = {{0, 1, stage, stage}, {1, 2, stage, stage}};
    return create_render_pass(
        t, (VkRenderPassCreateInfo){.attachmentCount = 1,
                                    .pAttachments = &attachment,
                                    .subpassCount = count,
                                    .pSubpasses = subpasses,
                                    .dependencyCount = dependency ? 1 : count - (count > 0),
                                    .pDependencies = dependency ? dependency : in_order});
}

VkCommandBuffer begin_subpasses(Test *t, VkRenderPass pass, VkSubpassContents contents)
{
    VkImageView view = make_target(t);
    VkCommandBuffer commands = begin_commands(t);
    begin_framebuffer(commands, pass, make_framebuffer(t, pass, 1, &view), contents);
    return commands;
}

void clear_rectangle(VkCommandBuffer commands, VkClearRect rect)
{
    vkCmdClearAttachments(commands, 1, &(VkClearAttachment){VK_IMAGE_ASPECT_COLOR_BIT}, 1, &rect);
}

void record_barrier(VkCommandBuffer commands)
{
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    vkCmdPipelineBarrier(commands, stage, stage, VK_DEPENDENCY_BY_REGION_BIT, 0, NULL, 0, NULL, 0,
                         NULL);
}
