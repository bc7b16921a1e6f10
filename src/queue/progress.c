#include "queue/progress.h"

#include "queue/own_fence.h"

// An app that never waits must not make the list grow for ever. Older work is excused.
enum {
    LISTED_BATCH_LIMIT = 1024
};

void progress_enqueue(Progress *progress, Queue *queue, Batch *batch)
{
    batch->number = ++queue->batch_count;
    batch->next = NULL;
    batch->previous = queue->last;
    *(queue->last ? &queue->last->next : &queue->first) = batch;
    queue->last = batch;
    queue->listed++;
    queue->unawaited = queue->unawaited ? queue->unawaited : batch;
    queue->running = queue->running ? queue->running : batch;
    queue->submitted = stamp_serial(batch->stamp);
    progress->early_batches += batch->waits_early;
    if (progress->running++ == 0 && progress->device->watchdog)
        condition_wake_all(&progress->work_arrived);
}

static void note_completed(Progress *progress, Batch *batch)
{
    for (uint32_t i = 0; i < batch->signal_count && !batch->failed; i++) {
        Semaphore *timeline = batch->signals[i].timeline ? op_semaphore(&batch->signals[i]) : NULL;
        if (timeline && timeline->reached < batch->signals[i].value)
            timeline->reached = batch->signals[i].value;
    }
    progress->running--;
    if (batch->waits_early)
        progress->early_batches--;
    if (batch->own_fence)
        own_fence_give_back(progress, batch->own_fence);
    batch->own_fence = NULL;
}

static void drop_first(Queue *queue)
{
    Batch *batch = queue->first;
    queue->first = batch->next;
    *(batch->next ? &batch->next->previous : &queue->last) = NULL;
    if (queue->unawaited == batch)
        queue->unawaited = batch->next;
    queue->listed--;
    free(batch);
}

void progress_excuse_all(Progress *progress)
{
    FOR_EACH_QUEUE (queue, progress)
        queue->excused = queue->submitted;
}

// A batch whose call has not returned is left for the caller, who still looks at it.
static void tidy(Progress *progress, Queue *queue)
{
    for (Batch *batch; (batch = queue->running) && batch->sent; queue->running = batch->next) {
        if (!batch->failed && !stamp_is_completed(progress, batch->stamp))
            break;
        if (batch->failed && queue->completed < stamp_serial(batch->stamp))
            queue->completed = stamp_serial(batch->stamp);
        note_completed(progress, batch);
    }
    while (queue->first != queue->running) {
        uint64_t end = stamp_serial(queue->first->stamp);
        if (end > queue_released(queue) && queue->listed <= LISTED_BATCH_LIMIT)
            break;
        // Later work can no longer lead to what this batch waited for.
        if (end > queue_released(queue) && queue->first->wait_count)
            progress_excuse_all(progress);
        queue->excused = MAX(queue->excused, end);
        drop_first(queue);
    }
}

static void tidy_all(Progress *progress)
{
    FOR_EACH_QUEUE (queue, progress)
        tidy(progress, queue);
}

static void raise_completed(Progress *progress, Stamp stamp)
{
    if (!stamp_is_completed(progress, stamp))
        stamp_queue(progress, stamp)->completed = stamp_serial(stamp);
}

static void raise_awaited(Progress *progress, Stamp stamp, Evidence evidence)
{
    if (evidence == EVIDENCE_CERTAIN)
        raise_completed(progress, stamp);
    if (!stamp_is_awaited(progress, stamp))
        stamp_queue(progress, stamp)->awaited = stamp_serial(stamp);
}

Stamp timeline_signaller(const Semaphore *timeline, uint64_t value)
{
    const TimelineSignal *first = NULL;
    for (uint32_t i = 0; value > timeline->accounted_for && i < timeline->signals.count; i++) {
        const TimelineSignal *signal = &timeline->signals.items[i];
        if (signal->value >= value && (!first || signal->value < first->value))
            first = signal;
    }
    return first ? first->stamp : 0;
}

static void forget_released_signals(const Progress *progress, Semaphore *timeline)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < timeline->signals.count; i++) {
        TimelineSignal signal = timeline->signals.items[i];
        if (stamp_serial(signal.stamp) > queue_released(stamp_queue(progress, signal.stamp)))
            timeline->signals.items[kept++] = signal;
        else
            timeline->accounted_for = MAX(timeline->accounted_for, signal.value);
    }
    timeline->signals.count = kept;
}

void progress_note_timeline_signal(Progress *progress, Semaphore *timeline, TimelineSignal signal)
{
    if (timeline->signals.count == timeline->signals.capacity)
        forget_released_signals(progress, timeline);
    if (!VECTOR_PUSH(&timeline->signals, signal))
        progress_excuse_all(progress);
}

