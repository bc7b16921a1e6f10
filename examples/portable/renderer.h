// Draws textured cards, which a compute pass places, and reads the picture back.
#pragma once

#include "common/buffer.h"
#include "common/image.h"
#include "pipelines.h"

// A card is half as wide as the picture, whose edges are at -1 and 1.
typedef struct {
    float x, y, depth;
    float drift; // along x, for each frame
    float tint[4];
} Card;

typedef struct {
    Gpu gpu;
    Pipelines pipelines;
    uint32_t card_count;
    Buffer cards, vertices;
    Buffer frame, frame_staging;
    Buffer pattern_staging, picture;
    Image pattern, target, depth;
    VkSampler sampler;
    VkFramebuffer framebuffer;
    VkDescriptorPool descriptor_pool;
    VkDescriptorSet place_set, draw_set;
} Renderer;

typedef struct {
    uint8_t pixels[PICTURE_SIZE * PICTURE_SIZE][4];
} Picture;

// Call renderer_destroy whatever the result.
VkResult renderer_create(Renderer *renderer, const Card *cards, uint32_t card_count);
void renderer_destroy(Renderer *renderer);
VkResult renderer_draw(Renderer *renderer, uint32_t frame, Picture *picture);
