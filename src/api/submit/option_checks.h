// What a submit says beside its work and its semaphores, and how fences and semaphores are made.
#pragma once

#include "core/check.h"
#include "queue/queues.h"

// These take submits that have passed their guards.
Outcome check_submit_options(Check *c, const Queue *queue, uint32_t count,
                             const VkSubmitInfo *infos);
Outcome check_submit2_options(Check *c, const Queue *queue, uint32_t count,
                              const VkSubmitInfo2 *infos);

Outcome check_fence_options(Check *c, const VkFenceCreateInfo *info);
Outcome check_semaphore_options(Check *c, const VkSemaphoreCreateInfo *info);
