// Acquiring and presenting swapchain images.
#include "api/submit/slices.h"
#include "api/submit/submission.h"
#include "api/submit/submit_checks.h"
#include "api/swapchain/swapchain_checks.h"
#include "generated/hooks.h"
#include "queue/stall.h"

// A refused call must still signal, so even its guard runs in the hook.
GUARDED_BY_HAND(vkAcquireNextImageKHR, swapchain);
GUARDED_BY_HAND(vkAcquireNextImageKHR, semaphore);
GUARDED_BY_HAND(vkAcquireNextImageKHR, fence);
GUARDED_BY_HAND(vkAcquireNextImageKHR, pImageIndex);
GUARDED_BY_HAND(VkAcquireNextImageInfoKHR, swapchain);
GUARDED_BY_HAND(VkAcquireNextImageInfoKHR, semaphore);
GUARDED_BY_HAND(VkAcquireNextImageInfoKHR, fence);
GUARDED_BY_HAND(vkAcquireNextImage2KHR, pImageIndex);
GUARDED_BY_HAND(vkQueuePresentKHR, pPresentInfo);

static void set_fence_payload(Device *device, VkFence handle, Payload payload)
{
    Fence *fence = FIND(device, Fence, handle);
    if (fence)
        fence->payload = payload;
}

static VkResult next_acquire(Call *call, VkAcquireNextImageInfoKHR info, uint32_t *index)
{
    VkDevice device = call->check.device->handle;
    Slices slices = slices_begin(call, info.timeout, (Awaited){0});
    VkResult result = VK_TIMEOUT;
    do {
        info.timeout = slices.timeout;
        result = call->check.command == COMMAND_AcquireNextImage2KHR
                     ? next_AcquireNextImage2KHR(call, device, &info, index)
                     : next_AcquireNextImageKHR(call, device, info.swapchain, info.timeout,
                                                info.semaphore, info.fence, index);
    } while (slices_continue(&slices, result));
    return result;
}

static VkResult acquire(Call *call, const VkAcquireNextImageInfoKHR *info, uint32_t *index)
{
    Check *c = &call->check;
    Device *device = c->device;
    Submission signals = {.fence = info->fence};
    Batch *batch = submission_add(&signals, 0, info->semaphore ? 1 : 0, 0);
    if (!batch)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    SemaphoreOp signal = semaphore_op(device, info->semaphore, NULL);
    if (info->semaphore)
        batch->signals[0] = signal;

    progress_lock(device->progress);
    Outcome outcome = THEN(guard_pointer(c, index, "pImageIndex"),
                           THEN(check_acquire(c, info), check_synchronization(c, NULL, &signals)));
    progress_unlock(device->progress);
    if (judge(call, unless_refused(c, outcome)) == VERDICT_REFUSE) {
        Queue *queue = any_queue(device);
        if (queue)
            return send_refused(call, queue, &signals);
    }
    submission_finish(&signals);
    if (call->refusal)
        return REFUSED;

    VkResult result = next_acquire(call, *info, index);
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR) {
        SwapchainKHR *swapchain = FIND(device, SwapchainKHR, info->swapchain);
        progress_lock(device->progress);
        semaphore_apply_signal(&signal, device->progress, 0);
        set_fence_payload(device, info->fence, PAYLOAD_SIGNALED);
        device->progress->outside_signals++;
        if (swapchain)
            swapchain_set_acquired(swapchain, *index, true);
        progress_unlock(device->progress);
    }
    return result;
}

VkResult hook_AcquireNextImageKHR(Call *call, VkDevice device, VkSwapchainKHR swapchain,
                                  uint64_t timeout, VkSemaphore semaphore, VkFence fence,
                                  uint32_t *index)
{
    VkAcquireNextImageInfoKHR info = {
        .swapchain = swapchain, .timeout = timeout, .semaphore = semaphore, .fence = fence};
    return acquire(call, &info, index);
}

VkResult hook_AcquireNextImage2KHR(Call *call, VkDevice device,
                                   const VkAcquireNextImageInfoKHR *info, uint32_t *index)
{
    return acquire(call, info, index);
}

static VkFence present_fence(const VkPresentInfoKHR *info, uint32_t index)
{
    const VkSwapchainPresentFenceInfoEXT *fences = CHAINED(info, VkSwapchainPresentFenceInfoEXT);
    bool given = fences && fences->pFences && index < fences->swapchainCount;
    return given ? fences->pFences[index] : VK_NULL_HANDLE;
}

