// Framebuffers, beginning a pass and mapping its attachments: what Vulkan asks beyond WebGPU.
#include "api/render_pass/pass_scene.h"

#define DRIVER .test_driver = true
#define ATTACHED VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
#define OTHER_FORMAT VK_FORMAT_B8G8R8A8_UNORM

EVERY_WAY(begin_options, no_width, (.message = "is empty"), .area.extent.width = !wrong)
EVERY_WAY(begin_options, no_height, (), .area.extent.height = !wrong)
RENDER_PASS_WAYS(multiview, layers, (), .view_mask = 3, .color.layers = 2, .layers = 1 + wrong)
RENDER_PASS_WAYS(layout, usage, (.message = "VK_IMAGE_USAGE_TRANSFER_SRC_BIT"),
                 .color.layout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                 .color.usage = ATTACHED | (wrong ? 0 : VK_IMAGE_USAGE_TRANSFER_SRC_BIT))
EVERY_WAY(targets_apart, one_layer, (), .second_color.format = COLOR_FORMAT,
          .second_is_layer = wrong ? 1 : 2, .color.flags = VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT,
          .second_color.flags = VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT)
ONE_WAY(resolve_mode, integer_average, DYNAMIC,
        (.message = "is resolved with VK_RESOLVE_MODE_SAMPLE_ZERO_BIT"), .color.samples = 4,
        .color.format = wrong ? VK_FORMAT_R8G8B8A8_UINT : COLOR_FORMAT,
        .resolve.format = wrong ? VK_FORMAT_R8G8B8A8_UINT : COLOR_FORMAT)
ONE_WAY(framebuffer_description, depth_slice, FRAMEBUFFER, (DRIVER), .depth.format = DEPTH_FORMAT,
        .depth.of_3d_image = wrong)

// The Khronos layer 1.3.239 crashes on these areas, and lavapipe 22 leaks its copy of the struct.
#define GROUP_ROW(rule, name, mask, count, ...) \
    ONE_WAY(rule, name, DYNAMIC, (.test_driver = true, .no_khronos = true), \
            .subpass_chain = &(VkDeviceGroupRenderPassBeginInfo){ \
                STYPE(DEVICE_GROUP_RENDER_PASS_BEGIN_INFO), NULL, mask, count, \
                (VkRect2D[2]){__VA_ARGS__, __VA_ARGS__}})

GROUP_ROW(begin_options, no_device, !wrong, 0, {{0, 0}})
GROUP_ROW(begin_options, second_device, 1 + wrong, 0, {{0, 0}})
GROUP_ROW(begin_options, two_areas, 1, 1 + wrong, {{0, 0}, {1, 1}})
GROUP_ROW(begin_options, empty_device_area, 1, 1, {{0, 0}, {1, !wrong}})
GROUP_ROW(render_area, device_area, 1, 1, {{-wrong, 0}, {1, 1}})
GROUP_ROW(attachment_size, device_area, 1, 1, {{wrong, 0}, {TARGET_SIZE, 1}})

RULE_VARIANT(pass, begin_options, secondaries_of_a_secondary)
{
    VkCommandBuffer commands = wrong ? begin_secondary(t) : begin_commands(t);
    begin_rendering(t, commands, .secondaries = true);
    vkCmdEndRendering(commands);
}

RULE_VARIANT(pass, resolve_mode, two_targets, DRIVER)
{
    VkRenderingAttachmentInfo depth = {STYPE(RENDERING_ATTACHMENT_INFO),
                                       NULL,
                                       make_target(t, .format = DEPTH_STENCIL_FORMAT, .samples = 4),
                                       VK_IMAGE_LAYOUT_GENERAL,
                                       VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
                                       make_target(t, .format = DEPTH_STENCIL_FORMAT),
                                       VK_IMAGE_LAYOUT_GENERAL};
    VkRenderingAttachmentInfo stencil = depth;
    if (wrong)
        stencil.resolveImageView = make_target(t, .format = DEPTH_STENCIL_FORMAT);
    vkCmdBeginRendering(begin_commands(t),
                        &(VkRenderingInfo){STYPE(RENDERING_INFO), .renderArea.extent = {1, 1},
                                           .layerCount = 1, .pDepthAttachment = &depth, &stencil});
}

