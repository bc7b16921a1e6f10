#include "api/draw/draw_webgpu.h"

#include "api/descriptor/descriptor_set.h"
#include "api/render_pass/pass_state.h"
#include "core/webgpu_limits.h"

#include <math.h>

static bool same_formats(const Targets *a, const Targets *b)
{
    FOR_EACH_BIT (slot, a->used_colors | b->used_colors) {
        if (a->color_formats[slot] != b->color_formats[slot])
            return false;
    }
    return a->depth_format == b->depth_format && a->stencil_format == b->stencil_format;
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

    return FINE;
}

Outcome check_portable_pipeline_bind(Check *c, const Pipeline *pipeline)
{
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
    PassDemands demands = demands_of_bind(pipeline);
    return check_portable_demands(c, &demands, &pipeline->base);
}

Outcome check_portable_vertex_bind(Check *c, const VertexBind *bind)
{
    REQUIRE_LIMIT(c, DRAW_VERTEX_SLOT_LIMIT, WEBGPU_LIMIT_MAX_VERTEX_BUFFERS,
                  (uint64_t)bind->first + bind->count, "firstBinding plus bindingCount");
    for (uint32_t i = 0; i < bind->count; i++) {
        REQUIRE(c, DRAW_VERTEX_OFFSET_ALIGN, is_aligned(bind->offsets[i], 4),
                "pOffsets[%u] (%" PRIu64 ") is not a multiple of 4", i, bind->offsets[i]);
    }
    return FINE;
}

Outcome check_portable_index_type(Check *c, VkIndexType type)
{
    REQUIRE(c, DRAW_INDEX_TYPE, type == VK_INDEX_TYPE_UINT16 || type == VK_INDEX_TYPE_UINT32,
            "indexType is %s, but WebGPU has indices of 16 and 32 bits only",
            ENUM_NAME(VkIndexType, type));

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

static Outcome check_vertex_buffers(Check *c, const DrawState *state, const UsageScope *scope)
{
    uint64_t described = state->input ? state->input->described_bindings : 0;
    uint64_t filled = state->vertex_bound & ~state->vertex_null;
    REQUIRE(c, DRAW_ALL_VERTEX_BOUND, !(described & ~filled),
            "vertex binding %d is described, but has no buffer",
            __builtin_ctzll(described & ~filled));
    FOR_EACH_BIT (number, described & filled & ~scope->vertex_buffers)
        REQUIRE_IN_PASS(false, "the buffer of vertex binding %u", (uint32_t)number);
    return check_slot_total(c);
}

static Outcome check_index_state(Check *c, const Pipeline *pipeline, const DrawState *state,
                                 const UsageScope *scope)
{
    REQUIRE_IN_PASS(!state->index.buffer || scope->index_buffer, "the bind of the %s buffer",
                    "index");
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

Outcome check_portable_changed_state(Check *c, const Pipeline *pipeline, uint32_t changed)
{
    const DrawState *state = c->recorder->draw;
    const UsageScope *scope = &c->recorder->bindings->scope;
    REQUIRE_IN_PASS(scope->pipeline, "the bind of %s", NAME(pipeline));

    if (changed & CHECKED_SCISSOR) {
        PassDemands demands = demands_of_scissor(state, pipeline);
        TRY(check_portable_demands(c, &demands, &pipeline->base));
    }
    if (changed & CHECKED_VERTEX_BUFFERS)
        TRY(check_vertex_buffers(c, state, scope));
    return changed & CHECKED_INDEX_BUFFER ? check_index_state(c, pipeline, state, scope) : FINE;
}

Outcome check_portable_draw(Check *c)
{
    const Bindings *bindings = c->recorder->bindings;
    const UsageScope *scope = &bindings->scope;
    const BindPointState *sets = &bindings->points[BIND_POINT_GRAPHICS];
    const PipelineNeeds *needs = c->recorder->draw->pipelines[BIND_POINT_GRAPHICS].needs;
    if (!needs || (needs == scope->needs && !sets->unvisited))
        return FINE;
    FOR_EACH_BIT (number, needs->used_sets & sets->bound & ~(scope->sets | sets->unvisited))
        REQUIRE_IN_PASS(false, "the bind of set %u", (uint32_t)number);
    REQUIRE_IN_PASS(!needs->push_stages || scope->pushed || !bindings->pushes, "the push of the %s",
                    "constants");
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
