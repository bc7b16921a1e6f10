#include "api/barrier/event_checks.h"

#include "api/barrier/barrier_checks.h"
#include "api/barrier/in_pass_checks.h"
#include "api/barrier/mask_checks.h"

#define EVENT_NAME(c, handle) NAME(FIND((c)->device, Event, handle))

Outcome check_event_creation(Check *c)
{
    const VkQueueFlags video = 0x60; // decoding and encoding
    return check_some_family_can(c, RULE_BARRIER_EVENT, VUID("09672"),
                                 VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | video);
}

Outcome check_host_may_use_event(Check *c, VkEvent handle)
{
    const Event *event = FIND(c->device, Event, handle);
    REQUIRE(c, BARRIER_EVENT, !event || !event->device_only,
            VUID("03940 03941 03823") "%s was created with VK_EVENT_CREATE_DEVICE_ONLY_BIT",
            NAME(event));
    return FINE;
}

static Outcome check_stage_mask(Check *c, VkPipelineStageFlags2 stages)
{
    REQUIRE(c, BARRIER_EVENT, !(stages & STAGE(HOST)),
            VUID("01149 01153 03830") "stageMask holds the HOST stage");
    return check_stages_on_queue(c, VUID("06457 06458"), "stageMask", stages);
}

Outcome check_set_event(Check *c, VkPipelineStageFlags2 stages, const Barriers *barriers)
{
    if (!barriers)
        return THEN(check_old_stage_features(c, "stageMask", stages), check_stage_mask(c, stages));
    REQUIRE(c, BARRIER_EVENT, !(barriers->flags & ~(VkDependencyFlags)DEPENDENCY_ASYMMETRIC_EVENT),
            VUID("03825") "dependencyFlags is %s, but setting an event takes none",
            ENUM_NAME(VkDependencyFlagBits, barriers->flags));
    REQUIRE(c, BARRIER_EVENT, !(stages & STAGE(HOST)),
            VUID("09391") "a srcStageMask holds the HOST stage");
    REQUIRE(c, BARRIER_EVENT, !(barriers_union(barriers).dstStageMask & STAGE(HOST)),
            VUID("09392") "a dstStageMask holds the HOST stage");
    return check_barriers(c, barriers);
}

Outcome check_reset_event(Check *c, VkPipelineStageFlags2 stages)
{
    TRY(c->command == COMMAND_CmdResetEvent
            ? check_old_stage_features(c, "stageMask", stages)
            : THEN(check_synchronization2(c), check_stage_features(c, "stageMask", stages)));
    return check_stage_mask(c, stages);
}

static Outcome check_same_dependency(Check *c, const EventChange *set, const Barriers *wait)
{
    const Barriers *given = &set->counts;
    if ((given->flags | wait->flags) & DEPENDENCY_ASYMMETRIC_EVENT)
        return FINE;
    bool same_counts = given->memory_count == wait->memory_count &&
                       given->buffer_count == wait->buffer_count &&
                       given->image_count == wait->image_count;
    REQUIRE(c, BARRIER_WAIT_MATCHES_SET, same_counts,
            VUID("10788") "the wait has %u memory, %u buffer and %u image barriers, but command %u "
                          "set %s with %u, %u and %u",
            wait->memory_count, wait->buffer_count, wait->image_count, set->command,
            EVENT_NAME(c, set->event), given->memory_count, given->buffer_count,
            given->image_count);
    uint32_t count = same_counts ? wait->memory_count + wait->buffer_count + wait->image_count : 0;
    for (uint32_t i = 0; i < count; i++) {
        BarrierMembers members = barriers_members(wait, i);
        for (size_t m = 0; m < BARRIER_MEMBER_COUNT; m++)
            REQUIRE(c, BARRIER_WAIT_MATCHES_SET, members.values[m] == set->members[i].values[m],
                    VUID("10788") "the %s of barrier %u is 0x%" PRIx64
                                  ", but command %u set %s with 0x%" PRIx64,
                    barrier_member_names[m], i, members.values[m], set->command,
                    EVENT_NAME(c, set->event), set->members[i].values[m]);
    }
    return FINE;
}

static Outcome check_matches_set(Check *c, const EventChange *set, const Barriers *wait)
{
    bool same_form = !set->members == !wait->second_form;
    REQUIRE(c, BARRIER_WAIT_MATCHES_SET, same_form,
            VUID("03837 03847") "command %u set %s with %s, which this form cannot wait for",
            set->command, EVENT_NAME(c, set->event),
            set->members ? "vkCmdSetEvent2" : "vkCmdSetEvent");
    if (!same_form)
        return FINE;
    if (wait->second_form)
        return check_same_dependency(c, set, wait);
    REQUIRE(c, BARRIER_WAIT_MATCHES_SET, !(set->stages & ~wait->source),
            VUID("01158") "srcStageMask is %s, but command %u set %s with %s",
            STAGE_NAMES(wait->source), set->command, EVENT_NAME(c, set->event),
            STAGE_NAMES(set->stages));
    return FINE;
}

Outcome check_wait_events(Check *c, uint32_t count, const VkEvent *events, const Barriers *barriers)
{
    VkDependencyFlags of_barriers =
        barriers->flags & (VK_DEPENDENCY_BY_REGION_BIT | VK_DEPENDENCY_DEVICE_GROUP_BIT |
                           VK_DEPENDENCY_VIEW_LOCAL_BIT | VK_DEPENDENCY_FEEDBACK_LOOP_BIT_EXT);
    REQUIRE(c, BARRIER_EVENT, !of_barriers, VUID("10394") "a wait for an event cannot have %s",
            ENUM_NAME(VkDependencyFlagBits, of_barriers));
    TRY(check_barriers(c, barriers));
    TRY(check_wait_suits_pass(c, barriers));
    for (uint32_t i = 0; i < count; i++) {
        const EventChange *set = event_known_set(c->recorder, events[i]);
        if (set)
            TRY(check_matches_set(c, set, barriers));
    }
    return FINE;
}
