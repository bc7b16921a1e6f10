// A device's queues, the work that they have been given, and what is known of its end.
//
// Each queue numbers its work with rising serial numbers: one for each checkpoint in it, and one
// for the end of each batch. Three counters say how far that work has come, each in another sense.
//
//   awaited    A call has told the app that it ended. Only this makes it right to destroy or reuse
//              what it used, and it depends on the app's calls alone, not on the GPU's speed.
//   completed  It has ended, whether or not the app knows. The layer asks the driver only about
//   work
//              that is not awaited, and only when it has to choose between two findings or free
//              something. A layer beneath takes each such question for the app's own wait.
//   excused    The app may learn of its end in a way that the layer cannot see, as through an
//              exported fence. Once it is completed, nothing is held against the app.
//
// A batch stays on its queue's list until it is completed and no longer matters to the other two.
#pragma once

#include "core/command_buffer.h"
#include "core/occupant.h"
#include "platform/thread.h"
#include "util/vector.h"

typedef struct Deferred Deferred;
typedef struct OwnFence OwnFence;
typedef struct Submission Submission;

// One wait or signal of a batch.
typedef struct {
    VkSemaphore handle;
    Ref ref; // NO_REF if the handle is unknown
    uint64_t value;
    Stamp signaller; // of a binary wait: the work that gives its signal, if that is known
    bool has_value;
    bool timeline;
    bool dropped;  // it is wrong itself, and does not take place
    bool gated;    // some gate was shut when it was planned
    bool orphaned; // the record has ended, and the driver's semaphore waits for this batch
} SemaphoreOp;

// One command buffer of a batch.
typedef struct {
    Ref ref;
    uint32_t recording_number;
    Reach stamped;         // the ways in which what it uses has been stamped
    bool stamp_at_once;    // what it uses may change before anybody asks
    uint64_t first_serial; // that of its first checkpoint, or of its end
} BatchEntry;

// One VkSubmitInfo or the like. An acquire or a present is planned as a batch too.
typedef struct Batch Batch;
struct Batch {
    Batch *next;
    Batch *previous;
    uint32_t wait_count;
    uint32_t signal_count;
    uint32_t entry_count;
    SemaphoreOp *waits;
    SemaphoreOp *signals;
    BatchEntry *entries;
    CommandBuffer **records; // those of the entries, during the call; NULL for an unknown handle
    Stamp stamp;             // of its end; while it is planned, one that only gives the order
    bool waits_early;        // for a timeline value that nothing had been asked to signal

    // Once it is on a queue:
    uint64_t number; // among the queue's batches, for messages
    uint64_t first_serial;
    bool sent;   // the call has returned
    bool failed; // with an error, so there is nothing to wait for
    // Signalled when this batch and those before it are done. Only a call's last batch has one.
    VkFence fence;
    OwnFence *own_fence; // if `fence` is the layer's
    uint64_t runnable_since;
};

#define FOR_EACH_BATCH(batch, first) for (Batch *batch = (first); batch; batch = batch->next)

typedef struct {
    Object base;
    uint32_t number; // among all queues of the device
    uint32_t family;
    uint32_t index;
    VkDeviceQueueCreateFlags flags;
    // Held around each call of the driver's on this queue, since the layer makes its own there to
    // signal for a refused acquire.
    Mutex mutex;

    // The rest is written under the progress lock.
    _Atomic uint64_t submitted; // the serial number of its latest batch's end
    _Atomic uint64_t awaited;
    _Atomic uint64_t completed;
    uint64_t excused;
    uint64_t nearly_ended;         // the end of the latest batch that a checkpoint has vouched for
    uint64_t outwaited;            // work up to here has had its moment to end: see in_use.c
    uint64_t stamped[REACH_COUNT]; // what work up to here reaches in each way has been stamped
    uint64_t batch_count;
    uint32_t listed;  // batches on the list
    Batch *first;     // of the list
    Batch *unawaited; // the first of which nothing is awaited, or NULL
    Batch *running;   // the first that is not known to be completed, or NULL
    Batch *last;
    Submission *sending; // what a call is handing to the driver, until it is committed
    uint64_t open_labels;
    Occupant occupant;
} Queue;

struct Progress {
    Device *device;
    VECTOR(Queue *) queues;
    _Atomic Reach unstamped;      // the ways in which some unawaited work has not been stamped
    atomic_uint sending_external; // uncommitted submissions that signal an external object
    Mutex mutex;
    uint32_t running;          // batches on all queues that are not known to be completed
    atomic_uint early_batches; // those of them that wait early
    bool has_external_signals; // some work has signalled an external fence or semaphore
    uint64_t outside_signals;  // counts host signals, acquires and presents
    _Atomic(const Queue *) first_used;
    OwnFence *spare_fences;
    _Atomic(Deferred *) deferred;
    Deferred *last_deferred;
    atomic_bool driver_lost; // one of the layer's own questions met a loss
    bool stuck;              // after a loss, the real queues did not finish in time
    atomic_bool abandoned;   // a call was left inside the driver, and may still use any object
    Condition work_arrived;  // for the watchdog
};

#define FOR_EACH_QUEUE(queue, progress) \
    for (Queue **queue##_at = (progress)->queues.items, *queue = NULL; \
         queue##_at && queue##_at < (progress)->queues.items + (progress)->queues.count && \
         (queue = *queue##_at); \
         queue##_at++)

void queues_init(Progress *progress, Device *device);
// Returns false when memory runs out.
bool queues_add(Progress *progress, const VkDeviceCreateInfo *info);
void queues_finish(Progress *progress);
// Gives a requested queue its handle, when the driver first has.
void queue_publish(Device *device, Queue *queue, VkQueue handle);
// A queue for what the app's call names none for. NULL if none can be had.
Queue *any_queue(Device *device);

static inline VkQueue queue_handle(const Queue *queue)
{
    return (VkQueue)(uintptr_t)object_handle(&queue->base);
}

static inline void progress_lock(Progress *progress)
{
    mutex_lock(&progress->mutex);
}

static inline void progress_unlock(Progress *progress)
{
    mutex_unlock(&progress->mutex);
}

#define STAMP_SERIAL_BITS 48

static inline Stamp stamp_of(const Queue *queue, uint64_t serial)
{
    return serial ? (Stamp)queue->number << STAMP_SERIAL_BITS | serial : 0;
}

static inline uint64_t stamp_serial(Stamp stamp)
{
    return stamp & ((UINT64_C(1) << STAMP_SERIAL_BITS) - 1);
}

static inline Queue *stamp_queue(const Progress *progress, Stamp stamp)
{
    return progress->queues.items[stamp >> STAMP_SERIAL_BITS];
}

static inline bool stamps_share_queue(Stamp a, Stamp b)
{
    return !((a ^ b) >> STAMP_SERIAL_BITS);
}

// These two go by what is known, and need no lock.
static inline bool stamp_is_awaited(const Progress *progress, Stamp stamp)
{
    return !stamp || stamp_serial(stamp) <= stamp_queue(progress, stamp)->awaited;
}

static inline bool stamp_is_completed(const Progress *progress, Stamp stamp)
{
    return !stamp || stamp_serial(stamp) <= stamp_queue(progress, stamp)->completed;
}

// The app is free to destroy what work up to this serial number has used.
static inline uint64_t queue_released(const Queue *queue)
{
    uint64_t awaited = queue->awaited;
    uint64_t completed = queue->completed;
    return MAX(awaited, MIN(completed, queue->excused));
}
