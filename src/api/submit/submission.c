#include "api/submit/submission.h"

#include "api/device/label_checks.h"
#include "api/query/query.h"
#include "api/submit/submit_checks.h"
#include "call/destruction.h"
#include "core/walk.h"
#include "queue/own_fence.h"

// An app that never asks about its work must not make the list of it grow for ever.
enum {
    PENDING_BEFORE_POLL = 32
};

typedef enum {
    PASS_CHECK,  // report, and stop at the first error
    PASS_ALL,    // the call goes to the driver as it is
    PASS_SIFTED, // silently drop what is wrong
} Pass;

typedef struct {
    Check *check;
    Queue *queue;
    Pass pass;
} Sync;

// A wait that only WebGPU objects to is still one that must take place.
static bool is_dropped(const Sync *sync, Outcome outcome)
{
    Check *c = sync->check;
    bool wrong =
        !is_fine(outcome) && c->error && rules[c->error->rule].rule_class != RULE_CLASS_PORTABILITY;
    if (sync->pass == PASS_CHECK)
        return c->error != NULL;
    check_discard(c);
    return wrong;
}

static bool may_judge(const Sync *sync)
{
    return sync->pass == PASS_SIFTED || (sync->pass == PASS_CHECK && !sync->check->error);
}

static void apply_batch(const Sync *sync, Batch *batch)
{
    Check *c = sync->check;
    for (uint32_t i = 0; i < batch->wait_count; i++) {
        SemaphoreOp *wait = &batch->waits[i];
        wait->dropped = false;
        batch->waits_early |= semaphore_wait_is_early(wait);
        c->device->progress->call_waits_early |= batch->waits_early;
        wait->dropped = may_judge(sync) && is_dropped(sync, check_wait(c, wait, i));
        semaphore_apply_wait(wait, c->device->progress);
    }
    for (uint32_t i = 0; i < batch->signal_count; i++) {
        SemaphoreOp *signal = &batch->signals[i];
        signal->dropped =
            may_judge(sync) && is_dropped(sync, check_signal(c, signal, i, sync->queue));
        semaphore_apply_signal(signal, c->device->progress, batch->stamp);
    }
}

static void apply_fence(const Sync *sync, Submission *submission)
{
    submission->fence_dropped = submission->fence && may_judge(sync) &&
                                is_dropped(sync, check_fence_ready(sync->check, submission->fence));
    Fence *fence = FIND(sync->check->device, Fence, submission->fence);
    if (fence && !submission->fence_dropped) {
        submission->fence_before = fence->payload;
        fence->payload = PAYLOAD_SIGNALED;
    }
}

static Batch *reversed(Batch *first, const Batch *last)
{
    Batch *after = last->next;
    Batch *previous = after;
    while (first != after) {
        Batch *next = first->next;
        first->next = previous;
        previous = first;
        first = next;
    }
    return previous;
}

static void undo_synchronization(Device *device, const Submission *submission)
{
    Fence *fence = FIND(device, Fence, submission->fence);
    if (fence && !submission->fence_dropped)
        fence->payload = submission->fence_before;
    const Batch *after = submission->last->next;
    for (Batch *batch = reversed(submission->first, submission->last); batch != after;
         batch = batch->next) {
        for (uint32_t i = batch->signal_count; i-- > 0;)
            semaphore_undo(&batch->signals[i]);
        for (uint32_t i = batch->wait_count; i-- > 0;)
            semaphore_undo(&batch->waits[i]);
    }
    reversed(submission->last, submission->first);
}

Outcome check_synchronization(Check *c, Queue *queue, Submission *submission)
{
    Sync sync = {c, queue, PASS_CHECK};
    Progress *progress = c->device->progress;
    progress->call_waits_early = false;
    progress->call_batches = submission->first;
    Stamp next = queue ? stamp_of(queue, queue->submitted + 1) : 0;
    FOR_EACH_BATCH (batch, submission->first) {
        batch->stamp = queue ? next++ : 0;
        apply_batch(&sync, batch);
    }
    progress->call_batches = NULL;
    apply_fence(&sync, submission);
    undo_synchronization(c->device, submission);
    return c->error ? WRONG : FINE;
}

static bool note_submitted(Walk *walk, Object *object, uint64_t detail)
{
    CommandBuffer *commands = (CommandBuffer *)object;
    if (detail == commands->recording_number)
        command_buffer_count_submission(commands, walk->stamp ? 1 : -1);
    return true;
}

// Without a stamp, it takes the submission back.
static void walk_buffers(Device *device, const Batch *batch, Stamp stamp)
{
    static const Visitor visitors[KIND_COUNT] = {[KIND_CommandBuffer] = note_submitted};
    for (uint32_t i = 0; i < batch->buffer_count; i++) {
        const CommandBuffer *commands = batch->buffers[i];
        Walk walk = walk_begin(device, stamp);
        walk.visitors = visitors;
        walk.submitting = true;
        if (commands && commands->device == device)
            walk_to(&walk, REF(commands), commands->recording_number);
    }
}

