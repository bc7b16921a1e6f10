#include "state/memory.h"

#include "generated/hooks.h"

VkResult hook_AllocateMemory(Call *call, VkDevice device, const VkMemoryAllocateInfo *info,
                             const VkAllocationCallbacks *allocator, VkDeviceMemory *handle)
{
    if (!allowed(call, info->memoryTypeIndex < call->check.device->memory.memoryTypeCount))
        return REFUSED;
    memory_init(CREATED(call, DeviceMemory), call->check.device, info);
    return next_AllocateMemory(call, device, info, allocator, handle);
}
