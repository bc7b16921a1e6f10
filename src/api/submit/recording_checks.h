// The command buffers of a submit.
#pragma once

#include "core/check.h"
#include "queue/submission.h"

// It notes in the plan which of them must be stamped at once.
Outcome plan_command_buffers(Check *c, Submission *plan);
