// Draws and dispatches. Those that take their work from a buffer are kept from a real driver.
#include "robustness/random/program.h"

// A real driver would be right to take hours over a huge count that is valid.
#define WORK(count) \
    spoil_number(PLACE(#count), count, program.test->on_test_driver ? UINT64_MAX : 100)

static void record_vertex_input(Thing *commands)
{
    VkVertexInputBindingDescription binding;
    VkVertexInputAttributeDescription attribute;
    choose_vertex_input(commands, &binding, &attribute);
    VkVertexInputBindingDescription2EXT binding2 = {STYPE(VERTEX_INPUT_BINDING_DESCRIPTION_2_EXT),
                                                    NULL,
                                                    binding.binding,
                                                    binding.stride,
                                                    binding.inputRate,
                                                    1};
    VkVertexInputAttributeDescription2EXT attribute2 = {
        STYPE(VERTEX_INPUT_ATTRIBUTE_DESCRIPTION_2_EXT),
        NULL,
        attribute.location,
        attribute.binding,
        attribute.format,
        attribute.offset};
    CALL(vkCmdSetVertexInputEXT(commands->handle, LENGTH(1), &binding2, LENGTH(1), &attribute2));
}

static void record_draw_state(Thing *commands, const Thing *pipeline)
{
    VkCommandBuffer handle = commands->handle;
    VkViewport viewport = {REAL(0), 0, REAL(IMAGE_SIZE), REAL(IMAGE_SIZE), REAL(0), 1};
    VkRect2D scissor = {{(int32_t)NUMBER(0), 0}, {NUMBER(IMAGE_SIZE), IMAGE_SIZE}};
    CALL(vkCmdSetViewport(handle, NUMBER(0), LENGTH(1), &viewport));
    CALL(vkCmdSetScissor(handle, NUMBER(0), LENGTH(1), &scissor));
    CALL(vkCmdSetCullMode(handle, FLAGS(below(4))));
    if (pipeline->usage & SETS_VERTEX_INPUT)
        record_vertex_input(commands);
    if (pipeline->usage & SETS_STATE_3) {
        VkColorComponentFlags mask = FLAGS(15);
        CALL(vkCmdSetPolygonModeEXT(handle, CHOICE(VK_POLYGON_MODE_FILL)));
        CALL(vkCmdSetColorWriteMaskEXT(handle, NUMBER(0), LENGTH(1), &mask));
    }

    VkBuffer vertices = use(commands, need_buffer(VK_BUFFER_USAGE_VERTEX_BUFFER_BIT));
    VkDeviceSize offset = NUMBER(ONE_OF(0, 64));
    VkDeviceSize size = NUMBER(256);
    if (one_in(2))
        CALL(vkCmdBindVertexBuffers(handle, NUMBER(0), LENGTH(1), &vertices, &offset));
    else
        CALL(vkCmdBindVertexBuffers2(handle, NUMBER(0), 1, &vertices, &offset, &size, NULL));
}

static VkBuffer use_indirect_buffer(Thing *commands)
{
    return use(commands, need_buffer(VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT));
}

static void record_multi_draw(const Thing *commands)
{
    VkMultiDrawInfoEXT draws[] = {{NUMBER(0), WORK(3)}, {NUMBER(12), WORK(3)}};
    CALL(vkCmdDrawMultiEXT(commands->handle, LENGTH(2), draws, WORK(1), NUMBER(0), sizeof *draws));
}

static void record_draw(Thing *commands)
{
    VkCommandBuffer handle = commands->handle;
    program.subject = commands;
    uint32_t mistakes = mistakes_made();
    bool is_indexed = program.test->on_test_driver && one_in(2);
    bool is_indirect = program.test->on_test_driver && one_in(2);
    if (is_indexed) {
        VkBuffer indices = use(commands, need_buffer(VK_BUFFER_USAGE_INDEX_BUFFER_BIT));
        bool has_bytes = program.has_common_extensions && one_in(4);
        CALL(vkCmdBindIndexBuffer(handle, indices, NUMBER(ONE_OF(0, 512)),
                                  CHOICE(has_bytes ? VK_INDEX_TYPE_UINT8_EXT : below(2))));
    }
    VkBuffer indirect = is_indirect ? use_indirect_buffer(commands) : NULL;
    if (is_indexed && is_indirect)
        CALL(vkCmdDrawIndexedIndirect(handle, indirect, NUMBER(984), NUMBER(2), NUMBER(20)));
    else if (is_indirect && one_in(2))
        CALL(vkCmdDrawIndirect(handle, indirect, NUMBER(992), NUMBER(2), NUMBER(16)));
    else if (is_indirect)
        CALL(vkCmdDrawIndirectCount(handle, indirect, NUMBER(992), use_indirect_buffer(commands),
                                    NUMBER(1020), NUMBER(2), NUMBER(16)));
    else if (is_indexed)
        CALL(vkCmdDrawIndexed(handle, NUMBER(6), NUMBER(1), NUMBER(below(122)), 0, NUMBER(0)));
    else if (program.has_common_extensions && one_in(4))
        record_multi_draw(commands);
    else
        CALL(vkCmdDraw(handle, WORK(3), WORK(1), NUMBER(below(13)), NUMBER(0)));
    if (is_indirect || commands->quirks & QUIRK_CONDITIONAL || mistakes_made() != mistakes)
        commands->quirks |= QUIRK_MAY_NOT_RUN;
    program.subject = NULL;
}

// Returns whether there is a condition to end.
static bool begin_some_condition(Thing *commands)
{
    // Only the GPU knows whether such a draw runs, so the layer does not judge what it reads.
    bool could_crash = program.is_spoiled && !program.test->on_test_driver;
    if (!program.has_common_extensions || could_crash || !one_in(6))
        return false;
    VkConditionalRenderingBeginInfoEXT info = {
        STYPE(CONDITIONAL_RENDERING_BEGIN_INFO_EXT), NULL,
        use(commands, need_buffer(VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT)), NUMBER(1020),
        FLAGS(below(2))};
    CALL(vkCmdBeginConditionalRenderingEXT(commands->handle, &info));
    commands->quirks |= QUIRK_CONDITIONAL;
    return true;
}

static void end_condition(Thing *commands)
{
    uint32_t mistakes = mistakes_made();
    CALL(vkCmdEndConditionalRenderingEXT(commands->handle));
    if (mistakes_made() == mistakes)
        commands->quirks &= ~QUIRK_CONDITIONAL;
}

static void mark_if_unused(const Thing *bound, const Thing *pipeline, uint32_t other_mistakes)
{
    if (mistakes_made() == other_mistakes && !(pipeline->quirks & QUIRK_SPOILED))
        return;
    mark_needs(bound, QUIRK_MAYBE_UNUSED);
    program.may_bind_unwritten |= mistakes_made() > 1 && !program.pushes_descriptors;
}

void record_draws(Thing *commands, uint32_t pass)
{
    uint32_t mistakes = mistakes_made();
    Thing *pipeline = need_pipeline(pass);
    Thing bound = {0};
    CALL(vkCmdBindPipeline(commands->handle, CHOICE(VK_PIPELINE_BIND_POINT_GRAPHICS),
                           use(commands, pipeline)));
    mistakes += record_bindings(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, &bound);
    record_draw_state(commands, pipeline);
    bool has_condition = begin_some_condition(commands);
    record_draw(commands);
    if (has_condition)
        end_condition(commands);
    if (one_in(2)) {
        if (one_in(2))
            mistakes += record_bindings(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, &bound);
        else
            record_draw_state(commands, pipeline);
        record_draw(commands);
    }
    mark_if_unused(&bound, pipeline, mistakes);
}

void record_dispatch(Thing *commands)
{
    uint32_t mistakes = mistakes_made();
    VkCommandBuffer handle = commands->handle;
    Thing *pipeline = need_pipeline(PIPELINE_COMPUTES);
    Thing bound = {0};
    CALL(
        vkCmdBindPipeline(handle, CHOICE(VK_PIPELINE_BIND_POINT_COMPUTE), use(commands, pipeline)));
    mistakes += record_bindings(commands, VK_PIPELINE_BIND_POINT_COMPUTE, &bound);
    bool is_indirect = program.test->on_test_driver && one_in(2);
    if (is_indirect)
        CALL(vkCmdDispatchIndirect(handle, use_indirect_buffer(commands), NUMBER(1012)));
    else
        CALL(vkCmdDispatch(handle, WORK(1), WORK(2), WORK(1)));
    if (is_indirect || commands->quirks & QUIRK_CONDITIONAL || mistakes_made() != mistakes)
        commands->quirks |= QUIRK_MAY_NOT_RUN;
    mark_if_unused(&bound, pipeline, mistakes);
}