// The view is 16x16 with one layer, and its mutable image lists COLOR_FORMAT and OTHER_FORMAT.
static void begin_imageless(Test *t, VkFramebufferAttachmentImageInfo promise)
{
    VkImageFormatListCreateInfo list = {STYPE(IMAGE_FORMAT_LIST_CREATE_INFO), NULL, 2,
                                        (VkFormat[]){COLOR_FORMAT, OTHER_FORMAT}};
    VkImageView view =
        make_view(t, make_image(t, .pNext = &list, .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
                                .usage = ATTACHED));
    VkFramebufferAttachmentsCreateInfo promised = {STYPE(FRAMEBUFFER_ATTACHMENTS_CREATE_INFO), NULL,
                                                   1, &promise};
    VkRenderPass pass = make_render_pass(t);
    VkRenderPassBeginInfo info =
        pass_begin_info(pass, make_framebuffer(t, pass, 1, NULL, .pNext = &promised,
                                               .flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT));
    info.pNext = &(VkRenderPassAttachmentBeginInfo){STYPE(RENDER_PASS_ATTACHMENT_BEGIN_INFO), NULL,
                                                    1, &view};
    vkCmdBeginRenderPass(begin_commands(t), &info, VK_SUBPASS_CONTENTS_INLINE);
}

static const VkFormat listed[] = {OTHER_FORMAT, COLOR_FORMAT};

#define LISTING(...) \
    .pViewFormats = (VkFormat[]) \
    { \
        __VA_ARGS__ \
    }
#define PROMISE_ROW(rule, name, text, ...) \
    RULE_VARIANT(pass, rule, name, .message = (text)) \
    { \
        begin_imageless(t, (VkFramebufferAttachmentImageInfo){ \
                               STYPE(FRAMEBUFFER_ATTACHMENT_IMAGE_INFO), NULL, \
                               VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT, ATTACHED, TARGET_SIZE, \
                               TARGET_SIZE, 1, 2, listed, __VA_ARGS__}); \
    }

PROMISE_ROW(imageless_view, width, "is 16, but the framebuffer was made for 17",
            .width = TARGET_SIZE + wrong)
PROMISE_ROW(imageless_view, height, "the height", .height = TARGET_SIZE + wrong)
PROMISE_ROW(imageless_view, layers, "the layer count", .layerCount = 1 + wrong)
PROMISE_ROW(imageless_view, flags, "the flags",
            .flags = wrong ? 0 : VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT)
PROMISE_ROW(imageless_view, usage, "the usage", .usage = ATTACHED | wrong)
PROMISE_ROW(imageless_view, format_count, "lists 2 view formats", .viewFormatCount = 2 - wrong,
            LISTING(COLOR_FORMAT, OTHER_FORMAT))
PROMISE_ROW(imageless_view, formats, "B8G8R8A8",
            LISTING(COLOR_FORMAT, wrong ? VK_FORMAT_R32_UINT : OTHER_FORMAT))
PROMISE_ROW(framebuffer_description, format_missing, "pViewFormats lacks",
            .viewFormatCount = 2 - wrong)
PROMISE_ROW(framebuffer_description, format_undefined, "UNDEFINED",
            LISTING(COLOR_FORMAT, wrong ? 0 : OTHER_FORMAT))

static void clear(VkCommandBuffer commands, VkImageAspectFlags aspects)
{
    vkCmdClearAttachments(commands, 1, &(VkClearAttachment){aspects}, 1,
                          &(VkClearRect){{{0, 0}, {1, 1}}, 0, 1});
}

RULE_VARIANT(pass, clear_target, no_stencil)
{
    clear(begin_scene(t, WAY_FRAMEBUFFER,
                      SCENE(.depth.format = wrong ? DEPTH_FORMAT : DEPTH_STENCIL_FORMAT)),
          VK_IMAGE_ASPECT_STENCIL_BIT);
}

RULE_VARIANT(pass, clear_target, too_wide, DRIVER)
{
    clear(begin_scene(
              t, WAY_DYNAMIC,
              SCENE(.color.format = wrong ? VK_FORMAT_R64G64B64A64_UINT : VK_FORMAT_R64G64_UINT)),
          VK_IMAGE_ASPECT_COLOR_BIT);
}

