// What the host does with events.
#include "api/barrier/event_checks.h"
#include "generated/hooks.h"
#include "queue/awaited.h"

VkResult hook_CreateEvent(Call *call, VkDevice device, const VkEventCreateInfo *info,
                          const VkAllocationCallbacks *allocator, VkEvent *handle)
{
    if (!allowed(call, check_event_creation(&call->check)))
        return REFUSED;
    CREATED(call, Event)->device_only = info->flags & VK_EVENT_CREATE_DEVICE_ONLY_BIT;
    return next_CreateEvent(call, device, info, allocator, handle);
}

// An event that the host has set says nothing of submitted work.
static VkResult note_host_change(Call *call, VkEvent handle, bool is_set, VkResult result)
{
    Event *event = FIND(call->check.device, Event, handle);
    progress_lock(call->check.device->progress);
    if (event && result == VK_SUCCESS) {
        event->is_set = is_set;
        event->set_by = is_set ? 0 : event->set_by;
    }
    progress_unlock(call->check.device->progress);
    return result;
}

VkResult hook_SetEvent(Call *call, VkDevice device, VkEvent event)
{
    return allowed(call, check_host_may_use_event(&call->check, event))
               ? note_host_change(call, event, true, next_SetEvent(call, device, event))
               : REFUSED;
}

VkResult hook_ResetEvent(Call *call, VkDevice device, VkEvent event)
{
    return allowed(call, check_host_may_use_event(&call->check, event))
               ? note_host_change(call, event, false, next_ResetEvent(call, device, event))
               : REFUSED;
}

VkResult hook_GetEventStatus(Call *call, VkDevice device, VkEvent handle)
{
    const Event *event = FIND(call->check.device, Event, handle);
    if (!allowed(call, check_host_may_use_event(&call->check, handle)))
        return REFUSED;
    VkResult result = next_GetEventStatus(call, device, handle);
    if (result == VK_EVENT_SET)
        awaited_event(call->check.device, event);
    return result;
}
