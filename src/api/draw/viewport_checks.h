// The values of viewports and scissors, be they a pipeline's or set by a command.
#pragma once

#include "core/check.h"

// Both check every rule, those of portability too: draw.viewport-count and draw.single-viewport
// for the slots, and then each element of the array, which has been guarded.
Outcome check_viewports(Check *c, uint32_t first, uint32_t count, const VkViewport *viewports);
Outcome check_scissors(Check *c, uint32_t first, uint32_t count, const VkRect2D *scissors);

// WebGPU's further rules.
Outcome check_portable_viewport(Check *c, const VkViewport *viewport);
// `noun` is "viewport" or "scissor".
Outcome check_portable_viewport_slots(Check *c, uint64_t end, const char *noun);
