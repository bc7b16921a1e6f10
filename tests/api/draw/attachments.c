// What a draw's shaders do with the attachments of its subpass.
#include "support/draws.h"
#include "support/rule.h"

#define DRIVER .test_driver = true
#define COLOR_USAGE \
    (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT | \
     VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT)

// Binds a pipeline that has one descriptor, and draws with each of the views in it.
static void draw_views(Test *t, VkCommandBuffer commands, GraphicsPipeline pipeline,
                       VkDescriptorType type, uint32_t count, const VkImageView *views)
{
    VkDescriptorSetLayout set_layout = make_set_layout(
        t, BINDING(0, SAMPLER, .descriptorType = type, .stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT));
    pipeline.layout = layout_of_sets(t, set_layout);
    bind_graphics(commands, create_graphics_pipeline(t, graphics_info_of(t, pipeline)));
    VkSampler sampler = make_sampler(t);
    VkImageLayout layout = pipeline.depth_format ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL
                                                 : VK_IMAGE_LAYOUT_GENERAL;
    for (uint32_t i = 0; i < count; i++) {
        VkDescriptorSet set = make_set(t, set_layout);
        write_descriptor(t, set, 0,
                         OF_IMAGE(SAMPLER, views[i], .sampler = sampler, .imageLayout = layout),
                         .descriptorType = type);
        bind_set(commands, GRAPHICS, pipeline.layout, 0, set);
        draw_triangle(commands);
    }
}
#define DRAW_VIEWS(commands, type, members, ...) \
    draw_views(t, commands, GRAPHICS_PIPELINE(UNBRACKETED members), VK_DESCRIPTOR_TYPE_##type, \
               COUNTED(VkImageView, __VA_ARGS__))
#define FETCHES .fragment = "draw/fetch.frag"

// Renders to level 0 of an image, and gives the shader level 1 and then `level`.
static void feed_back(Test *t, uint32_t level, VkDescriptorType type, GraphicsPipeline pipeline)
{
    VkImage image = make_image(t, .usage = COLOR_USAGE, .mipLevels = 2);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .color_views[0] = make_view(t, image));
    draw_views(t, commands, pipeline, type,
               COUNTED(VkImageView, make_view(t, image, .subresourceRange.baseMipLevel = 1),
                       make_view(t, image, .subresourceRange.baseMipLevel = level)));
}

#define LOOP_ROW(name, says, type, ...) \
    RULE_ROW(draw, feedback_loop, name, says, (), \
             feed_back(t, !wrong, VK_DESCRIPTOR_TYPE_##type, GRAPHICS_PIPELINE(__VA_ARGS__)))

LOOP_ROW(drawn, "by this draw", COMBINED_IMAGE_SAMPLER, FETCHES)
LOOP_ROW(cleared, "by its load op", COMBINED_IMAGE_SAMPLER, FETCHES, .unwritten_colors = 1)
LOOP_ROW(stored, "the shader writes", STORAGE_IMAGE, .fragment = "draw/store.frag",
         .unwritten_colors = 1)

RULE_VARIANT(draw, feedback_loop, depth, .message = "depth attachment")
{
    VkImageView depth = make_target(t, .format = DEPTH_FORMAT);
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .depth = DEPTH_FORMAT, .depth_view = depth, .read_only = !wrong);
    DRAW_VIEWS(commands, COMBINED_IMAGE_SAMPLER, (FETCHES, .depth_format = DEPTH_FORMAT), depth);
}

RULE_TEST(draw, input_attachment, .message = "input index 0")
{
    VkAttachmentDescription attachment = {.format = COLOR_FORMAT,
                                          .samples = VK_SAMPLE_COUNT_1_BIT,
                                          .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
                                          .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
    VkAttachmentReference reference = {0, VK_IMAGE_LAYOUT_GENERAL};
    VkSubpassDescription subpass = {.inputAttachmentCount = 1,
                                    .pInputAttachments = &reference,
                                    .colorAttachmentCount = 1,
                                    .pColorAttachments = &reference};
    VkRenderPass pass = create_render_pass(t, (VkRenderPassCreateInfo){.attachmentCount = 1,
                                                                       .pAttachments = &attachment,
                                                                       .subpassCount = 1,
                                                                       .pSubpasses = &subpass});
    VkImageView view = make_target(t, .usage = COLOR_USAGE);
    VkCommandBuffer commands = begin_commands(t);
    begin_framebuffer(commands, pass, make_framebuffer(t, pass, 1, &view),
                      VK_SUBPASS_CONTENTS_INLINE);
    DRAW_VIEWS(commands, INPUT_ATTACHMENT, (.fragment = "draw/input.frag", .render_pass = pass),
               wrong ? make_target(t, .usage = COLOR_USAGE) : view);
}

#ifdef VK_EXT_dynamic_rendering_unused_attachments
#define UNUSED_ATTACHMENTS DRIVER, .extensions = "VK_EXT_dynamic_rendering_unused_attachments"

RULE_TEST(draw, attachment_declared, UNUSED_ATTACHMENTS, .message = "color attachment 0")
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .color_count = 2, .colors[1] = COLOR_FORMAT);
    bind_graphics(commands, make_pipeline(t, .color_count = 2, .colors[0] = VK_FORMAT_UNDEFINED,
                                          .colors[1] = COLOR_FORMAT, .unwritten_colors = !wrong));
    draw_triangle(commands);
}

