// What is given to a queue. All of these need the progress lock.
#pragma once

#include "core/check.h"
#include "queue/batch.h"

// Each of a call's waits, signals and its fence is judged alone, since the valid ones take place
// even if the call is refused.
Outcome check_wait(Check *c, const SemaphoreOp *wait, uint32_t index);
Outcome check_signal(Check *c, const SemaphoreOp *signal, uint32_t index, const Queue *queue);
Outcome check_fence_ready(Check *c, VkFence handle);

Outcome check_command_buffers(Check *c, const Queue *queue, const Submission *submission);
Outcome check_host_signal(Check *c, const Semaphore *semaphore, uint64_t value);
