#include "call/destruction.h"

#include "call/lifetime_checks.h"
#include "queue/deferred.h"
#include "queue/gates.h"
#include "queue/loss.h"
#include "queue/progress.h"

static void destroy_now(Device *device, const Doomed *doomed)
{
    if (UNLIKELY(atomic_load(&device->progress->abandoned)))
        return;
    if (doomed->kind == KIND_CommandBuffer) {
        VkCommandBuffer commands = (VkCommandBuffer)(uintptr_t)doomed->handle;
        device->next.FreeCommandBuffers(device->handle, (VkCommandPool)doomed->pool_handle, 1,
                                        &commands);
    } else if (doomed->kind == KIND_DescriptorSet) {
        VkDescriptorSet set = (VkDescriptorSet)doomed->handle;
        device->next.FreeDescriptorSets(device->handle, (VkDescriptorPool)doomed->pool_handle, 1,
                                        &set);
    } else {
        const ObjectClass *object_class = object_kinds[doomed->kind].object_class;
        const VkAllocationCallbacks *allocator = doomed->has_allocator ? &doomed->allocator : NULL;
        if (object_class && object_class->destroy)
            object_class->destroy(device, doomed->handle, allocator);
        else
            destroy_in_driver(device, doomed->kind, doomed->handle, allocator);
    }
}

void destroy_finished(Device *device, const Pool *pool)
{
    Progress *progress = device->progress;
    if (LIKELY(deferred_is_empty(progress)))
        return;
    progress_lock(progress);
    progress_poll(progress);
    // Under the lock, so that a view goes before its image whichever threads come by.
    for (Doomed doomed; deferred_take(progress, pool, &doomed);)
        destroy_now(device, &doomed);
    progress_unlock(progress);
}

typedef enum {
    AT_ONCE,
    AFTER_ITS_WORK,
    AFTER_ALL_WORK
} Timing;

// After a loss the app lets go of everything, also of what only a shader knows to be in use.
static COLD Timing timing_after_loss(Device *device)
{
    if (!progress_has_unfinished_work(device->progress))
        return AT_ONCE;
    bool ended = !device->errors.loss.simulated && progress_settle(device->progress);
    return ended ? AT_ONCE : AFTER_ALL_WORK;
}

static Timing judge_timing(Call *call, Object *object)
{
    Device *device = call->check.device;
    if (UNLIKELY(device_is_lost(device)))
        return timing_after_loss(device);
    Pending pending = object_pending(device, object);
    // The error callback may destroy the object.
    bool is_fence = object->kind == KIND_Fence;
    VkFence fence = (VkFence)object_handle(object);
    Stamp last_use = object->last_use;
    if (object->duplicates)
        return AT_ONCE;
    if (UNLIKELY(pending.stamp) &&
        judge(call, check_finished_with(&call->check, object, pending)) == VERDICT_REFUSE)
        return AFTER_ITS_WORK;
    if (is_fence && !stamp_is_completed(device->progress, last_use)) {
        progress_lock(device->progress);
        progress_forget_fence(device->progress, fence);
        progress_unlock(device->progress);
    }
    return AT_ONCE;
}

static void end_object(Call *call, Object *object, const Doomed *doomed)
{
    Device *device = call->check.device;
    if (object->soundness == OBJECT_INVALID) {
        device_retire(device, object);
        return;
    }
    Ref ref = object_ref(object);
    Timing timing = judge_timing(call, object);
    // The app's error callback may have destroyed it.
    if (UNLIKELY(!ref_get(ref)))
        return;
    if (UNLIKELY(timing != AT_ONCE)) {
        progress_lock_committed(device->progress);
        deferred_add(device->progress, doomed, timing == AFTER_ITS_WORK ? object : NULL);
        if (object->kind == KIND_Semaphore)
            progress_orphan_waits(device->progress, ref);
        // The message of a loss reads pending command buffers under this lock.
        bool has_commands = object->kind == KIND_CommandBuffer || object->kind == KIND_CommandPool;
        if (has_commands)
            device_retire(device, object);
        progress_unlock(device->progress);
        if (!has_commands)
            device_retire(device, object);
        return;
    }
    destroy_finished(device, DEREF(Pool, doomed->pool));
    // First, since another thread may get this handle the moment that the driver frees it.
    device_retire(device, object);
    destroy_now(device, doomed);
}

// The driver would give the object's memory to the wrong allocator, so a refused call destroys it
// with the right one. Returns false if the app's error callback has destroyed it.
static COLD bool mend_allocator(Call *call, Object *object, Doomed *doomed)
{
    Ref ref = object_ref(object);
    const VkAllocationCallbacks *given = doomed->has_allocator ? &doomed->allocator : NULL;
    Verdict verdict = judge(call, check_same_allocator(&call->check, object, given));
    if (!ref_get(ref))
        return false;
    if (verdict == VERDICT_REFUSE) {
        doomed->has_allocator = object->allocator;
        if (object->allocator)
            doomed->allocator = *object->allocator;
    }
    return true;
}

void destroy_object(Call *call, ObjectKind kind, uint64_t handle, const char *name,
                    const VkAllocationCallbacks *allocator)
{
    Check *c = &call->check;
    Doomed doomed = {kind, handle, allocator};
    if (allocator)
        doomed.allocator = *allocator;
    Object *object = device_lookup(c->device, kind, handle);
    if (object && UNLIKELY(!allocator != !object->allocator) &&
        !mend_allocator(call, object, &doomed))
        return;
    if (!handle)
        destroy_now(c->device, &doomed);
    else if (object)
        end_object(call, object, &doomed);
    else
        allowed(call, guard_unsound_handle(c, kind, handle, FIELD(name)));
}

static Outcome check_member(Check *c, const Object *pool, const Object *member,
                            const Doomed *doomed, Field field)
{
    ObjectKind pool_kind =
        doomed->kind == KIND_CommandBuffer ? KIND_CommandPool : KIND_DescriptorPool;
    if (!pool)
        return guard_unsound_handle(c, pool_kind, doomed->pool_handle, FIELD("the pool"));
    return member ? check_from_pool(c, member, pool)
                  : guard_unsound_handle(c, doomed->kind, doomed->handle, field);
}

void free_pooled(Call *call, ObjectKind kind, uint64_t pool_handle, uint64_t handle, Field field)
{
    Device *device = call->check.device;
    ObjectKind pool_kind = kind == KIND_CommandBuffer ? KIND_CommandPool : KIND_DescriptorPool;
    Object *pool = device_lookup(device, pool_kind, pool_handle);
    Object *member = device_lookup(device, kind, handle);
    if (member && member->soundness == OBJECT_INVALID) {
        device_retire(device, member);
        return;
    }
    if (!handle)
        return;
    Doomed doomed = {kind, handle, .pool = object_ref(pool), .pool_handle = pool_handle,
                     .pool_epoch = pool ? ((Pool *)pool)->epoch : 0};
    Verdict verdict = judge(call, check_member(&call->check, pool, member, &doomed, field));
    if (verdict == VERDICT_PASS && member)
        end_object(call, member, &doomed);
    else if (verdict == VERDICT_BLIND && !(pool && pool->soundness == OBJECT_INVALID))
        destroy_now(device, &doomed);
}
