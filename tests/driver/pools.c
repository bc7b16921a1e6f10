// Command buffers and descriptor sets.
#include "driver/driver.h"

#include <stdlib.h>

// How many freed command buffers wait before the oldest is used again.
#define QUARANTINE_LENGTH 256

static VkCommandBuffer reuse_command_buffer(VkDevice device)
{
    mutex_lock(&driver_mutex);
    VkCommandBuffer buffer = NULL;
    if (device->freed_count > (config.recycles_handles ? 0 : QUARANTINE_LENGTH)) {
        buffer = device->first_freed;
        device->first_freed = buffer->next_freed;
        device->freed_count--;
    }
    mutex_unlock(&driver_mutex);
    return buffer;
}

void finish_command_buffer(Object *command_buffer)
{
    VkCommandBuffer buffer = command_buffer->data;
    VkDevice device = buffer->device;
    *(device->freed_count++ ? &device->last_freed->next_freed : &device->first_freed) = buffer;
    device->last_freed = buffer;
}

VkResult driver_AllocateCommandBuffers(VkDevice device, const VkCommandBufferAllocateInfo *info,
                                       VkCommandBuffer *buffers)
{
    bool has_pool = read_object(VK_OBJECT_TYPE_COMMAND_POOL, info->commandPool).data == device;
    for (uint32_t i = 0; i < info->commandBufferCount; i++) {
        VkCommandBuffer buffer = reuse_command_buffer(device);
        buffer = buffer ? buffer : malloc(sizeof *buffer);
        if (!buffer)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        *buffer = (struct VkCommandBuffer_T){{ICD_LOADER_MAGIC}, .device = device};
        if (create_object(has_pool ? info->commandPool : owner_of(device),
                          VK_OBJECT_TYPE_COMMAND_BUFFER, (Object){.data = buffer},
                          &buffer->object)) {
            free(buffer);
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        }
        buffers[i] = buffer;
    }
    return VK_SUCCESS;
}

VkResult driver_CreateCommandPool(VkDevice device, const VkCommandPoolCreateInfo *info,
                                  const VkAllocationCallbacks *allocator, VkCommandPool *pool)
{
    return create_object(owner_of(device), VK_OBJECT_TYPE_COMMAND_POOL, (Object){.data = device},
                         pool);
}

void driver_FreeCommandBuffers(VkDevice device, VkCommandPool pool, uint32_t count,
                               const VkCommandBuffer *buffers)
{
    for (uint32_t i = 0; i < count; i++) {
        if (buffers[i])
            destroy_object(VK_OBJECT_TYPE_COMMAND_BUFFER, buffers[i]->object);
    }
}

VkResult driver_AllocateDescriptorSets(VkDevice device, const VkDescriptorSetAllocateInfo *info,
                                       VkDescriptorSet *sets)
{
    return create_batch(info->descriptorPool, VK_OBJECT_TYPE_DESCRIPTOR_SET,
                        info->descriptorSetCount, (void **)sets);
}

VkResult driver_FreeDescriptorSets(VkDevice device, VkDescriptorPool pool, uint32_t count,
                                   const VkDescriptorSet *sets)
{
    for (uint32_t i = 0; i < count; i++)
        destroy_object(VK_OBJECT_TYPE_DESCRIPTOR_SET, sets[i]);
    return VK_SUCCESS;
}

VkResult driver_ResetDescriptorPool(VkDevice device, VkDescriptorPool pool,
                                    VkDescriptorPoolResetFlags flags)
{
    destroy_children(VK_OBJECT_TYPE_DESCRIPTOR_POOL, pool);
    return VK_SUCCESS;
}

void driver_GetDescriptorSetLayoutSupport(VkDevice device,
                                          const VkDescriptorSetLayoutCreateInfo *info,
                                          VkDescriptorSetLayoutSupport *support)
{
    support->supported = VK_TRUE;
}
