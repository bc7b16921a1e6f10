// What a command buffer does to queries.
#pragma once

#include "state/object.h"

// Zeroed at vkBeginCommandBuffer.
typedef struct {
    uint32_t active_count;
} QueryState;
