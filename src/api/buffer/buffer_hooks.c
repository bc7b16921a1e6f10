#include "api/buffer/buffer_checks.h"

#include "generated/hooks.h"

VkResult hook_CreateBuffer(Call *call, VkDevice device, const VkBufferCreateInfo *info,
                           const VkAllocationCallbacks *allocator, VkBuffer *handle)
{
    if (!allowed(call, check_buffer(&call->check, info)))
        return REFUSED;
    buffer_init(CREATED(call, Buffer), call->check.device, info);
    return next_CreateBuffer(call, device, info, allocator, handle);
}

void hook_GetDeviceBufferMemoryRequirements(Call *call, VkDevice device,
                                            const VkDeviceBufferMemoryRequirements *info,
                                            VkMemoryRequirements2 *requirements)
{
    if (allowed(call, check_buffer_description(&call->check, info->pCreateInfo)))
        next_GetDeviceBufferMemoryRequirements(call, device, info, requirements);
}

VkDeviceAddress hook_GetBufferDeviceAddress(Call *call, VkDevice device,
                                            const VkBufferDeviceAddressInfo *info)
{
    if (!allowed(call, check_buffer_address(&call->check, info)))
        return 0;
    return next_GetBufferDeviceAddress(call, device, info);
}

uint64_t hook_GetBufferOpaqueCaptureAddress(Call *call, VkDevice device,
                                            const VkBufferDeviceAddressInfo *info)
{
    if (!allowed(call, check_buffer_capture_address(&call->check, info)))
        return 0;
    return next_GetBufferOpaqueCaptureAddress(call, device, info);
}

VkResult hook_CreateBufferView(Call *call, VkDevice device, const VkBufferViewCreateInfo *info,
                               const VkAllocationCallbacks *allocator, VkBufferView *handle)
{
    Buffer *buffer = FIND(call->check.device, Buffer, info->buffer);
    if (!allowed(call, check_buffer_view(&call->check, buffer, info)))
        return REFUSED;
    buffer_view_init(CREATED(call, BufferView), call->check.device, buffer, info);
    return next_CreateBufferView(call, device, info, allocator, handle);
}
