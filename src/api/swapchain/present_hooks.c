// Acquiring and presenting swapchain images.
#include "api/image/current_layout_checks.h"
#include "api/submit/sending.h"
#include "api/submit/slices.h"
#include "api/submit/sync_checks.h"
#include "api/swapchain/swapchain_checks.h"
#include "generated/hooks.h"
#include "queue/commit.h"
#include "queue/gates.h"
#include "queue/progress.h"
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

static VkResult next_acquire(Call *call, VkAcquireNextImageInfoKHR info, uint32_t *index)
{
    VkDevice device = call->check.device->handle;
    Slices slices = slices_begin(call, info.timeout, (WaitTarget){0});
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

    Outcome outcome = THEN(guard_pointer(c, index, "pImageIndex"),
                           THEN(check_acquire(c, info), plan_synchronization(c, &signals)));
    if (judge(call, unless_refused(c, outcome)) == VERDICT_REFUSE &&
        (signals.queue = any_queue(device)))
        return send_refused(call, &signals);
    signal.gated = info->semaphore && batch->signals[0].gated;
    submission_finish(&signals);
    if (call->refusal)
        return REFUSED;

    VkResult result = next_acquire(call, *info, index);
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR) {
        SwapchainKHR *swapchain = FIND(device, SwapchainKHR, info->swapchain);
        // The image is free, and so its last present is over, only once the semaphore or the fence
        // says so.
        Stamp after = swapchain && *index < swapchain->image_count
                          ? swapchain->images[*index].presented_after
                          : 0;
        progress_lock(device->progress);
        commit_signal(device->progress, &signal, after);
        fence_set_payload(FIND(device, Fence, info->fence), PAYLOAD_SIGNALED, after);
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

static Outcome check_present_layout(Check *c, const SwapchainKHR *swapchain, uint32_t index)
{
    ImageAccess access = image_access(
        DEREF(Image, swapchain->images[index].image),
        (VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}, USAGE_TRANSFER_READ,
        VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, "the layout for a present");
    return swapchain->shared || order_is_open(c->device->progress, NULL)
               ? FINE
               : check_submitted_layout(c, &access, NULL);
}

static Outcome check_present_call(Check *c, const VkPresentInfoKHR *info, Submission *waits)
{
    TRY(check_present(c, info));
    TRY(plan_synchronization(c, waits));
    for (uint32_t i = 0; i < info->swapchainCount; i++)
        TRY(present_fence(info, i) ? check_fence_ready(c, present_fence(info, i)) : FINE);
    for (uint32_t i = 0; i < info->swapchainCount; i++)
        TRY(check_present_layout(c, presented_swapchain(c->device, info, i),
                                 info->pImageIndices[i]));
    return FINE;
}

static VkResult refuse_present(Call *call, const VkPresentInfoKHR *info, Submission *waits)
{
    Device *device = call->check.device;
    VkResult result = send_refused(call, waits);
    for (uint32_t i = 0; i < info->swapchainCount && result == REFUSED; i++) {
        SwapchainKHR *swapchain = presented_swapchain(device, info, i);
        progress_lock(device->progress);
        if (swapchain)
            swapchain->refused_present_id = MAX(swapchain->refused_present_id, present_id(info, i));
        progress_unlock(device->progress);
        Submission fence = {call_queue(call), .fence = present_fence(info, i)};
        if (fence.fence && submission_add(&fence, 0, 0, 0))
            result = send_refused(call, &fence);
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

// Takes the present's waits, and returns the work that has ended once the present is over. One
// stamp cannot stand for the work of several queues, so that is excused.
static Stamp commit_present_waits(Progress *progress, const Queue *queue, Batch *batch)
{
    Stamp after = batch->wait_count ? 0 : stamp_of(queue, queue->submitted);
    for (uint32_t i = 0; i < batch->wait_count; i++) {
        commit_wait(&batch->waits[i]);
        Stamp signaller = batch->waits[i].signaller;
        if (after && signaller && !stamps_share_queue(after, signaller))
            progress_excuse_all(progress);
        after = MAX(after, signaller);
    }
    return after;
}

static void commit_present(Device *device, const Queue *queue, const VkPresentInfoKHR *info,
                           Batch *batch)
{
    progress_lock(device->progress);
    device->progress->outside_signals++;
    Stamp after = commit_present_waits(device->progress, queue, batch);
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        fence_set_payload(FIND(device, Fence, present_fence(info, i)), PAYLOAD_SIGNALED, after);
        SwapchainKHR *swapchain = presented_swapchain(device, info, i);
        if (!swapchain || !info->pImageIndices)
            continue;
        uint64_t id = present_id(info, i);
        swapchain->presented_id = MAX(swapchain->presented_id, id);
        if (id)
            swapchain->past[swapchain->past_count++ % PAST_PRESENT_COUNT] =
                (PastPresent){id, after};
        if (info->pImageIndices[i] < swapchain->image_count)
            swapchain->images[info->pImageIndices[i]].presented_after = after;
        if (!swapchain->shared)
            swapchain_set_acquired(swapchain, info->pImageIndices[i], false);
    }
    progress_unlock(device->progress);
}

// A driver that fails in another way may or may not have waited, so no state is held against the
// app. It still holds the images, and may try again.
static void note_failed_present(Device *device, const VkPresentInfoKHR *info, const Batch *batch)
{
    progress_lock(device->progress);
    for (uint32_t i = 0; i < batch->wait_count; i++) {
        Semaphore *semaphore = op_semaphore(&batch->waits[i]);
        if (semaphore && !semaphore->timeline)
            semaphore_set_state(semaphore,
                                (SemaphoreState){PAYLOAD_UNKNOWN, batch->waits[i].signaller});
    }
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        fence_set_payload(FIND(device, Fence, present_fence(info, i)), PAYLOAD_UNKNOWN, 0);
        SwapchainKHR *swapchain = presented_swapchain(device, info, i);
        if (swapchain && info->pImageIndices)
            swapchain_set_acquired(swapchain, info->pImageIndices[i], true);
    }
    progress_unlock(device->progress);
}

static VkResult present(Call *call, const VkPresentInfoKHR *info, Batch *batch)
{
    Device *device = call->check.device;
    Queue *queue = call_queue(call);
    if (call->injected)
        return call->injected;
    // Committed first: another thread may acquire the image again before the driver returns.
    commit_present(device, queue, info, batch);
    mutex_lock(&queue->mutex);
    VkResult result = next_QueuePresentKHR(call, queue_handle(queue), info);
    mutex_unlock(&queue->mutex);
    if (!is_enqueued(result))
        note_failed_present(device, info, batch);
    return result;
}

VkResult hook_QueuePresentKHR(Call *call, VkQueue handle, const VkPresentInfoKHR *info)
{
    Check *c = &call->check;
    if (!allowed(call, guard_pointer(c, info, "pPresentInfo")))
        return REFUSED;
    Submission waits = {call_queue(call)};
    Batch *batch =
        submission_add(&waits, info->pWaitSemaphores ? info->waitSemaphoreCount : 0, 0, 0);
    if (!batch)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < batch->wait_count; i++)
        batch->waits[i] = semaphore_op(c->device, info->pWaitSemaphores[i], NULL);

    Outcome outcome = check_present_call(c, info, &waits);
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

// The wait ends with the first present whose id is at least the one that was asked for.
static VkResult end_present_wait(PresentWait *wait, VkResult result)
{
    stall_watch_end(&wait->watch);
    if (result != VK_SUCCESS && result != VK_SUBOPTIMAL_KHR)
        return result;
    Progress *progress = wait->watch.device->progress;
    const PastPresent *first = NULL;
    progress_lock(progress);
    for (const PastPresent *past = wait->swapchain->past;
         past < wait->swapchain->past + PAST_PRESENT_COUNT; past++) {
        if (wait->id && past->id >= wait->id && (!first || past->id < first->id))
            first = past;
    }
    // The ring may have lost the very present, and a later one then stands in for it.
    if (first)
        progress_await(progress, first->after,
                       first->id == wait->id ? EVIDENCE_CERTAIN : EVIDENCE_CHECKPOINT);
    progress_unlock(progress);
    return result;
}

VkResult hook_WaitForPresentKHR(Call *call, VkDevice device, VkSwapchainKHR swapchain, uint64_t id,
                                uint64_t timeout)
{
    PresentWait wait;
    if (!begin_present_wait(call, &wait, swapchain, id, timeout))
        return REFUSED;
    return end_present_wait(&wait, next_WaitForPresentKHR(call, device, swapchain, id, timeout));
}

#ifdef VK_KHR_present_wait2
VkResult hook_WaitForPresent2KHR(Call *call, VkDevice device, VkSwapchainKHR swapchain,
                                 const VkPresentWait2InfoKHR *info)
{
    PresentWait wait;
    if (!begin_present_wait(call, &wait, swapchain, info->presentId, info->timeout))
        return REFUSED;
    return end_present_wait(&wait, next_WaitForPresent2KHR(call, device, swapchain, info));
}
#endif
