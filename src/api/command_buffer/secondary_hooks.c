// Executing secondary command buffers.
#include "api/command_buffer/inheritance.h"
#include "api/command_buffer/pass_events.h"
#include "api/command_buffer/secondary_checks.h"
#include "generated/hooks.h"

static bool add_secondary(CommandBuffer *buffer, const CommandBuffer *secondary)
{
    pass_add_secondary(buffer, secondary);
    return command_buffer_use(buffer, &secondary->base.object, secondary->recording_number) &&
           on_secondary_executed(buffer, secondary);
}

// Each secondary is checked against what those before it have left. After a blind one the rest are
// still judged and recorded, so that none that is invalid gets through and all count as in use.
void hook_CmdExecuteCommands(Call *call, VkCommandBuffer handle, uint32_t count,
                             const VkCommandBuffer *handles)
{
    Check *c = &call->check;
    if (!allowed(call, check_execute_commands(c)))
        return;
    bool blind = false;
    for (uint32_t i = 0; i < count; i++) {
        CommandBuffer *secondary = FIND(c->device, CommandBuffer, (uintptr_t)handles[i]);
        bool executable = check_executable(c, secondary, i);
        Verdict verdict = judge(call, executable && !blind && check_secondary(c, secondary) &&
                                          check_secondary_may_run(c, secondary));
        if (verdict == VERDICT_REFUSE)
            return;
        blind |= verdict == VERDICT_BLIND;
        if (executable && !add_secondary(c->recorder, secondary)) {
            call_out_of_memory(call);
            return;
        }
    }
    on_state_lost(c->recorder);
    if (allowed(call, !blind))
        next_CmdExecuteCommands(call, handle, count, handles);
}
