// Queues, and the fences, semaphores and events that show their progress.
#include "driver/driver.h"
#include "platform/clock.h"

#include <stdlib.h>

// A binary semaphore counts its signals, so that it orders work as a timeline does.
typedef struct {
    VkSemaphore semaphore;
    uint64_t value;
    bool is_signal;
} Step;

struct Batch {
    Batch *next;
    VkFence fence;
    uint32_t step_count;
    Step steps[];
};

static Condition progress;
static uint32_t waiter_count;

__attribute__((constructor)) static void start(void)
{
    condition_init(&progress);
}

// What does not exist holds nobody up.
static bool has_reached(VkObjectType type, const void *handle, uint64_t value)
{
    const Object *object = find_object(type, handle);
    return !object || object->value >= value;
}

static void raise_value(VkObjectType type, const void *handle, uint64_t value)
{
    Object *object = find_object(type, handle);
    if (object)
        object->value = MAX(object->value, value);
}

static bool finish_first_batch(VkQueue queue)
{
    Batch *batch = queue->first;
    if (!batch || (queue->held && !queue->allowance))
        return false;
    const Step *end = batch->steps + batch->step_count;
    for (const Step *step = batch->steps; step < end; step++) {
        if (!step->is_signal &&
            !has_reached(VK_OBJECT_TYPE_SEMAPHORE, step->semaphore, step->value))
            return false;
    }
    for (const Step *step = batch->steps; step < end; step++) {
        if (step->is_signal)
            raise_value(VK_OBJECT_TYPE_SEMAPHORE, step->semaphore, step->value);
    }
    raise_value(VK_OBJECT_TYPE_FENCE, batch->fence, 1);
    queue->allowance -= queue->held;
    queue->first = batch->next;
    free(batch);
    return true;
}

void advance_and_unlock(void)
{
    for (bool moved = true; moved;) {
        moved = false;
        for (VkDevice device = all_devices; device; device = device->next) {
            for (uint32_t i = 0; i < device->queue_count; i++)
                moved |= finish_first_batch(&device->queues[i]);
        }
    }
    if (waiter_count)
        condition_wake_all(&progress);
    mutex_unlock(&driver_mutex);
}

void drop_batches(VkQueue queue)
{
    while (queue->first) {
        Batch *batch = queue->first;
        queue->first = batch->next;
        free(batch);
    }
}

static Batch *new_batch(size_t step_count)
{
    Batch *batch = calloc(1, sizeof *batch + step_count * sizeof batch->steps[0]);
    if (!batch)
        abort();
    return batch;
}

static void add_steps(Batch *batch, bool is_signal, uint32_t count, const VkSemaphore *semaphores,
                      uint32_t value_count, const uint64_t *values)
{
    for (uint32_t i = 0; i < count; i++) {
        uint64_t value = values && i < value_count ? values[i] : 0;
        batch->steps[batch->step_count++] = (Step){semaphores[i], value, is_signal};
    }
}

static VkResult enqueue(VkQueue queue, Batch *batch, VkFence fence)
{
    mutex_lock(&driver_mutex);
    for (Step *step = batch->steps; step < batch->steps + batch->step_count; step++) {
        Object *semaphore = find_object(VK_OBJECT_TYPE_SEMAPHORE, step->semaphore);
        if (!semaphore || semaphore->is_timeline)
            continue;
        if (step->is_signal)
            step->value = ++semaphore->promised;
        else
            step->value = semaphore->claimed += semaphore->claimed < semaphore->promised;
    }
    batch->fence = fence;
    *(queue->first ? &queue->last->next : &queue->first) = batch;
    queue->last = batch;
    VkResult result = queue->device->lost ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
    advance_and_unlock();
    return result;
}

static Batch *batch_of(const void *chain, uint32_t wait_count, const VkSemaphore *waits,
                       uint32_t signal_count, const VkSemaphore *signals)
{
    static const VkTimelineSemaphoreSubmitInfo none;
    const VkTimelineSemaphoreSubmitInfo *values =
        find_in_chain(chain, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
    values = values ? values : &none;
    Batch *batch = new_batch((size_t)wait_count + signal_count);
    add_steps(batch, false, wait_count, waits, values->waitSemaphoreValueCount,
              values->pWaitSemaphoreValues);
    add_steps(batch, true, signal_count, signals, values->signalSemaphoreValueCount,
              values->pSignalSemaphoreValues);
    return batch;
}

VkResult submit_waits(VkQueue queue, uint32_t count, const VkSemaphore *semaphores, VkFence fence)
{
    return enqueue(queue, batch_of(NULL, count, semaphores, 0, NULL), fence);
}

VkResult driver_QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *submits,
                            VkFence fence)
{
    VkResult result = count ? VK_SUCCESS : submit_waits(queue, 0, NULL, fence);
    for (uint32_t i = 0; i < count; i++) {
        const VkSubmitInfo *submit = &submits[i];
        submitted_command_buffers += submit->commandBufferCount;
        Batch *batch = batch_of(submit->pNext, submit->waitSemaphoreCount, submit->pWaitSemaphores,
                                submit->signalSemaphoreCount, submit->pSignalSemaphores);
        result = enqueue(queue, batch, i + 1 == count ? fence : VK_NULL_HANDLE);
    }
    return result;
}

