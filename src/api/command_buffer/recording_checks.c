#include "api/command_buffer/recording_checks.h"

#include "api/command_buffer/secondary_checks.h"
#include "api/command_buffer/use_checks.h"
#include "api/device/label_checks.h"
#include "api/query/query_checks.h"
#include "api/render_pass/pass_state.h"
#include "api/render_pass/suspension_checks.h"
#include "queue/in_use.h"

Outcome check_command_pool(Check *c, const VkCommandPoolCreateInfo *info)
{
    INSIST(c, DEVICE_QUEUE_REQUEST, info->queueFamilyIndex < c->device->queue_family_count,
           "queue family %u does not exist: the device has %u", info->queueFamilyIndex,
           c->device->queue_family_count);
    return FINE;
}

Outcome check_not_pending(Check *c, Object *commands_or_pool)
{
    REQUIRE_UNUSED(c, ENCODER_NOT_PENDING, commands_or_pool, "%s %s", NAME(commands_or_pool),
                   commands_or_pool->kind == KIND_CommandPool
                       ? "has a buffer that is still executing"
                       : "is still executing");
    return FINE;
}

Outcome check_reset(Check *c, CommandBuffer *commands)
{
    TRY(check_not_pending(c, &commands->base.object));
    REQUIRE(c, ENCODER_BEGIN_STATE,
            commands->pool_flags & VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
            "%s cannot be reset alone: its pool lacks RESET_COMMAND_BUFFER", NAME(commands));
    return FINE;
}

Outcome check_begin(Check *c, CommandBuffer *commands, const VkCommandBufferBeginInfo *info)
{
    REQUIRE(c, ENCODER_BEGIN_STATE, commands->lifecycle != LIFECYCLE_RECORDING,
            "%s is already recording", NAME(commands));
    if (commands->lifecycle != LIFECYCLE_INITIAL)
        TRY(check_reset(c, commands));
    return commands->level == VK_COMMAND_BUFFER_LEVEL_PRIMARY
               ? FINE
               : check_inheritance(c, commands, info);
}

Outcome check_end(Check *c, const CommandBuffer *commands)
{
    TRY(check_recording_whole(c, (Blame){RULE_ENCODER_STILL_VALID, "since it was recorded, "},
                              commands));
    c->doubts |= commands->recording.doubts;
    TRY(check_pass_closed(c, commands));
    TRY(check_queries_closed(c, commands));
    return check_labels_closed(c, commands);
}
