// Whether submitted work will end a wait of the host's. Each function takes the progress lock, and
// unless the answer is PROSPECT_COMING it says in `why` what is missing.
#pragma once

#include "queue/queues.h"
#include "util/text.h"

// From the best to the worst.
typedef enum {
    PROSPECT_COMING,      // or the layer cannot tell
    PROSPECT_ELSEWHERE,   // it takes a host signal, a later submit or another process
    PROSPECT_UNSUBMITTED, // only a submit of the app's own can signal this fence
} Prospect;

Prospect fences_prospect(Device *device, uint32_t count, const VkFence *fences, bool all,
                         Text *why);
Prospect semaphores_prospect(Device *device, const VkSemaphoreWaitInfo *info, Text *why);
Prospect queue_prospect(Device *device, const Queue *queue, Text *why);

// Changes whenever anything is submitted, finished or signalled on the device.
uint64_t device_activity(Device *device);
