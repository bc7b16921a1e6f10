// The semaphores and the fence of a queue call.
#pragma once

#include "core/check.h"
#include "queue/submission.h"

// Checks the waits, signals and fence, each as those before it leave things. It fills in the plan.
Outcome plan_synchronization(Check *c, Submission *plan);
// For a refused call: plans again, silently, and drops those that are wrong themselves. Returns
// false when memory runs out.
bool sift_synchronization(Device *device, Submission *plan);

Outcome check_fence_ready(Check *c, VkFence handle);
Outcome check_host_signal(Check *c, const Semaphore *semaphore, uint64_t value);
