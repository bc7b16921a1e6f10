#include "queue/progress.h"

#include "core/device.h"
#include "platform/clock.h"
#include "queue/batch.h"
#include "queue/deferred.h"
#include "queue/gates.h"
#include "queue/own_fence.h"

// An app may infer that work has ended from an event, a query or a swapchain image, just before
// the driver signals the fence.
#define GRACE (2 * MILLISECOND)

static void finish_queue(Device *device, Object *object)
{
    mutex_finish(&((Queue *)object)->mutex);
}

OBJECT_CLASS(Queue, .finish = finish_queue);

void progress_init(Progress *progress, Device *device)
{
    *progress = (Progress){.device = device};
    mutex_init(&progress->mutex);
    condition_init(&progress->work_arrived);
}

bool progress_add_queues(Progress *progress, const VkDeviceCreateInfo *info)
{
    for (uint32_t i = 0; info->pQueueCreateInfos && i < info->queueCreateInfoCount; i++) {
        const VkDeviceQueueCreateInfo *request = &info->pQueueCreateInfos[i];
        for (uint32_t index = 0; index < request->queueCount; index++) {
            if (progress->queues.count > UINT16_MAX || !VECTOR_RESERVE(&progress->queues, 1) ||
                !dispatch_map_reserve(&queue_map, progress->device))
                return false;
            Queue *queue =
                (Queue *)object_table_allocate(&progress->device->tables[KIND_Queue], KIND_Queue);
            if (!queue)
                return false;
            queue->number = progress->queues.count;
            queue->family = request->queueFamilyIndex;
            queue->index = index;
            queue->flags = request->flags;
            mutex_init(&queue->mutex);
            progress->queues.items[progress->queues.count++] = queue;
        }
    }
    return true;
}

static void drop_oldest(Progress *progress, Queue *queue)
{
    Batch *batch = queue->oldest;
    queue->oldest = batch->next;
    if (!queue->oldest)
        queue->newest = NULL;
    progress->pending--;
    progress->early_batches -= batch->waits_early;
    if (batch->own_fence)
        own_fence_give_back(progress, batch->own_fence);
    free(batch);
}

void progress_finish(Progress *progress)
{
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        while (progress->queues.items[i]->oldest)
            drop_oldest(progress, progress->queues.items[i]);
    }
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        if (!object_handle(&progress->queues.items[i]->base))
            device_retire(progress->device, &progress->queues.items[i]->base);
    }
    own_fences_destroy(progress, false);
    deferred_abandon(progress);
    VECTOR_FINISH(&progress->queues);
    condition_finish(&progress->work_arrived);
    mutex_finish(&progress->mutex);
}

uint64_t object_last_serial(const Object *object, const Queue *queue)
{
    Stamp last = atomic_load_explicit(&object->last_use, memory_order_relaxed);
    if (last >> STAMP_SERIAL_BITS == queue->number)
        return stamp_serial(last);
    const Stamp *by_queue = object->last_use_by_queue;
    return by_queue ? stamp_serial(by_queue[queue->number]) : 0;
}

void progress_stamp(Progress *progress, Object *object, Stamp stamp)
{
    Stamp last = atomic_load_explicit(&object->last_use, memory_order_relaxed);
    if ((last ^ stamp) >> STAMP_SERIAL_BITS && !stamp_is_done(progress, last)) {
        // Without the memory, a use is missed. None is ever made up.
        if (!object->last_use_by_queue)
            object->last_use_by_queue = calloc(progress->queues.count, sizeof(Stamp));
        if (object->last_use_by_queue)
            object->last_use_by_queue[last >> STAMP_SERIAL_BITS] = last;
    }
    atomic_store_explicit(&object->last_use, stamp, memory_order_relaxed);
}

void progress_enqueue(Progress *progress, Queue *queue, Batch *batch)
{
    batch->stamp = stamp_of(queue, ++queue->submitted);
    batch->next = NULL;
    *(queue->newest ? &queue->newest->next : &queue->oldest) = batch;
    queue->newest = batch;
    if (progress->pending++ == 0 && progress->device->watchdog)
        condition_wake_all(&progress->work_arrived);
}

static bool raise_completed(Progress *progress, Stamp stamp)
{
    if (stamp_is_done(progress, stamp))
        return false;
    atomic_store(&stamp_queue(progress, stamp)->completed, stamp_serial(stamp));
    return true;
}

