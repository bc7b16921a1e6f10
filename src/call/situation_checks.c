#include "call/situation_checks.h"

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
            commands->recording.suspended_at);
    return FINE;
}