VkResult driver_QueueBindSparse(VkQueue queue, uint32_t count, const VkBindSparseInfo *binds,
                                VkFence fence)
{
    VkResult result = count ? VK_SUCCESS : submit_waits(queue, 0, NULL, fence);
    for (uint32_t i = 0; i < count; i++) {
        const VkBindSparseInfo *bind = &binds[i];
        Batch *batch = batch_of(bind->pNext, bind->waitSemaphoreCount, bind->pWaitSemaphores,
                                bind->signalSemaphoreCount, bind->pSignalSemaphores);
        result = enqueue(queue, batch, i + 1 == count ? fence : VK_NULL_HANDLE);
    }
    return result;
}

static void add_infos(Batch *batch, bool is_signal, uint32_t count,
                      const VkSemaphoreSubmitInfo *infos)
{
    for (uint32_t i = 0; i < count; i++)
        add_steps(batch, is_signal, 1, &infos[i].semaphore, 1, &infos[i].value);
}

VkResult driver_QueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *submits,
                             VkFence fence)
{
    VkResult result = count ? VK_SUCCESS : submit_waits(queue, 0, NULL, fence);
    for (uint32_t i = 0; i < count; i++) {
        const VkSubmitInfo2 *submit = &submits[i];
        submitted_command_buffers += submit->commandBufferInfoCount;
        Batch *batch =
            new_batch((size_t)submit->waitSemaphoreInfoCount + submit->signalSemaphoreInfoCount);
        add_infos(batch, false, submit->waitSemaphoreInfoCount, submit->pWaitSemaphoreInfos);
        add_infos(batch, true, submit->signalSemaphoreInfoCount, submit->pSignalSemaphoreInfos);
        result = enqueue(queue, batch, i + 1 == count ? fence : VK_NULL_HANDLE);
    }
    return result;
}

void signal_at_once(VkSemaphore handle, VkFence fence)
{
    mutex_lock(&driver_mutex);
    Object *semaphore = find_object(VK_OBJECT_TYPE_SEMAPHORE, handle);
    if (semaphore && !semaphore->is_timeline)
        semaphore->value = ++semaphore->promised;
    raise_value(VK_OBJECT_TYPE_FENCE, fence, 1);
    advance_and_unlock();
}

// Either objects that are to reach values, or queues that are to be empty.
typedef struct {
    VkObjectType type;
    uint32_t count;
    const void *handles;
    const uint64_t *values; // NULL means 1
    bool needs_all;
} Wait;

static bool wait_is_over(void *argument)
{
    const Wait *wait = argument;
    uint32_t done = 0;
    for (uint32_t i = 0; i < wait->count; i++) {
        if (wait->type == VK_OBJECT_TYPE_QUEUE)
            done += !((VkQueue)wait->handles)[i].first;
        else
            done += has_reached(wait->type, ((void *const *)wait->handles)[i],
                                wait->values ? wait->values[i] : 1);
    }
    return done == wait->count || (done && !wait->needs_all);
}

VkResult block_until(VkDevice device, bool (*is_over)(void *), void *argument, uint64_t timeout)
{
    uint64_t deadline = timeout ? clock_deadline(timeout) : 0;
    mutex_lock(&driver_mutex);
    bool over = is_over(argument);
    while (!device->lost && !over && timeout && clock_now() < deadline) {
        waiter_count++;
        condition_wait(&progress, &driver_mutex, deadline);
        waiter_count--;
        over = is_over(argument);
    }
    VkResult result = over ? VK_SUCCESS : VK_TIMEOUT;
    result = device->lost ? VK_ERROR_DEVICE_LOST : result;
    mutex_unlock(&driver_mutex);
    return result;
}

static VkResult block(VkDevice device, Wait wait, uint64_t timeout)
{
    return block_until(device, wait_is_over, &wait, timeout);
}

VkResult driver_QueueWaitIdle(VkQueue queue)
{
    return block(queue->device, (Wait){VK_OBJECT_TYPE_QUEUE, 1, queue, NULL, true}, UINT64_MAX);
}

VkResult driver_DeviceWaitIdle(VkDevice device)
{
    Wait wait = {VK_OBJECT_TYPE_QUEUE, device->queue_count, device->queues, NULL, true};
    return block(device, wait, UINT64_MAX);
}

