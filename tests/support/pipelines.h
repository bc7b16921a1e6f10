// Terse ways to make pipelines, in the manner of builders.h.
#pragma once

#include "support/descriptors.h"

enum {
    PIPELINE_COLOR_LIMIT = 12
};

// Shaders are named as for make_shader, and NULL leaves the stage out. Each sType is filled in.
typedef struct {
    const char *vertex;
    const char *tessellation_control;
    const char *tessellation_evaluation;
    const char *geometry;
    const char *mesh;
    const char *fragment;
    VkPipelineLayout layout; // an empty one if it is left out
    VkPipelineCreateFlags flags;
    const void *next;

    // Without a render pass the formats apply. `color_count` is also the number of blend states.
    VkRenderPass render_pass;
    uint32_t subpass;
    uint32_t color_count;
    VkFormat colors[PIPELINE_COLOR_LIMIT];
    VkFormat depth_format;
    VkFormat stencil_format;
    uint32_t view_mask;

    VkPipelineVertexInputStateCreateInfo vertex_input;
    VkPipelineInputAssemblyStateCreateInfo assembly;
    VkPipelineTessellationStateCreateInfo tessellation;
    // Both counts become 0 with the WITH_COUNT states. All slots get the same values.
    uint32_t viewport_count;
    VkViewport viewport;
    VkRect2D scissor;
    VkPipelineRasterizationStateCreateInfo rasterization;
    VkPipelineMultisampleStateCreateInfo multisample;
    VkPipelineDepthStencilStateCreateInfo depth_stencil;
    VkPipelineColorBlendStateCreateInfo blend;
    // A write mask that is left out is full, unless the slot's bit is in `unwritten_colors`.
    VkPipelineColorBlendAttachmentState blends[PIPELINE_COLOR_LIMIT];
    uint32_t unwritten_colors;
    VkPipelineDynamicStateCreateInfo dynamic;

    // These make it a library of those parts, and link libraries into it.
    VkGraphicsPipelineLibraryFlagsEXT parts;
    VkPipelineLibraryCreateInfoKHR links;
} GraphicsPipeline;

// Members of GraphicsPipeline. The first two take {binding, stride, rate} and
// {location, binding, format, offset}.
#define VERTEX_BINDINGS(...) \
    .vertex_input.vertexBindingDescriptionCount = \
        COUNTED(VkVertexInputBindingDescription, __VA_ARGS__)
#define VERTEX_ATTRIBUTES(...) \
    .vertex_input.vertexAttributeDescriptionCount = \
        COUNTED(VkVertexInputAttributeDescription, __VA_ARGS__)
#define DYNAMIC_STATES(...) .dynamic.dynamicStateCount = COUNTED(VkDynamicState, __VA_ARGS__)
#define LINKED(...) .links.libraryCount = COUNTED(VkPipeline, __VA_ARGS__)

// Draws a list of green triangles, of which the first covers a 16x16 RGBA8 attachment, by dynamic
// rendering and without vertex input. shaders/pipeline/attribute.vert reads a vec4 at location 0.
#define GRAPHICS_PIPELINE(...) \
    ((GraphicsPipeline){.vertex = "pipeline/plain.vert", \
                        .fragment = "pipeline/plain.frag", \
                        .color_count = 1, \
                        .colors[0] = VK_FORMAT_R8G8B8A8_UNORM, \
                        .assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST, \
                        .tessellation.patchControlPoints = 3, \
                        .viewport_count = 1, \
                        .viewport.width = 16, \
                        .viewport.height = 16, \
                        .viewport.maxDepth = 1, \
                        .scissor.extent.width = 16, \
                        .scissor.extent.height = 16, \
                        .rasterization.lineWidth = 1, \
                        .multisample.rasterizationSamples = VK_SAMPLE_COUNT_1_BIT, \
                        __VA_ARGS__})

// The create info, to edit or to put in a batch. What it points to lasts as long as the test, but
// for the arrays that the macros above make.
VkGraphicsPipelineCreateInfo graphics_info_of(Test *t, GraphicsPipeline pipeline);
#define graphics_info(t, ...) graphics_info_of(t, GRAPHICS_PIPELINE(__VA_ARGS__))
VkPipeline create_graphics_pipeline(Test *t, VkGraphicsPipelineCreateInfo info);
#define make_pipeline(t, ...) create_graphics_pipeline(t, graphics_info(t, __VA_ARGS__))

// A NULL shader does nothing, and a null layout stands for an empty one.
VkComputePipelineCreateInfo compute_info(Test *t, const char *shader, VkPipelineLayout layout);
VkPipeline create_compute_pipeline(Test *t, VkComputePipelineCreateInfo info);
VkPipeline make_compute_pipeline(Test *t, const char *shader, VkPipelineLayout layout);

// Extensions for Setup.
#define LIBRARY_EXTENSIONS "VK_KHR_pipeline_library,VK_EXT_graphics_pipeline_library"
#define DYNAMIC_EXTENSIONS \
    "VK_EXT_extended_dynamic_state2,VK_EXT_extended_dynamic_state3," \
    "VK_EXT_vertex_input_dynamic_state"

#define LIBRARY_PART(name) VK_GRAPHICS_PIPELINE_LIBRARY_##name##_BIT_EXT
// Makes each of the four parts a library of its own, and links them.
VkPipeline link_separate_parts(Test *t, GraphicsPipeline pipeline);
#define make_linked_pipeline(t, ...) link_separate_parts(t, GRAPHICS_PIPELINE(__VA_ARGS__))
