#include "queue/prospect.h"

#include "core/labels.h"
#include "queue/commit.h"
#include "queue/gates.h"
#include "queue/progress.h"

#include <inttypes.h>

static Prospect of_work(const Progress *progress, Stamp stamp, Text *why)
{
    SemaphoreOp gate;
    if (stamp_is_completed(progress, stamp) || !find_gate_locked(progress, NULL, stamp, &gate))
        return PROSPECT_COMING;
    text_addf(why, "work that waits for value %" PRIu64 " of %s, which no submitted work signals",
              gate.value, ref_name(progress->device, gate.ref).text);
    return PROSPECT_ELSEWHERE;
}

static Prospect of_fence(Device *device, const void *fences, uint32_t index, Text *why)
{
    VkFence handle = ((const VkFence *)fences)[index];
    const Fence *fence = FIND(device, Fence, handle);
    if (!fence || fence->base.soundness != OBJECT_SOUND)
        return PROSPECT_COMING;
    if (fence->payload != PAYLOAD_UNSIGNALED)
        return of_work(device->progress, fence->signaller, why);
    text_addf(why, "%s, which no submitted work signals", NAME(fence));
    return fence->external ? PROSPECT_ELSEWHERE : PROSPECT_UNSUBMITTED;
}

static Prospect of_semaphore(Device *device, const void *wait, uint32_t index, Text *why)
{
    const VkSemaphoreWaitInfo *info = wait;
    const Semaphore *semaphore = FIND(device, Semaphore, info->pSemaphores[index]);
    uint64_t value = info->pValues[index];
    if (!semaphore || semaphore->base.soundness != OBJECT_SOUND ||
        progress_ask_counter(device->progress, info->pSemaphores[index]) >= value)
        return PROSPECT_COMING;
    SemaphoreState state = semaphore_state(semaphore);
    if (value <= state.promised)
        return value == state.last_signal ? of_work(device->progress, state.signaller, why)
                                          : PROSPECT_COMING;
    text_addf(why, "value %" PRIu64 " of %s, which no submitted work signals", value,
              NAME(semaphore));
    return PROSPECT_ELSEWHERE;
}

typedef Prospect OfOne(Device *device, const void *list, uint32_t index, Text *why);

// A wait for all is as good as its worst member, and a wait for any as good as its best.
static Prospect of_list(Device *device, OfOne *of_one, const void *list, uint32_t count, bool all,
                        Text *why)
{
    if (!count || device_doubts(device) & DOUBT_SYNC)
        return PROSPECT_COMING;
    uint32_t deciding = 0;
    Prospect prospect = all ? PROSPECT_COMING : PROSPECT_UNSUBMITTED;
    progress_lock_committed(device->progress);
    for (uint32_t i = 0; i < count; i++) {
        char unused[1];
        Text nowhere = TEXT_IN(unused);
        Prospect own = of_one(device, list, i, &nowhere);
        if (all ? own > prospect : own < prospect) {
            prospect = own;
            deciding = i;
        }
    }
    prospect = of_one(device, list, deciding, why);
    progress_unlock(device->progress);
    return prospect;
}

Prospect fences_prospect(Device *device, uint32_t count, const VkFence *fences, bool all, Text *why)
{
    return of_list(device, of_fence, fences, count, all, why);
}

Prospect semaphores_prospect(Device *device, const VkSemaphoreWaitInfo *info, Text *why)
{
    return of_list(device, of_semaphore, info, info->semaphoreCount,
                   !(info->flags & VK_SEMAPHORE_WAIT_ANY_BIT), why);
}

static Prospect of_queue(Device *device, const void *queue, uint32_t index, Text *why)
{
    return of_work(device->progress, stamp_of(queue, ((const Queue *)queue)->submitted), why);
}

Prospect queue_prospect(Device *device, const Queue *queue, Text *why)
{
    return of_list(device, of_queue, queue, 1, true, why);
}

uint64_t device_activity(Device *device)
{
    Progress *progress = device->progress;
    progress_lock_committed(progress);
    uint64_t activity = progress->outside_signals;
    FOR_EACH_QUEUE (queue, progress)
        activity += queue->submitted + queue->completed;
    progress_unlock(progress);
    return activity;
}