static uint64_t present_id(const VkPresentInfoKHR *info, uint32_t index)
{
#ifdef VK_KHR_present_id2
    const VkPresentId2KHR *ids2 = CHAINED(info, VkPresentId2KHR);
    if (ids2 && ids2->pPresentIds && index < ids2->swapchainCount && ids2->pPresentIds[index])
        return ids2->pPresentIds[index];
#endif
    const VkPresentIdKHR *ids = CHAINED(info, VkPresentIdKHR);
    return ids && ids->pPresentIds && index < ids->swapchainCount ? ids->pPresentIds[index] : 0;
}

static SwapchainKHR *presented_swapchain(Device *device, const VkPresentInfoKHR *info,
                                         uint32_t index)
{
    return info->pSwapchains ? FIND(device, SwapchainKHR, info->pSwapchains[index]) : NULL;
}

static Outcome check_present_call(Check *c, Queue *queue, const VkPresentInfoKHR *info,
                                  Submission *waits)
{
    TRY(check_present(c, info));
    TRY(check_synchronization(c, queue, waits));
    for (uint32_t i = 0; i < info->swapchainCount; i++)
        TRY(present_fence(info, i) ? check_fence_ready(c, present_fence(info, i)) : FINE);
    return FINE;
}

static VkResult refuse_present(Call *call, const VkPresentInfoKHR *info, Submission *waits)
{
    Device *device = call->check.device;
    VkResult result = send_refused(call, call_queue(call), waits);
    for (uint32_t i = 0; i < info->swapchainCount && result == REFUSED; i++) {
        SwapchainKHR *swapchain = presented_swapchain(device, info, i);
        progress_lock(device->progress);
        if (swapchain)
            swapchain->refused_present_id = MAX(swapchain->refused_present_id, present_id(info, i));
        progress_unlock(device->progress);
        Submission fence = {.fence = present_fence(info, i)};
        if (fence.fence && submission_add(&fence, 0, 0, 0))
            result = send_refused(call, call_queue(call), &fence);
    }
    return result;
}

// A present that the surface rejects still takes its place in the queue.
static bool is_enqueued(VkResult result)
{
    return result >= 0 || result == VK_ERROR_OUT_OF_DATE_KHR ||
           result == VK_ERROR_SURFACE_LOST_KHR ||
           result == VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT;
}

// A driver that fails in another way may or may not have waited, so no state is held against the
// app.
static void record_present(Device *device, const VkPresentInfoKHR *info, Batch *batch,
                           bool enqueued)
{
    progress_lock(device->progress);
    device->progress->outside_signals++;
    for (uint32_t i = 0; i < batch->wait_count; i++) {
        semaphore_apply_wait(&batch->waits[i], device->progress);
        Semaphore *semaphore = DEREF(Semaphore, batch->waits[i].ref);
        if (semaphore && !enqueued)
            semaphore->state.payload = PAYLOAD_UNKNOWN;
    }
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        set_fence_payload(device, present_fence(info, i),
                          enqueued ? PAYLOAD_SIGNALED : PAYLOAD_UNKNOWN);
        SwapchainKHR *swapchain = presented_swapchain(device, info, i);
        if (!swapchain || !info->pImageIndices)
            continue;
        swapchain->presented_id = MAX(swapchain->presented_id, present_id(info, i));
        // The app still holds an image whose present failed, and may try again.
        if (!swapchain->shared)
            swapchain_set_acquired(swapchain, info->pImageIndices[i], !enqueued);
    }
    progress_unlock(device->progress);
}

static VkResult present(Call *call, const VkPresentInfoKHR *info, Batch *batch)
{
    Device *device = call->check.device;
    Queue *queue = call_queue(call);
    if (call->injected)
        return call->injected;
    // Recorded first: another thread may acquire the image again before the driver returns.
    record_present(device, info, batch, true);
    mutex_lock(&queue->mutex);
    VkResult result =
        next_QueuePresentKHR(call, (VkQueue)(uintptr_t)object_handle(&queue->base), info);
    mutex_unlock(&queue->mutex);
    if (!is_enqueued(result))
        record_present(device, info, batch, false);
    return result;
}

