// API versions and extensions: those of the build's vk.xml, and those of reviewed.tsv.
#pragma once

#include "generated/extension_ids.h"

#include <stdbool.h>
#include <vulkan/vulkan_core.h>

typedef struct {
    const char *name;
    const char *depends;     // names joined by + (and) and , (or), with brackets
    ExtensionId promoted_to; // or EXTENSION_COUNT
    uint32_t version;        // for an API version, such as VK_VERSION_1_2; else 0
    uint32_t revision;       // that of the build's vk.xml
    bool of_device;
    bool in_build;     // the build's vk.xml has it
    bool reviewed;     // the checks allow for whatever it relaxes
    bool brings_doubt; // some struct or value of it is unreviewed, or is in not_followed.tsv
} Extension;

// VK_KHR_swapchain is extension_table[EXTENSION_KHR_swapchain]. Sorted by name.
extern const Extension extension_table[EXTENSION_COUNT];

// Returns EXTENSION_COUNT for an unknown name.
ExtensionId extension_named(const char *name);

bool lists_extension(const VkExtensionProperties *list, uint32_t count, const char *name);

// Whether the extensions and versions marked in `available` meet all prerequisites of `id`.
bool extension_has_prerequisites(ExtensionId id, const bool *available);
