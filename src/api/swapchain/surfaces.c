#include "api/swapchain/surfaces.h"

#include "generated/hooks.h"

typedef struct SurfaceUse SurfaceUse;
struct SurfaceUse {
    SurfaceUse *next;
    Device *device;
    VkSwapchainKHR swapchain;
    VkSurfaceKHR surface;
    bool surface_doomed;
    bool has_allocator;
    VkAllocationCallbacks allocator;
};

static Mutex mutex = MUTEX_INITIALIZER(LOCK_SURFACES);
static SurfaceUse *uses;

bool surface_use_begin(Device *device, VkSwapchainKHR swapchain, VkSurfaceKHR surface)
{
    SurfaceUse *use = malloc(sizeof *use);
    if (!use)
        return false;
    mutex_lock(&mutex);
    *use = (SurfaceUse){uses, device, swapchain, surface};
    uses = use;
    mutex_unlock(&mutex);
    return true;
}

// NULL if there is none.
static SurfaceUse *surface_use_find(const Device *device, VkSwapchainKHR swapchain)
{
    mutex_lock(&mutex);
    SurfaceUse *use = uses;
    while (use && (use->device != device || use->swapchain != swapchain))
        use = use->next;
    mutex_unlock(&mutex);
    return use;
}

static bool is_of(const SurfaceUse *use, const Instance *instance, VkSurfaceKHR surface)
{
    return use->surface == surface && use->device->instance == instance;
}

// Destroys the surface if the app has done so and this was its last use.
static void surface_use_end(SurfaceUse *use)
{
    const Instance *instance = use->device->instance;
    bool last = true;
    mutex_lock(&mutex);
    for (SurfaceUse **link = &uses; *link;) {
        if (*link == use) {
            *link = use->next;
        } else {
            last &= !is_of(*link, instance, use->surface);
            link = &(*link)->next;
        }
    }
    mutex_unlock(&mutex);
    if (last && use->surface_doomed)
        instance->next.DestroySurfaceKHR(instance->handle, use->surface,
                                         use->has_allocator ? &use->allocator : NULL);
    free(use);
}

void destroy_swapchain(Device *device, uint64_t handle, const VkAllocationCallbacks *allocator)
{
    // First, since the driver may give the handle to another swapchain.
    SurfaceUse *use = surface_use_find(device, (VkSwapchainKHR)handle);
    device->next.DestroySwapchainKHR(device->handle, (VkSwapchainKHR)handle, allocator);
    if (use)
        surface_use_end(use);
}

void surface_uses_abandon(const Device *device)
{
    mutex_lock(&mutex);
    for (SurfaceUse **link = &uses; *link;) {
        SurfaceUse *use = *link;
        if (use->device == device) {
            *link = use->next;
            free(use);
        } else {
            link = &use->next;
        }
    }
    mutex_unlock(&mutex);
}

// A swapchain that the app has destroyed, and that only waits for its work, is not its mistake.
static Outcome check_no_swapchain(Check *c, VkSwapchainKHR handle)
{
    const Object *swapchain = device_lookup(c->device, KIND_SwapchainKHR, (uint64_t)handle);
    REQUIRE(c, SWAPCHAIN_IN_USE, !swapchain, "the surface still has %s", NAME(swapchain));
    return FINE;
}

void hook_DestroySurfaceKHR(VkInstance handle, VkSurfaceKHR surface,
                            const VkAllocationCallbacks *allocator)
{
    const Instance *instance = instance_find(handle);
    Call call = {.check.command = COMMAND_DestroySurfaceKHR};
    Outcome outcome = FINE;
    bool deferred = false;
    mutex_lock(&mutex);
    for (SurfaceUse *use = uses; use; use = use->next) {
        if (!is_of(use, instance, surface))
            continue;
        if (!call.check.error && !call.check.warnings) {
            call.check.device = use->device;
            outcome = check_no_swapchain(&call.check, use->swapchain);
        }
        bool app_has_it = device_lookup(use->device, KIND_SwapchainKHR, (uint64_t)use->swapchain);
        use->surface_doomed = !app_has_it || call.check.error;
        deferred |= use->surface_doomed;
        use->has_allocator = allocator;
        if (allocator)
            use->allocator = *allocator;
    }
    mutex_unlock(&mutex);
    judge(&call, outcome);
    call_end_void(&call);
    if (!deferred && !instance_has_leaked_device(instance))
        instance->next.DestroySurfaceKHR(handle, surface, allocator);
}
