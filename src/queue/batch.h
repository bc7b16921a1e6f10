// The work of one queue call, whichever command brought it.
#pragma once

#include "core/command_buffer.h"
#include "queue/sync.h"

typedef struct OwnFence OwnFence;

// One VkSubmitInfo or the like. An acquire or a present is a batch too, until it is checked.
typedef struct Batch Batch;
struct Batch {
    Batch *next;
    uint32_t wait_count;
    uint32_t signal_count;
    uint32_t buffer_count;
    SemaphoreOp *waits;
    SemaphoreOp *signals;
    Ref *buffer_refs;
    CommandBuffer **buffers; // only during the call; NULL for an unknown handle

    Stamp stamp; // while it is checked, the one that it is likely to get

    // Once it is on a queue:
    bool sent;        // the call has returned
    bool failed;      // with an error, so there is nothing to wait for
    bool waits_early; // see semaphore_wait_is_early
    // Signalled when this batch and those before it are done. Only a call's last batch has one.
    VkFence fence;
    OwnFence *own_fence; // if `fence` is the layer's
    uint64_t runnable_since;
};

typedef struct {
    Batch *first; // there is always at least one
    Batch *last;
    VkFence fence;
    bool fence_dropped;
    Payload fence_before;
    bool incomplete; // memory ran out while it was built
} Submission;

// Appends a zeroed batch with room for these counts, or returns NULL.
Batch *submission_add(Submission *submission, uint32_t waits, uint32_t signals, uint32_t buffers);
// For one that never went on a queue.
void submission_finish(Submission *submission);

// `value` may be NULL.
SemaphoreOp semaphore_op(Device *device, VkSemaphore handle, const uint64_t *value);
void batch_set_buffer(Batch *batch, uint32_t index, VkCommandBuffer handle);

// These three never follow a null pointer, which the guard is to report.
Submission submission_of_submit(Device *device, uint32_t count, const VkSubmitInfo *infos,
                                VkFence fence);
Submission submission_of_submit2(Device *device, uint32_t count, const VkSubmitInfo2 *infos,
                                 VkFence fence);
Submission submission_of_sparse(Device *device, uint32_t count, const VkBindSparseInfo *infos,
                                VkFence fence);

#define FOR_EACH_BATCH(batch, first) for (Batch *batch = (first); batch; batch = batch->next)
