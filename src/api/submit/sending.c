#include "api/submit/sending.h"

#include "api/device/label_checks.h"
#include "api/query/query.h"
#include "api/submit/layout_plan.h"
#include "api/submit/sync_checks.h"
#include "call/destruction.h"
#include "queue/commit.h"
#include "queue/gates.h"
#include "track/checkpoints.h"

static void commit_status_change(Device *device, const StatusChange *change, Stamp stamp)
{
    Object *object = ref_get(change->object);
    if (object && object->kind == KIND_Event) {
        // Seeing an event set says nothing of work that finds it set already.
        Event *event = (Event *)object;
        if (change->kind == STATUS_EVENT_SET && !event->is_set)
            event->set_by = stamp;
        event->is_set = change->kind == STATUS_EVENT_SET;
    } else if (object && ((QueryPool *)object)->blocks) {
        query_pool_stamp((QueryPool *)object, device,
                         (QueryRange){change->first_query, change->query_count}, stamp,
                         change->kind == STATUS_QUERIES_WRITTEN);
    }
}

static void note_submit(CommandBuffer *commands)
{
    command_buffer_note_submit(commands);
    FOR_EACH_WATCHED (watched, commands) {
        CommandBuffer *secondary = use_secondary(&commands->uses.items[watched->index]);
        if (secondary)
            note_submit(secondary);
    }
}

static void commit_entry(const Submission *submission, Device *device, const BatchEntry *entry,
                         CommandBuffer *commands)
{
    Queue *queue = submission->queue;
    queries_submitted(device, commands, submission->refusal,
                      order_is_open(device->progress, submission));
    commit_layouts(device, submission, commands);
    if (!commands || submission->refusal)
        return;
    note_submit(commands);
    queue->open_labels = labels_open_after(commands, queue->open_labels);
    FOR_EACH_STATUS_CHANGE (change, commands)
        commit_status_change(device, change,
                             stamp_of(queue, entry->first_serial + change->checkpoint));
}

static VkResult send(Call *call, Submission *submission, const Delivery *delivery)
{
    Device *device = call->check.device;
    Queue *queue = submission->queue;
    submission->commit_entry = commit_entry;
    mutex_lock(&queue->mutex);
    VkResult result = device_is_lost(device) ? VK_ERROR_DEVICE_LOST : call->injected;
    bool needs_marker = false;
    if (result == VK_SUCCESS) {
        VkFence fence = submission_begin_sending(device->progress, submission);
        result = delivery->forward(call, delivery, queue_handle(queue), fence);
        needs_marker = !submission_end_sending(device->progress, submission, result) && fence;
    }
    mutex_unlock(&queue->mutex);
    submission_finish(submission);

    // An exported fence may be reset behind the layer's back, so it cannot be asked.
    if (needs_marker && result == VK_SUCCESS)
        send_marker(device, queue);
    return result;
}

VkResult send_work(Call *call, Submission *submission, const Delivery *delivery)
{
    VkResult result = send(call, submission, delivery);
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

// `delivery->infos` is the first batch. Every queue takes a submit that has no command buffers.
static VkResult forward_without_work(Call *call, const Delivery *delivery, VkQueue queue,
                                     VkFence fence)
{
    const Device *device = call->check.device;
    const Batch *batch = delivery->infos;
    Arena arena = {0};
    VkSubmitInfo *infos = ARENA_NEW(&arena, VkSubmitInfo, delivery->count);
    bool described = infos != NULL;
    for (uint32_t i = 0; i < delivery->count && described; i++, batch = batch->next)
        described = describe_without_work(&arena, batch, &infos[i]);
    VkResult result = described ? device->next.QueueSubmit(queue, delivery->count, infos, fence)
                                : VK_ERROR_OUT_OF_HOST_MEMORY;
    arena_finish(&arena);
    return result;
}

static VkResult send_without_work(Call *call, Submission *submission)
{
    Delivery delivery = {forward_without_work, .infos = submission->first};
    FOR_EACH_BATCH (batch, submission->first)
        delivery.count++;
    return send(call, submission, &delivery);
}

VkResult send_refused(Call *call, Submission *submission)
{
    Device *device = call->check.device;
    call->injected = VK_SUCCESS;
    submission->refusal = call->refusal;
    submission->commit_uses = NULL;
    // As in Vulkan, a call that runs out of memory signals nothing.
    bool signals = call->refusal->type == VK_ERROR_TYPE_VALIDATION_EXT && device->next.QueueSubmit;
    if (!signals || !sift_synchronization(device, submission)) {
        submission_finish(submission);
        return signals ? VK_ERROR_OUT_OF_HOST_MEMORY : REFUSED;
    }
    VkResult result = send_without_work(call, submission);
    return result < 0 ? result : REFUSED;
}

VkResult send_marker(Device *device, Queue *queue)
{
    Submission submission = {queue};
    if (!device->next.QueueSubmit || !submission_add(&submission, 0, 0, 0))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    Call call = {.check = {.device = device, .command = COMMAND_QueueSubmit}};
    return send_without_work(&call, &submission);
}
