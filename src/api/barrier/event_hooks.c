// What the host does with events.
#include "api/barrier/event_checks.h"
#include "generated/hooks.h"

VkResult hook_CreateEvent(Call *call, VkDevice device, const VkEventCreateInfo *info,
                          const VkAllocationCallbacks *allocator, VkEvent *handle)
{
    if (!allowed(call, check_event_creation(&call->check)))
        return REFUSED;
    CREATED(call, Event)->device_only = info->flags & VK_EVENT_CREATE_DEVICE_ONLY_BIT;
    return next_CreateEvent(call, device, info, allocator, handle);
}

VkResult hook_SetEvent(Call *call, VkDevice device, VkEvent event)
{
    return allowed(call, check_host_may_use_event(&call->check, event))
               ? next_SetEvent(call, device, event)
               : REFUSED;
}

VkResult hook_ResetEvent(Call *call, VkDevice device, VkEvent event)
{
    return allowed(call, check_host_may_use_event(&call->check, event))
               ? next_ResetEvent(call, device, event)
               : REFUSED;
}

VkResult hook_GetEventStatus(Call *call, VkDevice device, VkEvent event)
{
    return allowed(call, check_host_may_use_event(&call->check, event))
               ? next_GetEventStatus(call, device, event)
               : REFUSED;
}
