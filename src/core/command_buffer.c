#include "core/command_buffer.h"

#include "core/device.h"
#include "core/reliance.h"

#include <string.h>

void command_buffer_doubt(CommandBuffer *commands, Doubts doubts, UncheckedReason reason)
{
    Recording *recording = &commands->recording;
    if (!recording->unchecked)
        report_unchecked(commands->device->report, UNIT_RECORDING, reason);
    recording->unchecked = true;
    // Unlike other state, the pipeline is known again as soon as one is bound.
    recording->doubts |= doubts & ~(Doubts)DOUBT_PIPELINE;
    if (doubts & DOUBT_PIPELINE)
        command_buffer_forget(commands, DOUBT_PIPELINE);
}

void command_buffer_note_submit(CommandBuffer *commands)
{
    commands->recording.submitted = true;
    if (commands->lifecycle == LIFECYCLE_EXECUTABLE &&
        commands->recording.usage & VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT)
        commands->lifecycle = LIFECYCLE_SPENT;
}

void command_buffer_spoil(CommandBuffer *commands, Cause *error)
{
    if (commands->error)
        cause_release(error);
    else
        commands->error = error;
    commands->situation |= SITUATION_SPOILED;
}
Use *command_buffer_use(CommandBuffer *commands, const Object *object, uint32_t detail)
{
    Use *first = use_set_add(&commands->uses, object, detail);
    if (!first)
        return NULL;
    object_add_reach(object, REACH_RECORDING);
    first->checkpoint = commands->recording.checkpoint;
    use_set_find(&commands->uses, first, detail)->checkpoint = first->checkpoint;
    return first;
}

bool command_buffer_watch_at(CommandBuffer *commands, uint32_t index)
{
    WatchedUse *watched = ARENA_NEW(&commands->arena, WatchedUse, 1);
    if (!watched)
        return false;
    *watched = (WatchedUse){commands->recording.watched, index};
    commands->recording.watched = watched;
    return true;
}

Use *command_buffer_watch(CommandBuffer *commands, const Object *object, uint32_t detail)
{
    uint32_t index = commands->uses.count;
    Use *first = command_buffer_use(commands, object, detail);
    return commands->uses.count == index || command_buffer_watch_at(commands, index) ? first : NULL;
}
