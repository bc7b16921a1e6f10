// Binding descriptor sets, and pushing descriptors and constants.
#include "api/descriptor/bind_checks.h"

#include "generated/hooks.h"

// A command names a bind point, and its `2` form names stages. Here both are a bit for each point.
static uint32_t at_point(VkPipelineBindPoint point)
{
    return 1U << bind_point_of(point);
}

// The guard lets a `2` form through without a layout, since one may be chained instead.
ALWAYS_INLINE const PipelineLayout *find_layout(Call *call, VkPipelineLayout handle)
{
    Check *c = &call->check;
    if (!handle && c->device->features.dynamicPipelineLayout) {
        check_note_unchecked(c, UNCHECKED_NOT_FOLLOWED);
        return NULL;
    }
    const PipelineLayout **latest = &bindings_of(call_commands(call))->latest_layout;
    if (UNLIKELY(!*latest || !object_is_sound_with(&(*latest)->base, (uint64_t)handle)))
        *latest = GUARD_RECORD(c, PipelineLayout, handle, FIELD("layout"));
    return *latest;
}

// These four check and record, and return whether the command is to be forwarded.

ALWAYS_INLINE bool take_bind(Call *call, uint32_t points, VkPipelineLayout handle,
                             const SetBind *bind)
{
    FoundSets found;
    const PipelineLayout *layout = find_layout(call, handle);
    if (!allowed(call, THEN(check_found(&call->check, layout),
                            THEN(check_bind_points(&call->check, points),
                                 check_bind_sets(&call->check, layout, bind, &found)))))
        return false;
    FOR_EACH_BIT (point, points) {
        if (!recorded(call, bindings_bind(call_commands(call), (BindPoint)point, bind, &found)))
            return false;
    }
    return true;
}

static void record_pushed(Call *call, const Descriptors *pushed, DescriptorWrite write)
{
    if (write.span.count)
        descriptors_write(pushed, call->check.device,
                          set_layout_binding(pushed->layout, write.span.binding), &write);
}

static bool take_writes(Call *call, uint32_t points, VkPipelineLayout handle, uint32_t set,
                        uint32_t count, const VkWriteDescriptorSet *writes)
{
    const PipelineLayout *layout = find_layout(call, handle);
    if (!allowed(call, THEN(check_found(&call->check, layout),
                            THEN(check_bind_points(&call->check, points),
                                 check_push_writes(&call->check, layout, set, count, writes)))))
        return false;
    FOR_EACH_BIT (point, points) {
        Descriptors pushed;
        if (!recorded(call, bindings_push_set(call_commands(call), (BindPoint)point,
                                              layout->contents, set, &pushed)))
            return false;
        for (uint32_t i = 0; i < count; i++)
            record_pushed(call, &pushed, descriptor_write_of(&writes[i]));
    }
    return true;
}

static bool take_template(Call *call, VkDescriptorUpdateTemplate template_handle,
                          VkPipelineLayout handle, uint32_t set, const void *data)
{
    const DescriptorUpdateTemplate *update =
        FIND(call->check.device, DescriptorUpdateTemplate, template_handle);
    const PipelineLayout *layout = find_layout(call, handle);
    Descriptors pushed;
    if (!allowed(call, THEN(check_found(&call->check, layout),
                            check_push_template(&call->check, layout, set, update, data))) ||
        !recorded(call, bindings_push_set(call_commands(call), bind_point_of(update->bind_point),
                                          layout->contents, set, &pushed)))
        return false;
    for (uint32_t i = 0; i < update->entry_count; i++)
        record_pushed(call, &pushed, descriptor_write_of_entry(&update->entries[i], data));
    return true;
}

ALWAYS_INLINE bool take_constants(Call *call, VkPipelineLayout handle, VkShaderStageFlags stages,
                                  uint32_t offset, uint32_t size)
{
    const PipelineLayout *layout = find_layout(call, handle);
    return allowed(call, THEN(check_found(&call->check, layout),
                              check_push_constants(&call->check, layout, stages, offset, size))) &&
           recorded(call, bindings_push_constants(call_commands(call), layout->contents->push,
                                                  stages, offset, size));
}

GUARDED_BY_HAND(vkCmdBindDescriptorSets, layout);

