// Dispatches.
#include "api/draw/dispatch_checks.h"
#include "generated/hooks.h"

void hook_CmdDispatch(Call *call, VkCommandBuffer handle, uint32_t x, uint32_t y, uint32_t z)
{
    if (allowed(call, check_dispatch(&call->check, (uint32_t[]){0, 0, 0}, (uint32_t[]){x, y, z})))
        next_CmdDispatch(call, handle, x, y, z);
}

void hook_CmdDispatchBase(Call *call, VkCommandBuffer handle, uint32_t base_x, uint32_t base_y,
                          uint32_t base_z, uint32_t x, uint32_t y, uint32_t z)
{
    if (allowed(call, check_dispatch(&call->check, (uint32_t[]){base_x, base_y, base_z},
                                     (uint32_t[]){x, y, z})))
        next_CmdDispatchBase(call, handle, base_x, base_y, base_z, x, y, z);
}

void hook_CmdDispatchIndirect(Call *call, VkCommandBuffer handle, VkBuffer buffer,
                              VkDeviceSize offset)
{
    Check *c = &call->check;
    if (allowed(call, check_dispatch_indirect(c, FIND(c->device, Buffer, buffer), offset)))
        next_CmdDispatchIndirect(call, handle, buffer, offset);
}

#ifdef VK_KHR_device_address_commands
void hook_CmdDispatchIndirect2KHR(Call *call, VkCommandBuffer handle,
                                  const VkDispatchIndirect2InfoKHR *info)
{
    if (allowed(call, check_dispatch_from_address(&call->check)))
        next_CmdDispatchIndirect2KHR(call, handle, info);
}
#endif