VkResult hook_QueuePresentKHR(Call *call, VkQueue handle, const VkPresentInfoKHR *info)
{
    Check *c = &call->check;
    if (!allowed(call, guard_pointer(c, info, "pPresentInfo")))
        return REFUSED;
    Submission waits = {0};
    Batch *batch =
        submission_add(&waits, info->pWaitSemaphores ? info->waitSemaphoreCount : 0, 0, 0);
    if (!batch)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < batch->wait_count; i++)
        batch->waits[i] = semaphore_op(c->device, info->pWaitSemaphores[i], NULL);

    progress_lock(c->device->progress);
    Outcome outcome = check_present_call(c, call_queue(call), info, &waits);
    progress_unlock(c->device->progress);
    if (judge(call, unless_refused(c, outcome)) == VERDICT_REFUSE)
        return refuse_present(call, info, &waits);
    VkResult result = present(call, info, batch);
    submission_finish(&waits);
    return result;
}

VkResult hook_ReleaseSwapchainImagesEXT(Call *call, VkDevice device,
                                        const VkReleaseSwapchainImagesInfoEXT *info)
{
    Progress *progress = call->check.device->progress;
    SwapchainKHR *swapchain = FIND(call->check.device, SwapchainKHR, info->swapchain);
    progress_lock(progress);
    Outcome outcome = FINE;
    for (uint32_t i = 0; i < info->imageIndexCount && is_fine(outcome); i++)
        outcome = check_image_is_acquired(&call->check, swapchain, info->pImageIndices[i]);
    progress_unlock(progress);
    if (!allowed(call, outcome))
        return REFUSED;
    VkResult result = next_ReleaseSwapchainImagesEXT(call, device, info);
    progress_lock(progress);
    for (uint32_t i = 0; i < info->imageIndexCount && result == VK_SUCCESS; i++)
        swapchain_set_acquired(swapchain, info->pImageIndices[i], false);
    progress_unlock(progress);
    return result;
}

static Outcome check_present_will_come(Check *c, const SwapchainKHR *swapchain, uint64_t id)
{
    progress_lock(c->device->progress);
    bool refused = id > swapchain->presented_id && id <= swapchain->refused_present_id;
    progress_unlock(c->device->progress);
    REQUIRE(c, SWAPCHAIN_IMAGE_ACQUIRED, !refused,
            "present %" PRIu64 " of %s was refused, so the wait would never end", id,
            NAME(swapchain));
    return FINE;
}

typedef struct {
    const SwapchainKHR *swapchain;
    uint64_t id;
    StallWatch watch;
} PresentWait;

static bool present_is_missing(Device *device, const void *what, Text *why)
{
    const PresentWait *wait = what;
    progress_lock(device->progress);
    bool missing = wait->id > wait->swapchain->presented_id;
    progress_unlock(device->progress);
    if (missing)
        text_addf(why, "present %" PRIu64 " of %s, which has not been queued", wait->id,
                  NAME(wait->swapchain));
    return missing;
}

// The wait goes to the driver whole. Mesa gives up on a hidden Wayland window after 100 ms, which
// no slice would ever reach.
static bool begin_present_wait(Call *call, PresentWait *wait, VkSwapchainKHR handle, uint64_t id,
                               uint64_t timeout)
{
    Check *c = &call->check;
    *wait = (PresentWait){FIND(c->device, SwapchainKHR, handle),
                          id,
                          {c->device, c->command, present_is_missing, wait}};
    if (!allowed(call, check_present_will_come(c, wait->swapchain, id)))
        return false;
    if (wait_is_endless(timeout) && !(device_doubts(c->device) & DOUBT_SYNC))
        stall_watch_begin(&wait->watch);
    return true;
}

VkResult hook_WaitForPresentKHR(Call *call, VkDevice device, VkSwapchainKHR swapchain, uint64_t id,
                                uint64_t timeout)
{
    PresentWait wait;
    if (!begin_present_wait(call, &wait, swapchain, id, timeout))
        return REFUSED;
    VkResult result = next_WaitForPresentKHR(call, device, swapchain, id, timeout);
    stall_watch_end(&wait.watch);
    return result;
}

#ifdef VK_KHR_present_wait2
VkResult hook_WaitForPresent2KHR(Call *call, VkDevice device, VkSwapchainKHR swapchain,
                                 const VkPresentWait2InfoKHR *info)
{
    PresentWait wait;
    if (!begin_present_wait(call, &wait, swapchain, info->presentId, info->timeout))
        return REFUSED;
    VkResult result = next_WaitForPresent2KHR(call, device, swapchain, info);
    stall_watch_end(&wait.watch);
    return result;
}
#endif
