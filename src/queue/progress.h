// What the queues of a device have been given, and what they have finished.
//
// Each call that submits work gets a fence, the app's or one of the layer's, so that the driver can
// be asked about it. The layer asks only when it needs to know, which makes it indifferent to how
// the app learned that work has ended.
#pragma once

#include "core/device.h"
#include "platform/clock.h"
#include "platform/thread.h"
#include "util/vector.h"

typedef struct Batch Batch;
typedef struct Deferred Deferred;
typedef struct OwnFence OwnFence;

typedef struct {
    Object base;
    uint32_t number; // among all queues of the device
    uint32_t family;
    uint32_t index;
    VkDeviceQueueCreateFlags flags;
    // Held around each call of the driver's on this queue, since the layer makes its own there to
    // signal for a refused acquire. Taken before the progress lock.
    Mutex mutex;
    // The rest is written under the progress lock.
    uint64_t submitted;         // the serial number of its latest batch
    _Atomic uint64_t completed; // batches up to this one are known to be done
    Batch *oldest;
    Batch *newest;
    uint64_t open_labels;
} Queue;

struct Progress {
    Device *device;
    VECTOR(Queue *) queues;
    Mutex mutex;
    uint32_t pending;          // batches on all queues
    uint32_t early_batches;    // those that wait for a value that had not been submitted
    bool call_waits_early;     // and whether the call in hand does
    const Batch *call_batches; // those of that call, while its synchronization is checked
    uint64_t calls;            // numbers the submits, for finding a buffer that one lists twice
    uint64_t outside_signals;  // counts host signals, acquires and presents
    const Queue *first_used;
    OwnFence *spare_fences;
    _Atomic(Deferred *) deferred;
    Deferred *last_deferred;
    atomic_bool driver_lost; // one of the layer's own questions met a loss
    bool stuck;              // after a loss, the real queues did not finish in time
    atomic_bool abandoned;   // a call was left inside the driver, and may still use any object

    Condition work_arrived; // for the watchdog
};

#define STAMP_SERIAL_BITS 48

static inline Stamp stamp_of(const Queue *queue, uint64_t serial)
{
    return (Stamp)queue->number << STAMP_SERIAL_BITS | serial;
}

static inline uint64_t stamp_serial(Stamp stamp)
{
    return stamp & ((UINT64_C(1) << STAMP_SERIAL_BITS) - 1);
}

static inline Queue *stamp_queue(const Progress *progress, Stamp stamp)
{
    return progress->queues.items[stamp >> STAMP_SERIAL_BITS];
}

// Goes by what is known, and asks nobody.
static inline bool stamp_is_done(const Progress *progress, Stamp stamp)
{
    return !stamp ||
           stamp_serial(stamp) <=
               atomic_load_explicit(&stamp_queue(progress, stamp)->completed, memory_order_acquire);
}

static inline bool object_is_known_idle(const Progress *progress, const Object *object)
{
    return stamp_is_done(progress, atomic_load_explicit(&object->last_use, memory_order_relaxed)) &&
           !object->last_use_by_queue;
}

void progress_init(Progress *progress, Device *device);
// Returns false when memory runs out.
bool progress_add_queues(Progress *progress, const VkDeviceCreateInfo *info);
void progress_finish(Progress *progress);

static inline void progress_lock(Progress *progress)
{
    mutex_lock(&progress->mutex);
}

static inline void progress_unlock(Progress *progress)
{
    mutex_unlock(&progress->mutex);
}

// These take the lock themselves, and only if the answer is not known already.

// The slow part of object_in_use (core/device.h).
bool progress_ask_in_use(Device *device, Object *object);
bool stamp_in_use(Device *device, Stamp stamp);

// Whether unfinished work uses the object, or something that it backs. This is for an answer that
// would be an error: work that is about to end gets a moment to do so.
static inline bool object_in_use(Device *device, Object *object)
{
    return !object_is_known_idle(device->progress, object) && progress_ask_in_use(device, object);
}

//
// Like object_in_use without waiting, for where a correct program may well hear yes.
bool object_is_busy(Device *device, Object *object);
bool stamp_is_busy(Device *device, Stamp stamp);
bool progress_has_unfinished_work(Progress *progress);

// After a loss: lets the real queues run out, for a bounded time. Returns whether they did.
bool progress_settle(Progress *progress);

// How long the layer waits for the real queues after a loss.
#define SETTLE_TIME (2 * SECOND)

// The rest need the lock.

bool object_in_use_locked(Progress *progress, const Object *object);
// Whether work may run in another order than it was submitted in.
static inline bool progress_order_is_open(const Progress *progress)
{
    return progress->early_batches || progress->call_waits_early;
}

void progress_stamp(Progress *progress, Object *object, Stamp stamp);
// The serial number of the latest batch of this queue to use the object, or 0.
uint64_t object_last_serial(const Object *object, const Queue *queue);
// Takes over one batch, and gives it its stamp.
void progress_enqueue(Progress *progress, Queue *queue, Batch *batch);
// Notes that the batch is done, and so is all that came before it.
void progress_complete(Progress *progress, Stamp stamp);
// Asks about each queue's oldest work.
void progress_poll_oldest(Progress *progress);
// Asks about everything that could show that some work has ended.
void progress_poll_all(Progress *progress);
// For a fence that the driver is about to reset or destroy although a batch has it.
void progress_forget_fence(Progress *progress, VkFence fence);
// Asks the driver for a timeline's counter. 0 if the semaphore is gone.
uint64_t progress_read_counter(Progress *progress, Ref semaphore);
// The same by handle, which leaves the record alone.
uint64_t progress_ask_counter(Progress *progress, VkSemaphore handle);
