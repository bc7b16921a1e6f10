#include "api/draw/vertex_buffer_checks.h"

#include "api/draw/absence.h"
#include "api/draw/draw_webgpu.h"
#include "api/pipeline/graphics_parts.h"
#include "core/guard.h"

GUARDED_BY_HAND(vkCmdBindVertexBuffers, pBuffers);
GUARDED_BY_HAND(vkCmdBindVertexBuffers2, pBuffers);
GUARDED_BY_HAND(vkCmdBindIndexBuffer, buffer);
GUARDED_BY_HAND(vkCmdBindIndexBuffer2, buffer);
GUARDED_BY_HAND(vkCmdBindIndexBuffer2KHR, buffer);
// An index buffer is guarded like any other handle, unless maintenance6 lets it be null.
GUARDS_COVER(VUID("09493"));

ALWAYS_INLINE Outcome check_bind_range(Check *c, RuleId rule, const Buffer *buffer,
                                       VkDeviceSize offset, VkDeviceSize size)
{
    if (!buffer) {
        REQUIRE_ID(c, rule, offset == 0,
                   VUID("04002 04112 09494") "the buffer is null, but the offset (%" PRIu64
                                             ") is not 0",
                   offset);
        return FINE;
    }
    // At the very end nothing is bound, which the draws are checked for.
    REQUIRE_ID(c, rule_as(rule, refuse_if(offset > buffer->size)), offset < buffer->size,
               VUID("00626 03357 08782") "the offset (%" PRIu64
                                         ") is not inside %s, which has %" PRIu64 " bytes",
               offset, NAME(buffer), buffer->size);
    REQUIRE_ID(c, rule, size == VK_WHOLE_SIZE || range_fits(offset, size, buffer->size),
               VUID("03358 08768") "%" PRIu64 " bytes from offset %" PRIu64
                                   " do not fit in %s, which has %" PRIu64,
               size, offset, NAME(buffer), buffer->size);
    return FINE;
}

ALWAYS_INLINE Outcome check_vertex_buffer(Check *c, const VertexBind *bind, uint32_t i,
                                          const Buffer *buffer)
{
    REQUIRE_AS(c, POLICY_REFUSE, DRAW_VERTEX_USAGE, buffer || c->device->features.nullDescriptor,
               VUID("04001 04111 04008") "a null buffer needs the nullDescriptor feature");
    REQUIRE(c, DRAW_VERTEX_USAGE, !buffer || buffer->usage & VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
            VUID("00627 03359") "%s lacks VERTEX_BUFFER usage", NAME(buffer));
    // Vulkan bounds the offsets of the `2` form only where it has sizes.
    if (bind->sizes || !buffer || c->command == COMMAND_CmdBindVertexBuffers)
        TRY(check_bind_range(c, RULE_DRAW_VERTEX_BIND_BOUNDS, buffer, bind->offsets[i],
                             bind->sizes ? bind->sizes[i] : VK_WHOLE_SIZE));
    uint32_t limit = c->device->limits.maxVertexInputBindingStride;
    REQUIRE(c, RENDER_PIPELINE_STRIDE_DEVICE, !bind->strides || bind->strides[i] <= limit,
            VUID("03362") "the stride (%" PRIu64 ") is above maxVertexInputBindingStride (%u)",
            bind->strides[i], limit);
    return FINE;
}

Outcome check_vertex_slots(Check *c, uint32_t first, uint32_t count)
{
    uint32_t limit = c->device->limits.maxVertexInputBindings;
    INSIST(c, DRAW_VERTEX_SLOT, range_fits(first, count, limit),
           "%sfirstBinding (%u) plus bindingCount (%u) is above maxVertexInputBindings (%u)",
           first < limit ? VUID("00625 03356") : VUID("00624 03355"), first, count, limit);
    return first + count <= VERTEX_SLOT_LIMIT ? FINE : cannot_tell(UNCHECKED_LIMIT);
}

Outcome check_bind_vertex_buffers(Check *c, const VertexBind *bind, const Buffer **buffers,
                                  uint32_t *uses)
{
    if (bind->count)
        TRY(guard_pointer(c, bind->handles, "pBuffers"));
    for (uint32_t i = 0; i < bind->count; i++) {
        VkBuffer handle = bind->handles[i];
        Object *buffer = NULL;
        const Use *use =
            handle ? guard_use(c, KIND_Buffer, (uint64_t)handle, ELEMENT("pBuffers", i), &buffer)
                   : NULL;
        if (handle)
            TRY(check_found(c, use));
        buffers[i % VERTEX_SLOT_LIMIT] = (const Buffer *)buffer;
        uses[i % VERTEX_SLOT_LIMIT] = use ? (uint32_t)(use - c->recorder->uses.items) : 0;
    }
    TRY(check_vertex_slots(c, bind->first, bind->count));
    for (uint32_t i = 0; i < bind->count; i++)
        WITHIN(c, check_vertex_buffer(c, bind, i, buffers[i]), "pBuffers[%u]", i);
    TRY_PORTABILITY(c, check_portable_vertex_bind(c, bind));
    return FINE;
}

