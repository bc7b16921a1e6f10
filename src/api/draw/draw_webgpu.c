#include "api/draw/draw_webgpu.h"

#include "api/descriptor/descriptor_set.h"
#include "api/render_pass/pass_state.h"
#include "core/webgpu_limits.h"

#include <math.h>

static Outcome add_to_scope(Check *c, Ref ref, uint64_t detail)
{
    CommandBuffer *commands = c->recorder;
    return usage_scope_add(&commands->recording.usage_scope, &commands->arena, ref, detail)
               ? FINE
               : check_out_of_memory(c);
}

static Outcome note_set(Check *c, Ref ref, uint64_t detail)
{
    const DescriptorSet *set = DEREF(DescriptorSet, ref);
    return set && set_holds_writable(set) ? add_to_scope(c, ref, detail) : FINE;
}

Outcome note_input(Check *c, Ref ref, InputRole role)
{
    const Buffer *buffer = DEREF(Buffer, ref);
    return buffer && buffer_may_be_storage(buffer) && command_buffer_is_in_pass(c->recorder)
               ? add_to_scope(c, ref, role)
               : FINE;
}

static bool same_formats(const Targets *a, const Targets *b)
{
    FOR_EACH_BIT (slot, a->used_colors | b->used_colors) {
        if (a->color_formats[slot] != b->color_formats[slot])
            return false;
    }
    return a->depth_format == b->depth_format && a->stencil_format == b->stencil_format;
}

// As WebGPU counts it: one face that is not culled is enough.
static VkImageAspectFlags aspects_bound_to_write(const Pipeline *pipeline)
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
    return aspects;
}

Outcome check_portable_demands(Check *c, const PassDemands *demands, const Object *source)
{
    const PassState *pass = c->recorder->pass;
    VkImageAspectFlags forbidden = demands->bound_to_write & pass->subpass.read_only;
    REQUIRE(c, DRAW_READ_ONLY_AT_BIND, !forbidden, "%s is set to write %s, which is read-only",
            NAME(source), ENUM_NAME(VkImageAspectFlagBits, forbidden));
    VkExtent2D end = demands->scissor_end;
    REQUIRE(c, DRAW_SCISSOR_IN_ATTACHMENT,
            !pass->size.width || (end.width <= pass->size.width && end.height <= pass->size.height),
            "the scissor of a draw of %s reaches (%u, %u), outside the %ux%u attachments",
            NAME(source), end.width, end.height, pass->size.width, pass->size.height);
    if (pass->inherited)
        pass_demands_add(&c->recorder->draw->demands, *demands);
    return FINE;
}

Outcome check_portable_pipeline_bind(Check *c, const Pipeline *pipeline)
{
    Recording *recording = &c->recorder->recording;
    const Subpass *subpass = &c->recorder->pass->subpass;
    VkSampleCountFlags samples = pipeline->output.samples;
    REQUIRE(c, DRAW_PIPELINE_MATCHES_AT_BIND,
            pipeline->targets == subpass->targets || !(pipeline->parts & PART_FRAGMENT_OUTPUT) ||
                same_formats(pipeline->targets, subpass->targets),
            "%s was made for other formats than those of the pass", NAME(pipeline));
    REQUIRE(c, DRAW_PIPELINE_MATCHES_AT_BIND,
            samples == subpass->samples || !samples || !subpass->samples,
            "%s was made for %u samples, but the pass has %u", NAME(pipeline), samples,
            subpass->samples);
    recording->usage_scope.pipeline = true;
    return check_portable_demands(
        c, &(PassDemands){.bound_to_write = aspects_bound_to_write(pipeline)}, &pipeline->base);
}

Outcome check_portable_vertex_bind(Check *c, const VertexBind *bind)
{
    REQUIRE_LIMIT(c, DRAW_VERTEX_SLOT_LIMIT, WEBGPU_LIMIT_MAX_VERTEX_BUFFERS,
                  (uint64_t)bind->first + bind->count, "firstBinding plus bindingCount");
    for (uint32_t i = 0; i < bind->count; i++) {
        REQUIRE(c, DRAW_VERTEX_OFFSET_ALIGN, is_aligned(bind->offsets[i], 4),
                "pOffsets[%u] (%" PRIu64 ") is not a multiple of 4", i, bind->offsets[i]);
        c->recorder->recording.usage_scope.vertex_buffers |= UINT64_C(1) << (bind->first + i);
    }
    return FINE;
}

Outcome check_portable_index_type(Check *c, VkIndexType type)
{
    REQUIRE(c, DRAW_INDEX_TYPE, type == VK_INDEX_TYPE_UINT16 || type == VK_INDEX_TYPE_UINT32,
            "indexType is %s, but WebGPU has indices of 16 and 32 bits only",
            ENUM_NAME(VkIndexType, type));
    c->recorder->recording.usage_scope.index_buffer = true;
    return FINE;
}

