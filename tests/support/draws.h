// Terse ways to get to a draw or a dispatch.
#pragma once

#include "support/passes.h"
#include "support/pipelines.h"

#define USAGE(name) VK_BUFFER_USAGE_##name##_BUFFER_BIT
#define STATE(name) VK_DYNAMIC_STATE_##name
// Members of GraphicsPipeline: the vertex shader reads 16 bytes of each element of binding 0.
#define READS_ELEMENTS(stride, rate) \
    .vertex = "pipeline/attribute.vert", \
    VERTEX_BINDINGS({0, stride, VK_VERTEX_INPUT_RATE_##rate}), \
    VERTEX_ATTRIBUTES({0, 0, VK_FORMAT_R32G32B32A32_SFLOAT})

static inline void bind_graphics(VkCommandBuffer commands, VkPipeline pipeline)
{
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
}

// A new command buffer, rendering to one colour attachment with the pipeline bound.
static inline VkCommandBuffer begin_drawing_with(Test *t, VkPipeline pipeline)
{
    VkCommandBuffer commands = begin_commands(t);
    begin_rendering(t, commands);
    bind_graphics(commands, pipeline);
    return commands;
}
#define begin_drawing(t, ...) begin_drawing_with(t, make_pipeline(t, __VA_ARGS__))

// The arguments are those of make_compute_pipeline.
static inline VkCommandBuffer begin_computing(Test *t, const char *shader, VkPipelineLayout layout)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                      make_compute_pipeline(t, shader, layout));
    return commands;
}

static inline void draw_triangle(VkCommandBuffer commands)
{
    vkCmdDraw(commands, 3, 1, 0, 0);
}

// These two bind a new buffer of `size` bytes.
static inline void bind_vertices(Test *t, VkCommandBuffer commands, uint32_t binding,
                                 VkDeviceSize size, VkDeviceSize offset)
{
    VkBuffer buffer = make_buffer(t, .size = size, .usage = USAGE(VERTEX));
    vkCmdBindVertexBuffers(commands, binding, 1, &buffer, &offset);
}

static inline void bind_indices(Test *t, VkCommandBuffer commands, VkDeviceSize size,
                                VkDeviceSize offset, VkIndexType type)
{
    vkCmdBindIndexBuffer(commands, make_buffer(t, .size = size, .usage = USAGE(INDEX)), offset,
                         type);
}

static inline VkBuffer make_arguments(Test *t, VkDeviceSize size)
{
    return make_buffer(t, .size = size, .usage = USAGE(INDIRECT));
}
