// Work that stays in flight for as long as a test likes, on any driver.
#pragma once

#include "support/builders.h"

typedef struct {
    VkSemaphore gate; // a timeline; the work waits for the value 1
    VkFence fence;
} Flight;

// Ends `commands`, which may be null, and submits it behind a gate.
Flight launch_on(Test *t, VkQueue queue, VkCommandBuffer commands);
Flight launch(Test *t, VkCommandBuffer commands);
// Opens the gate and waits for the work.
void land(Test *t, Flight flight);

// One batch. Members that are left out are not used, and a value is for a timeline.
typedef struct {
    VkQueue queue; // t->queue by default
    VkSemaphore wait;
    uint64_t wait_value;
    VkCommandBuffer commands;
    VkSemaphore signal;
    uint64_t signal_value;
    VkFence fence;
    bool second_form; // through vkQueueSubmit2
} OneBatch;

VkResult submit_one_batch(Test *t, OneBatch batch);
#define submit_batch(t, ...) submit_one_batch(t, (OneBatch){__VA_ARGS__})
// The same with a fence, for which it waits whatever the submit returned, as a careless app would.
void run_one_batch(Test *t, OneBatch batch);
#define run_batch(t, ...) run_one_batch(t, (OneBatch){__VA_ARGS__})

// An ended command buffer that fills `buffer`, or a new one if that is null.
VkCommandBuffer record_fill(Test *t, VkBuffer buffer, VkCommandBufferUsageFlags flags);
VkResult wait_for_timeline(Test *t, VkSemaphore timeline, uint64_t value);
