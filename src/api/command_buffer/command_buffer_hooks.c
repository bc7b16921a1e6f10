// The life cycle of command pools and buffers.
#include "api/command_buffer/inheritance.h"
#include "api/command_buffer/lifecycle.h"
#include "api/command_buffer/recording_checks.h"
#include "call/situation_checks.h"
#include "generated/hooks.h"

#include <stdlib.h>

VkResult hook_CreateCommandPool(Call *call, VkDevice device, const VkCommandPoolCreateInfo *info,
                                const VkAllocationCallbacks *allocator, VkCommandPool *handle)
{
    if (!allowed(call, check_command_pool(&call->check, info)))
        return REFUSED;
    CREATED(call, CommandPool)->flags = info->flags;
    CREATED(call, CommandPool)->queue_family = info->queueFamilyIndex;
    return next_CreateCommandPool(call, device, info, allocator, handle);
}

VkResult hook_ResetCommandPool(Call *call, VkDevice device, VkCommandPool handle,
                               VkCommandPoolResetFlags flags)
{
    Pool *pool = &FIND(call->check.device, CommandPool, handle)->base;
    if (!allowed(call, check_not_pending(&call->check, &pool->object)))
        return REFUSED;
    destroy_finished(call->check.device, pool);
    VkResult result = next_ResetCommandPool(call, device, handle, flags);
    for (Pooled *member = pool->first; member && result == VK_SUCCESS; member = member->next) {
        if (object_is_described(&member->object))
            command_buffer_reset((CommandBuffer *)member);
    }
    return result;
}

VkResult hook_AllocateCommandBuffers(Call *call, VkDevice device,
                                     const VkCommandBufferAllocateInfo *info,
                                     VkCommandBuffer *handles)
{
    const CommandPool *pool = FIND(call->check.device, CommandPool, info->commandPool);
    for (uint32_t i = 0; i < info->commandBufferCount; i++)
        command_buffer_init(CREATED_AT(call, CommandBuffer, i), pool, info->level);
    return next_AllocateCommandBuffers(call, device, info, handles);
}

GUARDED_BY_HAND(vkFreeCommandBuffers, commandPool);

void hook_FreeCommandBuffers(Call *call, VkDevice device, VkCommandPool pool, uint32_t count,
                             const VkCommandBuffer *handles)
{
    if (count && !allowed(call, guard_pointer(&call->check, handles, "pCommandBuffers")))
        return;
    for (uint32_t i = 0; i < count; i++)
        free_pooled(call, KIND_CommandBuffer, (uint64_t)pool, (uintptr_t)handles[i],
                    ELEMENT("pCommandBuffers", i));
}

// For the two calls that belong to a recording without being part of it.
static void count_on_recording(Call *call, Doubts doubts)
{
    if (call->check.unchecked)
        command_buffer_doubt(call_commands(call), doubts, call->check.unchecked);
    call->check.unchecked = UNCHECKED_NOT;
}

VkResult hook_BeginCommandBuffer(Call *call, VkCommandBuffer handle,
                                 const VkCommandBufferBeginInfo *info)
{
    CommandBuffer *commands = call_commands(call);
    Verdict verdict = judge(call, check_begin(&call->check, commands, info));
    if (verdict == VERDICT_REFUSE)
        return REFUSED;
    VkResult result = VK_SUCCESS;
    // A spoiled recording was never ended in the driver, which would not take a second begin.
    if (commands->open_in_driver && commands->lifecycle == LIFECYCLE_INVALID &&
        commands->pool_flags & VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT)
        result = commands->device->next.ResetCommandBuffer(handle, 0);
    if (result == VK_SUCCESS)
        result = next_BeginCommandBuffer(call, handle, info);
    if (result != VK_SUCCESS)
        return result;

    command_buffer_begin(commands, info->flags);
    const VkDeviceGroupCommandBufferBeginInfo *group =
        verdict == VERDICT_PASS ? CHAINED(info, VkDeviceGroupCommandBufferBeginInfo) : NULL;
    commands->recording.device_mask = group ? group->deviceMask : 0;
    if (verdict == VERDICT_PASS && commands->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY &&
        !command_buffer_inherit(commands, info))
        command_buffer_spoil(commands, cause_without_memory());
    // What a secondary inherits may be any state.
    Doubts inherited = call->check.doubts & DOUBT_CALL ? DOUBT_RECORDING : 0;
    count_on_recording(call, call->check.doubts | inherited);
    return VK_SUCCESS;
}

void hook_CmdSetDeviceMask(Call *call, VkCommandBuffer handle, uint32_t mask)
{
    if (allowed(call, check_recorded_devices(&call->check, mask)))
        next_CmdSetDeviceMask(call, handle, mask);
}

VkResult hook_EndCommandBuffer(Call *call, VkCommandBuffer handle)
{
    CommandBuffer *commands = call_commands(call);
    if (!allowed(call, check_recording(&call->check, commands)))
        return REFUSED;
    if (commands->error) {
        call->refusal = cause_retain(commands->error);
        command_buffer_end(commands);
        call_raise(call, call->refusal);
        return REFUSED;
    }
    uint64_t changes = recording_changes(commands->device);
    if (judge(call, check_end(&call->check, commands)) == VERDICT_REFUSE) {
        command_buffer_spoil(commands, cause_retain(call->refusal));
        command_buffer_end(commands);
        return REFUSED;
    }

    count_on_recording(call, 0);
    if (!check_met_mistake(&call->check))
        commands->recording.whole_at = changes;
    VkResult result = next_EndCommandBuffer(call, handle);
    commands->open_in_driver = result != VK_SUCCESS;
    command_buffer_end(commands);
    if (result != VK_SUCCESS)
        commands->lifecycle = LIFECYCLE_INVALID;
    return result;
}

VkResult hook_ResetCommandBuffer(Call *call, VkCommandBuffer handle,
                                 VkCommandBufferResetFlags flags)
{
    if (!allowed(call, check_reset(&call->check, call_commands(call))))
        return REFUSED;
    VkResult result = next_ResetCommandBuffer(call, handle, flags);
    if (result == VK_SUCCESS)
        command_buffer_reset(call_commands(call));
    return result;
}
