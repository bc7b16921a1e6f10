// WebGPU's further rules for what a submitted command buffer uses.
#pragma once

#include "core/check.h"

typedef struct {
    // Uses of mapped buffers that the caller is to count, since the rule has given its one warning.
    uint32_t repeats;
    // Some buffer has never been stamped. A later mapping asks whether it has been used.
    bool met_unused;
} MappedBuffers;

// The recording's own uses, without descriptors that may be updated after a bind.
Outcome check_portable_uses(Check *c, const CommandBuffer *commands, MappedBuffers *mapped);
// For what such a descriptor holds.
Outcome check_portable_resource(Check *c, Ref resource);
// For an event that the recording waits for the host to set.
Outcome check_portable_event(Check *c, const Object *event);
