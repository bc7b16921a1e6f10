#include "api/barrier/barrier.h"

#define ADD_MASKS(all, barrier) \
    do { \
        (all).srcStageMask |= (barrier).srcStageMask; \
        (all).srcAccessMask |= (barrier).srcAccessMask; \
        (all).dstStageMask |= (barrier).dstStageMask; \
        (all).dstAccessMask |= (barrier).dstAccessMask; \
    } while (0)

VkMemoryBarrier2 barriers_union(const Barriers *barriers)
{
    VkMemoryBarrier2 all = {.srcStageMask = barriers->source,
                            .dstStageMask = barriers->destination};
    for (uint32_t i = 0; i < barriers->memory_count; i++)
        ADD_MASKS(all, barriers_memory(barriers, i));
    for (uint32_t i = 0; i < barriers->buffer_count; i++)
        ADD_MASKS(all, barriers_buffer(barriers, i));
    for (uint32_t i = 0; i < barriers->image_count; i++)
        ADD_MASKS(all, barriers_image(barriers, i));
    return all;
}

VkPipelineStageFlags2 barriers_source_stages(const Barriers *barriers)
{
    return barriers->second_form ? barriers_union(barriers).srcStageMask : barriers->source;
}
