// The commands with which an app waits for the GPU, or asks how far it is.
#include "api/submit/sending.h"
#include "api/submit/slices.h"
#include "generated/hooks.h"
#include "queue/awaited.h"
#include "queue/own_fence.h"

static VkResult after_waiting(Call *call, VkResult result)
{
    if (result == VK_SUCCESS)
        destroy_finished(call->check.device, NULL);
    return result;
}

typedef struct {
    uint32_t count;
    const VkFence *fences;
    bool all;
} FenceWait;

static Prospect of_fences(Device *device, const void *what, Text *why)
{
    const FenceWait *wait = what;
    return fences_prospect(device, wait->count, wait->fences, wait->all, why);
}

static Prospect of_semaphores(Device *device, const void *info, Text *why)
{
    return semaphores_prospect(device, info, why);
}

static Prospect of_queue(Device *device, const void *queue, Text *why)
{
    return queue_prospect(device, queue, why);
}

VkResult hook_WaitForFences(Call *call, VkDevice device, uint32_t count, const VkFence *fences,
                            VkBool32 all, uint64_t timeout)
{
    FenceWait wait = {count, fences, all};
    Slices slices = slices_begin(call, timeout, (WaitTarget){of_fences, &wait});
    VkResult result = VK_TIMEOUT;
    do
        result = next_WaitForFences(call, device, count, fences, all, slices.timeout);
    while (slices_continue(&slices, result));
    if (result == VK_SUCCESS)
        awaited_fences(call->check.device, count, fences, all);
    return after_waiting(call, result);
}

VkResult hook_GetFenceStatus(Call *call, VkDevice device, VkFence fence)
{
    VkResult result = next_GetFenceStatus(call, device, fence);
    if (result == VK_SUCCESS)
        awaited_fences(call->check.device, 1, &fence, true);
    return after_waiting(call, result);
}

static Outcome check_timeline(Check *c, VkSemaphore handle)
{
    const Semaphore *semaphore = FIND(c->device, Semaphore, handle);
    REQUIRE(c, SUBMIT_SEMAPHORE_WAIT, semaphore->timeline,
            VUID("03255 03256") "%s is binary, so the host can neither wait for it nor read it",
            NAME(semaphore));
    return FINE;
}

VkResult hook_WaitSemaphores(Call *call, VkDevice device, const VkSemaphoreWaitInfo *info,
                             uint64_t timeout)
{
    for (uint32_t i = 0; i < info->semaphoreCount; i++) {
        if (!allowed(call, check_timeline(&call->check, info->pSemaphores[i])))
            return REFUSED;
    }
    Slices slices = slices_begin(call, timeout, (WaitTarget){of_semaphores, info});
    VkResult result = VK_TIMEOUT;
    do
        result = next_WaitSemaphores(call, device, info, slices.timeout);
    while (slices_continue(&slices, result));
    if (result == VK_SUCCESS)
        awaited_semaphores(call->check.device, info);
    return after_waiting(call, result);
}

VkResult hook_GetSemaphoreCounterValue(Call *call, VkDevice device, VkSemaphore semaphore,
                                       uint64_t *value)
{
    if (!allowed(call, check_timeline(&call->check, semaphore)))
        return REFUSED;
    VkResult result = next_GetSemaphoreCounterValue(call, device, semaphore, value);
    if (result == VK_SUCCESS)
        awaited_semaphores(call->check.device, &(VkSemaphoreWaitInfo){.semaphoreCount = 1,
                                                                      .pSemaphores = &semaphore,
                                                                      .pValues = value});
    return after_waiting(call, result);
}

// The app may reset or destroy a fence of its own at any moment, so only one of the layer's will
// do. Returns whether the queue is busy.
static bool borrow_newest_fence(Progress *progress, const Queue *queue, OwnFence **fence)
{
    progress_lock(progress);
    bool busy = queue->running != NULL;
    *fence = busy && !queue->last->failed ? queue->last->own_fence : NULL;
    if (*fence)
        (*fence)->waiters++;
    progress_unlock(progress);
    return busy;
}

// An idle wait of the driver's cannot be woken, so it comes only after this one.
static VkResult wait_wakeably(Call *call, Queue *queue)
{
    Device *device = call->check.device;
    OwnFence *fence = NULL;
    if (borrow_newest_fence(device->progress, queue, &fence) && !fence) {
        if (send_marker(device, queue) == VK_ERROR_DEVICE_LOST)
            return VK_ERROR_DEVICE_LOST;
        borrow_newest_fence(device->progress, queue, &fence);
    }
    VkResult result = VK_SUCCESS;
    if (fence) {
        Slices slices = slices_begin(call, UINT64_MAX, (WaitTarget){of_queue, queue});
        do
            result = device->next.WaitForFences(device->handle, 1, &fence->handle, VK_TRUE,
                                                slices.timeout);
        while (slices_continue(&slices, result));
        progress_lock(device->progress);
        fence->waiters--;
        progress_unlock(device->progress);
    }
    return device_is_lost(device) || result == VK_ERROR_DEVICE_LOST ? VK_ERROR_DEVICE_LOST
                                                                    : VK_SUCCESS;
}

static VkResult wait_for_queues(Call *call, Queue *const *queues, uint32_t count, VkQueue handle)
{
    Device *device = call->check.device;
    VkResult result = call->injected;
    for (uint32_t i = 0; i < count && result == VK_SUCCESS; i++)
        result = wait_wakeably(call, queues[i]);
    if (result != VK_SUCCESS)
        return result;

    for (uint32_t i = 0; i < count; i++)
        mutex_lock(&queues[i]->mutex);
    result = handle ? next_QueueWaitIdle(call, handle) : next_DeviceWaitIdle(call, device->handle);
    for (uint32_t i = 0; i < count; i++) {
        if (result == VK_SUCCESS)
            awaited_work(device, stamp_of(queues[i], queues[i]->submitted));
        mutex_unlock(&queues[i]->mutex);
    }
    return after_waiting(call, result);
}

VkResult hook_QueueWaitIdle(Call *call, VkQueue handle)
{
    Queue *queue = call_queue(call);
    return wait_for_queues(call, &queue, 1, handle);
}

VkResult hook_DeviceWaitIdle(Call *call, VkDevice device)
{
    const Progress *progress = call->check.device->progress;
    return wait_for_queues(call, progress->queues.items, progress->queues.count, VK_NULL_HANDLE);
}
