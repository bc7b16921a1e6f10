// How the current pass or dispatch uses its resources.
#pragma once

#include "state/object.h"

// Zeroed at vkBeginCommandBuffer.
typedef struct {
    uint32_t count;
} UsageScope;
