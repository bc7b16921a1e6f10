#include "api/draw/draw_state.h"

#include "api/image/image_view.h"
#include "api/render_pass/pass_state.h"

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

static void resolve_input(DrawState *state, const Pipeline *pipeline)
{
    state->input = pipeline->vertex.input;
    state->strides_are_dynamic = pipeline_is_dynamic(pipeline, STRIDE_FORMS);
    state->robustness = pipeline->raster.vertex_robustness;
    if (pipeline->dynamic & state->dynamic.set & DYNAMIC_BIT(VERTEX_INPUT))
        state->input = join_attributes(state->dynamic_input, pipeline->raster.locations_read);
}

// Never more than fit, and by a narrow division, which is the quicker.
static uint64_t elements_that_fit(VkDeviceSize size, uint32_t extent, uint32_t stride)
{
    if (size < extent)
        return 0;
    return stride ? (uint32_t)MIN(size - extent, UINT32_MAX) / stride + UINT64_C(1) : UINT64_MAX;
}

static void resolve_vertex_limits(DrawState *state, const Device *device)
{
    state->vertex_limit = UINT64_MAX;
    state->instance_limit = state->instance_ceiling;
    FOR_EACH_BIT (number, draw_state_fetched_bindings(state, device)) {
        const VertexBinding *binding = &state->input->bindings[number];
        const BoundRange *range = &state->vertex_ranges[number];
        uint32_t stride = draw_state_stride(state, number);
        uint32_t extent =
            device->checks_portability ? binding->described_extent : binding->read_extent;
        uint64_t fitting = elements_that_fit(range->size, extent, stride);
        uint64_t *limit = binding->per_instance ? &state->instance_limit : &state->vertex_limit;
        *limit = MIN(*limit, fitting);
        if (UNLIKELY(!vertex_binding_starts_aligned(binding, range->address) ||
                     !is_aligned(stride, binding->alignment)))
            state->instance_limit = 0;
    }
}

uint64_t bindings_tied_to_first_instance(const Device *device, const VertexInput *input)
{
    uint64_t tied = 0;
#ifdef VK_KHR_vertex_attribute_divisor
    // The older extension has no such limit.
    const VkPhysicalDeviceVertexAttributeDivisorPropertiesKHR *limits =
        &device->properties.VertexAttributeDivisorKHR;
    if (!input || limits->supportsNonZeroFirstInstance || !limits->maxVertexAttribDivisor ||
        device->enabled[EXTENSION_EXT_vertex_attribute_divisor])
        return 0;
    FOR_EACH_BIT (number, input->described_bindings) {
        const VertexBinding *binding = &input->bindings[number];
        tied |= (uint64_t)(binding->per_instance && binding->divisor != 1) << number;
    }
#endif
    return tied;
}

uint64_t multiview_instance_limit(const CommandBuffer *commands)
{
    uint32_t last = commands->device->properties.Multiview.maxMultiviewInstanceIndex;
    return pass_view_mask(commands->pass) && last ? last + UINT64_C(1) : UINT64_MAX;
}

static bool has_readable_attachment(const Subpass *subpass)
{
    const VkImageUsageFlags in_descriptors = VK_IMAGE_USAGE_SAMPLED_BIT |
                                             VK_IMAGE_USAGE_STORAGE_BIT |
                                             VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    FOR_EACH_ATTACHMENT (attachment, subpass) {
        const ImageView *view = DEREF(ImageView, attachment->view);
        if (view && view->image_usage & in_descriptors)
            return true;
    }
    return false;
}

static OUT_OF_LINE void resolve_pipeline(CommandBuffer *commands, uint32_t changed)
{
    DrawState *state = draw_state_of(commands);
    const Pipeline *pipeline = DEREF(Pipeline, state->pipelines[BIND_POINT_GRAPHICS].pipeline);
    if (!pipeline) {
        state->input = NULL;
        state->robustness = ROBUSTNESS_2;
        state->instance_ceiling = multiview_instance_limit(commands);
        return;
    }
    if (changed & CHECKED_PIPELINE) {
        state->values = state_in_effect(&state->dynamic, pipeline);
        state->discards = state->values.enabled & DYNAMIC_BIT(RASTERIZER_DISCARD_ENABLE);
        state->attachments_are_readable = has_readable_attachment(&commands->pass->subpass);
    }
    if (changed & CHECKED_VERTEX_INPUT) {
        resolve_input(state, pipeline);
        state->instance_ceiling = bindings_tied_to_first_instance(commands->device, state->input)
                                      ? 0
                                      : multiview_instance_limit(commands);
    }
}

void draw_state_resolve(CommandBuffer *commands, uint32_t changed, Doubts doubts)
{
    DrawState *state = draw_state_of(commands);
    if (changed & ~(uint32_t)CHECKED_BUFFERS)
        resolve_pipeline(commands, changed);
    if (changed & CHECKED_VERTEX_BUFFERS) {
        state->input = UNLIKELY(doubts & DOUBT_VERTEX) ? NULL : state->input;
        resolve_vertex_limits(state, commands->device);
    }
    if (changed & CHECKED_INDEX_BUFFER) {
        uint64_t limit =
            state->index_size ? state->index.size >> __builtin_ctz(state->index_size) : 0;
        state->index_limit = UNLIKELY(doubts & DOUBT_INDEX) ? UINT64_MAX : limit;
    }
}

// As WebGPU counts it: one face that is not culled is enough.
PassDemands demands_of_bind(const Pipeline *pipeline)
{
    const FragmentShaderPart *part = &pipeline->fragment;
    VkImageAspectFlags aspects =
        part->depth_test && part->depth_write ? VK_IMAGE_ASPECT_DEPTH_BIT : 0;
    for (uint32_t face = 0; part->stencil_test && face < COUNT_OF(part->stencil); face++) {
        const VkStencilOpState *ops = &part->stencil[face];
        if (ops->writeMask && !(pipeline->raster.cull_mode >> face & 1) &&
            stencil_ops_change(ops->failOp, ops->passOp, ops->depthFailOp))
            aspects |= VK_IMAGE_ASPECT_STENCIL_BIT;
    }
    return (PassDemands){.bound_to_write = aspects};
}

PassDemands demands_of_scissor(const DrawState *state, const Pipeline *pipeline)
{
    VkRect2D scissor = pipeline->dynamic & state->dynamic.set & SCISSOR_FORMS
                           ? state->dynamic.values.scissor
                           : pipeline->raster.scissor;
    return (PassDemands){.scissor_end = {(uint32_t)scissor.offset.x + scissor.extent.width,
                                         (uint32_t)scissor.offset.y + scissor.extent.height}};
}
