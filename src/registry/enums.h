// The names of Vulkan's enum values and flag bits, and what brings each one.
#pragma once

#include "generated/enum_ids.h"
#include "registry/extensions.h"

typedef struct {
    int64_t value;
    const char *name;
    const ExtensionId *providers; // up to EXTENSION_COUNT; none if the value comes with its type
    bool reviewed;
} Enumerant;

typedef struct {
    const char *name;
    const Enumerant *values; // in rising order
    uint32_t count;
    bool bitmask;
} Enumeration;

extern const Enumeration enumerations[ENUM_COUNT];

const Enumerant *enumerant_find(EnumId id, int64_t value);
bool enumerant_is_available(const Enumerant *enumerant, const bool *available);

typedef struct {
    char text[320];
} EnumName;

EnumName enum_name(EnumId id, int64_t value);

// The name of a value, or of each bit of a mask; a number where there is no name or no room for it.
// Flags go by their bits' type: ENUM_NAME(VkImageUsageFlagBits, usage). Lasts to the end of the
// statement.
#define ENUM_NAME(type, value) (enum_name(ENUM_##type, (int64_t)(value)).text)
