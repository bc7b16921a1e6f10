// The work of one queue call, whichever command brought it, and the plan for it.
//
// A call goes through three steps. It is *planned*: each part is checked against the state that the
// parts before it will leave, which the plan keeps to itself. That changes no record and holds no
// lock of the device's, so submits on two queues do not wait for each other. Then the driver gets
// it. Only if the driver accepts it is it *committed* (commit.h), so there is never anything to
// undo.
#pragma once

#include "queue/sync.h"
#include "util/ref_map.h"

struct Submission {
    Queue *queue; // NULL for an acquire
    Batch *first; // there is always at least one
    Batch *last;
    VkFence fence;
    bool incomplete; // memory ran out while it was built

    // The plan.
    Arena arena;
    // By Ref: a semaphore's state, an image's transitions, and each command buffer that is listed.
    RefMap planned;
    bool waits_early; // some batch so far does
    bool fence_dropped;
    Cause *refusal; // if only its valid waits, signals and fence are to take place
    // Commits what a command buffer does to events, queries and labels. `commands` may be NULL.
    void (*commit_entry)(const Submission *submission, Device *device, const BatchEntry *entry,
                         CommandBuffer *commands);
    // Stamps what it uses other than through command buffers.
    void (*commit_uses)(Progress *progress, const void *context, Stamp stamp);
    const void *context;

    // Its way to the driver.
    Ref fence_ref;
    OwnFence *own_fence;
    bool signals_external;
    bool committed;
};

// The state that the semaphore has after what has been planned so far. `plan` may be NULL.
SemaphoreState planned_state(const Submission *plan, const Semaphore *semaphore);
// Returns false when memory runs out.
bool plan_state(Submission *plan, const Semaphore *semaphore, SemaphoreState state);
// Whether the wait is for a timeline value that nothing submitted or planned so far will signal.
bool wait_is_early(const Submission *plan, const SemaphoreOp *wait);

// Appends a zeroed batch with room for these counts, or returns NULL.
Batch *submission_add(Submission *submission, uint32_t waits, uint32_t signals, uint32_t entries);
// Frees the plan, and the batches unless they went on a queue.
void submission_finish(Submission *submission);

// `value` may be NULL.
SemaphoreOp semaphore_op(Device *device, VkSemaphore handle, const uint64_t *value);

// These three never follow a null pointer, which the guard is to report.
Submission submission_of_submit(Device *device, uint32_t count, const VkSubmitInfo *infos,
                                VkFence fence);
Submission submission_of_submit2(Device *device, uint32_t count, const VkSubmitInfo2 *infos,
                                 VkFence fence);
Submission submission_of_sparse(Device *device, uint32_t count, const VkBindSparseInfo *infos,
                                VkFence fence);
