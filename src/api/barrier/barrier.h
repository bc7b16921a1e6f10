// One description of the barriers of vkCmdPipelineBarrier, vkCmdWaitEvents and their `2` forms.
// It points into the app's arguments, so it lasts as long as the call.
#pragma once

#include <stdbool.h>
#include <vulkan/vulkan_core.h>

typedef struct {
    VkDependencyFlags flags;
    uint32_t memory_count, buffer_count, image_count;
    // The first form has one pair of stage masks. They order execution even if there is no
    // barrier, and each barrier gets a copy. Both are 0 in the second form.
    VkPipelineStageFlags2 source, destination;
    const VkDependencyInfo *second_form; // NULL in the first form, which has the three arrays
    const VkMemoryBarrier *memory;
    const VkBufferMemoryBarrier *buffers;
    const VkImageMemoryBarrier *images;
} Barriers;

static inline Barriers barriers_of_dependency(const VkDependencyInfo *info)
{
    return (Barriers){.flags = info->dependencyFlags,
                      .memory_count = info->memoryBarrierCount,
                      .buffer_count = info->bufferMemoryBarrierCount,
                      .image_count = info->imageMemoryBarrierCount,
                      .second_form = info};
}

#define BARRIER_SCOPES(barriers, old) \
    .pNext = (old)->pNext, .srcStageMask = (barriers)->source, \
    .srcAccessMask = (old)->srcAccessMask, .dstStageMask = (barriers)->destination, \
    .dstAccessMask = (old)->dstAccessMask

static inline VkMemoryBarrier2 barriers_memory(const Barriers *barriers, uint32_t index)
{
    if (barriers->second_form)
        return barriers->second_form->pMemoryBarriers[index];
    return (VkMemoryBarrier2){VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
                              BARRIER_SCOPES(barriers, &barriers->memory[index])};
}

static inline VkBufferMemoryBarrier2 barriers_buffer(const Barriers *barriers, uint32_t index)
{
    if (barriers->second_form)
        return barriers->second_form->pBufferMemoryBarriers[index];
    const VkBufferMemoryBarrier *old = &barriers->buffers[index];
    return (VkBufferMemoryBarrier2){VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
                                    BARRIER_SCOPES(barriers, old),
                                    .srcQueueFamilyIndex = old->srcQueueFamilyIndex,
                                    .dstQueueFamilyIndex = old->dstQueueFamilyIndex,
                                    .buffer = old->buffer,
                                    .offset = old->offset,
                                    .size = old->size};
}

static inline VkImageMemoryBarrier2 barriers_image(const Barriers *barriers, uint32_t index)
{
    if (barriers->second_form)
        return barriers->second_form->pImageMemoryBarriers[index];
    const VkImageMemoryBarrier *old = &barriers->images[index];
    return (VkImageMemoryBarrier2){VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                                   BARRIER_SCOPES(barriers, old),
                                   .oldLayout = old->oldLayout,
                                   .newLayout = old->newLayout,
                                   .srcQueueFamilyIndex = old->srcQueueFamilyIndex,
                                   .dstQueueFamilyIndex = old->dstQueueFamilyIndex,
                                   .image = old->image,
                                   .subresourceRange = old->subresourceRange};
}

// The masks of all the barriers together.
VkMemoryBarrier2 barriers_union(const Barriers *barriers);
// The source stages of all the barriers together.
VkPipelineStageFlags2 barriers_source_stages(const Barriers *barriers);

// The detail under which a command buffer uses an event that only the host can set for it.
enum {
    EVENT_AWAITS_HOST = 1
};
