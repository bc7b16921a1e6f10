// Commands of kinds that WebGPU lacks.
#include "api/draw/draw_checks.h"
#include "call/situation_checks.h"
#include "generated/hooks.h"

// Each returns whether the command is to be forwarded.

static bool take_if_portable(Call *call, Outcome (*check)(Check *))
{
    return allowed(call, PORTABILITY(&call->check, check(&call->check)));
}

static bool take_work(Call *call, const char *work)
{
    return allowed(call, PORTABILITY(&call->check, check_portable_work(&call->check, work)));
}

static bool take_rays(Call *call)
{
    return allowed(call, check_pipeline_bound(&call->check, BIND_POINT_OTHER)) &&
           take_work(call, "ray tracing");
}

void hook_CmdBeginConditionalRenderingEXT(Call *call, VkCommandBuffer handle,
                                          const VkConditionalRenderingBeginInfoEXT *info)
{
    draw_state_of(call_commands(call))->conditional = true;
    if (take_if_portable(call, check_portable_conditional_rendering))
        next_CmdBeginConditionalRenderingEXT(call, handle, info);
}

#ifdef VK_KHR_device_address_commands
void hook_CmdBeginConditionalRendering2EXT(Call *call, VkCommandBuffer handle,
                                           const VkConditionalRenderingBeginInfo2EXT *info)
{
    draw_state_of(call_commands(call))->conditional = true;
    next_CmdBeginConditionalRendering2EXT(call, handle, info);
}
#endif

void hook_CmdEndConditionalRenderingEXT(Call *call, VkCommandBuffer handle)
{
    draw_state_of(call_commands(call))->conditional = false;
    next_CmdEndConditionalRenderingEXT(call, handle);
}

void hook_CmdBindTransformFeedbackBuffersEXT(Call *call, VkCommandBuffer handle, uint32_t first,
                                             uint32_t count, const VkBuffer *buffers,
                                             const VkDeviceSize *offsets, const VkDeviceSize *sizes)
{
    if (take_if_portable(call, check_portable_transform_feedback))
        next_CmdBindTransformFeedbackBuffersEXT(call, handle, first, count, buffers, offsets,
                                                sizes);
}

void hook_CmdBeginTransformFeedbackEXT(Call *call, VkCommandBuffer handle, uint32_t first,
                                       uint32_t count, const VkBuffer *buffers,
                                       const VkDeviceSize *offsets)
{
    if (take_if_portable(call, check_portable_transform_feedback))
        next_CmdBeginTransformFeedbackEXT(call, handle, first, count, buffers, offsets);
}

void hook_CmdTraceRaysKHR(Call *call, VkCommandBuffer handle,
                          const VkStridedDeviceAddressRegionKHR *generation,
                          const VkStridedDeviceAddressRegionKHR *miss,
                          const VkStridedDeviceAddressRegionKHR *hit,
                          const VkStridedDeviceAddressRegionKHR *callable, uint32_t width,
                          uint32_t height, uint32_t depth)
{
    if (take_rays(call))
        next_CmdTraceRaysKHR(call, handle, generation, miss, hit, callable, width, height, depth);
}

void hook_CmdTraceRaysIndirectKHR(Call *call, VkCommandBuffer handle,
                                  const VkStridedDeviceAddressRegionKHR *generation,
                                  const VkStridedDeviceAddressRegionKHR *miss,
                                  const VkStridedDeviceAddressRegionKHR *hit,
                                  const VkStridedDeviceAddressRegionKHR *callable,
                                  VkDeviceAddress address)
{
    if (take_rays(call))
        next_CmdTraceRaysIndirectKHR(call, handle, generation, miss, hit, callable, address);
}

void hook_CmdTraceRaysIndirect2KHR(Call *call, VkCommandBuffer handle, VkDeviceAddress address)
{
    if (take_rays(call))
        next_CmdTraceRaysIndirect2KHR(call, handle, address);
}

void hook_CmdBuildAccelerationStructuresKHR(
    Call *call, VkCommandBuffer handle, uint32_t count,
    const VkAccelerationStructureBuildGeometryInfoKHR *infos,
    const VkAccelerationStructureBuildRangeInfoKHR *const *ranges)
{
    if (take_work(call, "acceleration structures"))
        next_CmdBuildAccelerationStructuresKHR(call, handle, count, infos, ranges);
}

void hook_CmdBuildAccelerationStructuresIndirectKHR(
    Call *call, VkCommandBuffer handle, uint32_t count,
    const VkAccelerationStructureBuildGeometryInfoKHR *infos, const VkDeviceAddress *addresses,
    const uint32_t *strides, const uint32_t *const *limits)
{
    if (take_work(call, "acceleration structures"))
        next_CmdBuildAccelerationStructuresIndirectKHR(call, handle, count, infos, addresses,
                                                       strides, limits);
}

void hook_CmdBeginVideoCodingKHR(Call *call, VkCommandBuffer handle,
                                 const VkVideoBeginCodingInfoKHR *info)
{
    if (take_work(call, "video coding"))
        next_CmdBeginVideoCodingKHR(call, handle, info);
}

void hook_CmdExecuteGeneratedCommandsNV(Call *call, VkCommandBuffer handle, VkBool32 preprocessed,
                                        const VkGeneratedCommandsInfoNV *info)
{
    // vk.xml asks for a pass, but an extension of this one generates dispatches.
    uint32_t barred = info->pipelineBindPoint == VK_PIPELINE_BIND_POINT_COMPUTE
                          ? SITUATION_SUSPENDED
                          : SITUATION_OUTSIDE_PASS | SITUATION_SECONDARIES_ONLY;
    if (allowed(call,
                check_command_fits(&call->check, call_commands(call)->situation & barred, 0)) &&
        take_work(call, "device-generated commands"))
        next_CmdExecuteGeneratedCommandsNV(call, handle, preprocessed, info);
}

#ifdef VK_EXT_device_generated_commands
void hook_CmdExecuteGeneratedCommandsEXT(Call *call, VkCommandBuffer handle, VkBool32 preprocessed,
                                         const VkGeneratedCommandsInfoEXT *info)
{
    if (take_work(call, "device-generated commands"))
        next_CmdExecuteGeneratedCommandsEXT(call, handle, preprocessed, info);
}
#endif
