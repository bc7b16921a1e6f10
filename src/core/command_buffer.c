#include "core/command_buffer.h"

#include "core/device.h"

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

void command_buffer_count_submission(CommandBuffer *commands, int change)
{
    commands->recording.submissions += (uint32_t)change;
    bool ended =
        commands->lifecycle == LIFECYCLE_EXECUTABLE || commands->lifecycle == LIFECYCLE_SPENT;
    if (ended && commands->recording.usage & VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT)
        commands->lifecycle =
            commands->recording.submissions ? LIFECYCLE_SPENT : LIFECYCLE_EXECUTABLE;
}

void command_buffer_spoil(CommandBuffer *commands, Cause *error)
{
    if (commands->error)
        cause_release(error);
    else
        commands->error = error;
    commands->situation |= SITUATION_SPOILED;
}
