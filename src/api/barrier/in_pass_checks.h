// What a render pass allows of the barriers inside it.
#pragma once

#include "api/barrier/barrier.h"
#include "core/check.h"

// Both also take a command outside a pass.
Outcome check_barrier_suits_pass(Check *c, const Barriers *barriers);
Outcome check_wait_suits_pass(Check *c, const Barriers *barriers);
