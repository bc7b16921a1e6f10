#include "support/builders.h"
#include "support/rule.h"

#define ALL_STAGES VK_PIPELINE_STAGE_ALL_COMMANDS_BIT
#define BARRIER(type, of, ...) \
    &(type) \
    { \
        .newLayout = VK_IMAGE_LAYOUT_GENERAL, .image = (of), \
        .subresourceRange.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, \
        .subresourceRange.levelCount = 1, .subresourceRange.layerCount = 1, __VA_ARGS__ \
    }
#define FIRST_FORM(...) BARRIER(VkImageMemoryBarrier, __VA_ARGS__, STYPE(IMAGE_MEMORY_BARRIER))
#define SECOND_FORM(...) \
    &(VkDependencyInfo) \
    { \
        STYPE(DEPENDENCY_INFO), \
            .imageMemoryBarrierCount = 1, \
            BARRIER(VkImageMemoryBarrier2, __VA_ARGS__, STYPE(IMAGE_MEMORY_BARRIER_2)) \
    }

static void record_barrier(Test *t, const VkImageMemoryBarrier *barrier)
{
    vkCmdPipelineBarrier(begin_commands(t), ALL_STAGES, ALL_STAGES, 0, 0, NULL, 0, NULL, 1,
                         barrier);
}

RULE_VARIANT(view, mip_range, barrier, .message = "levels 0..3")
{
    VkImage image = make_image(t, .mipLevels = 3);
    record_barrier(t, FIRST_FORM(image, .subresourceRange.levelCount = wrong ? 4 : 3));
}

RULE_VARIANT(view, mip_range, empty_barrier)
{
    VkImage image = make_image(t);
    uint32_t count = wrong ? 0 : VK_REMAINING_MIP_LEVELS;
    record_barrier(t, FIRST_FORM(image, .subresourceRange.levelCount = count));
}

RULE_VARIANT(view, layer_range, barrier_2)
{
    VkImage image = make_image(t, .arrayLayers = 2);
    vkCmdPipelineBarrier2(begin_commands(t),
                          SECOND_FORM(image, .subresourceRange.baseArrayLayer = wrong ? 2 : 1));
}

RULE_VARIANT(view, layer_range, wait_for_events)
{
    VkImage image = make_image(t);
    VkEvent event = make_event(t);
    vkCmdWaitEvents(begin_commands(t), 1, &event, ALL_STAGES, ALL_STAGES, 0, NULL, 0, NULL, 1,
                    FIRST_FORM(image, .subresourceRange.layerCount = wrong ? 2 : 1));
}

RULE_VARIANT(view, mip_range, wait_for_events_2)
{
    VkImage image = make_image(t);
    VkEvent event = make_event(t);
    vkCmdWaitEvents2(begin_commands(t), 1, &event,
                     SECOND_FORM(image, .subresourceRange.baseMipLevel = wrong));
}

RULE_VARIANT(view, aspect, barrier)
{
    VkImage image = make_image(t, .format = VK_FORMAT_D32_SFLOAT);
    VkImageAspectFlags aspect = wrong ? VK_IMAGE_ASPECT_COLOR_BIT : VK_IMAGE_ASPECT_DEPTH_BIT;
    record_barrier(t, FIRST_FORM(image, .subresourceRange.aspectMask = aspect));
}

RULE_VARIANT(barrier, access, host_among_all_commands, .message = "HOST_WRITE",
             .tolerate = "VUID-vkCmdPipelineBarrier-srcAccessMask-02815",
             .because = "the newest goes by a later definition of ALL_COMMANDS than Vulkan 1.0 had")
{
    VkMemoryBarrier barrier = {STYPE(MEMORY_BARRIER), .srcAccessMask = VK_ACCESS_HOST_WRITE_BIT};
    vkCmdPipelineBarrier(begin_commands(t), wrong ? VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT : ALL_STAGES,
                         ALL_STAGES, 0, 1, &barrier, 0, NULL, 0, NULL);
}
