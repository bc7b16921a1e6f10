#include "queue/stall.h"

void stall_notice(const Device *device, CommandId command, const char *missing)
{
    char line[STALL_TEXT_CAPACITY + 128];
    Text text = TEXT_IN(line);
    text_addf(&text, "%s has waited %d seconds for %s", command_name(command),
              (int)(STALL_NOTICE_DELAY / SECOND), missing);
    outputs_notice(device->instance->outputs, line);
}

static void look_again(void *argument)
{
    const StallWatch *watch = argument;
    char missing[STALL_TEXT_CAPACITY];
    Text why = TEXT_IN(missing);
    if (watch->is_missing(watch->device, watch->what, &why))
        stall_notice(watch->device, watch->command, missing);
}

void stall_watch_begin(StallWatch *watch)
{
    char unused[1];
    Text nowhere = TEXT_IN(unused);
    if (watch->is_missing(watch->device, watch->what, &nowhere))
        alarm_set(&watch->alarm, STALL_NOTICE_DELAY, look_again, watch);
}

void stall_watch_end(StallWatch *watch)
{
    alarm_cancel(&watch->alarm);
}
