// vkDestroyInstance cannot be held back as vkDestroyDevice is. The loader frees its instance in any
// case, and only the end of the chain takes that off the loader's lists. So the call goes down,
// once the loader has been made to forget the driver's instance, which it then skips.
//
// No interface offers that. The two structs below mirror the start of the loader's private ones,
// which are the same from 1.3.239 to 1.4. Nothing is written unless every field is as expected.
#include "keep_instance.h"

#include "platform/lifetime.h"
#include "platform/peek.h"

#include <vulkan/vk_icd.h>

typedef struct {
    void *library;
    VkInstance loader_instance;
    void *logical_devices;
    VkInstance driver_instance;
} LoaderDriver;

typedef struct {
    void *dispatch_key;
    LoaderDriver *driver;
} LoaderPhysicalDevice;

void keep_instance_note_leak(Instance *instance, VkPhysicalDevice physical)
{
    process_lock();
    if (VECTOR_RESERVE(&instance->leaked_on, 1))
        instance->leaked_on.items[instance->leaked_on.count++] = physical;
    process_unlock();
}

// It fails where a layer beneath wraps dispatchable handles.
static bool make_loader_forget(VkInstance instance, VkPhysicalDevice handle)
{
    LoaderPhysicalDevice physical = {0};
    LoaderDriver driver = {0};
    VK_LOADER_DATA driver_instance = {0};
    if (!peek(handle, &physical, sizeof physical) ||
        !peek(physical.driver, &driver, sizeof driver) || driver.loader_instance != instance)
        return false;
    if (!driver.driver_instance)
        return true;
    if (!peek(driver.driver_instance, &driver_instance, sizeof driver_instance) ||
        !valid_loader_magic_value(&driver_instance))
        return false;
    physical.driver->driver_instance = VK_NULL_HANDLE;
    return true;
}

void keep_driver_instances(const Instance *instance)
{
    for (uint32_t i = 0; i < instance->leaked_on.count; i++) {
        if (!make_loader_forget(instance->handle, instance->leaked_on.items[i]))
            outputs_notice(instance->outputs, "the instance of a leaked device could not be kept, "
                                              "so its work may crash the driver");
    }
}