// A timeline only rises, so all signals of lower values have come before.
static void raise_to_value(Progress *progress, Semaphore *timeline, uint64_t value,
                           Evidence evidence)
{
    // Another process may have given the value.
    evidence = timeline->external ? EVIDENCE_CHECKPOINT : evidence;
    raise_awaited(progress, timeline_signaller(timeline, value), evidence);
    for (uint32_t i = 0; i < timeline->signals.count; i++) {
        if (timeline->signals.items[i].value <= value)
            raise_awaited(progress, timeline->signals.items[i].stamp, evidence);
    }
    forget_released_signals(progress, timeline);
}

static void follow_waits(Progress *progress, const Batch *batch, Evidence evidence)
{
    for (uint32_t i = 0; i < batch->wait_count && !batch->failed; i++) {
        const SemaphoreOp *wait = &batch->waits[i];
        Semaphore *timeline = wait->timeline ? op_semaphore(wait) : NULL;
        if (timeline)
            raise_to_value(progress, timeline, wait->value, evidence);
        else
            raise_awaited(progress, wait->signaller, evidence);
    }
}

static void follow_all_waits(Progress *progress, Evidence evidence)
{
    for (bool followed = true; followed;) {
        followed = false;
        FOR_EACH_QUEUE (queue, progress) {
            while (queue->unawaited && queue->unawaited->first_serial <= queue->awaited) {
                const Batch *batch = queue->unawaited;
                queue->unawaited = batch->next;
                queue->nearly_ended = stamp_serial(batch->stamp);
                follow_waits(progress, batch, evidence);
                followed = true;
            }
        }
    }
    tidy_all(progress);
}

void progress_await(Progress *progress, Stamp stamp, Evidence evidence)
{
    raise_awaited(progress, stamp, evidence);
    follow_all_waits(progress, evidence);
}

void progress_await_value(Progress *progress, Semaphore *timeline, uint64_t value)
{
    raise_to_value(progress, timeline, value, EVIDENCE_CERTAIN);
    if (!timeline->external && timeline->reached < value)
        timeline->reached = value;
    follow_all_waits(progress, timeline->external ? EVIDENCE_CHECKPOINT : EVIDENCE_CERTAIN);
}

void progress_complete(Progress *progress, Stamp stamp)
{
    raise_completed(progress, stamp);
    tidy_all(progress);
}

static void note_result(Progress *progress, VkResult result)
{
    if (result == VK_ERROR_DEVICE_LOST)
        atomic_store(&progress->driver_lost, true);
}

static bool fence_is_signaled(Progress *progress, const Batch *batch)
{
    const Device *device = progress->device;
    if (!device->next.GetFenceStatus)
        return false;
    VkResult result = device->next.GetFenceStatus(device->handle, batch->fence);
    note_result(progress, result);
    if (result == VK_SUCCESS && batch->own_fence)
        batch->own_fence->stage = OWN_FENCE_SIGNALED;
    // Lost work counts as ended only once the message of the loss has named it.
    return result == VK_SUCCESS || (result == VK_ERROR_DEVICE_LOST && device_is_lost(device));
}

uint64_t progress_ask_counter(Progress *progress, VkSemaphore handle)
{
    const Device *device = progress->device;
    if (!device->next.GetSemaphoreCounterValue)
        return 0;
    uint64_t value = 0;
    VkResult result = device->next.GetSemaphoreCounterValue(device->handle, handle, &value);
    note_result(progress, result);
    return result == VK_SUCCESS ? value : 0;
}

void progress_poll(Progress *progress)
{
    FOR_EACH_QUEUE (queue, progress) {
        // A fence is left alone while another thread's submit has it.
        FOR_EACH_BATCH (batch, queue->running) {
            if (!batch->sent || (batch->fence && !fence_is_signaled(progress, batch)))
                break;
            if (batch->fence)
                raise_completed(progress, batch->stamp);
        }
    }
    tidy_all(progress);
}

// The first batch from `serial` on whose fence would show that it has ended.
static const Batch *witness_of(const Queue *queue, uint64_t serial)
{
    const Batch *batch = queue->running;
    while (batch && (stamp_serial(batch->stamp) < serial || !batch->fence))
        batch = batch->next;
    return batch;
}

bool progress_is_running(Progress *progress, Stamp stamp)
{
    if (stamp_is_completed(progress, stamp))
        return false;
    const Batch *witness = witness_of(stamp_queue(progress, stamp), stamp_serial(stamp));
    if (witness && witness->sent && fence_is_signaled(progress, witness))
        progress_complete(progress, witness->stamp);
    return !stamp_is_completed(progress, stamp);
}

bool progress_has_provable_work(const Progress *progress)
{
    FOR_EACH_QUEUE (queue, progress) {
        if (witness_of(queue, 0))
            return true;
    }
    return false;
}

void progress_forget_fence(Progress *progress, VkFence fence)
{
    FOR_EACH_QUEUE (queue, progress) {
        FOR_EACH_BATCH (batch, queue->running) {
            if (batch->fence == fence)
                batch->fence = VK_NULL_HANDLE;
        }
    }
}