static void test_undeclared(Test *t, bool depth, bool stencil)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands, .depth = VK_FORMAT_D32_SFLOAT_S8_UINT);
    bind_graphics(commands, make_pipeline(t, DYNAMIC_STATES(STATE(DEPTH_TEST_ENABLE),
                                                            STATE(STENCIL_TEST_ENABLE))));
    vkCmdSetDepthTestEnable(commands, depth);
    vkCmdSetStencilTestEnable(commands, stencil);
    draw_triangle(commands);
}

RULE_ROW(draw, attachment_declared, depth, "depth test", (UNUSED_ATTACHMENTS),
         test_undeclared(t, wrong, false))
RULE_ROW(draw, attachment_declared, stencil, "stencil test", (UNUSED_ATTACHMENTS),
         test_undeclared(t, false, wrong))
#endif

#ifdef VK_KHR_dynamic_rendering_local_read
#define LOCAL_READ DRIVER, .extensions = "VK_KHR_dynamic_rendering_local_read"

RULE_TEST(draw, attachment_mapping, LOCAL_READ, .message = "has location 1")
{
    VkCommandBuffer commands = begin_drawing(t);
    draw_triangle(commands);
    vkCmdSetRenderingAttachmentLocationsKHR(
        commands, &(VkRenderingAttachmentLocationInfoKHR){
                      STYPE(RENDERING_ATTACHMENT_LOCATION_INFO_KHR), NULL, 1, (uint32_t[]){wrong}});
    draw_triangle(commands);
}

// The pipeline reads the second of two attachments as input 0.
static void read_locally(Test *t, bool sets_indices, uint32_t held)
{
    VkRenderingInputAttachmentIndexInfoKHR indices = {
        STYPE(RENDERING_INPUT_ATTACHMENT_INDEX_INFO_KHR), NULL, 2, (uint32_t[]){1, 0}};
    VkImageView views[2];
    VkRenderingAttachmentInfo colors[2];
    for (int i = 0; i < 2; i++) {
        views[i] = make_target(t, .usage = COLOR_USAGE);
        colors[i] =
            (VkRenderingAttachmentInfo){STYPE(RENDERING_ATTACHMENT_INFO), .imageView = views[i],
                                        .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    }
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBeginRendering(
        commands, &(VkRenderingInfo){
                      STYPE(RENDERING_INFO), .renderArea.extent = {TARGET_SIZE, TARGET_SIZE},
                      .layerCount = 1, .colorAttachmentCount = 2, .pColorAttachments = colors});
    if (sets_indices)
        vkCmdSetRenderingInputAttachmentIndicesKHR(commands, &indices);
    DRAW_VIEWS(commands, INPUT_ATTACHMENT,
               (.fragment = "draw/input.frag", .next = &indices, .color_count = 2,
                .colors[1] = COLOR_FORMAT, .unwritten_colors = 2),
               views[held]);
}

RULE_ROW(draw, attachment_mapping, indices, "has input index 0", (LOCAL_READ),
         read_locally(t, !wrong, !wrong))
RULE_ROW(draw, input_attachment, local_read, "input index 0", (LOCAL_READ),
         read_locally(t, true, !wrong))
#endif