static void stamp_semaphores(Progress *progress, const SemaphoreOp *ops, uint32_t count,
                             Stamp stamp)
{
    for (uint32_t i = 0; i < count; i++) {
        Object *semaphore = ref_get(ops[i].ref);
        if (semaphore && !ops[i].dropped)
            progress_stamp(progress, semaphore, stamp);
    }
}

static void record_batch(const Sync *sync, Batch *batch, Cause *refusal)
{
    Device *device = sync->check->device;
    Progress *progress = device->progress;
    progress_enqueue(progress, sync->queue, batch);
    apply_batch(sync, batch);
    progress->early_batches += batch->waits_early;
    stamp_semaphores(progress, batch->waits, batch->wait_count, batch->stamp);
    stamp_semaphores(progress, batch->signals, batch->signal_count, batch->stamp);
    for (uint32_t i = 0; i < batch->buffer_count; i++) {
        const CommandBuffer *commands = batch->buffers[i];
        queries_submitted(device, commands && commands->device == device ? commands : NULL,
                          batch->stamp, refusal);
        if (commands && !refusal)
            sync->queue->open_labels = labels_open_after(commands, sync->queue->open_labels);
    }
    if (refusal)
        batch->buffer_count = 0;
    walk_buffers(device, batch, batch->stamp);
    if (batch->buffer_count && !progress->first_used)
        progress->first_used = sync->queue;
}

// Before the driver has it, since another thread may see the work end before the call returns.
// Returns the fence to give to the driver.
static VkFence record(const Sync *sync, Submission *submission, const Work *work, Cause *refusal)
{
    Device *device = sync->check->device;
    Progress *progress = device->progress;
    progress_lock(progress);
    if (progress->pending >= PENDING_BEFORE_POLL)
        progress_poll_oldest(progress);
    progress->call_waits_early = false;
    for (Batch *batch = submission->first, *next = NULL; batch; batch = next) {
        next = batch->next;
        record_batch(sync, batch, refusal);
    }
    Batch *last = submission->last;
    if (work->stamp)
        work->stamp(device, work, last->stamp);

    apply_fence(sync, submission);
    VkFence handle = submission->fence_dropped ? VK_NULL_HANDLE : submission->fence;
    Fence *fence = FIND(device, Fence, handle);
    if (fence)
        progress_stamp(progress, &fence->base, last->stamp);
    if (!handle) {
        last->own_fence = own_fence_take(progress);
        handle = last->own_fence ? last->own_fence->handle : VK_NULL_HANDLE;
    }
    // A fence that the app did not reset would make the work look finished at once.
    if (last->own_fence ||
        (fence_is_tracked(fence) && submission->fence_before != PAYLOAD_SIGNALED))
        last->fence = handle;
    progress_unlock(progress);
    return handle;
}

static void withdraw_buffers(Device *device, const Batch *batch)
{
    walk_buffers(device, batch, 0);
    for (uint32_t i = 0; i < batch->buffer_count; i++) {
        if (batch->buffers[i] && batch->buffers[i]->device == device)
            queries_withdrawn(device, batch->buffers[i]);
    }
}

// A call that runs out of memory leaves everything as it was.
static void conclude(Device *device, const Submission *submission, VkResult result)
{
    Progress *progress = device->progress;
    bool failed = result < 0;
    progress_lock(progress);
    if (failed) {
        undo_synchronization(device, submission);
        submission->last->fence = VK_NULL_HANDLE;
        if (submission->last->own_fence && result != VK_ERROR_DEVICE_LOST)
            submission->last->own_fence->stage = OWN_FENCE_UNUSED;
    }
    for (Batch *batch = submission->first; batch != submission->last->next; batch = batch->next) {
        batch->sent = true;
        batch->failed = failed;
        if (failed)
            withdraw_buffers(device, batch);
    }
    progress_complete(progress, 0);
    progress_unlock(progress);
}

static VkResult send(Call *call, Queue *queue, Submission *submission, const Work *work,
                     Cause *refusal)
{
    Device *device = call->check.device;
    Check scratch = {.device = device, .command = call->check.command, .repeating = true};
    Sync sync = {&scratch, queue, refusal ? PASS_SIFTED : PASS_ALL};
    mutex_lock(&queue->mutex);
    VkResult result = device_is_lost(device) ? VK_ERROR_DEVICE_LOST : call->injected;
    bool needs_marker = false;
    if (result == VK_SUCCESS) {
        VkFence fence = record(&sync, submission, work, refusal);
        needs_marker = fence && !submission->last->fence;
        result = work->forward(call, work, fence);
        conclude(device, submission, result);
    } else {
        submission_finish(submission);
    }
    mutex_unlock(&queue->mutex);
    // An exported fence may be reset behind the layer's back, so it cannot be asked.
    if (needs_marker && result == VK_SUCCESS)
        send_marker(device, queue);
    return result;
}

