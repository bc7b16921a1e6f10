#include "queue/gates.h"

#include "core/device.h"
#include "queue/commit.h"
#include "queue/progress.h"

static const SemaphoreOp *gate_among(const Submission *plan, const Batch *first, Stamp last,
                                     bool only_tracked)
{
    for (const Batch *batch = first; batch && batch->stamp <= last; batch = batch->next) {
        for (uint32_t i = 0; i < batch->wait_count && batch->waits_early && !batch->failed; i++) {
            const SemaphoreOp *wait = &batch->waits[i];
            if (wait_is_early(plan, wait) &&
                (!only_tracked || semaphore_is_tracked(op_semaphore(wait))))
                return wait;
        }
    }
    return NULL;
}

bool is_gated(Progress *progress, const Submission *plan)
{
    bool gated = plan && plan->waits_early;
    if (gated || !order_is_open(progress, plan))
        return gated;
    progress_lock_committed(progress);
    FOR_EACH_QUEUE (queue, progress)
        gated = gated || gate_among(plan, queue->running, UINT64_MAX, false);
    progress_unlock(progress);
    return gated;
}

bool find_gate_locked(const Progress *progress, const Submission *plan, Stamp stamp,
                      SemaphoreOp *gate)
{
    // vkLatencySleepNV has the driver signal a timeline.
    if (!stamp || HAS(progress->device, NV_low_latency2) || HAS(progress->device, NV_low_latency))
        return false;
    const Queue *queue = stamp_queue(progress, stamp);
    const SemaphoreOp *found = gate_among(plan, queue->running, stamp, true);
    if (!found && plan && stamp_serial(stamp) > queue->submitted)
        found = gate_among(plan, plan->first, stamp, true);
    if (found)
        *gate = *found;
    return found != NULL;
}

bool find_gate(Progress *progress, const Submission *plan, Stamp stamp, SemaphoreOp *gate)
{
    if (LIKELY(!order_is_open(progress, plan)))
        return false;
    progress_lock_committed(progress);
    bool found = find_gate_locked(progress, plan, stamp, gate);
    progress_unlock(progress);
    return found;
}

// A host signal must stay below each one that a queue has yet to give.
static uint64_t highest_host_signal(const Progress *progress, Ref semaphore, uint64_t counter)
{
    uint64_t highest = UINT64_MAX;
    FOR_EACH_QUEUE (queue, progress) {
        FOR_EACH_BATCH (batch, queue->running) {
            for (uint32_t j = 0; j < batch->signal_count && !batch->failed; j++) {
                const SemaphoreOp *signal = &batch->signals[j];
                if (signal->ref == semaphore && !signal->dropped && signal->value > counter)
                    highest = MIN(highest, signal->value - 1);
            }
        }
    }
    return highest;
}

static void release_wait(Progress *progress, const SemaphoreOp *wait)
{
    const Device *device = progress->device;
    bool exists = wait->orphaned || ref_get(wait->ref);
    if (!wait->timeline || wait->dropped || !exists || !device->next.SignalSemaphore)
        return;
    uint64_t counter = progress_ask_counter(progress, wait->handle);
    if (wait->value <= counter || wait->value > highest_host_signal(progress, wait->ref, counter))
        return;
    VkSemaphoreSignalInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL, wait->handle,
                                  wait->value};
    device->next.SignalSemaphore(device->handle, &info);
}

void progress_release_waits(Progress *progress)
{
    progress_lock_committed(progress);
    FOR_EACH_QUEUE (queue, progress) {
        FOR_EACH_BATCH (batch, queue->running) {
            bool waiting = !batch->failed && !stamp_is_completed(progress, batch->stamp);
            for (uint32_t j = 0; j < batch->wait_count && waiting; j++)
                release_wait(progress, &batch->waits[j]);
        }
    }
    progress_unlock(progress);
}

void progress_orphan_waits(Progress *progress, Ref semaphore)
{
    FOR_EACH_QUEUE (queue, progress) {
        FOR_EACH_BATCH (batch, queue->running) {
            for (uint32_t j = 0; j < batch->wait_count; j++)
                batch->waits[j].orphaned |= batch->waits[j].ref == semaphore;
        }
    }
}
