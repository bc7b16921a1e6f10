// Dispatches.
#include "api/draw/dispatch_checks.h"
#include "api/draw/draw_tracking.h"
#include "generated/hooks.h"

// Says whether the command is to be forwarded.
static bool take_dispatch(Call *call, const uint32_t *bases, const uint32_t *counts)
{
    return allowed(call, check_dispatch(&call->check, bases, counts)) &&
           recorded(call, track_dispatch(call_commands(call), &call->check,
                                         counts[0] && counts[1] && counts[2]));
}

void hook_CmdDispatch(Call *call, VkCommandBuffer handle, uint32_t x, uint32_t y, uint32_t z)
{
    if (take_dispatch(call, (uint32_t[]){0, 0, 0}, (uint32_t[]){x, y, z}))
        next_CmdDispatch(call, handle, x, y, z);
}

void hook_CmdDispatchBase(Call *call, VkCommandBuffer handle, uint32_t base_x, uint32_t base_y,
                          uint32_t base_z, uint32_t x, uint32_t y, uint32_t z)
{
    if (take_dispatch(call, (uint32_t[]){base_x, base_y, base_z}, (uint32_t[]){x, y, z}))
        next_CmdDispatchBase(call, handle, base_x, base_y, base_z, x, y, z);
}

void hook_CmdDispatchIndirect(Call *call, VkCommandBuffer handle, VkBuffer buffer,
                              VkDeviceSize offset)
{
    Check *c = &call->check;
    const Buffer *arguments = FIND(c->device, Buffer, buffer);
    if (allowed(call, check_dispatch_indirect(c, arguments, offset)) &&
        recorded(call, track_indirect(call_commands(call), arguments) &&
                           track_dispatch(call_commands(call), c, false)))
        next_CmdDispatchIndirect(call, handle, buffer, offset);
}

#ifdef VK_KHR_device_address_commands
void hook_CmdDispatchIndirect2KHR(Call *call, VkCommandBuffer handle,
                                  const VkDispatchIndirect2InfoKHR *info)
{
    if (allowed(call, check_dispatch_from_address(&call->check)) &&
        recorded(call, track_dispatch(call_commands(call), &call->check, false)))
        next_CmdDispatchIndirect2KHR(call, handle, info);
}
#endif
