#include "api/command_buffer/recording_checks.h"

#include "api/command_buffer/secondary_checks.h"
#include "api/command_buffer/use_checks.h"
#include "api/device/label_checks.h"
#include "api/query/query_checks.h"
#include "api/render_pass/pass_state.h"
#include "api/render_pass/suspension_checks.h"
#include "core/guard.h"
#include "queue/in_use.h"

// Buffers that are freed are valid handles.
GUARDS_COVER(VUID("00048"));

Outcome check_command_pool(Check *c, const VkCommandPoolCreateInfo *info)
{
    INSIST(c, DEVICE_QUEUE_REQUEST, info->queueFamilyIndex < c->device->queue_family_count,
           VUID("01937") "queue family %u does not exist: the device has %u",
           info->queueFamilyIndex, c->device->queue_family_count);
    REQUIRE(c, ENCODER_OPTIONS,
            !(info->flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT) ||
                c->device->features.protectedMemory,
            VUID("02860") "a protected pool needs the protectedMemory feature");
    return FINE;
}

Outcome check_recorded_devices(Check *c, uint32_t mask)
{
    uint32_t devices = c->device->physical_device_count;
    uint32_t begun = c->recorder ? c->recorder->recording.device_mask : 0;
    REQUIRE(c, ENCODER_OPTIONS, mask, VUID("00107 00109") "deviceMask is 0");
    REQUIRE(c, ENCODER_OPTIONS, !((uint64_t)mask >> devices),
            VUID("00106 00108") "deviceMask is 0x%x, but the group has %u devices", mask, devices);
    REQUIRE(c, ENCODER_OPTIONS, !begun || !(mask & ~begun),
            VUID("00110") "deviceMask is 0x%x, but the command buffer was begun with 0x%x", mask,
            begun);
    return FINE;
}

static Outcome check_primary_options(Check *c, const VkCommandBufferBeginInfo *info)
{
    VkCommandBufferUsageFlags both =
        VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT | VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
    REQUIRE(c, ENCODER_OPTIONS, (info->flags & both) != both,
            VUID("02840") "a primary cannot have both ONE_TIME_SUBMIT and SIMULTANEOUS_USE");
    return FINE;
}

Outcome check_not_pending(Check *c, Object *commands_or_pool)
{
    REQUIRE_UNUSED(c, ENCODER_NOT_PENDING, commands_or_pool, VUID("00040 00045 00049") "%s %s",
                   NAME(commands_or_pool),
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
            VUID("00046 00050") "%s cannot be reset alone: its pool lacks RESET_COMMAND_BUFFER",
            NAME(commands));
    return FINE;
}

Outcome check_begin(Check *c, CommandBuffer *commands, const VkCommandBufferBeginInfo *info)
{
    REQUIRE(c, ENCODER_BEGIN_STATE, commands->lifecycle != LIFECYCLE_RECORDING,
            "%s is already recording", NAME(commands));
    if (commands->lifecycle != LIFECYCLE_INITIAL)
        TRY(check_reset(c, commands));
    const VkDeviceGroupCommandBufferBeginInfo *group =
        CHAINED(info, VkDeviceGroupCommandBufferBeginInfo);
    TRY(group ? check_recorded_devices(c, group->deviceMask) : FINE);
    return commands->level == VK_COMMAND_BUFFER_LEVEL_PRIMARY
               ? check_primary_options(c, info)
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
