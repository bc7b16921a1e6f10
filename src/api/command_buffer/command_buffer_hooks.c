// The life cycle of command pools and buffers.
#include "api/command_buffer/inheritance.h"
#include "api/command_buffer/recording_checks.h"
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
        command_buffer_init(CREATED_AT(call, CommandBuffer, i), call->check.device, pool,
                            info->level);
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
        command_buffer_doubt(call_buffer(call), doubts, call->check.unchecked);
    call->check.unchecked = UNCHECKED_NOT;
}

VkResult hook_BeginCommandBuffer(Call *call, VkCommandBuffer handle,
                                 const VkCommandBufferBeginInfo *info)
{
    CommandBuffer *buffer = call_buffer(call);
    Verdict verdict = judge(call, check_begin(&call->check, buffer, info));
    if (verdict == VERDICT_REFUSE)
        return REFUSED;
    VkResult result = VK_SUCCESS;
    // A spoiled recording was never ended in the driver, which would not take a second begin.
    if (buffer->open_in_driver && buffer->stage == BUFFER_INVALID &&
        buffer->pool_flags & VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT)
        result = buffer->device->next.ResetCommandBuffer(handle, 0);
    if (result == VK_SUCCESS)
        result = next_BeginCommandBuffer(call, handle, info);
    if (result != VK_SUCCESS)
        return result;

    command_buffer_begin(buffer, info->flags);
    if (verdict == VERDICT_PASS && buffer->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY &&
        !command_buffer_inherit(buffer, info))
        command_buffer_spoil(buffer, cause_without_memory());
    // What a secondary inherits may be any state.
    Doubts inherited = call->check.doubts & DOUBT_CALL ? DOUBT_RECORDING : 0;
    count_on_recording(call, call->check.doubts | inherited);
    return VK_SUCCESS;
}

VkResult hook_EndCommandBuffer(Call *call, VkCommandBuffer handle)
{
    CommandBuffer *buffer = call_buffer(call);
    if (!allowed(call, check_recording(&call->check, buffer)))
        return REFUSED;
    if (buffer->error) {
        call->refusal = cause_retain(buffer->error);
        command_buffer_end(buffer);
        call_raise(call, call->refusal);
        return REFUSED;
    }
    if (judge(call, check_end(&call->check, buffer)) == VERDICT_REFUSE) {
        command_buffer_spoil(buffer, cause_retain(call->refusal));
        command_buffer_end(buffer);
        return REFUSED;
    }

    count_on_recording(call, 0);
    VkResult result = next_EndCommandBuffer(call, handle);
    buffer->open_in_driver = result != VK_SUCCESS;
    command_buffer_end(buffer);
    if (result != VK_SUCCESS)
        buffer->stage = BUFFER_INVALID;
    return result;
}

VkResult hook_ResetCommandBuffer(Call *call, VkCommandBuffer handle,
                                 VkCommandBufferResetFlags flags)
{
    if (!allowed(call, check_reset(&call->check, call_buffer(call))))
        return REFUSED;
    VkResult result = next_ResetCommandBuffer(call, handle, flags);
    if (result == VK_SUCCESS)
        command_buffer_reset(call_buffer(call));
    return result;
}
