// What the workloads draw: materials, each with a descriptor set, a texture and a vertex buffer.
#pragma once

#include "gpu.h"

#define SCENE_PIPELINES 8
#define UNIFORM_SIZE 256
#define UNIFORM_SLOTS 64

typedef struct {
    VkDescriptorSet set;
    VkBuffer vertices;
    VkImageView texture;
} Material;

typedef struct {
    Gpu *gpu;
    VkRenderPass pass;
    VkFramebuffer framebuffer;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    Code vertex_code;
    Code fragment_code;
    VkPipeline pipelines[SCENE_PIPELINES];
    VkBuffer uniforms;
    VkSampler sampler;
    uint32_t material_count;
    Material *materials;
} Scene;

void scene_create(Scene *scene, Gpu *gpu, uint32_t material_count);
// Makes shader modules from the scene's code, and destroys them again.
VkPipeline scene_create_pipeline(const Scene *scene);
// Begins the command buffer and the render pass, and draws.
void scene_draw(const Scene *scene, VkCommandBuffer commands, uint32_t draw_count);
// The same, and ends both.
void scene_record(const Scene *scene, VkCommandBuffer commands, uint32_t draw_count);
