// The two pipelines, and the layouts and render pass that they are made for.
#pragma once

#include "common/gpu.h"

// A row of this many RGBA pixels is a multiple of 256 bytes, as WebGPU's copies require.
#define PICTURE_SIZE 64

// As the shaders of shaders/portable have them.
enum {
    BINDING_FRAME,
    BINDING_CARDS,
    BINDING_VERTICES,
    BINDING_PATTERN,
    BINDING_SAMPLER,
};

typedef struct {
    float position[4];
    float tint[4];
    float uv[2];
    float padding[2];
} Vertex;

// Each pipeline has a set of its own. WebGPU counts all of a bound set as used by the pass, so the
// set that writes the vertices must not be bound where they are drawn.
typedef struct {
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline handle;
} Pipeline;

typedef struct {
    VkRenderPass render_pass;
    Pipeline place;
    Pipeline draw;
    VkShaderModule compute_shader;
    VkShaderModule vertex_shader;
    VkShaderModule fragment_shader;
} Pipelines;

// Call pipelines_destroy whatever the result.
VkResult pipelines_create(const Gpu *gpu, Pipelines *pipelines);
void pipelines_destroy(const Gpu *gpu, Pipelines *pipelines);
