#include "queue/own_fence.h"

#include "core/device.h"

// Its batch may be known to be done a moment before the fence itself is signalled.
static bool make_ready(const Device *device, OwnFence *fence)
{
    if (fence->waiters ||
        (fence->stage == OWN_FENCE_SUBMITTED &&
         device->next.GetFenceStatus(device->handle, fence->handle) != VK_SUCCESS))
        return false;
    return fence->stage == OWN_FENCE_UNUSED ||
           device->next.ResetFences(device->handle, 1, &fence->handle) == VK_SUCCESS;
}

static OwnFence *take_spare(Progress *progress)
{
    for (OwnFence **link = &progress->spare_fences; *link; link = &(*link)->next) {
        OwnFence *fence = *link;
        if (make_ready(progress->device, fence)) {
            *link = fence->next;
            return fence;
        }
    }
    return NULL;
}

static OwnFence *create(const Device *device)
{
    static const VkFenceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    OwnFence *fence = calloc(1, sizeof *fence);
    if (fence &&
        device->next.CreateFence(device->handle, &info, NULL, &fence->handle) == VK_SUCCESS)
        return fence;
    free(fence);
    return NULL;
}

OwnFence *own_fence_take(Progress *progress)
{
    const DeviceDispatch *next = &progress->device->next;
    if (!next->CreateFence || !next->DestroyFence || !next->ResetFences || !next->GetFenceStatus ||
        !next->WaitForFences)
        return NULL;

    OwnFence *fence = take_spare(progress);
    if (!fence)
        fence = create(progress->device);
    if (fence)
        fence->stage = OWN_FENCE_SUBMITTED;
    return fence;
}

void own_fence_give_back(Progress *progress, OwnFence *fence)
{
    fence->next = progress->spare_fences;
    progress->spare_fences = fence;
}

bool own_fences_settle(const Progress *progress)
{
    const Device *device = progress->device;
    for (const OwnFence *fence = progress->spare_fences; fence; fence = fence->next) {
        if (fence->stage != OWN_FENCE_SUBMITTED)
            continue;
        // A lost driver may never signal the fence, but Vulkan bounds this wait.
        if (!device->errors.loss.simulated) {
            if (!progress->stuck && device->next.DeviceWaitIdle)
                device->next.DeviceWaitIdle(device->handle);
            return true;
        }
        if (device->next.WaitForFences(device->handle, 1, &fence->handle, VK_TRUE, SETTLE_TIME) ==
            VK_TIMEOUT)
            return false;
    }
    return true;
}

void own_fences_destroy(Progress *progress, bool in_driver)
{
    const Device *device = progress->device;
    while (progress->spare_fences) {
        OwnFence *fence = progress->spare_fences;
        progress->spare_fences = fence->next;
        if (in_driver)
            device->next.DestroyFence(device->handle, fence->handle, NULL);
        free(fence);
    }
}
