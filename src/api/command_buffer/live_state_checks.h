// What a recording has bound or open. A driver keeps pointers to it and follows them in later
// commands, so its destruction must be found before vkEndCommandBuffer.
#pragma once

#include "core/check.h"

COLD Outcome check_state_after_destructions(Check *c);

ALWAYS_INLINE Outcome check_state_alive(Check *c)
{
    Ref retired = atomic_load_explicit(&c->device->last_retired, memory_order_relaxed);
    return LIKELY(retired == c->recorder->recording.retired_seen)
               ? FINE
               : check_state_after_destructions(c);
}