VkResult driver_GetQueryPoolResults(VkDevice device, VkQueryPool pool, uint32_t first,
                                    uint32_t count, size_t size, void *data, VkDeviceSize stride,
                                    VkQueryResultFlags flags)
{
    return config.query_results_wait ? driver_DeviceWaitIdle(device) : VK_SUCCESS;
}

VkResult driver_CreateFence(VkDevice device, const VkFenceCreateInfo *info,
                            const VkAllocationCallbacks *allocator, VkFence *fence)
{
    Object object = {.value = info->flags & VK_FENCE_CREATE_SIGNALED_BIT};
    return create_object(owner_of(device), VK_OBJECT_TYPE_FENCE, object, fence);
}

VkResult driver_WaitForFences(VkDevice device, uint32_t count, const VkFence *fences,
                              VkBool32 needs_all, uint64_t timeout)
{
    return block(device, (Wait){VK_OBJECT_TYPE_FENCE, count, fences, NULL, needs_all}, timeout);
}

VkResult driver_GetFenceStatus(VkDevice device, VkFence fence)
{
    VkResult result = driver_WaitForFences(device, 1, &fence, VK_TRUE, 0);
    return result == VK_TIMEOUT ? VK_NOT_READY : result;
}

static VkResult set_value(VkObjectType type, const void *handle, uint64_t value)
{
    mutex_lock(&driver_mutex);
    Object *object = find_object(type, handle);
    if (object)
        object->value = value;
    advance_and_unlock();
    return VK_SUCCESS;
}

VkResult driver_ResetFences(VkDevice device, uint32_t count, const VkFence *fences)
{
    for (uint32_t i = 0; i < count; i++)
        set_value(VK_OBJECT_TYPE_FENCE, fences[i], 0);
    return VK_SUCCESS;
}

VkResult driver_CreateSemaphore(VkDevice device, const VkSemaphoreCreateInfo *info,
                                const VkAllocationCallbacks *allocator, VkSemaphore *semaphore)
{
    const VkSemaphoreTypeCreateInfo *type =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
    Object object = {.is_timeline = type && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE};
    object.value = object.is_timeline ? type->initialValue : 0;
    return create_object(owner_of(device), VK_OBJECT_TYPE_SEMAPHORE, object, semaphore);
}

VkResult driver_WaitSemaphores(VkDevice device, const VkSemaphoreWaitInfo *info, uint64_t timeout)
{
    Wait wait = {VK_OBJECT_TYPE_SEMAPHORE, info->semaphoreCount, info->pSemaphores, info->pValues,
                 !(info->flags & VK_SEMAPHORE_WAIT_ANY_BIT)};
    return block(device, wait, timeout);
}

VkResult driver_SignalSemaphore(VkDevice device, const VkSemaphoreSignalInfo *info)
{
    return set_value(VK_OBJECT_TYPE_SEMAPHORE, info->semaphore, info->value);
}

VkResult driver_GetSemaphoreCounterValue(VkDevice device, VkSemaphore semaphore, uint64_t *value)
{
    *value = read_object(VK_OBJECT_TYPE_SEMAPHORE, semaphore).value;
    return block(device, (Wait){0}, 0);
}

VkResult driver_SetEvent(VkDevice device, VkEvent event)
{
    return set_value(VK_OBJECT_TYPE_EVENT, event, 1);
}

VkResult driver_ResetEvent(VkDevice device, VkEvent event)
{
    return set_value(VK_OBJECT_TYPE_EVENT, event, 0);
}

VkResult driver_GetEventStatus(VkDevice device, VkEvent event)
{
    return read_object(VK_OBJECT_TYPE_EVENT, event).value ? VK_EVENT_SET : VK_EVENT_RESET;
}

static void set_hold(VkQueue chosen, bool held, uint32_t allowance)
{
    mutex_lock(&driver_mutex);
    for (VkDevice device = all_devices; device; device = device->next) {
        for (VkQueue queue = device->queues; queue < device->queues + device->queue_count;
             queue++) {
            if (!chosen || queue == chosen) {
                queue->held = held;
                queue->allowance = allowance;
            }
        }
    }
    advance_and_unlock();
}

void test_driver_hold(VkQueue queue)
{
    set_hold(queue, true, 0);
}

void test_driver_release(VkQueue queue)
{
    set_hold(queue, false, 0);
}

void test_driver_finish(VkQueue queue, uint32_t count)
{
    set_hold(queue, true, count);
}

bool test_driver_await_waiters(uint32_t count)
{
    for (uint64_t deadline = clock_deadline(10 * SECOND); clock_now() < deadline;) {
        mutex_lock(&driver_mutex);
        bool arrived = waiter_count >= count;
        mutex_unlock(&driver_mutex);
        if (arrived)
            return true;
        clock_sleep(MILLISECOND);
    }
    return false;
}

void test_driver_lose(VkDevice device)
{
    mutex_lock(&driver_mutex);
    device->lost = true;
    advance_and_unlock();
}
