// One subpass and its images, begun in each of the ways that Vulkan has.
#pragma once

#include "support/passes.h"
#include "support/rule.h"

typedef enum {
    WAY_FRAMEBUFFER, // the first forms of the commands, where they can say it
    WAY_IMAGELESS,   // the `2` forms
    WAY_DYNAMIC,
} Way;

// An attachment, which is unused without a format. Whatever is left out suits its role: one
// 16x16 layer, loaded and stored.
typedef struct {
    VkFormat format;
    VkFormat image_format;
    VkSampleCountFlagBits samples;
    VkImageUsageFlags usage;
    uint32_t width;
    uint32_t layers;
    uint32_t levels;
    bool of_3d_image;
    bool view_3d;
    bool cube;
    VkComponentMapping components;
    VkImageLayout layout;
    VkAttachmentLoadOp load;
    VkAttachmentStoreOp store;
    VkAttachmentLoadOp stencil_load;
    VkAttachmentDescriptionFlags flags;
} Slot;

typedef struct {
    Slot color; // COLOR_FORMAT by default
    Slot second_color;
    Slot resolve;
    Slot depth;
    Slot depth_resolve;
    // The second colour attachment is this layer, counted from 1, of the first one's image.
    uint32_t second_is_layer;
    VkRect2D area;
    uint32_t layers;
    uint32_t view_mask;
    float clear_depth;
    const void *subpass_chain; // for the `2` form and for dynamic rendering
} Scene;

#define SCENE(...) \
    ((Scene){.color.format = COLOR_FORMAT, \
             .area.extent.width = TARGET_SIZE, \
             .area.extent.height = TARGET_SIZE, \
             .layers = 1, \
             __VA_ARGS__})

// Begins the pass in a new command buffer, as far as nothing is refused.
VkCommandBuffer begin_scene(Test *t, Way way, Scene scene);

#define SETUP_MEMBERS(...) __VA_ARGS__
#define ONE_WAY(rule, name, way, setup, ...) \
    RULE_VARIANT(pass, rule, name##_##way, SETUP_MEMBERS setup) \
    { \
        begin_scene(t, WAY_##way, SCENE(__VA_ARGS__)); \
    }
// `setup` is a bracketed list of Setup's members, and the rest are members of Scene.
#define RENDER_PASS_WAYS(rule, name, setup, ...) \
    ONE_WAY(rule, name, FRAMEBUFFER, setup, __VA_ARGS__) \
    ONE_WAY(rule, name, IMAGELESS, setup, __VA_ARGS__)
#define EVERY_WAY(rule, name, setup, ...) \
    RENDER_PASS_WAYS(rule, name, setup, __VA_ARGS__) \
    ONE_WAY(rule, name, DYNAMIC, setup, __VA_ARGS__)

// A render pass with one colour attachment that each of up to three subpasses draws to.
// Each depends on the one before, unless `dependency` replaces that.
VkRenderPass make_subpasses(Test *t, uint32_t count, const VkSubpassDependency *dependency);
// Begins such a render pass on a new framebuffer, in a new command buffer.
VkCommandBuffer begin_subpasses(Test *t, VkRenderPass pass, VkSubpassContents contents);
// Clears colour attachment 0.
void clear_rectangle(VkCommandBuffer commands, VkClearRect rect);
void record_barrier(VkCommandBuffer commands);
