// Fences and semaphores, apart from waiting for them.
#include "api/submit/option_checks.h"
#include "api/submit/sync_checks.h"
#include "call/lifetime_checks.h"
#include "generated/hooks.h"
#include "queue/progress.h"

VkResult hook_CreateFence(Call *call, VkDevice device, const VkFenceCreateInfo *info,
                          const VkAllocationCallbacks *allocator, VkFence *handle)
{
    if (!allowed(call, check_fence_options(&call->check, info)))
        return REFUSED;
    const VkExportFenceCreateInfo *exported = CHAINED(info, VkExportFenceCreateInfo);
    Fence *fence = CREATED(call, Fence);
    fence->payload =
        info->flags & VK_FENCE_CREATE_SIGNALED_BIT ? PAYLOAD_SIGNALED : PAYLOAD_UNSIGNALED;
    fence->external = exported && exported->handleTypes;
    return next_CreateFence(call, device, info, allocator, handle);
}

static Outcome check_fences_idle(Check *c, uint32_t count, const VkFence *handles)
{
    for (uint32_t i = 0; i < count; i++) {
        Object *fence = device_lookup(c->device, KIND_Fence, (uint64_t)handles[i]);
        TRY(check_finished_with(c, fence, object_pending(c->device, fence)));
    }
    return FINE;
}

VkResult hook_ResetFences(Call *call, VkDevice device, uint32_t count, const VkFence *handles)
{
    Progress *progress = call->check.device->progress;
    if (!allowed(call, check_fences_idle(&call->check, count, handles)))
        return REFUSED;
    // Unlike the driver's failure, this one is known to leave the fences as they are.
    if (call->injected)
        return call->injected;
    VkResult result = next_ResetFences(call, device, count, handles);
    progress_lock(progress);
    for (uint32_t i = 0; i < count; i++) {
        Fence *fence = FIND(call->check.device, Fence, handles[i]);
        fence_set_payload(fence, result == VK_SUCCESS ? PAYLOAD_UNSIGNALED : PAYLOAD_UNKNOWN, 0);
        if (!stamp_is_completed(progress, fence->base.last_use))
            progress_forget_fence(progress, handles[i]);
    }
    progress_unlock(progress);
    return result;
}

VkResult hook_ImportFenceFdKHR(Call *call, VkDevice device, const VkImportFenceFdInfoKHR *info)
{
    Fence *fence = FIND(call->check.device, Fence, info->fence);
    fence->external = true;
    fence->signaller = 0;
    return next_ImportFenceFdKHR(call, device, info);
}

VkResult hook_CreateSemaphore(Call *call, VkDevice device, const VkSemaphoreCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkSemaphore *handle)
{
    if (!allowed(call, check_semaphore_options(&call->check, info)))
        return REFUSED;
    const VkExportSemaphoreCreateInfo *exported = CHAINED(info, VkExportSemaphoreCreateInfo);
    const VkSemaphoreTypeCreateInfo *type = CHAINED(info, VkSemaphoreTypeCreateInfo);
    Semaphore *semaphore = CREATED(call, Semaphore);
    semaphore->timeline = type && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
    semaphore->accounted_for = semaphore->timeline ? type->initialValue : 0;
    semaphore->reached = semaphore->accounted_for;
    semaphore->external = exported && exported->handleTypes;
    return next_CreateSemaphore(call, device, info, allocator, handle);
}

VkResult hook_ImportSemaphoreFdKHR(Call *call, VkDevice device,
                                   const VkImportSemaphoreFdInfoKHR *info)
{

    FIND(call->check.device, Semaphore, info->semaphore)->external = true;

    return next_ImportSemaphoreFdKHR(call, device, info);
}

VkResult hook_SignalSemaphore(Call *call, VkDevice handle, const VkSemaphoreSignalInfo *info)
{
    Device *device = call->check.device;
    // The layer signals whatever the queues still wait for, and may have gone past this value.
    if (device_is_lost(device))
        return VK_SUCCESS;
    Semaphore *semaphore = FIND(device, Semaphore, info->semaphore);
    if (!allowed(call, check_host_signal(&call->check, semaphore, info->value)))
        return REFUSED;

    // Under the lock, since a thread that this wakes may destroy the semaphore.
    progress_lock(device->progress);
    VkResult result =
        device_is_lost(device) ? VK_SUCCESS : next_SignalSemaphore(call, handle, info);
    if (result == VK_SUCCESS) {
        semaphore->accounted_for = MAX(semaphore->accounted_for, info->value);
        semaphore->reached = MAX(semaphore->reached, info->value);
    }
    device->progress->outside_signals++;
    progress_unlock(device->progress);
    return result;
}
