// What a recording has bound or open. A driver keeps pointers to it and follows them in later
// commands, so its destruction must be found before vkEndCommandBuffer.
#pragma once

#include "call/call.h"

COLD Outcome check_state_after_destructions(Check *c);

// For the entry point of each command that does more than set state.
ALWAYS_INLINE Outcome guard_live_state(Call *call)
{
    Recording *recording = &call_commands(call)->recording;
    uint64_t destructions = device_destructions(call->check.device, REACH_RECORDING);
    if (LIKELY(destructions == recording->destructions_seen))
        return FINE;
    recording->destructions_seen = destructions;
    return check_state_after_destructions(&call->check);
}
