#include "renderer.h"

#include "common/try.h"

#include <string.h>

#define PATTERN_SIZE 64
#define PATTERN_CELL 16
#define CARD_VERTICES 6
#define FRAME_BYTES 16

// WebGPU lets any buffer start out mapped, but none stay so while the GPU uses it.
static void unmap(const Gpu *gpu, Buffer *buffer)
{
    vkUnmapMemory(gpu->device, buffer->memory);
    buffer->bytes = NULL;
}

// Only a buffer whose one usage is a transfer can be mapped again.
static VkResult map_again(const Gpu *gpu, Buffer *buffer)
{
    return vkMapMemory(gpu->device, buffer->memory, 0, VK_WHOLE_SIZE, 0, &buffer->bytes);
}

// `contents` may be NULL.
static VkResult create_unmapped(const Gpu *gpu, Buffer *buffer, const char *name, size_t size,
                                VkBufferUsageFlags usage, const void *contents)
{
    TRY(buffer_create(gpu, buffer, name, size, usage));
    if (contents)
        memcpy(buffer->bytes, contents, size);
    unmap(gpu, buffer);
    return VK_SUCCESS;
}

static VkResult create_buffers(Renderer *renderer, const Card *cards)
{
    const Gpu *gpu = &renderer->gpu;
    TRY(create_unmapped(gpu, &renderer->cards, "cards", sizeof(Card) * renderer->card_count,
                        VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, cards));
    TRY(create_unmapped(
        gpu, &renderer->vertices, "vertices", sizeof(Vertex) * CARD_VERTICES * renderer->card_count,
        VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, NULL));
    TRY(create_unmapped(gpu, &renderer->frame, "frame", FRAME_BYTES,
                        VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                        NULL));
    TRY(create_unmapped(gpu, &renderer->frame_staging, "frame staging", FRAME_BYTES,
                        VK_BUFFER_USAGE_TRANSFER_SRC_BIT, NULL));
    return create_unmapped(gpu, &renderer->picture, "picture", sizeof(Picture),
                           VK_BUFFER_USAGE_TRANSFER_DST_BIT, NULL);
}

static VkResult create_pattern(Renderer *renderer)
{
    const Gpu *gpu = &renderer->gpu;
    uint32_t texels[PATTERN_SIZE][PATTERN_SIZE];
    for (uint32_t y = 0; y < PATTERN_SIZE; y++) {
        for (uint32_t x = 0; x < PATTERN_SIZE; x++)
            texels[y][x] = (x / PATTERN_CELL + y / PATTERN_CELL) % 2 ? 0xFF808080U : 0xFFFFFFFFU;
    }
    TRY(create_unmapped(gpu, &renderer->pattern_staging, "pattern staging", sizeof texels,
                        VK_BUFFER_USAGE_TRANSFER_SRC_BIT, texels));
    Image *pattern = &renderer->pattern;
    TRY(image_create(gpu, pattern, "pattern", PATTERN_SIZE,
                     VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT));

    VkCommandBuffer commands = VK_NULL_HANDLE;
    TRY(gpu_begin_commands(gpu, &commands));
    VkBufferImageCopy region = image_region(pattern);
    image_transition(pattern, commands, VK_IMAGE_LAYOUT_UNDEFINED,
                     VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(commands, renderer->pattern_staging.handle, pattern->handle,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    image_transition(pattern, commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                     VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    TRY(gpu_run_commands(gpu, commands));
    buffer_destroy(gpu, &renderer->pattern_staging);

    VkSamplerCreateInfo sampler = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO};
    return vkCreateSampler(gpu->device, &sampler, NULL, &renderer->sampler);
}

static VkResult create_targets(Renderer *renderer)
{
    const Gpu *gpu = &renderer->gpu;
    TRY(image_create(gpu, &renderer->target, "target", PICTURE_SIZE,
                     VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT));
    TRY(image_create(gpu, &renderer->depth, "depth", PICTURE_SIZE,
                     VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT));
    VkFramebufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = renderer->pipelines.render_pass,
        .attachmentCount = 2,
        .pAttachments = (VkImageView[]){renderer->target.view, renderer->depth.view},
        .width = PICTURE_SIZE,
        .height = PICTURE_SIZE,
        .layers = 1,
    };
    return vkCreateFramebuffer(gpu->device, &info, NULL, &renderer->framebuffer);
}

static VkResult allocate_set(const Renderer *renderer, const Pipeline *pipeline,
                             VkDescriptorSet *set)
{
    VkDescriptorSetAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = renderer->descriptor_pool,
        .descriptorSetCount = 1,
        .pSetLayouts = &pipeline->set_layout,
    };
    return vkAllocateDescriptorSets(renderer->gpu.device, &info, set);
}

// Each descriptor type reads the part that it needs. `buffer` may be null for the others.
static void write_binding(const Renderer *renderer, VkDescriptorSet set, uint32_t binding,
                          VkDescriptorType type, VkBuffer buffer)
{
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = type,
        .pBufferInfo = &(VkDescriptorBufferInfo){buffer, 0, VK_WHOLE_SIZE},
        .pImageInfo = &(VkDescriptorImageInfo){renderer->sampler, renderer->pattern.view,
                                               VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL},
    };
    vkUpdateDescriptorSets(renderer->gpu.device, 1, &write, 0, NULL);
}

