// What a device needs for each SPIR-V capability and extension. Generated from vk.xml.
#pragma once

#include "registry/capabilities.h"

typedef struct {
    const bool *enabled;   // by ExtensionId: named by the app
    const bool *available; // enabled, or part of the API version
    const Features *features;
    const ChainedProperties *properties;
} SpirvSupport;

typedef struct {
    const char *name;       // NULL if the build has never heard of it
    const char *enabled_by; // the choices, as a phrase; NULL if the build's vk.xml gives none
    bool met;
} SpirvRequirement;

SpirvRequirement spirv_capability_requirement(const SpirvSupport *device, uint32_t capability);
SpirvRequirement spirv_extension_requirement(const SpirvSupport *device, const char *name);
