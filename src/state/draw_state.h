// The pipelines, buffers and dynamic state that a command buffer has bound.
#pragma once

#include "state/bindings.h"

// Zeroed at vkBeginCommandBuffer.
typedef struct {
    const PipelineNeeds *needs[BIND_POINT_COUNT];
} DrawState;
