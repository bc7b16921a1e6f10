#include "queue/gates.h"

#include "core/device.h"
#include "queue/batch.h"

bool progress_is_gated(const Progress *progress)
{
    for (uint32_t i = 0; progress->early_batches && i < progress->queues.count; i++) {
        FOR_EACH_BATCH (batch, progress->queues.items[i]->oldest) {
            for (uint32_t j = 0; j < batch->wait_count; j++) {
                if (semaphore_wait_is_early(&batch->waits[j]))
                    return true;
            }
        }
    }
    return progress->call_waits_early;
}

static const SemaphoreOp *gate_among(const Batch *first, Stamp last)
{
    for (const Batch *batch = first; batch && batch->stamp <= last; batch = batch->next) {
        for (uint32_t i = 0; i < batch->wait_count && !batch->failed; i++) {
            const SemaphoreOp *wait = &batch->waits[i];
            if (semaphore_wait_is_early(wait) && semaphore_is_tracked(DEREF(Semaphore, wait->ref)))
                return wait;
        }
    }
    return NULL;
}

const SemaphoreOp *progress_gate_before(const Progress *progress, Stamp stamp)
{
    // vkLatencySleepNV has the driver signal a timeline.
    if (!stamp || !progress_order_is_open(progress) || HAS(progress->device, NV_low_latency2) ||
        HAS(progress->device, NV_low_latency))
        return NULL;
    const Queue *queue = stamp_queue(progress, stamp);
    const SemaphoreOp *gate = gate_among(queue->oldest, stamp);
    bool is_in_call = stamp_serial(stamp) > queue->submitted;
    return !gate && is_in_call ? gate_among(progress->call_batches, stamp) : gate;
}

// A host signal must stay below each one that a queue has yet to give.
static uint64_t highest_host_signal(const Progress *progress, Ref semaphore, uint64_t counter)
{
    uint64_t highest = UINT64_MAX;
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        FOR_EACH_BATCH (batch, progress->queues.items[i]->oldest) {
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
    progress_lock(progress);
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        FOR_EACH_BATCH (batch, progress->queues.items[i]->oldest) {
            bool waiting = !batch->failed && !stamp_is_done(progress, batch->stamp);
            for (uint32_t j = 0; j < batch->wait_count && waiting; j++)
                release_wait(progress, &batch->waits[j]);
        }
    }
    progress_unlock(progress);
}

void progress_orphan_waits(Progress *progress, Ref semaphore)
{
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        FOR_EACH_BATCH (batch, progress->queues.items[i]->oldest) {
            for (uint32_t j = 0; j < batch->wait_count; j++)
                batch->waits[j].orphaned |= batch->waits[j].ref == semaphore;
        }
    }
}