VkResult send_work(Call *call, Queue *queue, Submission *submission, const Work *work)
{
    VkResult result = send(call, queue, submission, work, NULL);
    Device *device = call->check.device;
    destroy_finished(device, NULL);
    return atomic_load(&device->progress->driver_lost) ? VK_ERROR_DEVICE_LOST : result;
}

typedef struct {
    VkSemaphore *handles;
    uint64_t *values;
    VkPipelineStageFlags *stages;
    uint32_t count;
    bool any_timeline;
} Kept;

static bool keep_valid(Arena *arena, const SemaphoreOp *ops, uint32_t count, Kept *kept)
{
    *kept = (Kept){ARENA_NEW(arena, VkSemaphore, count), ARENA_NEW(arena, uint64_t, count),
                   ARENA_NEW(arena, VkPipelineStageFlags, count)};
    if (!kept->handles || !kept->values || !kept->stages)
        return false;
    for (const SemaphoreOp *op = ops; op < ops + count; op++) {
        if (op->dropped)
            continue;
        kept->handles[kept->count] = op->handle;
        kept->values[kept->count] = op->value;
        kept->stages[kept->count++] = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
        kept->any_timeline |= op->timeline;
    }
    return true;
}

static bool describe_without_work(Arena *arena, const Batch *batch, VkSubmitInfo *info)
{
    Kept waits;
    Kept signals;
    VkTimelineSemaphoreSubmitInfo *values = ARENA_NEW(arena, VkTimelineSemaphoreSubmitInfo, 1);
    if (!values || !keep_valid(arena, batch->waits, batch->wait_count, &waits) ||
        !keep_valid(arena, batch->signals, batch->signal_count, &signals))
        return false;
    *values = (VkTimelineSemaphoreSubmitInfo){
        .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
        .waitSemaphoreValueCount = waits.count,
        .pWaitSemaphoreValues = waits.values,
        .signalSemaphoreValueCount = signals.count,
        .pSignalSemaphoreValues = signals.values,
    };
    *info = (VkSubmitInfo){
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .pNext = waits.any_timeline || signals.any_timeline ? values : NULL,
        .waitSemaphoreCount = waits.count,
        .pWaitSemaphores = waits.handles,
        .pWaitDstStageMask = waits.stages,
        .signalSemaphoreCount = signals.count,
        .pSignalSemaphores = signals.handles,
    };
    return true;
}

// `work->infos` is the first batch. Every queue takes a submit that has no command buffers.
static VkResult forward_without_work(Call *call, const Work *work, VkFence fence)
{
    const Device *device = call->check.device;
    const Batch *batch = work->infos;
    VkQueue queue =
        (VkQueue)(uintptr_t)object_handle(&stamp_queue(device->progress, batch->stamp)->base);
    Arena arena = {0};
    VkSubmitInfo *infos = ARENA_NEW(&arena, VkSubmitInfo, work->count);
    bool described = infos != NULL;
    for (uint32_t i = 0; i < work->count && described; i++, batch = batch->next)
        described = describe_without_work(&arena, batch, &infos[i]);
    VkResult result = described ? device->next.QueueSubmit(queue, work->count, infos, fence)
                                : VK_ERROR_OUT_OF_HOST_MEMORY;
    arena_finish(&arena);
    return result;
}

static VkResult send_without_work(Call *call, Queue *queue, Submission *submission, Cause *refusal)
{
    Work work = {forward_without_work, .infos = submission->first};
    FOR_EACH_BATCH (batch, submission->first)
        work.count++;
    return send(call, queue, submission, &work, refusal);
}

VkResult send_refused(Call *call, Queue *queue, Submission *submission)
{
    call->injected = VK_SUCCESS;
    // As in Vulkan, a call that runs out of memory signals nothing.
    if (call->refusal->type != VK_ERROR_TYPE_VALIDATION_EXT ||
        !call->check.device->next.QueueSubmit) {
        submission_finish(submission);
        return REFUSED;
    }
    VkResult result = send_without_work(call, queue, submission, call->refusal);
    return result < 0 ? result : REFUSED;
}

VkResult send_marker(Device *device, Queue *queue)
{
    Submission submission = {0};
    if (!device->next.QueueSubmit || !submission_add(&submission, 0, 0, 0))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    Call call = {.check = {.device = device, .command = COMMAND_QueueSubmit}};
    return send_without_work(&call, queue, &submission, NULL);
}
