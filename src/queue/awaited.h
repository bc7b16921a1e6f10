// What a call that has succeeded tells the app about the end of work. Each takes the progress lock.
#pragma once

#include "queue/sync.h"

// Unless `all`, the app knows only that one of them is signalled.
void awaited_fences(Device *device, uint32_t count, const VkFence *fences, bool all);
void awaited_semaphores(Device *device, const VkSemaphoreWaitInfo *info);
// The app has seen the event set.
void awaited_event(Device *device, const Event *event);
void awaited_work(Device *device, Stamp stamp);
