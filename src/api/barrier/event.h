// What a recording has set its events with.
#pragma once

#include "api/barrier/barrier.h"
#include "queue/sync.h"

// The members of a barrier of any kind, so that two can be compared.
enum {
    BARRIER_MEMBER_COUNT = 16
};
typedef struct {
    uint64_t values[BARRIER_MEMBER_COUNT];
} BarrierMembers;

extern const char *const barrier_member_names[BARRIER_MEMBER_COUNT];
// `index` runs through the memory barriers, then those of buffers, then those of images.
BarrierMembers barriers_members(const Barriers *barriers, uint32_t index);

// One vkCmdSetEvent or vkCmdResetEvent, of either form. The latest is first in Recording.events.
struct EventChange {
    EventChange *earlier;
    VkEvent event;
    uint32_t command; // its number
    bool is_known;    // it is a set, and no earlier set of this recording still holds
    bool sets;
    VkPipelineStageFlags2 stages;
    Barriers counts;               // without its pointers
    const BarrierMembers *members; // NULL in the first form
};

// The set that a wait for the event is sure to meet, or NULL.
const EventChange *event_known_set(const CommandBuffer *commands, VkEvent event);

// These return false when memory runs out. `barriers` is NULL in the first form.
bool event_note_set(CommandBuffer *commands, VkEvent event, VkPipelineStageFlags2 stages,
                    const Barriers *barriers);
bool event_note_reset(CommandBuffer *commands, VkEvent event);