Outcome check_bind_index_buffer(Check *c, VkBuffer handle, VkDeviceSize offset, VkDeviceSize size,
                                VkIndexType type, Use **use)
{
    bool null = !handle && c->device->features.maintenance6;
    Object *object = NULL;
    *use = null ? NULL : guard_use(c, KIND_Buffer, (uint64_t)handle, FIELD("buffer"), &object);
    if (!null)
        TRY(check_found(c, *use));
    const Buffer *buffer = (const Buffer *)object;
    REQUIRE(c, DEVICE_ENUM_VALID, type != VK_INDEX_TYPE_NONE_KHR,
            "indexType cannot be VK_INDEX_TYPE_NONE_KHR");
    REQUIRE_ENABLED(c, indexTypeUint8, type == VK_INDEX_TYPE_UINT8_EXT,
                    VUID("08787") "an index of 8 bits");
    REQUIRE(c, DRAW_INDEX_USAGE, null || buffer->usage & VK_BUFFER_USAGE_INDEX_BUFFER_BIT,
            VUID("08784") "%s lacks INDEX_BUFFER usage", NAME(buffer));
    TRY(check_bind_range(c, RULE_DRAW_INDEX_BIND_BOUNDS, buffer, offset, size));
    uint32_t bytes = index_type_size(type);
    REQUIRE(c, DRAW_INDEX_ALIGN, null || is_aligned(buffer->memory_offset + offset, bytes),
            VUID("08783") "offset (%" PRIu64 ") is not aligned to the index size (%u)", offset,
            bytes);
    REQUIRE(c, DRAW_INDEX_ALIGN, size == VK_WHOLE_SIZE || is_aligned(size, bytes),
            VUID("08767") "size (%" PRIu64 ") is not a multiple of the index size (%u)", size,
            bytes);
    TRY_PORTABILITY(c, check_portable_index_type(c, type));
    return FINE;
}

// Only the draw knows which attributes a stride is for.
static Outcome check_dynamic_strides(Check *c, const VertexInput *input)
{
    const DrawState *state = c->recorder->draw;
    FOR_EACH_BIT (number, input->read_bindings) {
        uint32_t stride = draw_state_stride(state, number);
        uint32_t extent = input->bindings[number].read_extent;
        REQUIRE(c, DRAW_STATE_VALUE, !stride || stride >= extent,
                VUID("06209") "the stride (%u) that was bound for binding %u is below the %u bytes "
                              "that its attributes span",
                stride, (uint32_t)number, extent);
    }
    return FINE;
}

Outcome check_vertex_input_in_effect(Check *c, const Pipeline *pipeline)
{
    const DrawState *state = c->recorder->draw;
    if (state->strides_are_dynamic && state->input && state->input == pipeline->vertex.input)
        TRY(check_dynamic_strides(c, state->input));
    const ShaderReflection *shader = pipeline->shaders[STAGE_VERTEX];
    if (!state->input || state->input == pipeline->vertex.input || !shader)
        return FINE;
    VertexInputPart part = {.attributes = state->dynamic_input->attributes,
                            .attribute_count = state->dynamic_input->attribute_count};
    for (uint32_t i = 0; i < shader->inputs.count; i++) {
        const ShaderSlot *slot = &shader->inputs.slots[i];
        bool any_type = c->device->features.legacyVertexAttributes && slot->width != 64 &&
                        slot->location < VERTEX_SLOT_LIMIT &&
                        state->input->described_locations >> slot->location & 1;
        if (!any_type)
            TRY(check_vertex_input(c, &part, slot));
    }
    return FINE;
}

Outcome check_bound_vertex_buffers(Check *c)
{
    const DrawState *state = c->recorder->draw;
    if (check_must_skip(c, DOUBT_VERTEX))
        return FINE;
    FOR_EACH_BIT (number, state->input ? state->input->read_bindings & ~state->vertex_bound : 0) {
        REQUIRE_PRESENT(
            c, DRAW_VERTEX_BOUND, false, state->lost.vertex_buffers >> number & 1,
            VUID("04007") "the vertex shader reads binding %u, where no buffer is bound",
            (uint32_t)number);
    }
    return FINE;
}

