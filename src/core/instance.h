#pragma once

#include "core/dispatch.h"
#include "core/dispatch_map.h"
#include "registry/extensions.h"
#include "report/report.h"
#include "util/vector.h"

typedef struct {
    VkInstance handle;
    InstanceDispatch next;
    PFN_vkGetInstanceProcAddr next_proc_address;
    PFN_GetPhysicalDeviceProcAddr next_physical_proc_address;
    uint32_t api_version;
    bool enabled[EXTENSION_COUNT];
    bool injecting; // calls go through faults/injection.h
    // Those with a leaked device, whose driver must keep its instance. Under process_lock().
    VECTOR(VkPhysicalDevice) leaked_on;
    Settings settings;
    Outputs *outputs;
    struct Device *stand_in; // for the guards of calls without a device: layer/instance_call.h
} Instance;

extern DispatchMap instance_map;

// For a VkInstance or a VkPhysicalDevice.
static inline Instance *instance_find(const void *handle)
{
    return dispatch_map_find(&instance_map, dispatch_key(handle));
}

// Returns NULL when memory runs out.
Instance *instance_create(const VkInstanceCreateInfo *info);
void instance_destroy(Instance *instance);
bool instance_has_leaked_device(const Instance *instance);

// Without the patch and the variant.
static inline uint32_t major_and_minor(uint32_t version)
{
    return VK_MAKE_API_VERSION(0, VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version), 0);
}
