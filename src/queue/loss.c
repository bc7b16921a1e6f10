#include "queue/loss.h"

#include "core/labels.h"
#include "queue/batch.h"
#include "queue/gates.h"
#include "util/text.h"

#include <inttypes.h>

enum {
    BATCHES_SHOWN = 6,
    BUFFERS_SHOWN = 4,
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
    text_addf(text, "\n  unfinished: submission %" PRIu64 " on %s", stamp_serial(batch->stamp),
              NAME(queue));
    for (uint32_t i = 0; i < MIN(batch->buffer_count, BUFFERS_SHOWN); i++) {
        text_addf(text, "\n    %s", ref_name(device, batch->buffer_refs[i]).text);
        const CommandBuffer *commands = DEREF(CommandBuffer, batch->buffer_refs[i]);
        // Only where a pending buffer cannot be recorded again is its memory safe to read.
        if (commands && device->rule_modes[RULE_ENCODER_NOT_PENDING] == RULE_IS_ENFORCED)
            add_groups(text, &commands->recording.groups);
    }
    if (batch->buffer_count > BUFFERS_SHOWN)
        text_addf(text, "\n    and %u more", batch->buffer_count - BUFFERS_SHOWN);
}

static void add_unfinished_work(Text *text, Device *device)
{
    Progress *progress = device->progress;
    uint32_t count = 0;
    progress_lock(progress);
    progress_poll_all(progress);
    for (uint32_t i = 0; i < progress->queues.count; i++) {
        FOR_EACH_BATCH (batch, progress->queues.items[i]->oldest) {
            bool unfinished = !batch->failed && !stamp_is_done(progress, batch->stamp);
            if (unfinished && batch->buffer_count && count++ < BATCHES_SHOWN)
                add_batch(text, device, progress->queues.items[i], batch);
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
