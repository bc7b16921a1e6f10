// Getting queues, and giving them work.
#include "api/buffer/buffer.h"
#include "api/image/image.h"
#include "api/memory/sparse_checks.h"
#include "api/submit/option_checks.h"
#include "api/submit/recording_checks.h"
#include "api/submit/sending.h"
#include "api/submit/sync_checks.h"
#include "generated/hooks.h"
#include "queue/stamps.h"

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

void hook_GetDeviceQueue(Call *call, VkDevice device, uint32_t family, uint32_t index,
                         VkQueue *handle)
{
    VkDeviceQueueInfo2 info = {.queueFamilyIndex = family, .queueIndex = index};
    Queue *queue = find_requested(call->check.device, &info);
    if (!allowed(call, check_requested(&call->check, queue, &info)))
        return;
    next_GetDeviceQueue(call, device, family, index, handle);
    queue_publish(call->check.device, queue, *handle);
}

void hook_GetDeviceQueue2(Call *call, VkDevice device, const VkDeviceQueueInfo2 *info,
                          VkQueue *handle)
{
    Queue *queue = find_requested(call->check.device, info);
    if (!allowed(call, check_requested(&call->check, queue, info)))
        return;
    next_GetDeviceQueue2(call, device, info, handle);
    queue_publish(call->check.device, queue, *handle);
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

// A guard that ends blind leaves the command buffers unchecked, but the work is still committed.
static VkResult submit(Call *call, Outcome guarded, Submission *plan, const Delivery *delivery)
{
    Check *c = &call->check;
    plan->queue = call_queue(call);
    if (plan->incomplete) {
        check_discard(c);
        submission_finish(plan);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    Outcome outcome = c->error ? guarded
                               : THEN(plan_synchronization(c, plan),
                                      THEN(guarded, plan_command_buffers(c, plan)));
    return judge(call, unless_refused(c, outcome)) == VERDICT_REFUSE
               ? send_refused(call, plan)
               : send_work(call, plan, delivery);
}

static VkResult forward_submit(Call *call, const Delivery *delivery, VkQueue queue, VkFence fence)
{
    return next_QueueSubmit(call, queue, delivery->count, delivery->infos, fence);
}

VkResult hook_QueueSubmit(Call *call, VkQueue queue, uint32_t count, const VkSubmitInfo *infos,
                          VkFence fence)
{
    Submission plan = submission_of_submit(call->check.device, count, infos, fence);
    Outcome guarded = THEN(guard_submits(&call->check, count, infos),
                           check_submit_options(&call->check, call_queue(call), count, infos));
    return submit(call, guarded, &plan, &(Delivery){forward_submit, count, infos});
}

static VkResult forward_submit2(Call *call, const Delivery *delivery, VkQueue queue, VkFence fence)
{
    return next_QueueSubmit2(call, queue, delivery->count, delivery->infos, fence);
}

VkResult hook_QueueSubmit2(Call *call, VkQueue queue, uint32_t count, const VkSubmitInfo2 *infos,
                           VkFence fence)
{
    Submission plan = submission_of_submit2(call->check.device, count, infos, fence);
    Outcome guarded = THEN(guard_submits2(&call->check, count, infos),
                           check_submit2_options(&call->check, call_queue(call), count, infos));
    return submit(call, guarded, &plan, &(Delivery){forward_submit2, count, infos});
}

static VkResult forward_sparse(Call *call, const Delivery *delivery, VkQueue queue, VkFence fence)
{
    return next_QueueBindSparse(call, queue, delivery->count, delivery->infos, fence);
}

#define STAMP_BINDS(count, infos, type, member) \
    for (uint32_t i = 0; i < (count); i++) { \
        stamp_object(progress, REF(FIND(progress->device, type, (infos)[i].member)), stamp); \
        for (uint32_t j = 0; j < (infos)[i].bindCount; j++) \
            stamp_object(progress, \
                         REF(FIND(progress->device, DeviceMemory, (infos)[i].pBinds[j].memory)), \
                         stamp); \
    }

static void stamp_sparse(Progress *progress, const void *context, Stamp stamp)
{
    const Delivery *delivery = context;
    const VkBindSparseInfo *infos = delivery->infos;
    for (const VkBindSparseInfo *info = infos; info < infos + delivery->count; info++) {
        STAMP_BINDS(info->bufferBindCount, info->pBufferBinds, Buffer, buffer)
        STAMP_BINDS(info->imageOpaqueBindCount, info->pImageOpaqueBinds, Image, image)
        STAMP_BINDS(info->imageBindCount, info->pImageBinds, Image, image)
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
    Delivery delivery = {forward_sparse, count, infos};
    Submission plan = submission_of_sparse(call->check.device, count, infos, fence);
    plan.commit_uses = is_fine(guarded) ? stamp_sparse : NULL;
    plan.context = &delivery;
    return submit(call, guarded, &plan, &delivery);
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
