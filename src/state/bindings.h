// The descriptor sets and push constants that a command buffer has bound.
#pragma once

#include "state/object.h"

// Zeroed at vkBeginCommandBuffer.
typedef struct {
    uint32_t dirty;
} Bindings;
