#include "queue/stamps.h"

#include "core/reliance.h"
#include "track/accesses.h"

Stamp object_last_use(const Object *object, const Queue *queue)
{
    Stamp last = atomic_load_explicit(&object->last_use, memory_order_relaxed);
    Stamp other = object->last_use_by_queue ? object->last_use_by_queue[queue->number] : 0;
    return last >> STAMP_SERIAL_BITS == queue->number ? MAX(last, other) : other;
}

// Without the memory, a use is missed. None is ever made up.
static COLD void keep_other_queue(const Progress *progress, Object *object, Stamp last)
{
    if (!object->last_use_by_queue)
        object->last_use_by_queue = calloc(progress->queues.count, sizeof(Stamp));
    Stamp *kept = object->last_use_by_queue;
    if (kept)
        kept[last >> STAMP_SERIAL_BITS] = MAX(kept[last >> STAMP_SERIAL_BITS], last);
}

void stamp_object(Progress *progress, Ref ref, Stamp stamp)
{
    Object *object = ref_get(ref);
    if (!object)
        return;
    Stamp last = atomic_load_explicit(&object->last_use, memory_order_relaxed);
    bool same_queue = stamps_share_queue(last, stamp);
    if (same_queue && last >= stamp)
        return;
    if (!same_queue && !stamp_is_awaited(progress, last))
        keep_other_queue(progress, object, last);
    atomic_store_explicit(&object->last_use, stamp, memory_order_relaxed);
    FOR_EACH_RELIANCE (needed, object)
        stamp_object(progress, needed, stamp);
}

typedef struct {
    Progress *progress;
    Stamp stamp;
} Stamping;

static void stamp_content(void *context, Ref ref)
{
    const Stamping *stamping = context;
    stamp_object(stamping->progress, ref, stamping->stamp);
}

static void stamp_uses(Progress *progress, const Queue *queue, const CommandBuffer *commands,
                       uint64_t first_serial, Reach reach)
{
    const ObjectClass *sets = object_kinds[KIND_DescriptorSet].object_class;
    uint64_t released = queue_released(queue);
    FOR_EACH_USE (use, &commands->uses) {
        // Another thread may be destroying what is released.
        uint64_t serial = first_serial + use->checkpoint;
        const Object *object = serial > released ? ref_get(use->ref) : NULL;
        Stamping stamping = {progress, stamp_of(queue, serial)};
        if (object && reach & REACH_RECORDING && object->kind != KIND_CommandBuffer)
            stamp_object(progress, use->ref, stamping.stamp);
        if (object && reach > REACH_RECORDING && object->kind == KIND_DescriptorSet)
            sets->visit_contents(progress->device, object, use->detail, reach, stamp_content,
                                 &stamping);
    }
}

void stamp_recording(Progress *progress, const Queue *queue, CommandBuffer *commands,
                     uint64_t first_serial, Reach reach)
{
    stamp_object(progress, REF(commands),
                 stamp_of(queue, first_serial + commands->accesses->checkpoint_count));
    if (reach)
        stamp_uses(progress, queue, commands, first_serial, reach);
    FOR_EACH_WATCHED (watched, commands) {
        const Use *use = &commands->uses.items[watched->index];
        bool is_secondary = ref_address(use->ref)->kind == KIND_CommandBuffer;
        const Object *object = is_secondary ? ref_get(use->ref) : NULL;
        bool released = object && reach &&
                        stamp_serial(object_last_use(object, queue)) <= queue_released(queue);
        CommandBuffer *secondary = object && !released ? use_secondary(use) : NULL;
        if (secondary)
            stamp_recording(progress, queue, secondary, first_serial + use->checkpoint, reach);
    }
}

static void stamp_batch(Progress *progress, const Queue *queue, Batch *batch, Reach reach)
{
    for (uint32_t i = 0; i < batch->entry_count; i++) {
        BatchEntry *entry = &batch->entries[i];
        uint64_t end =
            i + 1 < batch->entry_count ? entry[1].first_serial : stamp_serial(batch->stamp);
        Reach missing = reach & ~entry->stamped;
        CommandBuffer *commands =
            missing && end > queue_released(queue) ? DEREF(CommandBuffer, entry->ref) : NULL;
        if (commands && commands->recording_number == entry->recording_number)
            stamp_recording(progress, queue, commands, entry->first_serial, missing);
        entry->stamped |= reach;
    }
}

void stamps_catch_up(Progress *progress, Reach reach)
{
    reach &= progress->unstamped;
    if (!reach)
        return;
    FOR_EACH_QUEUE (queue, progress) {
        uint64_t done = UINT64_MAX;
        FOR_EACH_BIT (way, reach) {
            done = MIN(done, queue->stamped[way]);
            queue->stamped[way] = queue->submitted;
        }
        // The newest first, so that most objects are written once.
        done = MAX(done, queue_released(queue));
        for (Batch *batch = queue->last; batch && stamp_serial(batch->stamp) > done;
             batch = batch->previous)
            stamp_batch(progress, queue, batch, reach);
    }
    progress->unstamped &= (Reach)~reach;
}