Outcome check_bound_index_buffer(Check *c)
{
    const DrawState *state = c->recorder->draw;

    if (check_must_skip(c, DOUBT_INDEX))
        return FINE;
    REQUIRE_PRESENT(c, DRAW_INDEX_BOUND, state->index_size || c->device->features.maintenance6,
                    state->lost.index_buffer, VUID("07312") "no %s buffer is bound", "index");
    return FINE;
}

static Name range_name(const Check *c, const BoundRange *range)
{
    return range->buffer ? ref_name(c->device, range->buffer) : (Name){"an address range"};
}

static Outcome check_fetch(Check *c, const Draw *draw, uint32_t number)
{
    const DrawState *state = c->recorder->draw;
    const VertexBinding *binding = &state->input->bindings[number];
    const BoundRange *range = &state->vertex_ranges[number];
    uint64_t stride = draw_state_stride(state, number);
    bool from_indices = draw->kind == DRAW_INDEXED && !binding->per_instance;
    uint64_t first = binding->per_instance ? draw->first_instance : draw->first;
    uint64_t last = first + (!binding->per_instance ? draw->count - 1
                             : binding->divisor     ? (draw->instance_count - 1) / binding->divisor
                                                    : 0);
    bool stride_aligned = is_aligned(stride, binding->alignment);
    bool aligned =
        from_indices ? !stride_aligned || vertex_binding_starts_aligned(binding, range->address)
                     : (stride_aligned || first == last) &&
                           vertex_binding_starts_aligned(binding, range->address + first * stride);
    REQUIRE(c, DRAW_VERTEX_FETCH_ALIGN, aligned || c->device->features.legacyVertexAttributes,
            VUID("10389 10390") "an attribute of binding %u is not aligned to its components (%u "
                                "bytes) in %s: see its "
                                "offset, the buffer's offset and the stride (%" PRIu64 ")",
            number, binding->alignment, range_name(c, range).text, stride);
    uint64_t end = saturating_add(saturating_multiply(last, stride), binding->read_extent);
    REQUIRE_ID(c, binding->per_instance ? RULE_DRAW_INSTANCE_RANGE : RULE_DRAW_VERTEX_RANGE,
               from_indices || end <= range->size,
               VUID("02721") "%s %" PRIu64 " ends at byte %" PRIu64 " of binding %u, but %" PRIu64
                             " bytes of %s are bound there",
               binding->per_instance ? "instance element" : "vertex", last, end, number,
               range->size, range_name(c, range).text);
    return FINE;
}

static Outcome check_instances(Check *c, const Draw *draw)
{
    uint64_t end = (uint64_t)draw->first_instance + draw->instance_count;
    uint64_t limit = multiview_instance_limit(c->recorder);
    REQUIRE(c, DRAW_INSTANCE_INDEX, !draw->instance_count || end <= limit,
            VUID("02688") "instance %" PRIu64 " is above maxMultiviewInstanceIndex (%" PRIu64 ")",
            end - 1, limit - 1);
    uint64_t tied = draw->first_instance
                        ? bindings_tied_to_first_instance(c->device, c->recorder->draw->input)
                        : 0;
    REQUIRE(c, DRAW_INSTANCE_INDEX, !tied,
            VUID("09461") "firstInstance is %u and binding %d has a divisor other than 1, which "
                          "needs supportsNonZeroFirstInstance",
            draw->first_instance, __builtin_ctzll(tied));
    return FINE;
}

OUT_OF_LINE Outcome check_draw_ranges(Check *c, const Draw *draw)
{
    const DrawState *state = c->recorder->draw;
    bool indexed = draw->kind == DRAW_INDEXED;
    uint64_t end = (uint64_t)draw->first + draw->count;
    bool is_null = !state->index.buffer && !state->index.size;
    REQUIRE(c, DRAW_INDEX_RANGE,
            !indexed || end <= state->index_limit || is_null ||
                c->device->features.robustBufferAccess2 || state->robustness == ROBUSTNESS_2,
            VUID("08798") "firstIndex (%u) plus indexCount (%u) is above the %" PRIu64
                          " indices that are bound of %s",
            draw->first, draw->count, state->index_limit, range_name(c, &state->index).text);
    TRY(check_instances(c, draw));
    uint64_t bindings = draw_state_fetched_bindings(state, c->device);
    if (bindings && draw->count && draw->instance_count && !state->conditional &&
        state->robustness == ROBUSTNESS_NONE) {
        FOR_EACH_BIT (number, bindings & state->input->read_bindings)
            TRY(check_fetch(c, draw, (uint32_t)number));
    }
    TRY_PORTABILITY(c,
                    check_portable_ranges(c, bindings, indexed, end,
                                          (uint64_t)draw->first_instance + draw->instance_count));
    return FINE;
}
