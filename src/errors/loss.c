#include "errors/loss.h"

#include "util/text.h"

#include <string.h>

void loss_init(Loss *loss, Report *report)
{
    *loss = (Loss){.report = report, .info.sType = VK_STRUCTURE_TYPE_DEVICE_LOST_INFO_EXT};
    mutex_init(&loss->mutex, LOCK_LOSS);
}

void loss_finish(Loss *loss)
{
    mutex_finish(&loss->mutex);
}

// Each callback is told once, however often it is set.
static LossCallback take_untold_callback(Loss *loss)
{
    bool told = loss->told.function == loss->callback.function &&
                loss->told.user_data == loss->callback.user_data;
    if (told || !loss->callback.function)
        return (LossCallback){0};
    loss->told = loss->callback;
    atomic_store(&loss->seen, true);
    return loss->callback;
}

// `info` never changes after this, so it is read without the lock.
static void name_finder(Loss *loss, const char *command)
{
    char explanation[sizeof loss->info.message];
    memcpy(explanation, loss->info.message, sizeof explanation);
    Text text = TEXT_IN(loss->info.message);
    text_addf(&text, "device lost in %s\n  %s", command, explanation);
    atomic_store(&loss->stage, LOSS_FOUND);
}

bool loss_begin(Loss *loss, VkDeviceLostReasonEXT reason, bool simulated, const char *command,
                const char *explanation)
{
    mutex_lock(&loss->mutex);
    bool first = !loss_has_happened(loss);
    if (first) {
        loss->simulated = simulated;
        loss->info.reason = reason;
        Text text = TEXT_IN(loss->info.message);
        text_add(&text, explanation);
        if (command)
            name_finder(loss, command);
        else
            atomic_store(&loss->stage, LOSS_MARKED);
    }
    mutex_unlock(&loss->mutex);
    return first;
}

static void report_once(Loss *loss, const char *command, const char *message)
{
    if (!loss->reported)
        report_loss(loss->report, loss->info.reason, command, message);
    loss->reported = true;
}

void loss_report_unfound(Loss *loss, const char *stuck_command)
{
    mutex_lock(&loss->mutex);
    if (atomic_load(&loss->stage) == LOSS_MARKED) {
        char message[sizeof loss->info.message];
        Text text = TEXT_IN(message);
        text_addf(&text, "device lost%s%s\n  %s", stuck_command ? " in " : "",
                  stuck_command ? stuck_command : "", loss->info.message);
        report_once(loss, stuck_command ? stuck_command : "", message);
    }
    mutex_unlock(&loss->mutex);
}

void loss_tell(Loss *loss, const char *command)
{
    mutex_lock(&loss->mutex);
    report_once(loss, command, loss->info.message);
    LossCallback callback = take_untold_callback(loss);
    mutex_unlock(&loss->mutex);
    if (callback.function)
        callback.function(loss->device, &loss->info, callback.user_data);
}

void loss_find(Loss *loss, const char *command)
{
    if (atomic_load(&loss->stage) != LOSS_MARKED)
        return;
    mutex_lock(&loss->mutex);
    bool first = atomic_load(&loss->stage) == LOSS_MARKED;
    if (first)
        name_finder(loss, command);
    mutex_unlock(&loss->mutex);
    if (first)
        loss_tell(loss, command);
}

void loss_set_callback(Loss *loss, LossCallback callback)
{
    mutex_lock(&loss->mutex);
    loss->callback = callback;
    bool found = atomic_load(&loss->stage) == LOSS_FOUND;
    LossCallback untold = found ? take_untold_callback(loss) : (LossCallback){0};
    mutex_unlock(&loss->mutex);
    if (untold.function)
        untold.function(loss->device, &loss->info, untold.user_data);
}

bool loss_get_info(Loss *loss, VkDeviceLostInfoEXT *info)
{
    bool lost = atomic_load(&loss->stage) == LOSS_FOUND;
    if (lost)
        atomic_store(&loss->seen, true);
    if (info) {
        info->reason = lost ? loss->info.reason : VK_DEVICE_LOST_REASON_NONE_EXT;
        Text text = TEXT_IN(info->message);
        text_add(&text, lost ? loss->info.message : "");
    }
    return lost;
}
