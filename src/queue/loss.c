#include "queue/loss.h"

#include "core/labels.h"
#include "queue/commit.h"
#include "queue/gates.h"
#include "queue/own_fence.h"
#include "queue/progress.h"
#include "util/text.h"

#include <inttypes.h>

enum {
    BATCHES_SHOWN = 6,
    ENTRIES_SHOWN = 4,
    GROUPS_SHOWN = 6
};

static void add_groups(Text *text, const DebugGroups *groups)
{
    uint32_t shown = 0;
    for (const DebugGroup *group = groups->first; group; group = group->later) {
        // An enclosing group appears in the paths of those inside it.
        if (group->later && group->later->enclosing == group)
            continue;
        text_add(text, shown ? ", " : ", with ");
        if (shown++ == GROUPS_SHOWN) {
            text_add(text, "...");
            return;
        }
        debug_group_add_path(text, group);
    }
}

static void add_batch(Text *text, Device *device, const Queue *queue, const Batch *batch)
{
    text_addf(text, "\n  unfinished: submission %" PRIu64 " on %s", batch->number, NAME(queue));
    for (uint32_t i = 0; i < MIN(batch->entry_count, ENTRIES_SHOWN); i++) {
        text_addf(text, "\n    %s", ref_name(device, batch->entries[i].ref).text);
        const CommandBuffer *commands = DEREF(CommandBuffer, batch->entries[i].ref);
        // Only where a pending command buffer cannot be recorded again is its memory safe to read.
        if (commands && device->rule_modes[RULE_ENCODER_NOT_PENDING] == RULE_IS_ENFORCED)
            add_groups(text, &commands->recording.groups);
    }
    if (batch->entry_count > ENTRIES_SHOWN)
        text_addf(text, "\n    and %u more", batch->entry_count - ENTRIES_SHOWN);
}

static void add_unfinished_work(Text *text, Device *device)
{
    Progress *progress = device->progress;
    uint32_t count = 0;
    progress_lock_committed(progress);
    progress_poll(progress);
    FOR_EACH_QUEUE (queue, progress) {
        FOR_EACH_BATCH (batch, queue->running) {
            bool unfinished = !batch->failed && !stamp_is_completed(progress, batch->stamp);
            if (unfinished && batch->entry_count && count++ < BATCHES_SHOWN)
                add_batch(text, device, queue, batch);
        }
    }
    progress_unlock(progress);
    if (count > BATCHES_SHOWN)
        text_addf(text, "\n  and %u more unfinished submissions", count - BATCHES_SHOWN);
}

static void add_fault_description(Text *text, const Device *device)
{
    VkDeviceFaultCountsEXT counts = {.sType = VK_STRUCTURE_TYPE_DEVICE_FAULT_COUNTS_EXT};
    VkDeviceFaultInfoEXT fault = {.sType = VK_STRUCTURE_TYPE_DEVICE_FAULT_INFO_EXT};
    if (!device->can_describe_fault || !device->next.GetDeviceFaultInfoEXT ||
        device->next.GetDeviceFaultInfoEXT(device->handle, &counts, &fault) < 0)
        return;
    fault.description[sizeof fault.description - 1] = '\0';
    if (fault.description[0]) {
        text_add(text, "\n  the driver says: ");
        text_add_escaped(text, fault.description);
    }
}

void lose_device(Device *device, const char *command, bool simulated, const char *why)
{
    char explanation[VK_MAX_ERROR_MESSAGE_SIZE_EXT];
    Text text = TEXT_IN(explanation);
    text_add(&text, why);
    if (!device_is_lost(device)) {
        if (!simulated)
            add_fault_description(&text, device);
        add_unfinished_work(&text, device);
    }
    Loss *loss = &device->errors.loss;
    bool first =
        loss_begin(loss, VK_DEVICE_LOST_REASON_UNKNOWN_EXT, simulated, command, explanation);
    // Only now, so that a thread that these signals wake finds the device lost.
    if (first && simulated)
        progress_release_waits(device->progress);
    if (first && command)
        loss_tell(loss, command);
    else if (command)
        loss_find(loss, command);
}

void notice_loss(Device *device, const char *command)
{
    if (!device_is_lost(device) && atomic_load(&device->progress->driver_lost))
        lose_device(device, command, false,
                    "the driver returned VK_ERROR_DEVICE_LOST when the layer asked about a queue");
    if (command)
        loss_find(&device->errors.loss, command);
}

bool progress_has_unfinished_work(Progress *progress)
{
    progress_lock_committed(progress);
    progress_poll(progress);
    bool unfinished = progress->running > 0;
    progress_unlock(progress);
    return unfinished;
}

bool progress_settle(Progress *progress)
{
    bool real = !progress->device->errors.loss.simulated;
    uint64_t deadline = clock_deadline(SETTLE_TIME);
    for (;;) {
        progress_lock_committed(progress);
        progress_poll(progress);
        bool late = clock_now() > deadline;
        // Work that has no fence cannot be asked about, and must not keep the device alive for
        // ever. Vulkan lets an app destroy everything once a wait has met a real loss.
        bool done = !progress_has_provable_work(progress) || (late && real);
        FOR_EACH_QUEUE (queue, progress)
            progress_complete(progress, done ? stamp_of(queue, queue->submitted) : 0);
        progress->stuck |= late;
        progress_unlock(progress);
        if (done || late)
            return done;
        progress_release_waits(progress);
        clock_sleep(MILLISECOND);
    }
}
