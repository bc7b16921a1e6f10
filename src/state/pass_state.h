// The render pass instance that a command buffer is in.
#pragma once

#include "state/object.h"

// Zeroed at vkBeginCommandBuffer.
typedef struct {
    uint32_t instance; // counts from 1 in this recording; 0 outside a pass
} PassState;