// Returns whether it showed more work to be done: a batch has ended after those that it waited for.
static bool learn_from(Progress *progress, const Batch *batch)
{
    bool learned = false;
    for (uint32_t i = 0; i < batch->wait_count; i++) {
        if (!batch->waits[i].timeline)
            learned |= raise_completed(progress, batch->waits[i].before.signaller);
    }
    for (uint32_t i = 0; i < batch->signal_count; i++) {
        Semaphore *semaphore = DEREF(Semaphore, batch->signals[i].ref);
        if (semaphore && !batch->signals[i].dropped)
            semaphore->reached = MAX(semaphore->reached, batch->signals[i].value);
    }
    return learned;
}

// A batch whose call has not returned is left for the caller, who still looks at it.
static bool drop_finished(Progress *progress, Queue *queue)
{
    bool learned = false;
    while (queue->oldest && queue->oldest->sent &&
           (queue->oldest->failed || stamp_is_done(progress, queue->oldest->stamp))) {
        raise_completed(progress, queue->oldest->stamp);
        if (!queue->oldest->failed)
            learned |= learn_from(progress, queue->oldest);
        drop_oldest(progress, queue);
    }
    return learned;
}

void progress_complete(Progress *progress, Stamp stamp)
{
    raise_completed(progress, stamp);
    for (bool learned = true; learned;) {
        learned = false;
        for (uint32_t i = 0; i < progress->queues.count; i++)
            learned |= drop_finished(progress, progress->queues.items[i]);
    }
}

static void note_result(Progress *progress, VkResult result)
{
    if (result == VK_ERROR_DEVICE_LOST)
        atomic_store(&progress->driver_lost, true);
}

static bool fence_is_signaled(Progress *progress, const Batch *batch, uint64_t timeout)
{
    const Device *device = progress->device;
    if (!batch->fence || !device->next.GetFenceStatus || !device->next.WaitForFences)
        return false;
    VkResult result =
        timeout ? device->next.WaitForFences(device->handle, 1, &batch->fence, VK_TRUE, timeout)
                : device->next.GetFenceStatus(device->handle, batch->fence);
    note_result(progress, result);
    if (result == VK_SUCCESS && batch->own_fence)
        batch->own_fence->stage = OWN_FENCE_SIGNALED;
    // Lost work counts as ended only once the message of the loss has named it.
    return result == VK_SUCCESS || (result == VK_ERROR_DEVICE_LOST && device_is_lost(device));
}

uint64_t progress_ask_counter(Progress *progress, VkSemaphore handle)
{
    const Device *device = progress->device;
    if (!device->next.GetSemaphoreCounterValue)
        return 0;
    uint64_t value = 0;
    VkResult result = device->next.GetSemaphoreCounterValue(device->handle, handle, &value);
    note_result(progress, result);
    return result == VK_SUCCESS ? value : 0;
}

uint64_t progress_read_counter(Progress *progress, Ref ref)
{
    Semaphore *semaphore = DEREF(Semaphore, ref);
    if (!semaphore)
        return 0;
    uint64_t value = progress_ask_counter(progress, (VkSemaphore)object_handle(&semaphore->base));
    if (!semaphore->external)
        semaphore->reached = MAX(semaphore->reached, value);
    return value;
}

static bool has_signaled_a_timeline(Progress *progress, const Batch *batch)
{
    for (uint32_t i = 0; i < batch->signal_count && !batch->failed; i++) {
        const SemaphoreOp *signal = &batch->signals[i];
        if (signal->timeline && !signal->dropped &&
            progress_read_counter(progress, signal->ref) >= MAX(signal->value, 1))
            return true;
    }
    return false;
}

void progress_poll_oldest(Progress *progress)
{
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        FOR_EACH_BATCH (batch, progress->queues.items[i]->oldest) {
            if (!batch->sent || (batch->fence && !fence_is_signaled(progress, batch, 0)))
                break;
            if (batch->fence)
                raise_completed(progress, batch->stamp);
        }
    }
    progress_complete(progress, 0);
}

void progress_poll_all(Progress *progress)
{
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        FOR_EACH_BATCH (batch, progress->queues.items[i]->oldest) {
            // A fence is left alone while another thread's submit has it.
            if (!stamp_is_done(progress, batch->stamp) &&
                ((batch->sent && fence_is_signaled(progress, batch, 0)) ||
                 has_signaled_a_timeline(progress, batch)))
                raise_completed(progress, batch->stamp);
        }
    }
    progress_complete(progress, 0);
}