Outcome check_portable_line_width(Check *c, float width)
{
    REQUIRE(c, RENDER_PIPELINE_LINE_WIDTH, width == 1, "lineWidth (%g) is not 1", width);
    return FINE;
}

Outcome check_portable_finite(Check *c, const char *noun, uint32_t count, const float *values)
{
    for (uint32_t i = 0; i < count; i++)
        REQUIRE(c, DEVICE_FLOAT_FINITE, isfinite(values[i]), "a %s (%g) is not finite", noun,
                values[i]);
    return FINE;
}

#define REQUIRE_IN_PASS(condition, format, ...) \
    REQUIRE(c, ENCODER_STATE_PER_PASS, condition, \
            format " dates from before this pass, but a WebGPU pass starts with nothing bound", \
            __VA_ARGS__)

static uint64_t slots_up_to_highest(uint64_t mask)
{
    return mask ? 64 - (uint64_t)__builtin_clzll(mask) : 0;
}

static Outcome check_slot_total(Check *c)
{
    uint64_t total =
        slots_up_to_highest(c->recorder->bindings->points[BIND_POINT_GRAPHICS].bound) +
        slots_up_to_highest(c->recorder->draw->vertex_bound & ~c->recorder->draw->vertex_null);
    REQUIRE_LIMIT(c, DRAW_SETS_PLUS_VERTEX_BUFFERS,
                  WEBGPU_LIMIT_MAX_BIND_GROUPS_PLUS_VERTEX_BUFFERS, total,
                  "the number of set slots and vertex buffer slots");
    return FINE;
}

static Outcome check_vertex_buffers(Check *c, const DrawState *state, UsageScope *scope)
{
    uint64_t described = state->input ? state->input->described_bindings : 0;
    uint64_t filled = state->vertex_bound & ~state->vertex_null;
    REQUIRE(c, DRAW_ALL_VERTEX_BOUND, !(described & ~filled),
            "vertex binding %d is described, but has no buffer",
            __builtin_ctzll(described & ~filled));
    FOR_EACH_BIT (number, described & filled & ~scope->vertex_buffers) {
        REQUIRE_IN_PASS(false, "the buffer of vertex binding %u", (uint32_t)number);
        TRY(note_input(c, state->vertex_ranges[number].buffer, INPUT_VERTEX));
    }
    scope->vertex_buffers |= described & filled;
    return check_slot_total(c);
}

static Outcome check_index_state(Check *c, const Pipeline *pipeline, const DrawState *state,
                                 UsageScope *scope)
{
    if (state->index.buffer && !scope->index_buffer) {
        REQUIRE_IN_PASS(false, "the bind of the %s buffer", "index");
        TRY(note_input(c, state->index.buffer, INPUT_INDEX));
        scope->index_buffer = true;
    }
    DynamicMask dynamic = pipeline->dynamic & state->dynamic.set;
    VkPrimitiveTopology topology = dynamic & DYNAMIC_BIT(PRIMITIVE_TOPOLOGY)
                                       ? state->dynamic.values.topology
                                       : pipeline->vertex.topology;
    bool restart = pipeline->vertex.primitive_restart ||
                   dynamic & state->dynamic.values.enabled & DYNAMIC_BIT(PRIMITIVE_RESTART_ENABLE);
    REQUIRE(c, RENDER_PIPELINE_RESTART_WEBGPU, restart == topology_is_strip(topology),
            "primitive restart is %s, but WebGPU has it %s for indexed draws of %s",
            restart ? "on" : "off", restart ? "off" : "on",
            ENUM_NAME(VkPrimitiveTopology, topology));
    return FINE;
}

static Outcome check_scissor(Check *c, const Pipeline *pipeline, const DrawState *state)
{
    VkRect2D scissor = pipeline->dynamic & state->dynamic.set & SCISSOR_FORMS
                           ? state->dynamic.values.scissor
                           : pipeline->raster.scissor;
    PassDemands demands = {.scissor_end = {(uint32_t)scissor.offset.x + scissor.extent.width,
                                           (uint32_t)scissor.offset.y + scissor.extent.height}};
    return check_portable_demands(c, &demands, &pipeline->base);
}