// Like bind groups, the sets are written whole before their first use, and never again.
static VkResult create_sets(Renderer *renderer)
{
    VkDescriptorPoolSize sizes[] = {
        {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1},
        {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 2},
        {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 1},
        {VK_DESCRIPTOR_TYPE_SAMPLER, 1},
    };
    VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = 2,
        .poolSizeCount = sizeof sizes / sizeof *sizes,
        .pPoolSizes = sizes,
    };
    TRY(vkCreateDescriptorPool(renderer->gpu.device, &pool, NULL, &renderer->descriptor_pool));
    TRY(allocate_set(renderer, &renderer->pipelines.place, &renderer->place_set));
    TRY(allocate_set(renderer, &renderer->pipelines.draw, &renderer->draw_set));
    VkDescriptorSet place = renderer->place_set;
    VkDescriptorSet draw = renderer->draw_set;
    write_binding(renderer, place, BINDING_FRAME, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                  renderer->frame.handle);
    write_binding(renderer, place, BINDING_CARDS, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                  renderer->cards.handle);
    write_binding(renderer, place, BINDING_VERTICES, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                  renderer->vertices.handle);
    write_binding(renderer, draw, BINDING_PATTERN, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                  VK_NULL_HANDLE);
    write_binding(renderer, draw, BINDING_SAMPLER, VK_DESCRIPTOR_TYPE_SAMPLER, VK_NULL_HANDLE);
    return VK_SUCCESS;
}

VkResult renderer_create(Renderer *renderer, const Card *cards, uint32_t card_count)
{
    *renderer = (Renderer){.card_count = card_count};
    TRY(gpu_open(&renderer->gpu, "vkscope_portable"));
    TRY(gpu_create_device(&renderer->gpu));
    TRY(pipelines_create(&renderer->gpu, &renderer->pipelines));
    TRY(create_buffers(renderer, cards));
    TRY(create_pattern(renderer));
    TRY(create_targets(renderer));
    return create_sets(renderer);
}

void renderer_destroy(Renderer *renderer)
{
    Gpu *gpu = &renderer->gpu;
    if (gpu->device) {
        vkDeviceWaitIdle(gpu->device);
        vkDestroyDescriptorPool(gpu->device, renderer->descriptor_pool, NULL);
        vkDestroyFramebuffer(gpu->device, renderer->framebuffer, NULL);
        vkDestroySampler(gpu->device, renderer->sampler, NULL);
        image_destroy(gpu, &renderer->depth);
        image_destroy(gpu, &renderer->target);
        image_destroy(gpu, &renderer->pattern);
        buffer_destroy(gpu, &renderer->pattern_staging);
        buffer_destroy(gpu, &renderer->picture);
        buffer_destroy(gpu, &renderer->frame_staging);
        buffer_destroy(gpu, &renderer->frame);
        buffer_destroy(gpu, &renderer->vertices);
        buffer_destroy(gpu, &renderer->cards);
        pipelines_destroy(gpu, &renderer->pipelines);
    }
    gpu_close(gpu);
}

// WebGPU adds barriers by itself, so they are never a finding.
static void record_barrier(VkCommandBuffer commands, VkPipelineStageFlags from,
                           VkPipelineStageFlags to)
{
    VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                               VK_ACCESS_MEMORY_READ_BIT};
    vkCmdPipelineBarrier(commands, from, to, 0, 1, &barrier, 0, NULL, 0, NULL);
}

static void record_compute_pass(const Renderer *renderer, VkCommandBuffer commands)
{
    const Pipeline *place = &renderer->pipelines.place;
    vkCmdCopyBuffer(commands, renderer->frame_staging.handle, renderer->frame.handle, 1,
                    &(VkBufferCopy){.size = FRAME_BYTES});
    record_barrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, place->handle);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, place->layout, 0, 1,
                            &renderer->place_set, 0, NULL);
    vkCmdDispatch(commands, renderer->card_count, 1, 1);
    record_barrier(commands, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                   VK_PIPELINE_STAGE_VERTEX_INPUT_BIT);
}

static void record_render_pass(const Renderer *renderer, VkCommandBuffer commands)
{
    const Pipeline *draw = &renderer->pipelines.draw;
    VkRenderPassBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = renderer->pipelines.render_pass,
        .framebuffer = renderer->framebuffer,
        .renderArea.extent = {PICTURE_SIZE, PICTURE_SIZE},
        .clearValueCount = 2,
        .pClearValues =
            (VkClearValue[]){{.color.float32 = {0, 0, 0, 1}}, {.depthStencil.depth = 1}},
    };
    image_transition(&renderer->target, commands, VK_IMAGE_LAYOUT_UNDEFINED,
                     VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    image_transition(&renderer->depth, commands, VK_IMAGE_LAYOUT_UNDEFINED,
                     VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL);
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, draw->handle);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, draw->layout, 0, 1,
                            &renderer->draw_set, 0, NULL);
    vkCmdBindVertexBuffers(commands, 0, 1, &renderer->vertices.handle, &(VkDeviceSize){0});
    vkCmdDraw(commands, CARD_VERTICES * renderer->card_count, 1, 0, 0);
    vkCmdEndRenderPass(commands);
}

// Each frame is recorded afresh, since WebGPU submits a command buffer only once.
VkResult renderer_draw(Renderer *renderer, uint32_t frame, Picture *picture)
{
    const Gpu *gpu = &renderer->gpu;
    TRY(map_again(gpu, &renderer->frame_staging));
    *(float *)renderer->frame_staging.bytes = (float)frame;
    unmap(gpu, &renderer->frame_staging);

    VkCommandBuffer commands = VK_NULL_HANDLE;
    TRY(gpu_begin_commands(gpu, &commands));
    record_compute_pass(renderer, commands);
    record_render_pass(renderer, commands);
    image_read_back(&renderer->target, commands, renderer->picture.handle);
    TRY(gpu_run_commands(gpu, commands));

    TRY(map_again(gpu, &renderer->picture));
    memcpy(picture, renderer->picture.bytes, sizeof *picture);
    unmap(gpu, &renderer->picture);
    return VK_SUCCESS;
}
