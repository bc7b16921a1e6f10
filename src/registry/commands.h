// Every Vulkan command of the build's vk.xml. An alias has an id of its own.
#pragma once

#include "generated/command_ids.h"
#include "registry/extensions.h"

#include <stdint.h>

enum {
    COMMAND_RETURNS_RESULT = 1 << 0,
    COMMAND_MAY_LACK_HOST_MEMORY = 1 << 1,
    COMMAND_MAY_LACK_DEVICE_MEMORY = 1 << 2,
    COMMAND_MAY_LOSE_DEVICE = 1 << 3,
    COMMAND_IS_DEVICE_LEVEL = 1 << 4,
    COMMAND_IS_RECORDED = 1 << 5, // vkCmd*
    // Returns VK_SUCCESS when refused under results=webgpu, although it has no invalid object to
    // give.
    COMMAND_HIDES_REFUSAL = 1 << 6,
    // Answered by the loader, so it never arrives at a layer.
    COMMAND_BYPASSES_LAYERS = 1 << 7,
    // Makes an object ready for use again, which an app may still do on a lost device.
    COMMAND_RECYCLES = 1 << 8,
};

typedef struct {
    const char *name;
    CommandId family; // shared by a command, its aliases and its `2` form
    uint32_t traits;
    CommandId canonical;  // what it is an alias of, or itself
    ExtensionId provider; // the version, or else an extension, that brings it
} Command;

// vkCreateBuffer is command_table[COMMAND_CreateBuffer]. Sorted by name.
extern const Command command_table[COMMAND_COUNT];

// Returns COMMAND_COUNT for a name that the build does not know.
CommandId command_named(const char *name);