Outcome check_portable_changed_state(Check *c, const Pipeline *pipeline, uint32_t changed)
{
    const DrawState *state = c->recorder->draw;
    UsageScope *scope = &c->recorder->recording.usage_scope;
    REQUIRE_IN_PASS(scope->pipeline, "the bind of %s", NAME(pipeline));
    scope->pipeline = true;
    if (changed & CHECKED_SCISSOR)
        TRY(check_scissor(c, pipeline, state));
    if (changed & CHECKED_VERTEX_BUFFERS)
        TRY(check_vertex_buffers(c, state, scope));
    return changed & CHECKED_INDEX_BUFFER ? check_index_state(c, pipeline, state, scope) : FINE;
}

Outcome check_portable_draw(Check *c)
{
    Recording *recording = &c->recorder->recording;
    UsageScope *scope = &recording->usage_scope;
    const BindPointState *sets = &c->recorder->bindings->points[BIND_POINT_GRAPHICS];
    const PipelineNeeds *needs = c->recorder->draw->pipelines[BIND_POINT_GRAPHICS].needs;
    scope->sets |= sets->unvisited;
    uint32_t changed = needs == scope->needs ? sets->unvisited : UINT32_MAX;
    scope->needs = needs;
    if (!changed || !needs)
        return FINE;
    FOR_EACH_BIT (number, changed & needs->used_sets & sets->bound) {
        Ref set = sets->sets[number].set;
        if (!(scope->sets >> number & 1)) {
            REQUIRE_IN_PASS(false, "the bind of set %u", (uint32_t)number);
            TRY(note_set(c, set, 0));
        }
        TRY(note_set(c, set, (uintptr_t)needs->sets[number]));
    }
    REQUIRE_IN_PASS(!needs->push_stages || scope->pushed || !c->recorder->bindings->pushes,
                    "the push of the %s", "constants");
    scope->sets |= needs->used_sets;
    scope->writes |= needs->writable_sets != 0;
    return check_slot_total(c);
}

Outcome check_portable_ranges(Check *c, uint64_t bindings, bool indexed, uint64_t end,
                              uint64_t instance_end)
{
    const DrawState *state = c->recorder->draw;
    REQUIRE(c, DRAW_INDEX_RANGE_STRICT, !indexed || end <= state->index_limit,
            "firstIndex plus indexCount (%" PRIu64 ") is above the %" PRIu64
            " indices that are bound",
            end, state->index_limit);
    FOR_EACH_BIT (number, bindings) {
        const VertexBinding *binding = &state->input->bindings[number];
        const BoundRange *range = &state->vertex_ranges[number];
        uint64_t count = binding->per_instance ? instance_end : indexed ? 0 : end;
        if (!count || binding->divisor != 1)
            continue;
        uint64_t needed =
            saturating_add(saturating_multiply(count - 1, draw_state_stride(state, number)),
                           binding->described_extent);
        REQUIRE(c, DRAW_VERTEX_RANGE_STRICT, needed <= range->size,
                "%" PRIu64 " elements of binding %u take %" PRIu64 " bytes, but %" PRIu64
                " bytes of %s are bound there",
                count, (uint32_t)number, needed, range->size,
                ref_name(c->device, range->buffer).text);
    }
    return FINE;
}

Outcome check_portable_draw_count(Check *c, uint32_t count, bool from_buffer)
{
    REQUIRE(c, DRAW_NO_COUNT_BUFFER, !from_buffer, "WebGPU takes no draw count from a buffer");
    REQUIRE(c, DRAW_NO_MULTI_DRAW, count <= 1 || from_buffer,
            "drawCount is %u, but a WebGPU call makes one draw", count);
    return FINE;
}

Outcome check_portable_groups(Check *c, const uint32_t *bases, const uint32_t *counts)
{
    uint64_t most = MAX(counts[0], MAX(counts[1], counts[2]));
    REQUIRE_LIMIT(c, DISPATCH_GROUP_COUNT_LIMIT, WEBGPU_LIMIT_MAX_COMPUTE_WORKGROUPS_PER_DIMENSION,
                  most, "the largest group count");
    REQUIRE(c, DISPATCH_BASE, !(bases[0] | bases[1] | bases[2]),
            "the base group is (%u, %u, %u), but WebGPU starts at 0", bases[0], bases[1], bases[2]);
    return FINE;
}

Outcome check_portable_transform_feedback(Check *c)
{
    REQUIRE(c, DRAW_NO_TRANSFORM_FEEDBACK, false, "WebGPU has no transform feedback");
    return FINE;
}

Outcome check_portable_conditional_rendering(Check *c)
{
    REQUIRE(c, ENCODER_CONDITIONAL_RENDERING, false, "WebGPU has no conditional rendering");
    return FINE;
}

Outcome check_portable_work(Check *c, const char *work)
{
    REQUIRE(c, ENCODER_OTHER_WORK, false, "WebGPU has no %s", work);
    return FINE;
}
