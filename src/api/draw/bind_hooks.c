// Binding pipelines, shader objects, vertex buffers and index buffers.
#include "api/draw/draw_checks.h"
#include "api/draw/draw_tracking.h"
#include "api/draw/vertex_buffer_checks.h"
#include "api/render_pass/pass_state.h"
#include "generated/hooks.h"

GUARDED_BY_HAND(vkCmdBindPipeline, pipeline);

void hook_CmdBindPipeline(Call *call, VkCommandBuffer commands, VkPipelineBindPoint point,
                          VkPipeline handle)
{
    Check *c = &call->check;
    const Pipeline *pipeline = GUARD(c, Pipeline, handle, FIELD("pipeline"));
    if (!allowed(call, THEN(check_found(c, pipeline), check_bind_pipeline(c, point, pipeline))))
        return;
    bool known = pipeline->base.soundness == OBJECT_SOUND && !check_must_skip(c, DOUBT_PIPELINE);
    track_pipeline_bind(call_commands(call), bind_point_of(point), pipeline, known);
    if (point == VK_PIPELINE_BIND_POINT_GRAPHICS)
        draw_state_of(call_commands(call))->bound_in_subpass = c->recorder->pass->subpass_number;
    next_CmdBindPipeline(call, commands, point, handle);
}

void hook_CmdBindPipelineShaderGroupNV(Call *call, VkCommandBuffer handle,
                                       VkPipelineBindPoint point, VkPipeline pipeline,
                                       uint32_t group)
{
    draw_state_bind_pipeline(draw_state_of(call_commands(call)), bind_point_of(point), NULL);
    check_note_unchecked(&call->check, UNCHECKED_NOT_FOLLOWED);
    next_CmdBindPipelineShaderGroupNV(call, handle, point, pipeline, group);
}

#ifdef VK_EXT_shader_object
GUARDED_BY_HAND(vkCmdBindShadersEXT, pStages);

// Apps unbind the task and mesh stages whether or not the device has them.
static Outcome guard_stages(Check *c, uint32_t count, const VkShaderStageFlagBits *stages,
                            const VkShaderEXT *shaders)
{
    if (count)
        TRY(guard_pointer(c, stages, "pStages"));
    for (uint32_t i = 0; i < count; i++) {
        bool of_meshes =
            stages[i] == VK_SHADER_STAGE_TASK_BIT_EXT || stages[i] == VK_SHADER_STAGE_MESH_BIT_EXT;
        if (!of_meshes || (shaders && shaders[i]))
            TRY(guard_bit(c, ENUM_VkShaderStageFlagBits, stages[i], ELEMENT("pStages", i)));
    }
    return FINE;
}

void hook_CmdBindShadersEXT(Call *call, VkCommandBuffer handle, uint32_t count,
                            const VkShaderStageFlagBits *stages, const VkShaderEXT *shaders)
{
    if (!allowed(call, guard_stages(&call->check, count, stages, shaders)))
        return;
    for (uint32_t i = 0; i < count; i++) {
        bool compute = stages[i] == VK_SHADER_STAGE_COMPUTE_BIT;
        draw_state_bind_pipeline(draw_state_of(call_commands(call)),
                                 compute ? BIND_POINT_COMPUTE : BIND_POINT_GRAPHICS, NULL);
        if (shaders && shaders[i])
            check_note_unchecked(&call->check, UNCHECKED_NOT_FOLLOWED);
    }
    next_CmdBindShadersEXT(call, handle, count, stages, shaders);
}
#endif

// These two check and track, and return whether the command is to be forwarded.
ALWAYS_INLINE bool take_vertex_buffers(Call *call, const VertexBind *bind)
{
    CommandBuffer *commands = call_commands(call);
    const Buffer *buffers[VERTEX_SLOT_LIMIT];
    uint32_t uses[VERTEX_SLOT_LIMIT];
    if (!allowed(call, check_bind_vertex_buffers(&call->check, bind, buffers, uses)))
        return false;
    bool tracked =
        draw_state_bind_vertex_buffers(draw_state_of(commands), &commands->arena, bind, buffers);
    for (uint32_t i = 0; tracked && i < bind->count; i++) {
        if (buffers[i])
            track_buffer_use(&commands->uses.items[uses[i]], USAGE_VERTEX);
        if (!commands->device->checks_portability)
            continue;
        bindings_of(commands)->scope.vertex_buffers |= UINT64_C(1) << (bind->first + i);
        tracked = scope_add_input(commands, buffers[i], USAGE_VERTEX);
    }
    return recorded(call, tracked);
}

