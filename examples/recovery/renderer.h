// Everything that lives on the GPU. All of it can be made again from the Scene.
#pragma once

#include "common/buffer.h"
#include "common/image.h"
#include "pipeline.h"

// Everything that must outlive a device.
typedef struct {
    uint32_t (*paint)(float x, float y); // the texture's colour, for x and y from 0 to 1
    uint32_t frame;
} Scene;

typedef struct {
    Gpu gpu;
    Pipeline pipeline;
    Image target;
    VkFramebuffer framebuffer;
    Buffer picture; // the target's pixels, after renderer_draw
    Image texture;
    Buffer staging;
    VkSampler sampler;
    VkDescriptorPool descriptor_pool;
    VkDescriptorSet descriptor_set;
} Renderer;

// Call renderer_destroy whatever the result.
VkResult renderer_create(Renderer *renderer, const Scene *scene);
void renderer_destroy(Renderer *renderer);
VkResult renderer_draw(const Renderer *renderer, const Scene *scene);
