// The layouts of images as they pass from one submitted command buffer to the next.
#pragma once

#include "core/check.h"
#include "queue/submission.h"

// Holds what each command buffer expects against what the work before it leaves.
Outcome plan_layouts(Check *c, Submission *plan);
// The progress lock must be held. `commands` may be NULL.
void commit_layouts(Device *device, const Submission *submission, const CommandBuffer *commands);