ALWAYS_INLINE bool take_index_buffer(Call *call, VkBuffer handle, VkDeviceSize offset,
                                     VkDeviceSize size, VkIndexType type)
{
    CommandBuffer *commands = call_commands(call);
    Use *use = NULL;
    if (!allowed(call, check_bind_index_buffer(&call->check, handle, offset, size, type, &use)))
        return false;
    const Buffer *buffer = use ? (const Buffer *)ref_address(use->ref) : NULL;
    if (use)
        track_buffer_use(use, USAGE_INDEX);
    DrawState *state = draw_state_of(commands);
    bound_range_set(&state->index, buffer, offset, size);
    state->index_size = index_type_size(type);
    state->checked &= ~(uint32_t)CHECKED_INDEX_BUFFER;
    bindings_of(commands)->scope.index_buffer = true;
    return recorded(call, scope_add_input(commands, buffer, USAGE_INDEX));
}

void hook_CmdBindVertexBuffers(Call *call, VkCommandBuffer handle, uint32_t first, uint32_t count,
                               const VkBuffer *handles, const VkDeviceSize *offsets)
{
    // The usual case is spelled out, so that the compiler makes a copy of it without the loops.
    if (count == 1 ? take_vertex_buffers(call, &(VertexBind){first, 1, handles, offsets})
                   : take_vertex_buffers(call, &(VertexBind){first, count, handles, offsets}))
        next_CmdBindVertexBuffers(call, handle, first, count, handles, offsets);
}

void hook_CmdBindVertexBuffers2(Call *call, VkCommandBuffer handle, uint32_t first, uint32_t count,
                                const VkBuffer *handles, const VkDeviceSize *offsets,
                                const VkDeviceSize *sizes, const VkDeviceSize *strides)
{
    if (take_vertex_buffers(call, &(VertexBind){first, count, handles, offsets, sizes, strides}))
        next_CmdBindVertexBuffers2(call, handle, first, count, handles, offsets, sizes, strides);
}

void hook_CmdBindIndexBuffer(Call *call, VkCommandBuffer commands, VkBuffer handle,
                             VkDeviceSize offset, VkIndexType type)
{
    if (take_index_buffer(call, handle, offset, VK_WHOLE_SIZE, type))
        next_CmdBindIndexBuffer(call, commands, handle, offset, type);
}

#ifdef VK_KHR_maintenance5
void hook_CmdBindIndexBuffer2KHR(Call *call, VkCommandBuffer commands, VkBuffer handle,
                                 VkDeviceSize offset, VkDeviceSize size, VkIndexType type)
{
    if (take_index_buffer(call, handle, offset, size, type))
        next_CmdBindIndexBuffer2KHR(call, commands, handle, offset, size, type);
}
#endif

#ifdef VK_KHR_device_address_commands
void hook_CmdBindIndexBuffer3KHR(Call *call, VkCommandBuffer handle,
                                 const VkBindIndexBuffer3InfoKHR *info)
{
    DrawState *state = draw_state_of(call_commands(call));
    state->index =
        (BoundRange){NO_REF, info->addressRange.size, (uint32_t)info->addressRange.address};
    state->index_size = index_type_size(info->indexType);
    state->checked &= ~(uint32_t)CHECKED_INDEX_BUFFER;
    next_CmdBindIndexBuffer3KHR(call, handle, info);
}

void hook_CmdBindVertexBuffers3KHR(Call *call, VkCommandBuffer handle, uint32_t first,
                                   uint32_t count, const VkBindVertexBuffer3InfoKHR *infos)
{
    CommandBuffer *commands = call_commands(call);
    if (!allowed(call, check_vertex_slots(&call->check, first, count)))
        return;
    for (uint32_t i = 0; i < count; i++) {
        const VkStridedDeviceAddressRangeKHR *given = &infos[i].addressRange;
        BoundRange range = {NO_REF, given->size, (uint32_t)given->address, (uint32_t)given->stride};
        if (!recorded(call, draw_state_bind_vertex_range(draw_state_of(commands), &commands->arena,
                                                         first + i, range, infos[i].setStride)))
            return;
    }
    next_CmdBindVertexBuffers3KHR(call, handle, first, count, infos);
}
#endif
