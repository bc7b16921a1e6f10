#pragma once

#include "core/check.h"

Outcome check_portable_viewport(Check *c, const VkViewport *viewport);
// `noun` is "viewport" or "scissor".
Outcome check_portable_viewport_slots(Check *c, uint64_t end, const char *noun);
