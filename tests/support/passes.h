// Terse ways to make render passes and framebuffers, and to begin passes and secondaries.
#pragma once

#include "support/builders.h"

#define COLOR_FORMAT VK_FORMAT_R8G8B8A8_UNORM
#define DEPTH_FORMAT VK_FORMAT_D32_SFLOAT
#define DEPTH_STENCIL_FORMAT VK_FORMAT_D24_UNORM_S8_UINT

enum {
    TARGET_SIZE = 16,
    MAX_TEST_COLORS = 10
};

// A view of a new 16x16 image for rendering and sampling: make_target(t, .format = DEPTH_FORMAT).
// The arguments are those of make_image. The view has all its layers.
#define make_target(t, ...) \
    create_target(t, (VkImageCreateInfo){.imageType = VK_IMAGE_TYPE_2D, \
                                         .format = COLOR_FORMAT, \
                                         .extent.width = TARGET_SIZE, \
                                         .extent.height = TARGET_SIZE, \
                                         .extent.depth = 1, \
                                         .mipLevels = 1, \
                                         .arrayLayers = 1, \
                                         .samples = VK_SAMPLE_COUNT_1_BIT, \
                                         .usage = FROM_DEFAULT, \
                                         __VA_ARGS__})
VkImageView create_target(Test *t, VkImageCreateInfo info);

// One subpass, for a render pass or for dynamic rendering alike. The macros below start from one
// COLOR_FORMAT attachment: begin_pass(t, commands, .depth = DEPTH_FORMAT, .read_only = true).
// Attachments are cleared and stored, or loaded if they are read-only.
typedef struct {
    uint32_t color_count;
    VkFormat colors[MAX_TEST_COLORS]; // VK_FORMAT_UNDEFINED for an unused slot
    VkFormat depth;                   // with each aspect that it has
    bool read_only;                   // depth and stencil
    VkSampleCountFlagBits samples;
    uint32_t view_mask;

    // For beginning a pass. Views that are left out are made.
    VkImageView color_views[MAX_TEST_COLORS];
    VkImageView depth_view;
    bool secondaries; // its contents
    VkRenderingFlags flags;
} PassShape;

#define PASS_SHAPE(...) \
    ((PassShape){.color_count = 1, \
                 .colors[0] = COLOR_FORMAT, \
                 .samples = VK_SAMPLE_COUNT_1_BIT, \
                 __VA_ARGS__})

// Its attachments are the used colour slots in order, then depth.
#define make_render_pass(t, ...) create_shaped_pass(t, PASS_SHAPE(__VA_ARGS__))
VkRenderPass create_shaped_pass(Test *t, PassShape shape);
// Makes a render pass and a framebuffer, and begins them.
#define begin_pass(t, commands, ...) begin_shaped_pass(t, commands, PASS_SHAPE(__VA_ARGS__))
VkRenderPass begin_shaped_pass(Test *t, VkCommandBuffer commands, PassShape shape);
#define begin_rendering(t, commands, ...) \
    begin_shaped_rendering(t, commands, PASS_SHAPE(__VA_ARGS__))
void begin_shaped_rendering(Test *t, VkCommandBuffer commands, PassShape shape);

VkRenderPass create_render_pass(Test *t, VkRenderPassCreateInfo info);
VkRenderPass create_render_pass2(Test *t, VkRenderPassCreateInfo2 info);
VkFramebuffer create_framebuffer(Test *t, VkFramebufferCreateInfo info);
// 16x16, with one layer.
#define make_framebuffer(t, pass, count, views, ...) \
    create_framebuffer(t, (VkFramebufferCreateInfo){.renderPass = (pass), \
                                                    .attachmentCount = (count), \
                                                    .pAttachments = (views), \
                                                    .width = TARGET_SIZE, \
                                                    .height = TARGET_SIZE, \
                                                    .layers = 1, \
                                                    __VA_ARGS__})
// 16x16, with clear values of zero.
VkRenderPassBeginInfo pass_begin_info(VkRenderPass pass, VkFramebuffer framebuffer);
// Does nothing if either handle is null.
void begin_framebuffer(VkCommandBuffer commands, VkRenderPass pass, VkFramebuffer framebuffer,
                       VkSubpassContents contents);

// A new secondary, recording. End it with end_commands.
VkCommandBuffer begin_secondary_with(Test *t, VkCommandBufferUsageFlags flags,
                                     VkCommandBufferInheritanceInfo inheritance);
// For use outside a pass.
VkCommandBuffer begin_secondary(Test *t);
// These two continue a pass.
VkCommandBuffer begin_secondary_in_pass(Test *t, VkRenderPass pass, uint32_t subpass);
#define begin_secondary_in_rendering(t, ...) begin_shaped_secondary(t, PASS_SHAPE(__VA_ARGS__))
VkCommandBuffer begin_shaped_secondary(Test *t, PassShape shape);
// Ends the secondary if it is recording, and executes it.
void execute(Test *t, VkCommandBuffer commands, VkCommandBuffer secondary);
