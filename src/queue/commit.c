#include "queue/commit.h"

#include "queue/own_fence.h"
#include "queue/progress.h"
#include "queue/stamps.h"
#include "track/accesses.h"

// An app that never waits must not make the layer create fences for ever.
enum {
    RUNNING_BEFORE_POLL = 64
};

void commit_wait(SemaphoreOp *wait)
{
    Semaphore *semaphore = op_semaphore(wait);
    if (!semaphore || wait->timeline)
        return;
    SemaphoreState state = semaphore_state(semaphore);
    wait->signaller = semaphore_is_tracked(semaphore) ? state.signaller : 0;
    semaphore_set_state(semaphore, state_after_wait(state, wait));
}

void commit_signal(Progress *progress, const SemaphoreOp *signal, Stamp stamp)
{
    Semaphore *semaphore = op_semaphore(signal);
    if (!semaphore)
        return;
    SemaphoreState state = state_after_signal(semaphore_state(semaphore), signal, stamp);
    semaphore_set_state(semaphore, state);
    if (signal->timeline && stamp)
        progress_note_timeline_signal(progress, semaphore, (TimelineSignal){signal->value, stamp});
    if (state.further_signals)
        progress_excuse_all(progress);
}

static CommandBuffer *record_at(const Progress *progress, const Batch *batch, uint32_t index)
{
    CommandBuffer *commands = DEREF(CommandBuffer, batch->entries[index].ref);
    return commands && commands->device == progress->device ? commands : NULL;
}

// Returns the serial number of the batch's end.
static uint64_t commit_entries(Progress *progress, const Submission *submission, Batch *batch)
{
    uint64_t serial = batch->first_serial;
    for (uint32_t i = 0; i < batch->entry_count; i++) {
        BatchEntry *entry = &batch->entries[i];
        CommandBuffer *commands = record_at(progress, batch, i);
        entry->first_serial = serial;
        submission->commit_entry(submission, progress->device, entry, commands);
        if (!commands || submission->refusal)
            continue;
        entry->recording_number = commands->recording_number;
        stamp_recording(progress, submission->queue, commands, serial, 0);
        entry->stamped = entry->stamp_at_once ? REACH_RECORDING | REACH_SET : 0;
        if (entry->stamped)
            stamp_recording(progress, submission->queue, commands, serial, entry->stamped);
        serial += commands->accesses->checkpoint_count;
    }
    if (submission->refusal)
        batch->entry_count = 0;
    if (batch->entry_count && progress->unstamped != REACH_ALL)
        progress->unstamped = REACH_ALL;
    if (batch->entry_count && !progress->first_used)
        progress->first_used = submission->queue;
    return serial;
}

static void commit_batch(Progress *progress, const Submission *submission, Batch *batch)
{
    Queue *queue = submission->queue;
    batch->first_serial = queue->submitted + 1;
    batch->stamp = stamp_of(queue, commit_entries(progress, submission, batch));
    progress_enqueue(progress, queue, batch);
    for (uint32_t i = 0; i < batch->wait_count; i++) {
        commit_wait(&batch->waits[i]);
        stamp_object(progress, REF(op_semaphore(&batch->waits[i])), batch->stamp);
    }
    for (uint32_t i = 0; i < batch->signal_count; i++) {
        commit_signal(progress, &batch->signals[i], batch->stamp);
        stamp_object(progress, REF(op_semaphore(&batch->signals[i])), batch->stamp);
    }
}

static void stop_sending(Progress *progress, const Submission *submission)
{
    submission->queue->sending = NULL;
    if (submission->signals_external)
        progress->sending_external--;
}

static void commit(Progress *progress, Submission *submission)
{
    for (Batch *batch = submission->first, *next = NULL; batch; batch = next) {
        next = batch->next;
        commit_batch(progress, submission, batch);
    }
    Batch *last = submission->last;
    if (submission->commit_uses)
        submission->commit_uses(progress, submission->context, last->stamp);

    // A fence that the app did not reset would make the work look finished at once.
    Fence *fence = DEREF(Fence, submission->fence_ref);
    bool is_ready = fence && fence->payload != PAYLOAD_SIGNALED;
    last->own_fence = submission->own_fence;
    if (last->own_fence)
        last->fence = last->own_fence->handle;
    else if (is_ready && fence_is_tracked(fence))
        last->fence = submission->fence;
    fence_set_payload(fence, PAYLOAD_SIGNALED, is_ready ? last->stamp : 0);
    stamp_object(progress, submission->fence_ref, last->stamp);

    // Work that waits early may be waiting for this, and may signal something external.
    progress->has_external_signals |= submission->signals_external;
    if (submission->signals_external || (progress->has_external_signals && progress->early_batches))
        progress_excuse_all(progress);
    submission->committed = true;
    stop_sending(progress, submission);
}

void progress_lock_committed(Progress *progress)
{
    progress_lock(progress);
    FOR_EACH_QUEUE (queue, progress) {
        if (UNLIKELY(queue->sending))
            commit(progress, queue->sending);
    }
}

static bool signals_external(const Submission *submission, VkFence fence)
{
    FOR_EACH_BATCH (batch, submission->first) {
        for (const SemaphoreOp *op = batch->signals; op < batch->signals + batch->signal_count;
             op++) {
            if (!op->dropped && !semaphore_is_tracked(op_semaphore(op)))
                return true;
        }
    }
    return fence && !fence_is_tracked(DEREF(Fence, submission->fence_ref));
}

VkFence submission_begin_sending(Progress *progress, Submission *submission)
{
    VkFence fence = submission->fence_dropped ? VK_NULL_HANDLE : submission->fence;
    submission->fence_ref = REF(FIND(progress->device, Fence, fence));
    submission->signals_external = signals_external(submission, fence);
    progress_lock(progress);
    if (progress->running >= RUNNING_BEFORE_POLL)
        progress_poll(progress);
    submission->own_fence = fence ? NULL : own_fence_take(progress);
    submission->queue->sending = submission;
    if (submission->signals_external)
        progress->sending_external++;
    progress_unlock(progress);
    return submission->own_fence ? submission->own_fence->handle : fence;
}

static void make_unknown(const SemaphoreOp *ops, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        if (op_semaphore(&ops[i]))
            semaphore_set_state(op_semaphore(&ops[i]), (SemaphoreState){PAYLOAD_UNKNOWN});
    }
}

static void disown(Progress *progress, const Submission *submission)
{
    FOR_EACH_BATCH (batch, submission->first) {
        batch->failed = true;
        make_unknown(batch->waits, batch->wait_count);
        make_unknown(batch->signals, batch->signal_count);
    }
    submission->last->fence = VK_NULL_HANDLE;
    fence_set_payload(DEREF(Fence, submission->fence_ref), PAYLOAD_UNKNOWN, 0);
    progress_excuse_all(progress);
}

bool submission_end_sending(Progress *progress, Submission *submission, VkResult result)
{
    progress_lock(progress);
    OwnFence *own_fence = submission->own_fence;
    if (result < 0 && own_fence && result != VK_ERROR_DEVICE_LOST)
        own_fence->stage = OWN_FENCE_UNUSED;
    if (result >= 0 && !submission->committed) {
        commit(progress, submission);
    } else if (result < 0 && submission->committed) {
        disown(progress, submission);
    } else if (result < 0) {
        stop_sending(progress, submission);
        if (own_fence)
            own_fence_give_back(progress, own_fence);
    }
    bool has_witness = submission->last->fence;
    FOR_EACH_BATCH (batch, submission->first)
        batch->sent = true;
    progress_complete(progress, 0);
    progress_unlock(progress);
    return has_witness;
}
