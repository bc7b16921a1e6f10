// Executing secondary command buffers.
#include "api/command_buffer/inheritance.h"
#include "api/command_buffer/pass_events.h"
#include "api/command_buffer/secondary_checks.h"
#include "generated/hooks.h"

static bool add_secondary(CommandBuffer *commands, CommandBuffer *secondary)
{
    if (commands->level == VK_COMMAND_BUFFER_LEVEL_PRIMARY &&
        !(secondary->recording.usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT))
        secondary->recording.executor = REF(commands);
    pass_add_secondary(commands, secondary);
    return command_buffer_watch(commands, &secondary->base.object, secondary->recording_number) &&
           on_secondary_executed(commands, secondary);
}

// Each secondary is checked against what those before it have left. After a blind one the rest are
// still judged and recorded, so that none that is invalid gets through and all count as in use.
void hook_CmdExecuteCommands(Call *call, VkCommandBuffer handle, uint32_t count,
                             const VkCommandBuffer *handles)
{
    Check *c = &call->check;
    if (!allowed(call, check_execute_commands(c)))
        return;
    Outcome so_far = FINE;
    for (uint32_t i = 0; i < count; i++) {
        CommandBuffer *secondary = FIND(c->device, CommandBuffer, (uintptr_t)handles[i]);
        Outcome executable = check_executable(c, secondary, i);
        so_far = THEN(executable, THEN(so_far, THEN(check_secondary(c, secondary),
                                                    check_secondary_may_run(c, secondary))));
        if (judge(call, so_far) == VERDICT_REFUSE)
            return;
        if (is_fine(executable) && !recorded(call, add_secondary(call_commands(call), secondary)))
            return;
    }
    on_state_lost(call_commands(call));
    if (allowed(call, so_far))
        next_CmdExecuteCommands(call, handle, count, handles);
}