// The first batch from `stamp` on whose fence would show that it is done.
static const Batch *witness_of(const Progress *progress, Stamp stamp)
{
    const Batch *batch = stamp_queue(progress, stamp)->oldest;
    while (batch && (batch->stamp < stamp || !batch->fence))
        batch = batch->next;
    return batch;
}

static bool ask_witness(Progress *progress, Stamp stamp, uint64_t timeout)
{
    const Batch *witness = witness_of(progress, stamp);
    if (witness && fence_is_signaled(progress, witness, timeout))
        progress_complete(progress, witness->stamp);
    return stamp_is_done(progress, stamp);
}

static bool is_running(Progress *progress, Stamp stamp, uint64_t grace)
{
    if (stamp_is_done(progress, stamp) || ask_witness(progress, stamp, 0))
        return false;
    progress_poll_all(progress);
    return !stamp_is_done(progress, stamp) && !(grace && ask_witness(progress, stamp, grace));
}

static bool is_used(Progress *progress, const Object *object, uint64_t grace)
{
    for (uint32_t i = 0; object->last_use_by_queue && i < progress->queues.count; i++) {
        if (is_running(progress, object->last_use_by_queue[i], grace))
            return true;
    }
    return is_running(progress, atomic_load(&object->last_use), grace);
}

static uint64_t grace_of(const Progress *progress)
{
    return progress->device->safety_enforced && !progress->stuck ? GRACE : 0;
}

bool object_in_use_locked(Progress *progress, const Object *object)
{
    return is_used(progress, object, grace_of(progress));
}

bool object_is_busy(Device *device, Object *object)
{
    if (object_is_known_idle(device->progress, object))
        return false;
    progress_lock(device->progress);
    bool busy = is_used(device->progress, object, 0);
    progress_unlock(device->progress);
    return busy;
}

bool stamp_is_busy(Device *device, Stamp stamp)
{
    Object stand_in = {.last_use = stamp};
    return object_is_busy(device, &stand_in);
}

bool progress_has_unfinished_work(Progress *progress)
{
    progress_lock(progress);
    progress_poll_oldest(progress);
    bool unfinished = progress->pending > 0;
    progress_unlock(progress);
    return unfinished;
}

// After a loss the app may reuse anything, so the layer waits for the real queues in its stead.
static void settle_once(Progress *progress)
{
    progress_lock(progress);
    bool hopeless = progress->stuck;
    progress_unlock(progress);
    if (!hopeless && device_is_lost(progress->device))
        progress_settle(progress);
}

bool progress_ask_in_use(Device *device, Object *object)
{
    if (device_is_lost(device))
        settle_once(device->progress);
    progress_lock(device->progress);
    bool used = object_in_use_locked(device->progress, object);
    progress_unlock(device->progress);
    return used;
}

bool stamp_in_use(Device *device, Stamp stamp)
{
    Object stand_in = {.last_use = stamp};
    return object_in_use(device, &stand_in);
}

void progress_forget_fence(Progress *progress, VkFence fence)
{
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        FOR_EACH_BATCH (batch, progress->queues.items[i]->oldest) {
            if (batch->fence == fence)
                batch->fence = VK_NULL_HANDLE;
        }
    }
}

// Work that has no fence cannot be asked about, and must not keep the device alive for ever.
static bool has_provable_work(const Progress *progress)
{
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        const Queue *queue = progress->queues.items[i];
        if (witness_of(progress, stamp_of(queue, 0)))
            return true;
    }
    return false;
}

bool progress_settle(Progress *progress)
{
    bool real = !progress->device->errors.loss.simulated;
    uint64_t deadline = clock_deadline(SETTLE_TIME);
    for (;;) {
        progress_lock(progress);
        progress_poll_all(progress);
        bool late = clock_now() > deadline;
        // Vulkan lets an app destroy everything once a wait has met a real loss.
        bool done = !has_provable_work(progress) || (late && real);
        for (uint32_t i = 0; done && i < progress->queues.count; i++) {
            const Queue *queue = progress->queues.items[i];
            progress_complete(progress, stamp_of(queue, queue->submitted));
        }
        progress->stuck |= late;
        progress_unlock(progress);
        if (done || late)
            return done;
        progress_release_waits(progress);
        clock_sleep(MILLISECOND);
    }
}
