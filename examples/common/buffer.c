#include "common/buffer.h"

VkResult buffer_create(const Gpu *gpu, Buffer *buffer, const char *name, VkDeviceSize size,
                       VkBufferUsageFlags usage)
{
    *buffer = (Buffer){0};
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
    VkResult result = vkCreateBuffer(gpu->device, &info, NULL, &buffer->handle);
    if (result != VK_SUCCESS)
        return result;
    GPU_NAME(gpu, VK_OBJECT_TYPE_BUFFER, buffer->handle, name);

    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gpu->device, buffer->handle, &needs);
    VkMemoryPropertyFlags mappable =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    VkMemoryAllocateInfo allocation = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs.size,
        .memoryTypeIndex = gpu_memory_type(gpu, needs.memoryTypeBits, mappable),
    };
    result = vkAllocateMemory(gpu->device, &allocation, NULL, &buffer->memory);
    if (result == VK_SUCCESS)
        result = vkBindBufferMemory(gpu->device, buffer->handle, buffer->memory, 0);
    if (result == VK_SUCCESS)
        result = vkMapMemory(gpu->device, buffer->memory, 0, VK_WHOLE_SIZE, 0, &buffer->bytes);
    return result;
}

void buffer_destroy(const Gpu *gpu, Buffer *buffer)
{
    vkDestroyBuffer(gpu->device, buffer->handle, NULL);
    vkFreeMemory(gpu->device, buffer->memory, NULL);
    *buffer = (Buffer){0};
}
