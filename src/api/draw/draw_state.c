#include "api/draw/draw_state.h"

#include <stddef.h>
#include <string.h>

void draw_state_bind_pipeline(DrawState *state, BindPoint point, const Pipeline *pipeline)
{
    BoundPipeline *bound = &state->pipelines[point];
    if (pipeline && point == BIND_POINT_GRAPHICS)
        dynamic_values_overwrite(&state->dynamic, pipeline);
    if (pipeline && bound->pipeline == REF(pipeline))
        return;
    *bound = (BoundPipeline){REF(pipeline), pipeline ? pipeline->needs : NULL, !pipeline};
    if (point == BIND_POINT_GRAPHICS)
        state->checked = 0;
}

void draw_state_lose(DrawState *state)
{
    state->lost.states |= state->dynamic.set;
    state->lost.vertex_buffers |= state->vertex_bound;
    state->lost.index_buffer |= state->index_size != 0;
    for (BindPoint point = 0; point < BIND_POINT_COUNT; point++)
        state->lost.pipelines[point] |= state->pipelines[point].pipeline != NO_REF;
    memset(state, 0, offsetof(DrawState, vertex_ranges));
}

void pass_demands_add(PassDemands *demands, PassDemands more)
{
    demands->written |= more.written;
    demands->bound_to_write |= more.bound_to_write;
    demands->scissor_end.width = MAX(demands->scissor_end.width, more.scissor_end.width);
    demands->scissor_end.height = MAX(demands->scissor_end.height, more.scissor_end.height);
}

static bool prepare_ranges(DrawState *state, Arena *arena)
{
    if (UNLIKELY(!state->vertex_ranges))
        state->vertex_ranges = ARENA_NEW(arena, BoundRange, VERTEX_SLOT_LIMIT);
    return state->vertex_ranges != NULL;
}

static void set_stride(DrawState *state, uint32_t binding, VkDeviceSize stride)
{
    state->vertex_ranges[binding].stride = (uint32_t)stride;
    state->dynamic.strides_set |= UINT64_C(1) << binding;
    state->dynamic.set |= DYNAMIC_BIT(VERTEX_INPUT_BINDING_STRIDE);
}

bool draw_state_bind_vertex_buffers(DrawState *state, Arena *arena, const VertexBind *bind,
                                    const Buffer *const *buffers)
{
    if (!prepare_ranges(state, arena))
        return false;
    for (uint32_t i = 0; i < bind->count; i++) {
        uint32_t binding = bind->first + i;
        uint64_t bit = UINT64_C(1) << binding;
        bound_range_set(&state->vertex_ranges[binding], buffers[i], bind->offsets[i],
                        bind->sizes ? bind->sizes[i] : VK_WHOLE_SIZE);
        state->vertex_bound |= bit;
        state->vertex_null = buffers[i] ? state->vertex_null & ~bit : state->vertex_null | bit;
        if (bind->strides)
            set_stride(state, binding, bind->strides[i]);
    }
    state->checked &= ~(uint32_t)CHECKED_VERTEX_BUFFERS;
    return true;
}

bool draw_state_bind_vertex_range(DrawState *state, Arena *arena, uint32_t binding,
                                  BoundRange range, bool sets_stride)
{
    if (!prepare_ranges(state, arena))
        return false;
    uint64_t bit = UINT64_C(1) << binding;
    if (sets_stride)
        set_stride(state, binding, range.stride);
    range.stride = state->vertex_ranges[binding].stride;
    state->vertex_ranges[binding] = range;
    state->vertex_bound |= bit;
    state->vertex_null = range.size ? state->vertex_null & ~bit : state->vertex_null | bit;
    state->checked &= ~(uint32_t)CHECKED_VERTEX_BUFFERS;
    return true;
}

bool draw_state_set_vertex_input(DrawState *state, Arena *arena, uint32_t binding_count,
                                 const VkVertexInputBindingDescription2EXT *bindings,
                                 uint32_t attribute_count,
                                 const VkVertexInputAttributeDescription2EXT *attributes)
{
    if (!state->dynamic_input)
        state->dynamic_input = ARENA_NEW(arena, DynamicVertexInput, 1);
    DynamicVertexInput *given = state->dynamic_input;
    if (!given || !prepare_ranges(state, arena))
        return false;
    given->input.described_bindings = 0;
    for (const VkVertexInputBindingDescription2EXT *binding = bindings;
         binding_count && binding < bindings + binding_count; binding++) {
        vertex_input_add_binding(&given->input, binding->binding, binding->stride,
                                 binding->inputRate, binding->divisor);
        if (binding->binding < VERTEX_SLOT_LIMIT)
            set_stride(state, binding->binding, binding->stride);
    }
    given->attribute_count = attribute_count;
    for (uint32_t i = 0; i < attribute_count; i++)
        given->attributes[i] =
            (VkVertexInputAttributeDescription){attributes[i].location, attributes[i].binding,
                                                attributes[i].format, attributes[i].offset};
    state->dynamic.set |= STRIDE_FORMS;
    state->checked &= ~(uint32_t)(CHECKED_VERTEX_INPUT | CHECKED_VERTEX_BUFFERS);
    return true;
}

static const VertexInput *join_attributes(DynamicVertexInput *given, uint64_t locations_read)
{
    VertexInput *input = &given->input;
    input->read_bindings = input->described_locations = 0;
    FOR_EACH_BIT (number, input->described_bindings) {
        VertexBinding *binding = &input->bindings[number];
        *binding = (VertexBinding){
            .divisor = binding->divisor, .alignment = 1, .per_instance = binding->per_instance};
    }
    for (uint32_t i = 0; i < given->attribute_count; i++)
        vertex_input_add_attribute(input, given->attributes[i], locations_read);
    return input;
}

void draw_state_resolve_input(DrawState *state, const Pipeline *pipeline)
{
    state->input = pipeline->vertex.input;
    state->strides_are_dynamic = pipeline_is_dynamic(pipeline, STRIDE_FORMS);
    state->robustness = pipeline->raster.vertex_robustness;
    if (pipeline->dynamic & state->dynamic.set & DYNAMIC_BIT(VERTEX_INPUT))
        state->input = join_attributes(state->dynamic_input, pipeline->raster.locations_read);
}