RULE_VARIANT(pass, clear_target, protected, DRIVER, .no_khronos = true,
             .message = "the command buffer is protected")
{
    VkCommandPool pool = make_command_pool(t, 0, wrong ? VK_COMMAND_POOL_CREATE_PROTECTED_BIT : 0);
    VkCommandBuffer commands = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    begin_rendering(t, commands);
    clear(commands, VK_IMAGE_ASPECT_COLOR_BIT);
}

#ifdef VK_KHR_dynamic_rendering_local_read
#define LOCAL_READ .extensions = "VK_KHR_dynamic_rendering_local_read"
#define UNUSED VK_ATTACHMENT_UNUSED

static void set_locations(VkCommandBuffer commands, uint32_t count, const uint32_t *locations)
{
    vkCmdSetRenderingAttachmentLocationsKHR(
        commands, &(VkRenderingAttachmentLocationInfoKHR){
                      STYPE(RENDERING_ATTACHMENT_LOCATION_INFO_KHR), NULL, count, locations});
}

static void set_indices(VkCommandBuffer commands, const uint32_t *colors, uint32_t depth,
                        uint32_t stencil)
{
    vkCmdSetRenderingInputAttachmentIndicesKHR(
        commands,
        &(VkRenderingInputAttachmentIndexInfoKHR){STYPE(RENDERING_INPUT_ATTACHMENT_INDEX_INFO_KHR),
                                                  NULL, 2, colors, &depth, &stencil});
}

// In a pass with two colour attachments.
#define MAPPING_ROW(rule, name, setup, way, ...) \
    RULE_VARIANT(pass, rule, name, LOCAL_READ, SETUP_MEMBERS setup) \
    { \
        VkCommandBuffer commands = \
            begin_scene(t, way, SCENE(.second_color.format = COLOR_FORMAT)); \
        __VA_ARGS__; \
    }
#define LIST(...) ((uint32_t[]){__VA_ARGS__})

MAPPING_ROW(local_read, feature, (.disable = wrong ? "dynamicRenderingLocalRead" : NULL),
            WAY_DYNAMIC, set_locations(commands, 2, LIST(0, 1)))
MAPPING_ROW(local_read, render_pass, (), wrong ? WAY_FRAMEBUFFER : WAY_DYNAMIC,
            set_locations(commands, 2, LIST(0, 1)))
MAPPING_ROW(local_read, count, (), WAY_DYNAMIC, set_locations(commands, 2 - wrong, LIST(0, 1)))
MAPPING_ROW(local_read, location_twice, (), WAY_DYNAMIC,
            set_locations(commands, 2, wrong ? LIST(1, 1) : LIST(UNUSED, UNUSED)))
MAPPING_ROW(local_read, index_twice, (), WAY_DYNAMIC, set_indices(commands, LIST(1, wrong), 2, 2))
MAPPING_ROW(local_read, depth_index, (), WAY_DYNAMIC,
            set_indices(commands, LIST(0, 1), 2 - wrong, UNUSED))
MAPPING_ROW(local_read, stencil_index, (), WAY_DYNAMIC,
            set_indices(commands, LIST(UNUSED, 1), UNUSED, wrong))
MAPPING_ROW(local_read, index_limit, (), WAY_DYNAMIC,
            set_indices(commands, LIST(0, 1),
                        wrong ? t->limits.maxPerStageDescriptorInputAttachments : 2, UNUSED))
MAPPING_ROW(local_read_range, location, (), WAY_DYNAMIC,
            set_locations(commands, 2, LIST(0, t->limits.maxColorAttachments - !wrong)))
MAPPING_ROW(local_read_range, count, (), WAY_DYNAMIC,
            set_locations(commands, wrong ? 1000 : 2, LIST(0, 1)))
MAPPING_ROW(clear_target, unmapped, (), WAY_DYNAMIC,
            set_locations(commands, 2, wrong ? LIST(UNUSED, 0) : LIST(0, UNUSED)),
            clear(commands, VK_IMAGE_ASPECT_COLOR_BIT))
#endif
