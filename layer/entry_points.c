// What the loader sees: negotiation and the addresses of commands.
#include "entry_points.h"

#include "core/enabled.h"
#include "generated/hooks.h"

#include <string.h>

#define EXPORT __attribute__((visibility("default")))

static PFN_vkVoidFunction *slot_of(void *table, CommandId id)
{
    return (PFN_vkVoidFunction *)((char *)table + entry_points[id].slot);
}

static bool has_slot(CommandId id, bool device_level)
{
    return entry_points[id].has_slot &&
           (bool)(command_table[id].traits & COMMAND_IS_DEVICE_LEVEL) == device_level;
}

// The layer makes its own calls by their canonical names. Where such a name is missing, or not
// part of the API version, an alias stands in.
static void adopt_aliases(void *table, bool device_level, uint32_t api_version)
{
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        CommandId canonical = command_table[id].canonical;
        if (canonical == id || !has_slot(id, device_level) || !*slot_of(table, id))
            continue;
        if (!*slot_of(table, canonical) ||
            extension_table[command_table[canonical].provider].version > api_version)
            *slot_of(table, canonical) = *slot_of(table, id);
    }
}

void load_instance_dispatch(Instance *instance)
{
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        if (has_slot(id, false))
            *slot_of(&instance->next, id) =
                instance->next_proc_address(instance->handle, command_table[id].name);
    }
    adopt_aliases(&instance->next, false, instance->api_version);
}

void load_device_dispatch(Device *device, PFN_vkGetDeviceProcAddr next_proc_address)
{
    const Instance *instance = device->instance;
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        if (!has_slot(id, true))
            continue;
        PFN_vkVoidFunction *slot = slot_of(&device->next, id);
        *slot = next_proc_address(device->handle, command_table[id].name);
        // The device commands of an instance extension may be given only to the instance, and apps
        // call what they get from there even if they never enabled the extension.
        const Extension *provider = &extension_table[command_table[id].provider];
        if (!*slot && !provider->of_device && !provider->version)
            *slot = instance->next_proc_address(instance->handle, command_table[id].name);
    }
    device->next.GetDeviceProcAddr = next_proc_address;
    adopt_aliases(&device->next, true, device->api_version);
}

// The layer's function stands in only where the next link has one.
static PFN_vkVoidFunction intercept(CommandId id, PFN_vkVoidFunction next)
{
    return next && id != COMMAND_COUNT && entry_points[id].function ? entry_points[id].function
                                                                    : next;
}

// A loader may answer for a command that is newer than itself only when it asks on its own.
static PFN_vkVoidFunction intercept_on(Instance *instance, CommandId id, PFN_vkVoidFunction next)
{
    bool is_unloaded = id != COMMAND_COUNT && has_slot(id, false) && !*slot_of(&instance->next, id);
    return is_unloaded ? next : intercept(id, next);
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL device_proc_address(VkDevice handle,
                                                                    const char *name)
{
    CommandId id = command_named(name);
    if (id == COMMAND_GetDeviceProcAddr)
        return (PFN_vkVoidFunction)device_proc_address;
    Device *device = device_find(handle);
    if (!device)
        return NULL;
    if (own_entry_point(name))
        return device->has_error_scope ? own_entry_point(name) : NULL;
    // The layer may have enabled its extension, but the app has not.
    if (id == COMMAND_GetDeviceFaultInfoEXT && !HAS(device, EXT_device_fault))
        return NULL;
    PFN_vkVoidFunction next = device->next.GetDeviceProcAddr(handle, name);
    // Without the driver's function there is still a record to end.
    if (id == COMMAND_DestroyDevice)
        return entry_points[id].function;
    if (id == COMMAND_COUNT && next)
        device_note_unseen_command(device, name);
    bool device_level = id != COMMAND_COUNT && command_table[id].traits & COMMAND_IS_DEVICE_LEVEL;
    return device_level ? intercept(id, next) : next;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL instance_proc_address(VkInstance handle,
                                                                      const char *name)
{
    CommandId id = command_named(name);
    if (id == COMMAND_GetInstanceProcAddr)
        return (PFN_vkVoidFunction)instance_proc_address;
    if (id == COMMAND_GetDeviceProcAddr)
        return (PFN_vkVoidFunction)device_proc_address;
    if (id == COMMAND_CreateInstance || id == COMMAND_CreateDevice)
        return entry_points[id].function;
    Instance *instance = handle ? instance_find(handle) : NULL;
    if (!instance)
        return NULL;
    if (own_entry_point(name))
        return own_entry_point(name);
    return intercept_on(instance, id, instance->next_proc_address(handle, name));
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL physical_device_proc_address(VkInstance handle,
                                                                             const char *name)
{
    Instance *instance = handle ? instance_find(handle) : NULL;
    if (!instance || !instance->next_physical_proc_address)
        return NULL;
    return intercept_on(instance, command_named(name),
                        instance->next_physical_proc_address(handle, name));
}

EXPORT VKAPI_ATTR VkResult VKAPI_CALL
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct)
{
    enum {
        INTERFACE_VERSION = 2
    };
    if (!pVersionStruct || pVersionStruct->sType != LAYER_NEGOTIATE_INTERFACE_STRUCT)
        return VK_ERROR_INITIALIZATION_FAILED;
    // An older loader finds the two exported functions below by name.
    if (pVersionStruct->loaderLayerInterfaceVersion >= INTERFACE_VERSION) {
        pVersionStruct->loaderLayerInterfaceVersion = INTERFACE_VERSION;
        pVersionStruct->pfnGetInstanceProcAddr = instance_proc_address;
        pVersionStruct->pfnGetDeviceProcAddr = device_proc_address;
        pVersionStruct->pfnGetPhysicalDeviceProcAddr = physical_device_proc_address;
    }
    return VK_SUCCESS;
}

EXPORT VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vkGetInstanceProcAddr(VkInstance instance,
                                                                      const char *pName)
{
    return instance_proc_address(instance, pName);
}

EXPORT VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL vkGetDeviceProcAddr(VkDevice device,
                                                                    const char *pName)
{
    return device_proc_address(device, pName);
}
