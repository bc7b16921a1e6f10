#include "queue/awaited.h"

#include "queue/commit.h"
#include "queue/progress.h"

// The work that must have ended whichever member of a wait for any was the one.
typedef struct {
    Stamp earliest;
    bool open; // some member says nothing, or the members' work is on several queues
} AnyOf;

// A member that nothing submitted will signal is left out. `stamp` is 0 for one that needs no work.
static void any_of_add(AnyOf *any, Stamp stamp)
{
    any->open |= !stamp || (any->earliest && !stamps_share_queue(stamp, any->earliest));
    any->earliest = any->earliest ? MIN(any->earliest, stamp) : stamp;
}

void awaited_fences(Device *device, uint32_t count, const VkFence *fences, bool all)
{
    Progress *progress = device->progress;
    AnyOf any = {0};
    progress_lock_committed(progress);
    for (uint32_t i = 0; i < count; i++) {
        // A thread that has seen the same may have destroyed it.
        const Fence *fence = FIND(device, Fence, fences[i]);
        bool tracked = fence_is_tracked(fence);
        if (fence && (all || count == 1))
            progress_await(progress, fence->signaller,
                           tracked ? EVIDENCE_CERTAIN : EVIDENCE_CHECKPOINT);
        else if (!tracked || fence->payload != PAYLOAD_UNSIGNALED)
            any_of_add(&any, tracked ? fence->signaller : 0);
    }
    if (any.earliest && !any.open)
        progress_await(progress, any.earliest, EVIDENCE_CERTAIN);
    progress_unlock(progress);
}

void awaited_semaphores(Device *device, const VkSemaphoreWaitInfo *info)
{
    Progress *progress = device->progress;
    bool all = !(info->flags & VK_SEMAPHORE_WAIT_ANY_BIT) || info->semaphoreCount == 1;
    AnyOf any = {0};
    progress_lock_committed(progress);
    for (uint32_t i = 0; i < info->semaphoreCount; i++) {
        Semaphore *timeline = FIND(device, Semaphore, info->pSemaphores[i]);
        uint64_t value = info->pValues[i];
        bool tracked = semaphore_is_tracked(timeline);
        if (timeline && timeline->timeline && all)
            progress_await_value(progress, timeline, value);
        else if (!tracked || value <= timeline->reached ||
                 value <= semaphore_state(timeline).promised)
            any_of_add(&any, tracked ? timeline_signaller(timeline, value) : 0);
    }
    if (any.earliest && !any.open)
        progress_await(progress, any.earliest, EVIDENCE_CERTAIN);
    progress_unlock(progress);
}

void awaited_event(Device *device, const Event *event)
{
    progress_lock_committed(device->progress);
    progress_await(device->progress, event->set_by, EVIDENCE_CHECKPOINT);
    progress_unlock(device->progress);
}

void awaited_work(Device *device, Stamp stamp)
{
    progress_lock(device->progress);
    progress_await(device->progress, stamp, EVIDENCE_CERTAIN);
    progress_unlock(device->progress);
}
