#include "queue/submission.h"

#include "registry/structures.h"

#include <stdlib.h>

Batch *submission_add(Submission *submission, uint32_t waits, uint32_t signals, uint32_t entries)
{
    uint64_t size = sizeof(Batch) + ((uint64_t)waits + signals) * sizeof(SemaphoreOp) +
                    (uint64_t)entries * (sizeof(BatchEntry) + sizeof(CommandBuffer *));
    Batch *batch = size <= SIZE_MAX / 2 ? calloc(1, (size_t)size) : NULL;
    if (!batch) {
        submission->incomplete = true;
        return NULL;
    }
    batch->wait_count = waits;
    batch->signal_count = signals;
    batch->entry_count = entries;
    batch->waits = (SemaphoreOp *)(batch + 1);
    batch->signals = batch->waits + waits;
    batch->entries = (BatchEntry *)(batch->signals + signals);
    batch->records = (CommandBuffer **)(batch->entries + entries);
    *(submission->last ? &submission->last->next : &submission->first) = batch;
    submission->last = batch;
    return batch;
}

void submission_finish(Submission *submission)
{
    arena_finish(&submission->arena);
    while (submission->first && !submission->committed) {
        Batch *batch = submission->first;
        submission->first = batch->next;
        free(batch);
    }
}

SemaphoreOp semaphore_op(Device *device, VkSemaphore handle, const uint64_t *value)
{
    const Semaphore *semaphore = FIND(device, Semaphore, handle);
    bool timeline = semaphore && semaphore->timeline;
    return (SemaphoreOp){handle, REF(semaphore), timeline && value ? *value : 0, .has_value = value,
                         .timeline = timeline};
}

SemaphoreState planned_state(const Submission *plan, const Semaphore *semaphore)
{
    const SemaphoreState *planned = plan ? ref_map_get(&plan->planned, REF(semaphore)) : NULL;
    return planned ? *planned : semaphore_state(semaphore);
}

bool plan_state(Submission *plan, const Semaphore *semaphore, SemaphoreState state)
{
    void **place = ref_map_place(&plan->planned, &plan->arena, REF(semaphore));
    if (place && !*place)
        *place = ARENA_NEW(&plan->arena, SemaphoreState, 1);
    if (place && *place)
        *(SemaphoreState *)*place = state;
    return place && *place;
}

bool wait_is_early(const Submission *plan, const SemaphoreOp *wait)
{
    const Semaphore *timeline = wait->timeline ? op_semaphore(wait) : NULL;
    return timeline && wait->value > timeline->reached &&
           wait->value > planned_state(plan, timeline).promised;
}

static void set_entry(Batch *batch, uint32_t index, VkCommandBuffer handle)
{
    Object *record = object_table_find(&command_buffers, (uintptr_t)handle);
    batch->records[index] = (CommandBuffer *)record;
    batch->entries[index].ref = object_ref(record);
}

static uint32_t count_of(uint32_t count, const void *array)
{
    return array ? count : 0;
}

static const uint64_t *value_at(const uint64_t *values, uint32_t count, uint32_t index)
{
    return values && index < count ? &values[index] : NULL;
}

static void read_semaphores(Device *device, Batch *batch, const VkSemaphore *waits,
                            const VkSemaphore *signals, const VkTimelineSemaphoreSubmitInfo *values)
{
    static const VkTimelineSemaphoreSubmitInfo none;
    values = values ? values : &none;
    for (uint32_t i = 0; i < batch->wait_count; i++)
        batch->waits[i] = semaphore_op(
            device, waits[i],
            value_at(values->pWaitSemaphoreValues, values->waitSemaphoreValueCount, i));
    for (uint32_t i = 0; i < batch->signal_count; i++)
        batch->signals[i] = semaphore_op(
            device, signals[i],
            value_at(values->pSignalSemaphoreValues, values->signalSemaphoreValueCount, i));
}

// A call without batches still has a place in its queue, for its fence.
static Submission with_a_batch(Submission submission)
{
    if (!submission.first)
        submission_add(&submission, 0, 0, 0);
    return submission;
}

Submission submission_of_submit(Device *device, uint32_t count, const VkSubmitInfo *infos,
                                VkFence fence)
{
    Submission submission = {.fence = fence};
    for (uint32_t index = 0; index < count_of(count, infos); index++) {
        const VkSubmitInfo *info = &infos[index];
        Batch *batch =
            submission_add(&submission, count_of(info->waitSemaphoreCount, info->pWaitSemaphores),
                           count_of(info->signalSemaphoreCount, info->pSignalSemaphores),
                           count_of(info->commandBufferCount, info->pCommandBuffers));
        if (!batch)
            break;
        read_semaphores(device, batch, info->pWaitSemaphores, info->pSignalSemaphores,
                        CHAINED(info, VkTimelineSemaphoreSubmitInfo));
        for (uint32_t i = 0; i < batch->entry_count; i++)
            set_entry(batch, i, info->pCommandBuffers[i]);
    }
    return with_a_batch(submission);
}

Submission submission_of_submit2(Device *device, uint32_t count, const VkSubmitInfo2 *infos,
                                 VkFence fence)
{
    Submission submission = {.fence = fence};
    for (uint32_t index = 0; index < count_of(count, infos); index++) {
        const VkSubmitInfo2 *info = &infos[index];
        const VkSemaphoreSubmitInfo *waits = info->pWaitSemaphoreInfos;
        const VkSemaphoreSubmitInfo *signals = info->pSignalSemaphoreInfos;
        Batch *batch =
            submission_add(&submission, count_of(info->waitSemaphoreInfoCount, waits),
                           count_of(info->signalSemaphoreInfoCount, signals),
                           count_of(info->commandBufferInfoCount, info->pCommandBufferInfos));
        if (!batch)
            break;
        for (uint32_t i = 0; i < batch->wait_count; i++)
            batch->waits[i] = semaphore_op(device, waits[i].semaphore, &waits[i].value);
        for (uint32_t i = 0; i < batch->signal_count; i++)
            batch->signals[i] = semaphore_op(device, signals[i].semaphore, &signals[i].value);
        for (uint32_t i = 0; i < batch->entry_count; i++)
            set_entry(batch, i, info->pCommandBufferInfos[i].commandBuffer);
    }
    return with_a_batch(submission);
}

Submission submission_of_sparse(Device *device, uint32_t count, const VkBindSparseInfo *infos,
                                VkFence fence)
{
    Submission submission = {.fence = fence};
    for (uint32_t index = 0; index < count_of(count, infos); index++) {
        const VkBindSparseInfo *info = &infos[index];
        Batch *batch =
            submission_add(&submission, count_of(info->waitSemaphoreCount, info->pWaitSemaphores),
                           count_of(info->signalSemaphoreCount, info->pSignalSemaphores), 0);
        if (!batch)
            break;
        read_semaphores(device, batch, info->pWaitSemaphores, info->pSignalSemaphores,
                        CHAINED(info, VkTimelineSemaphoreSubmitInfo));
    }
    return with_a_batch(submission);
}
