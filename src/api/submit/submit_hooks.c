// Getting queues, and giving them work.
#include "api/memory/sparse_checks.h"
#include "api/submit/submission.h"
#include "api/submit/submit_checks.h"
#include "core/walk.h"
#include "generated/hooks.h"

static Queue *find_requested(const Device *device, const VkDeviceQueueInfo2 *info)
{
    for (uint32_t i = 0; i < device->progress->queues.count; i++) {
        Queue *queue = device->progress->queues.items[i];
        if (queue->family == info->queueFamilyIndex && queue->index == info->queueIndex &&
            queue->flags == info->flags)
            return queue;
    }
    return NULL;
}

static Outcome check_requested(Check *c, const Queue *queue, const VkDeviceQueueInfo2 *info)
{
    INSIST(c, DEVICE_QUEUE_REQUEST, queue,
           VUID("00384 00385 01841 01842 01843 06225") "queue %u of family %u with flags 0x%x was "
                                                       "not requested when the device was created",
           info->queueIndex, info->queueFamilyIndex, info->flags);
    return FINE;
}

static void publish_queue(Device *device, Queue *queue, VkQueue handle)
{
    if (!handle || object_handle(&queue->base))
        return;
    object_table_insert(&device->tables[KIND_Queue], &queue->base, (uintptr_t)handle);
    dispatch_map_publish(&queue_map, device, handle);
}

void hook_GetDeviceQueue(Call *call, VkDevice device, uint32_t family, uint32_t index,
                         VkQueue *handle)
{
    VkDeviceQueueInfo2 info = {.queueFamilyIndex = family, .queueIndex = index};
    Queue *queue = find_requested(call->check.device, &info);
    if (!allowed(call, check_requested(&call->check, queue, &info)))
        return;
    next_GetDeviceQueue(call, device, family, index, handle);
    publish_queue(call->check.device, queue, *handle);
}

void hook_GetDeviceQueue2(Call *call, VkDevice device, const VkDeviceQueueInfo2 *info,
                          VkQueue *handle)
{
    Queue *queue = find_requested(call->check.device, info);
    if (!allowed(call, check_requested(&call->check, queue, info)))
        return;
    next_GetDeviceQueue2(call, device, info, handle);
    publish_queue(call->check.device, queue, *handle);
}

Queue *any_queue(Device *device)
{
    Progress *progress = device->progress;
    Queue *chosen = NULL;
    progress_lock(progress);
    // An idle one is best, since a busy one may wait for something that the app has yet to do.
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        Queue *queue = progress->queues.items[i];
        if (object_handle(&queue->base) && (!chosen || (chosen->oldest && !queue->oldest)))
            chosen = queue;
    }
    progress_unlock(progress);
    for (uint32_t i = 0; !chosen && i < progress->queues.count; i++) {
        Queue *queue = progress->queues.items[i];
        VkQueue handle = VK_NULL_HANDLE;
        if (!queue->flags)
            device->next.GetDeviceQueue(device->handle, queue->family, queue->index, &handle);
        if (handle && device->set_loader_data &&
            device->set_loader_data(device->handle, handle) == VK_SUCCESS) {
            publish_queue(device, queue, handle);
            chosen = queue;
        }
    }
    return chosen;
}

// A refused call must still signal, so even its guard runs in the hook.
GUARDED_BY_HAND(vkQueueSubmit, pSubmits);
GUARDED_BY_HAND(vkQueueSubmit, fence);
GUARDED_BY_HAND(vkQueueSubmit2, pSubmits);
GUARDED_BY_HAND(vkQueueSubmit2, fence);
GUARDED_BY_HAND(vkQueueBindSparse, pBindInfo);
GUARDED_BY_HAND(vkQueueBindSparse, fence);

