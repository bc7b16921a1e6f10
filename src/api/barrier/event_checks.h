// Setting, resetting and waiting for events.
#pragma once

#include "api/barrier/event.h"
#include "core/check.h"

Outcome check_event_creation(Check *c);
// For vkGetEventStatus, vkSetEvent and vkResetEvent.
Outcome check_host_may_use_event(Check *c, VkEvent handle);

// `barriers` is NULL in the first form, which has only `stages`.
Outcome check_set_event(Check *c, VkPipelineStageFlags2 stages, const Barriers *barriers);
Outcome check_reset_event(Check *c, VkPipelineStageFlags2 stages);
Outcome check_wait_events(Check *c, uint32_t count, const VkEvent *events,
                          const Barriers *barriers);
