// The pipeline that draws the picture, and what it is made from.
#pragma once

#include "common/gpu.h"

#include <stdbool.h>

#define PICTURE_SIZE 64

typedef struct {
    VkRenderPass render_pass;
    VkDescriptorSetLayout set_layout; // one sampled texture
    VkPipelineLayout layout;          // that set, and one float of push constants
    VkShaderModule vertex_shader;
    VkShaderModule lit_shader;
    VkShaderModule simple_shader;
    VkPipeline handle;
    bool is_lit;
} Pipeline;

// Falls back to the simple shader if the driver cannot compile the lit one. Call pipeline_destroy
// whatever the result.
VkResult pipeline_create(const Gpu *gpu, Pipeline *pipeline);
void pipeline_destroy(const Gpu *gpu, Pipeline *pipeline);
