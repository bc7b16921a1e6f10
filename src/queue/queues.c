#include "queue/queues.h"

static void finish_queue(Device *device, Object *object)
{
    mutex_finish(&((Queue *)object)->mutex);
}

OBJECT_CLASS(Queue, .finish = finish_queue);

void queues_init(Progress *progress, Device *device)
{
    *progress = (Progress){.device = device};
    mutex_init(&progress->mutex, LOCK_PROGRESS);
    condition_init(&progress->work_arrived);
}

bool queues_add(Progress *progress, const VkDeviceCreateInfo *info)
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
            mutex_init(&queue->mutex, LOCK_QUEUE);
            progress->queues.items[progress->queues.count++] = queue;
        }
    }
    return true;
}

void queues_finish(Progress *progress)
{
    FOR_EACH_QUEUE (queue, progress) {
        for (Batch *batch = queue->first, *next = NULL; batch; batch = next) {
            next = batch->next;
            free(batch->own_fence);
            free(batch);
        }
        if (!queue_handle(queue))
            device_retire(progress->device, &queue->base);
    }
    VECTOR_FINISH(&progress->queues);
    condition_finish(&progress->work_arrived);
    mutex_finish(&progress->mutex);
}

void queue_publish(Device *device, Queue *queue, VkQueue handle)
{
    if (!handle || object_handle(&queue->base))
        return;
    object_table_insert(&device->tables[KIND_Queue], &queue->base, (uintptr_t)handle);
    dispatch_map_publish(&queue_map, device, handle);
}

Queue *any_queue(Device *device)
{
    Progress *progress = device->progress;
    Queue *chosen = NULL;
    progress_lock(progress);
    // An idle one is best, since a busy one may wait for something that the app has yet to do.
    FOR_EACH_QUEUE (queue, progress) {
        if (object_handle(&queue->base) && (!chosen || (chosen->running && !queue->running)))
            chosen = queue;
    }
    progress_unlock(progress);
    for (uint32_t i = 0; !chosen && i < progress->queues.count; i++) {
        Queue *queue = progress->queues.items[i];
        VkQueue handle = VK_NULL_HANDLE;
        if (!queue->flags)
            device->next.GetDeviceQueue(device->handle, queue->family, queue->index, &handle);
        if (handle && device->set_loader_data &&
            device->set_loader_data(device->handle, handle) == VK_SUCCESS) {
            queue_publish(device, queue, handle);
            chosen = queue;
        }
    }
    return chosen;
}
