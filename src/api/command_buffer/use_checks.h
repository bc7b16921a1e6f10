// Whether all that a recording uses is still there, and as it was when it was recorded.
#pragma once

#include "api/descriptor/descriptor_set.h"
#include "core/check.h"

// How a finding is to be reported, which depends on the call that looks.
typedef struct {
    RuleId rule;
    const char *context;  // leads the sentence
    const Object *holder; // the command buffer whose uses these are, or NULL to leave it unnamed
} Blame;

// The recording's own uses. It does nothing while nothing has changed on the device.
Outcome check_uses_whole(Check *c, Blame blame, const CommandBuffer *commands);
// For a watched use of a secondary: it still has the recording that was executed.
Outcome check_secondary_unchanged(Check *c, Blame blame, const Use *use);
// Both of those, for the recording and all that it executes.
Outcome check_recording_whole(Check *c, Blame blame, const CommandBuffer *commands);

// The descriptors that `needs` uses: those that may be updated after a bind, or else the others.
Outcome check_set_whole(Check *c, Blame blame, const DescriptorSet *set, const SetNeeds *needs,
                        bool updatable);

// For a use of a secondary: that no other primary has taken it since.
Outcome check_still_executor(Check *c, const CommandBuffer *commands, const Use *use);