void hook_CmdBindDescriptorSets(Call *call, VkCommandBuffer handle, VkPipelineBindPoint point,
                                VkPipelineLayout layout, uint32_t first, uint32_t count,
                                const VkDescriptorSet *sets, uint32_t offset_count,
                                const uint32_t *offsets)
{
    // The usual case is spelled out, so that the compiler makes a copy of it without the loops.
    bool usual = count == 1 && point == VK_PIPELINE_BIND_POINT_GRAPHICS;
    if (usual ? take_bind(call, 1U << BIND_POINT_GRAPHICS, layout,
                          &(SetBind){first, 1, sets, offset_count, offsets})
              : take_bind(call, at_point(point), layout,
                          &(SetBind){first, count, sets, offset_count, offsets}))
        next_CmdBindDescriptorSets(call, handle, point, layout, first, count, sets, offset_count,
                                   offsets);
}

void hook_CmdPushDescriptorSetKHR(Call *call, VkCommandBuffer handle, VkPipelineBindPoint point,
                                  VkPipelineLayout layout, uint32_t set, uint32_t count,
                                  const VkWriteDescriptorSet *writes)
{
    if (take_writes(call, at_point(point), layout, set, count, writes))
        next_CmdPushDescriptorSetKHR(call, handle, point, layout, set, count, writes);
}

void hook_CmdPushDescriptorSetWithTemplateKHR(Call *call, VkCommandBuffer handle,
                                              VkDescriptorUpdateTemplate update,
                                              VkPipelineLayout layout, uint32_t set,
                                              const void *data)
{
    if (take_template(call, update, layout, set, data))
        next_CmdPushDescriptorSetWithTemplateKHR(call, handle, update, layout, set, data);
}

GUARDED_BY_HAND(vkCmdPushConstants, layout);
// Each of its bits must be in the layout, which has had them checked.
GUARDED_BY_HAND(vkCmdPushConstants, stageFlags);

void hook_CmdPushConstants(Call *call, VkCommandBuffer handle, VkPipelineLayout layout,
                           VkShaderStageFlags stages, uint32_t offset, uint32_t size,
                           const void *values)
{
    if (take_constants(call, layout, stages, offset, size))
        next_CmdPushConstants(call, handle, layout, stages, offset, size, values);
}

#ifdef VK_KHR_maintenance6
static uint32_t at_stages(VkShaderStageFlags stages)
{
    VkShaderStageFlags graphics =
        VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT;
    return (stages & graphics ? 1U << BIND_POINT_GRAPHICS : 0) |
           (stages & VK_SHADER_STAGE_COMPUTE_BIT ? 1U << BIND_POINT_COMPUTE : 0) |
           (stages & ~(graphics | VK_SHADER_STAGE_COMPUTE_BIT) ? 1U << BIND_POINT_OTHER : 0);
}

void hook_CmdBindDescriptorSets2KHR(Call *call, VkCommandBuffer handle,
                                    const VkBindDescriptorSetsInfoKHR *info)
{
    SetBind bind = {info->firstSet, info->descriptorSetCount, info->pDescriptorSets,
                    info->dynamicOffsetCount, info->pDynamicOffsets};
    if (take_bind(call, at_stages(info->stageFlags), info->layout, &bind))
        next_CmdBindDescriptorSets2KHR(call, handle, info);
}

void hook_CmdPushDescriptorSet2KHR(Call *call, VkCommandBuffer handle,
                                   const VkPushDescriptorSetInfoKHR *info)
{
    if (take_writes(call, at_stages(info->stageFlags), info->layout, info->set,
                    info->descriptorWriteCount, info->pDescriptorWrites))
        next_CmdPushDescriptorSet2KHR(call, handle, info);
}

void hook_CmdPushDescriptorSetWithTemplate2KHR(Call *call, VkCommandBuffer handle,
                                               const VkPushDescriptorSetWithTemplateInfoKHR *info)
{
    if (take_template(call, info->descriptorUpdateTemplate, info->layout, info->set, info->pData))
        next_CmdPushDescriptorSetWithTemplate2KHR(call, handle, info);
}

void hook_CmdPushConstants2KHR(Call *call, VkCommandBuffer handle,
                               const VkPushConstantsInfoKHR *info)
{
    if (take_constants(call, info->layout, info->stageFlags, info->offset, info->size))
        next_CmdPushConstants2KHR(call, handle, info);
}
#endif
