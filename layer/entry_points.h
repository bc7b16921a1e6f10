// The generated entry points, and the next link's functions that they call.
#pragma once

#include "core/device.h"

typedef struct {
    PFN_vkVoidFunction function; // NULL if the layer stays out of the command
    size_t slot;                 // its offset in the dispatch table of its level
    bool has_slot;
} EntryPoint;

extern const EntryPoint entry_points[COMMAND_COUNT];

void load_instance_dispatch(Instance *instance);
void load_device_dispatch(Device *device, PFN_vkGetDeviceProcAddr next_proc_address);

// Ends all that the layer has for a device, and leaves the driver's alone.
void forget_device(Device *device);

// The commands of VK_EXT_error_scope. NULL for any other name.
PFN_vkVoidFunction own_entry_point(const char *name);
