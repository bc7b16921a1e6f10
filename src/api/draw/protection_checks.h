// What protected and unprotected command buffers may bind, draw and dispatch.
#pragma once

#include "api/pipeline/pipeline.h"
#include "core/check.h"

#define PIPELINE_PROTECTION_FLAGS \
    (VK_PIPELINE_CREATE_NO_PROTECTED_ACCESS_BIT_EXT | \
     VK_PIPELINE_CREATE_PROTECTED_ACCESS_ONLY_BIT_EXT)

Outcome check_pipeline_protection(Check *c, const Pipeline *pipeline);
Outcome check_may_be_indirect(Check *c);
// For a draw or a dispatch that runs its shaders. `sets` has a bit for each set number.
Outcome check_protected_sets(Check *c, BindPoint point, uint32_t sets);
