#include "renderer.h"

#include "common/try.h"

#include <stdio.h>

#define LARGEST_TEXTURE 1024
#define SMALLEST_TEXTURE 16

// It runs inside the call that found the loss, which then returns VK_ERROR_DEVICE_LOST.
static void VKAPI_CALL on_device_lost(VkDevice device, const VkDeviceLostInfoEXT *info,
                                      void *unused)
{
    if (info->reason != VK_DEVICE_LOST_REASON_DESTROYED_EXT)
        printf("The loss callback ran: %s\n", info->message);
}

static VkDeviceSize bytes_for(uint32_t size)
{
    return (VkDeviceSize)size * size * sizeof(uint32_t);
}

static VkResult create_target(Renderer *renderer)
{
    const Gpu *gpu = &renderer->gpu;
    TRY(image_create(gpu, &renderer->target, "target", PICTURE_SIZE,
                     VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT));
    TRY(buffer_create(gpu, &renderer->picture, "picture", bytes_for(PICTURE_SIZE),
                      VK_BUFFER_USAGE_TRANSFER_DST_BIT));
    VkFramebufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = renderer->pipeline.render_pass,
        .attachmentCount = 1,
        .pAttachments = &renderer->target.view,
        .width = PICTURE_SIZE,
        .height = PICTURE_SIZE,
        .layers = 1,
    };
    return vkCreateFramebuffer(gpu->device, &info, NULL, &renderer->framebuffer);
}

static VkResult allocate_texture(Renderer *renderer, uint32_t size)
{
    TRY(image_create(&renderer->gpu, &renderer->texture, "tiles", size,
                     VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT));
    return buffer_create(&renderer->gpu, &renderer->staging, "staging", bytes_for(size),
                         VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
}

// One scope covers the several calls, whichever of them runs out of memory.
static VkResult allocate_largest_texture(Renderer *renderer)
{
    const Gpu *gpu = &renderer->gpu;
    for (uint32_t size = LARGEST_TEXTURE; size >= SMALLEST_TEXTURE; size /= 2) {
        VkErrorInfoEXT error = {.sType = VK_STRUCTURE_TYPE_ERROR_INFO_EXT};
        gpu->push_error_scope(gpu->device, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
        VkResult result = allocate_texture(renderer, size);
        gpu->pop_error_scope(gpu->device, &error);
        if (error.type == VK_ERROR_TYPE_NONE_EXT)
            return result;
        printf("No room for a texture of %ux%u.\n", size, size);
        buffer_destroy(gpu, &renderer->staging);
        image_destroy(gpu, &renderer->texture);
    }
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

static VkResult upload_texture(Renderer *renderer, const Scene *scene)
{
    const Image *texture = &renderer->texture;
    uint32_t *texel = renderer->staging.bytes;
    for (uint32_t y = 0; y < texture->size; y++) {
        for (uint32_t x = 0; x < texture->size; x++)
            *texel++ =
                scene->paint((float)x / (float)texture->size, (float)y / (float)texture->size);
    }
    VkCommandBuffer commands = VK_NULL_HANDLE;
    TRY(gpu_begin_commands(&renderer->gpu, &commands));
    VkBufferImageCopy region = image_region(texture);
    image_transition(texture, commands, VK_IMAGE_LAYOUT_UNDEFINED,
                     VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(commands, renderer->staging.handle, texture->handle,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    image_transition(texture, commands, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                     VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    TRY(gpu_run_commands(&renderer->gpu, commands));
    buffer_destroy(&renderer->gpu, &renderer->staging);
    return VK_SUCCESS;
}

static VkResult create_descriptor_set(Renderer *renderer)
{
    VkDevice device = renderer->gpu.device;
    VkSamplerCreateInfo sampler = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO};
    TRY(vkCreateSampler(device, &sampler, NULL, &renderer->sampler));
    VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = 1,
        .poolSizeCount = 1,
        .pPoolSizes = &(VkDescriptorPoolSize){VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1},
    };
    TRY(vkCreateDescriptorPool(device, &pool, NULL, &renderer->descriptor_pool));
    VkDescriptorSetAllocateInfo allocation = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = renderer->descriptor_pool,
        .descriptorSetCount = 1,
        .pSetLayouts = &renderer->pipeline.set_layout,
    };
    TRY(vkAllocateDescriptorSets(device, &allocation, &renderer->descriptor_set));
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = renderer->descriptor_set,
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        .pImageInfo = &(VkDescriptorImageInfo){renderer->sampler, renderer->texture.view,
                                               VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL},
    };
    vkUpdateDescriptorSets(device, 1, &write, 0, NULL);
    return VK_SUCCESS;
}

VkResult renderer_create(Renderer *renderer, const Scene *scene)
{
    *renderer = (Renderer){0};
    Gpu *gpu = &renderer->gpu;
    VkResult result = gpu_open(gpu, "vkscope_recovery");
    if (result != VK_SUCCESS)
        return result;
    TRY(gpu_create_device(gpu));
    gpu->set_device_lost_callback(gpu->device, on_device_lost, NULL);
    TRY(pipeline_create(gpu, &renderer->pipeline));
    TRY(create_target(renderer));
    TRY(allocate_largest_texture(renderer));
    TRY(upload_texture(renderer, scene));
    return create_descriptor_set(renderer);
}

// A lost device is taken down like any other.
void renderer_destroy(Renderer *renderer)
{
    Gpu *gpu = &renderer->gpu;
    if (gpu->device) {
        vkDeviceWaitIdle(gpu->device); // a wait that failed may have left work running
        vkDestroyDescriptorPool(gpu->device, renderer->descriptor_pool, NULL);
        vkDestroySampler(gpu->device, renderer->sampler, NULL);
        buffer_destroy(gpu, &renderer->staging);
        image_destroy(gpu, &renderer->texture);
        vkDestroyFramebuffer(gpu->device, renderer->framebuffer, NULL);
        buffer_destroy(gpu, &renderer->picture);
        image_destroy(gpu, &renderer->target);
        pipeline_destroy(gpu, &renderer->pipeline);
    }
    gpu_close(gpu);
}

static void record_pass(const Renderer *renderer, const Scene *scene, VkCommandBuffer commands)
{
    const Pipeline *pipeline = &renderer->pipeline;
    float scroll = (float)scene->frame / 32;
    VkRenderPassBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = pipeline->render_pass,
        .framebuffer = renderer->framebuffer,
        .renderArea.extent = {PICTURE_SIZE, PICTURE_SIZE},
        .clearValueCount = 1,
        .pClearValues = &(VkClearValue){.color.float32 = {0, 0, 0, 1}},
    };
    image_transition(&renderer->target, commands, VK_IMAGE_LAYOUT_UNDEFINED,
                     VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline->handle);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline->layout, 0, 1,
                            &renderer->descriptor_set, 0, NULL);
    vkCmdPushConstants(commands, pipeline->layout, VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof scroll,
                       &scroll);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRenderPass(commands);
}

VkResult renderer_draw(const Renderer *renderer, const Scene *scene)
{
    VkCommandBuffer commands = VK_NULL_HANDLE;
    TRY(gpu_begin_commands(&renderer->gpu, &commands));
    record_pass(renderer, scene, commands);
    image_read_back(&renderer->target, commands, renderer->picture.handle);
    TRY(gpu_run_commands(&renderer->gpu, commands));
    return VK_SUCCESS;
}
