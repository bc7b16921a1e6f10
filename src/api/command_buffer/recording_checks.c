#include "api/command_buffer/recording_checks.h"

#include "api/command_buffer/secondary_checks.h"
#include "api/device/label_checks.h"
#include "api/query/query_checks.h"
#include "api/render_pass/pass_state.h"
#include "api/render_pass/suspension_checks.h"
#include "call/lifetime_checks.h"
#include "core/walk.h"
#include "queue/progress.h"

Outcome check_command_pool(Check *c, const VkCommandPoolCreateInfo *info)
{
    INSIST(c, DEVICE_QUEUE_REQUEST, info->queueFamilyIndex < c->device->queue_family_count,
           "queue family %u does not exist: the device has %u", info->queueFamilyIndex,
           c->device->queue_family_count);
    return FINE;
}

Outcome check_recording(Check *c, const CommandBuffer *commands)
{
    INSIST(c, ENCODER_RECORDING, commands->lifecycle == LIFECYCLE_RECORDING,
           VUID("recording 00059") "%s %s", NAME(commands),
           commands->lifecycle == LIFECYCLE_INITIAL ? "has not been begun"
                                                    : "has already been ended");
    return FINE;
}

// A kind of queue that is newer than the build may take any of the commands that the build knows.
static bool is_newer_queue(Check *c, VkQueueFlags capabilities)
{
    FOR_EACH_BIT (bit, c->device->newer_than_build ? capabilities : 0) {
        if (!enumerant_find(ENUM_VkQueueFlagBits, INT64_C(1) << bit)) {
            check_note_unchecked(c, UNCHECKED_VALUE);
            return true;
        }
    }
    return false;
}

Outcome check_command_fits(Check *c, uint32_t situation, VkQueueFlags queues)
{
    const CommandBuffer *commands = c->recorder;
    TRY(check_recording(c, commands));
    REQUIRE(c, ENCODER_QUEUE_CAPABILITY,
            !queues || commands->queue_flags & queues || is_newer_queue(c, commands->queue_flags),
            VUID("cmdpool") "its pool is for queue family %u, which has none of %s",
            commands->queue_family, ENUM_NAME(VkQueueFlagBits, queues));
    INSIST(c, ENCODER_OUTSIDE_PASS, !(situation & SITUATION_INSIDE_PASS),
           VUID("renderpass") "this command is not allowed inside a render pass");
    INSIST(c, ENCODER_INSIDE_PASS, !(situation & SITUATION_OUTSIDE_PASS),
           VUID("renderpass") "this command needs a render pass, and none is active");
    REQUIRE(c, BUNDLE_SUBPASS_CONTENTS, !(situation & SITUATION_SECONDARIES_ONLY),
            "the subpass was begun for secondary command buffers, and takes no inline commands");
    REQUIRE(c, PASS_SUSPEND_PAIRED, !(situation & SITUATION_SUSPENDED),
            VUID("suspended") "this command is an action or a barrier, but the render pass that "
                              "command %u suspended "
                              "has not been resumed",
            commands->pass->suspension.suspended_at);
    return FINE;
}

Outcome check_not_pending(Check *c, Object *buffer_or_pool)
{
    REQUIRE(c, ENCODER_NOT_PENDING, !object_in_use(c->device, buffer_or_pool), "%s %s",
            NAME(buffer_or_pool),
            buffer_or_pool->kind == KIND_CommandPool ? "has a buffer that is still executing"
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
    Walk walk = walk_begin(c->device, 0);
    bool whole = command_buffer_walk_again(&walk, commands);
    TRY(check_walk(c, RULE_ENCODER_STILL_VALID, &walk, whole, "since it was recorded, "));
    c->doubts |= commands->recording.doubts;
    TRY(check_pass_closed(c, commands));
    TRY(check_queries_closed(c, commands));
    return check_labels_closed(c, commands);
}
