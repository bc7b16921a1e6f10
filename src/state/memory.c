#include "state/memory.h"

#include "registry/structures.h"
#include "state/device.h"

OBJECT_CLASS(DeviceMemory);

void memory_init(DeviceMemory *memory, Device *device, const VkMemoryAllocateInfo *info)
{
    const VkMemoryType *type = &device->memory.memoryTypes[info->memoryTypeIndex];
    memory->size = info->allocationSize ? info->allocationSize : MEMORY_SIZE_UNKNOWN;
    memory->type = info->memoryTypeIndex;
    memory->heap = type->heapIndex;
    memory->properties = type->propertyFlags;
}
