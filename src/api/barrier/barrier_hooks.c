// Pipeline barriers and events.
#include "api/barrier/barrier_checks.h"
#include "api/barrier/event_checks.h"
#include "api/barrier/in_pass_checks.h"
#include "api/image/layout_tracking.h"
#include "api/render_pass/pass_webgpu.h"
#include "generated/hooks.h"
#include "track/checkpoints.h"

static bool track_event(Call *call, VkEvent event, StatusKind kind)
{
    Ref ref = object_ref(device_lookup(call->check.device, KIND_Event, (uint64_t)event));
    return recorded(call, track_status_change(call_commands(call),
                                              (StatusChange){.object = ref, .kind = kind}));
}

// Equal layouts are no transition, and need not be the image's. The two halves of a transfer of
// ownership name one transition, so the half that acquires finds it made.
static bool record_transitions(Call *call, const Barriers *barriers)
{
    const Check *c = &call->check;
    for (uint32_t i = 0; i < barriers->image_count; i++) {
        VkImageMemoryBarrier2 barrier = barriers_image(barriers, i);
        if (barrier.oldLayout == barrier.newLayout)
            continue;
        if (barrier.srcQueueFamilyIndex != barrier.dstQueueFamilyIndex &&
            barrier.srcQueueFamilyIndex != c->recorder->queue_family)
            barrier.oldLayout = VK_IMAGE_LAYOUT_UNDEFINED;
        // Without the feature, depth and stencil have one layout.
        VkImageAspectFlags both = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
        if (barrier.subresourceRange.aspectMask & both &&
            !c->device->features.separateDepthStencilLayouts &&
            !(device_doubts(c->device) & DOUBT_FEATURES))
            barrier.subresourceRange.aspectMask = both;
        if (!record_image_access(call, image_transition(FIND(c->device, Image, barrier.image),
                                                        barrier.subresourceRange, USAGE_BARRIER,
                                                        barrier.oldLayout, barrier.newLayout,
                                                        "oldLayout")))
            return false;
    }
    return true;
}

// Each of these serves both forms of its command, and says whether to forward it.

static bool pipeline_barrier(Call *call, const Barriers *barriers)
{
    Check *c = &call->check;
    return allowed(call, THEN(check_barriers(c, barriers),
                              THEN(check_barrier_suits_pass(c, barriers),
                                   PORTABILITY(c, check_portable_barrier(c))))) &&
           record_transitions(call, barriers);
}

// `barriers` is NULL in the first form, which has only `stages`.
static bool set_event(Call *call, VkEvent event, VkPipelineStageFlags2 stages,
                      const Barriers *barriers)
{
    return allowed(call, check_set_event(&call->check, stages, barriers)) &&
           recorded(call, event_note_set(call_commands(call), event, stages, barriers)) &&
           track_event(call, event, STATUS_EVENT_SET);
}

static bool reset_event(Call *call, VkEvent event, VkPipelineStageFlags2 stages)
{
    return allowed(call, check_reset_event(&call->check, stages)) &&
           recorded(call, event_note_reset(call_commands(call), event)) &&
           track_event(call, event, STATUS_EVENT_RESET);
}

static bool wait_events(Call *call, uint32_t count, const VkEvent *events, const Barriers *barriers)
{
    Check *c = &call->check;
    if (!allowed(call, check_wait_events(c, count, events, barriers)) ||
        !record_transitions(call, barriers))
        return false;
    bool awaits_host = check_is_on(c, RULE_SUBMIT_NO_HOST_GATING) &&
                       barriers_source_stages(barriers) == VK_PIPELINE_STAGE_2_HOST_BIT;
    for (uint32_t i = 0; awaits_host && i < count; i++) {
        const Object *event = device_lookup(c->device, KIND_Event, (uint64_t)events[i]);
        if (!recorded(call, command_buffer_watch(call_commands(call), event, EVENT_AWAITS_HOST)))
            return false;
    }
    return true;
}

void hook_CmdPipelineBarrier(Call *call, VkCommandBuffer handle, VkPipelineStageFlags source,
                             VkPipelineStageFlags destination, VkDependencyFlags flags,
                             uint32_t memory_count, const VkMemoryBarrier *memory,
                             uint32_t buffer_count, const VkBufferMemoryBarrier *buffers,
                             uint32_t image_count, const VkImageMemoryBarrier *images)
{
    Barriers barriers = {flags,       memory_count, buffer_count, image_count, source,
                         destination, NULL,         memory,       buffers,     images};
    if (pipeline_barrier(call, &barriers))
        next_CmdPipelineBarrier(call, handle, source, destination, flags, memory_count, memory,
                                buffer_count, buffers, image_count, images);
}

void hook_CmdPipelineBarrier2(Call *call, VkCommandBuffer handle, const VkDependencyInfo *info)
{
    Barriers barriers = barriers_of_dependency(info);
    if (pipeline_barrier(call, &barriers))
        next_CmdPipelineBarrier2(call, handle, info);
}

void hook_CmdSetEvent(Call *call, VkCommandBuffer handle, VkEvent event,
                      VkPipelineStageFlags stages)
{
    if (set_event(call, event, stages, NULL))
        next_CmdSetEvent(call, handle, event, stages);
}

void hook_CmdSetEvent2(Call *call, VkCommandBuffer handle, VkEvent event,
                       const VkDependencyInfo *info)
{
    Barriers barriers = barriers_of_dependency(info);
    if (set_event(call, event, barriers_source_stages(&barriers), &barriers))
        next_CmdSetEvent2(call, handle, event, info);
}

void hook_CmdResetEvent(Call *call, VkCommandBuffer handle, VkEvent event,
                        VkPipelineStageFlags stages)
{
    if (reset_event(call, event, stages))
        next_CmdResetEvent(call, handle, event, stages);
}

void hook_CmdResetEvent2(Call *call, VkCommandBuffer handle, VkEvent event,
                         VkPipelineStageFlags2 stages)
{
    if (reset_event(call, event, stages))
        next_CmdResetEvent2(call, handle, event, stages);
}

void hook_CmdWaitEvents(Call *call, VkCommandBuffer handle, uint32_t count, const VkEvent *events,
                        VkPipelineStageFlags source, VkPipelineStageFlags destination,
                        uint32_t memory_count, const VkMemoryBarrier *memory, uint32_t buffer_count,
                        const VkBufferMemoryBarrier *buffers, uint32_t image_count,
                        const VkImageMemoryBarrier *images)
{
    Barriers barriers = {0,           memory_count, buffer_count, image_count, source,
                         destination, NULL,         memory,       buffers,     images};
    if (wait_events(call, count, events, &barriers))
        next_CmdWaitEvents(call, handle, count, events, source, destination, memory_count, memory,
                           buffer_count, buffers, image_count, images);
}

void hook_CmdWaitEvents2(Call *call, VkCommandBuffer handle, uint32_t count, const VkEvent *events,
                         const VkDependencyInfo *infos)
{
    for (uint32_t i = 0; i < count; i++) {
        Barriers barriers = barriers_of_dependency(&infos[i]);
        if (!wait_events(call, 1, &events[i], &barriers))
            return;
    }
    next_CmdWaitEvents2(call, handle, count, events, infos);
}