#define DEFINE_GUARD(function, type, name) \
    static Outcome function(Check *c, uint32_t count, const type *infos) \
    { \
        TRY(count ? guard_pointer(c, infos, name) : FINE); \
        for (uint32_t i = 0; i < count; i++) \
            WITHIN(c, guard_##type(c, &infos[i]), name "[%u]", i); \
        return FINE; \
    }

DEFINE_GUARD(guard_submits, VkSubmitInfo, "pSubmits")
DEFINE_GUARD(guard_submits2, VkSubmitInfo2, "pSubmits")
DEFINE_GUARD(guard_sparse_binds, VkBindSparseInfo, "pBindInfo")

// A guard that ends blind leaves the command buffers unchecked, but the work is still recorded.
static VkResult submit(Call *call, Outcome guarded, Submission submission, const Work *work)
{
    Check *c = &call->check;
    Queue *queue = call_queue(call);
    if (submission.incomplete) {
        check_discard(c);
        submission_finish(&submission);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    if (!c->error) {
        progress_lock(c->device->progress);
        c->device->progress->calls++;
        guarded = THEN(check_synchronization(c, queue, &submission),
                       THEN(guarded, check_command_buffers(c, queue, &submission)));
        progress_unlock(c->device->progress);
    }
    if (judge(call, unless_refused(c, guarded)) == VERDICT_REFUSE)
        return send_refused(call, queue, &submission);
    return send_work(call, queue, &submission, work);
}

static VkQueue queue_handle(const Call *call)
{
    return (VkQueue)(uintptr_t)object_handle(call->subject);
}

static VkResult forward_submit(Call *call, const Work *work, VkFence fence)
{
    return next_QueueSubmit(call, queue_handle(call), work->count, work->infos, fence);
}

VkResult hook_QueueSubmit(Call *call, VkQueue queue, uint32_t count, const VkSubmitInfo *infos,
                          VkFence fence)
{
    return submit(call, guard_submits(&call->check, count, infos),
                  submission_of_submit(call->check.device, count, infos, fence),
                  &(Work){forward_submit, NULL, count, infos});
}

static VkResult forward_submit2(Call *call, const Work *work, VkFence fence)
{
    return next_QueueSubmit2(call, queue_handle(call), work->count, work->infos, fence);
}

VkResult hook_QueueSubmit2(Call *call, VkQueue queue, uint32_t count, const VkSubmitInfo2 *infos,
                           VkFence fence)
{
    return submit(call, guard_submits2(&call->check, count, infos),
                  submission_of_submit2(call->check.device, count, infos, fence),
                  &(Work){forward_submit2, NULL, count, infos});
}

static VkResult forward_sparse(Call *call, const Work *work, VkFence fence)
{
    return next_QueueBindSparse(call, queue_handle(call), work->count, work->infos, fence);
}

static void stamp_handle(Walk *walk, ObjectKind kind, uint64_t handle)
{
    walk_to(walk, object_ref(device_lookup(walk->device, kind, handle)), 0);
}

#define STAMP_BINDS(walk, count, infos, type, member) \
    for (uint32_t i = 0; i < (count); i++) { \
        stamp_handle(walk, KIND_##type, (uint64_t)(infos)[i].member); \
        for (uint32_t j = 0; j < (infos)[i].bindCount; j++) \
            stamp_handle(walk, KIND_DeviceMemory, (uint64_t)(infos)[i].pBinds[j].memory); \
    }

static void stamp_sparse(Device *device, const Work *work, Stamp stamp)
{
    Walk walk = walk_begin(device, stamp);
    const VkBindSparseInfo *infos = work->infos;
    for (const VkBindSparseInfo *info = infos; info < infos + work->count; info++) {
        STAMP_BINDS(&walk, info->bufferBindCount, info->pBufferBinds, Buffer, buffer)
        STAMP_BINDS(&walk, info->imageOpaqueBindCount, info->pImageOpaqueBinds, Image, image)
        STAMP_BINDS(&walk, info->imageBindCount, info->pImageBinds, Image, image)
    }
}

static Outcome check_sparse_queue(Check *c, const Queue *queue)
{
    REQUIRE(c, ENCODER_QUEUE_CAPABILITY,
            c->device->queue_families[queue->family].queueFlags & VK_QUEUE_SPARSE_BINDING_BIT,
            "queue family %u does not support sparse binding", queue->family);
    return FINE;
}

VkResult hook_QueueBindSparse(Call *call, VkQueue queue, uint32_t count,
                              const VkBindSparseInfo *infos, VkFence fence)
{
    Outcome guarded = THEN(guard_sparse_binds(&call->check, count, infos),
                           check_sparse_queue(&call->check, call_queue(call)));
    guarded = THEN(guarded, check_sparse_binds(&call->check, count, infos));
    return submit(call, guarded, submission_of_sparse(call->check.device, count, infos, fence),
                  &(Work){forward_sparse, is_fine(guarded) ? stamp_sparse : NULL, count, infos});
}

// These take the queue's lock only because the layer may be using the queue on another thread.

void hook_QueueBeginDebugUtilsLabelEXT(Call *call, VkQueue queue, const VkDebugUtilsLabelEXT *label)
{
    mutex_lock(&call_queue(call)->mutex);
    next_QueueBeginDebugUtilsLabelEXT(call, queue, label);
    mutex_unlock(&call_queue(call)->mutex);
}

void hook_QueueEndDebugUtilsLabelEXT(Call *call, VkQueue queue)
{
    mutex_lock(&call_queue(call)->mutex);
    next_QueueEndDebugUtilsLabelEXT(call, queue);
    mutex_unlock(&call_queue(call)->mutex);
}

void hook_QueueInsertDebugUtilsLabelEXT(Call *call, VkQueue queue,
                                        const VkDebugUtilsLabelEXT *label)
{
    mutex_lock(&call_queue(call)->mutex);
    next_QueueInsertDebugUtilsLabelEXT(call, queue, label);
    mutex_unlock(&call_queue(call)->mutex);
}
