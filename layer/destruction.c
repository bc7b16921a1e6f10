#include "destruction.h"

#include "generated/hooks.h"

void destroy_object(Call *call, ObjectKind kind, uint64_t handle, const char *name,
                    const VkAllocationCallbacks *allocator)
{
    Device *device = call->check.device;
    Object *object = device_lookup(device, kind, handle);
    if (handle && !object &&
        !allowed(call, guard_unsound_handle(&call->check, kind, handle, FIELD(name))))
        return;
    bool in_driver = !object || object->soundness != OBJECT_INVALID;
    // First, since another thread may get this handle the moment that the driver frees it.
    if (object)
        device_retire(device, object);
    if (in_driver)
        destroy_in_driver(device, kind, handle, allocator);
}

void free_pooled(Call *call, ObjectKind kind, uint64_t pool, uint64_t handle, Field field)
{
    Device *device = call->check.device;
    Object *object = device_lookup(device, kind, handle);
    if (!object)
        return;
    bool in_driver = object->soundness != OBJECT_INVALID;
    device_retire(device, object);
    if (in_driver && kind == KIND_CommandBuffer)
        device->next.FreeCommandBuffers(device->handle, (VkCommandPool)pool, 1,
                                        &(VkCommandBuffer){(VkCommandBuffer)(uintptr_t)handle});
    else if (in_driver)
        device->next.FreeDescriptorSets(device->handle, (VkDescriptorPool)pool, 1,
                                        &(VkDescriptorSet){(VkDescriptorSet)handle});
}
