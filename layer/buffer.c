#include "state/buffer.h"

#include "generated/hooks.h"

VkResult hook_CreateBuffer(Call *call, VkDevice device, const VkBufferCreateInfo *info,
                           const VkAllocationCallbacks *allocator, VkBuffer *handle)
{
    buffer_init(CREATED(call, Buffer), call->check.device, info);
    CREATED(call, Buffer)->base.unbound = false;
    return next_CreateBuffer(call, device, info, allocator, handle);
}

VkResult hook_CreateBufferView(Call *call, VkDevice device, const VkBufferViewCreateInfo *info,
                               const VkAllocationCallbacks *allocator, VkBufferView *handle)
{
    const Buffer *buffer = FIND(call->check.device, Buffer, info->buffer);
    buffer_view_init(CREATED(call, BufferView), call->check.device, buffer, info);
    return next_CreateBufferView(call, device, info, allocator, handle);
}
