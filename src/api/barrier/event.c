#include "api/barrier/event.h"

const char *const barrier_member_names[BARRIER_MEMBER_COUNT] = {
    "srcStageMask",
    "srcAccessMask",
    "dstStageMask",
    "dstAccessMask",
    "srcQueueFamilyIndex",
    "dstQueueFamilyIndex",
    "buffer or image",
    "offset",
    "size",
    "oldLayout",
    "newLayout",
    "aspectMask",
    "baseMipLevel",
    "levelCount",
    "baseArrayLayer",
    "layerCount",
};

#define MASKS(b) (b).srcStageMask, (b).srcAccessMask, (b).dstStageMask, (b).dstAccessMask

BarrierMembers barriers_members(const Barriers *barriers, uint32_t index)
{
    if (index < barriers->memory_count) {
        VkMemoryBarrier2 memory = barriers_memory(barriers, index);
        return (BarrierMembers){{MASKS(memory)}};
    }
    index -= barriers->memory_count;
    if (index < barriers->buffer_count) {
        VkBufferMemoryBarrier2 buffer = barriers_buffer(barriers, index);
        return (BarrierMembers){{MASKS(buffer), buffer.srcQueueFamilyIndex,
                                 buffer.dstQueueFamilyIndex, (uint64_t)buffer.buffer, buffer.offset,
                                 buffer.size}};
    }
    VkImageMemoryBarrier2 image = barriers_image(barriers, index - barriers->buffer_count);
    VkImageSubresourceRange range = image.subresourceRange;
    return (BarrierMembers){{MASKS(image), image.srcQueueFamilyIndex, image.dstQueueFamilyIndex,
                             (uint64_t)image.image, 0, 0, image.oldLayout, image.newLayout,
                             range.aspectMask, range.baseMipLevel, range.levelCount,
                             range.baseArrayLayer, range.layerCount}};
}

// Older changes count as unknown, so that a recording with thousands of events stays linear.
enum {
    CHANGES_SEARCHED = 64
};

// `*searched_all` is false if the search gave up.
static const EventChange *latest_change(const CommandBuffer *commands, VkEvent event,
                                        bool *searched_all)
{
    const EventChange *change = commands->recording.events;
    for (int left = CHANGES_SEARCHED; change && change->event != event && left; left--)
        change = change->earlier;
    *searched_all = !change || change->event == event;
    return *searched_all ? change : NULL;
}

const EventChange *event_known_set(const CommandBuffer *commands, VkEvent event)
{
    bool searched_all = false;
    const EventChange *change = latest_change(commands, event, &searched_all);
    return change && change->is_known ? change : NULL;
}

static EventChange *add_change(CommandBuffer *commands, VkEvent event)
{
    EventChange *change = ARENA_NEW(&commands->arena, EventChange, 1);
    if (!change)
        return NULL;
    *change = (EventChange){commands->recording.events, event, commands->recording.command_count};
    commands->recording.events = change;
    return change;
}

bool event_note_set(CommandBuffer *commands, VkEvent event, VkPipelineStageFlags2 stages,
                    const Barriers *barriers)
{
    bool searched_all = false;
    const EventChange *before = latest_change(commands, event, &searched_all);
    EventChange *change = add_change(commands, event);
    if (!change)
        return false;
    change->sets = true;
    change->stages = stages;
    // Setting an event that is set does nothing.
    bool is_first = searched_all && !(before && before->sets);
    if (barriers && is_first) {
        size_t count =
            (size_t)barriers->memory_count + barriers->buffer_count + barriers->image_count;
        BarrierMembers *members = ARENA_NEW(&commands->arena, BarrierMembers, count + 1);
        if (!members)
            return false;
        for (uint32_t i = 0; i < count; i++)
            members[i] = barriers_members(barriers, i);
        change->members = members;
        change->counts = (Barriers){barriers->flags, barriers->memory_count, barriers->buffer_count,
                                    barriers->image_count};
    }
    change->is_known = is_first;
    return true;
}

bool event_note_reset(CommandBuffer *commands, VkEvent event)
{
    return add_change(commands, event) != NULL;
}
