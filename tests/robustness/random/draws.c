// Draws and dispatches. Those that take their work from a buffer are kept from a real driver.
#include "robustness/random/program.h"

static void record_draw_state(Thing *commands)
{
    VkCommandBuffer handle = commands->handle;
    VkViewport viewport = {REAL(0), 0, REAL(IMAGE_SIZE), REAL(IMAGE_SIZE), REAL(0), 1};
    VkRect2D scissor = {{(int32_t)NUMBER(0), 0}, {NUMBER(IMAGE_SIZE), IMAGE_SIZE}};
    CALL(vkCmdSetViewport(handle, NUMBER(0), LENGTH(1), &viewport));
    CALL(vkCmdSetScissor(handle, NUMBER(0), LENGTH(1), &scissor));
    CALL(vkCmdSetCullMode(handle, FLAGS(below(4))));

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

static void record_draw(Thing *commands)
{
    VkCommandBuffer handle = commands->handle;
    bool is_indexed = program.test->on_test_driver && one_in(2);
    bool is_indirect = program.test->on_test_driver && one_in(2);
    if (is_indexed) {
        VkBuffer indices = use(commands, need_buffer(VK_BUFFER_USAGE_INDEX_BUFFER_BIT));
        CALL(vkCmdBindIndexBuffer(handle, indices, NUMBER(ONE_OF(0, 512)), CHOICE(below(2))));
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
    else
        CALL(vkCmdDraw(handle, NUMBER(3), NUMBER(1), NUMBER(below(13)), NUMBER(0)));
}

void record_draws(Thing *commands, uint32_t pass)
{
    uint32_t mistakes = mistakes_made();
    CALL(vkCmdBindPipeline(commands->handle, CHOICE(VK_PIPELINE_BIND_POINT_GRAPHICS),
                           use(commands, need_pipeline(pass))));
    record_bindings(commands, VK_PIPELINE_BIND_POINT_GRAPHICS);
    record_draw_state(commands);
    record_draw(commands);
    if (one_in(2)) {
        if (one_in(2))
            record_bindings(commands, VK_PIPELINE_BIND_POINT_GRAPHICS);
        else
            record_draw_state(commands);
        record_draw(commands);
    }
    program.has_idle_set |= mistakes_made() != mistakes;
}

void record_dispatch(Thing *commands)
{
    uint32_t mistakes = mistakes_made();
    VkCommandBuffer handle = commands->handle;
    CALL(vkCmdBindPipeline(handle, CHOICE(VK_PIPELINE_BIND_POINT_COMPUTE),
                           use(commands, need_pipeline(PIPELINE_COMPUTES))));
    record_bindings(commands, VK_PIPELINE_BIND_POINT_COMPUTE);
    if (program.test->on_test_driver && one_in(2))
        CALL(vkCmdDispatchIndirect(handle, use_indirect_buffer(commands), NUMBER(1012)));
    else
        CALL(vkCmdDispatch(handle, NUMBER(1), NUMBER(2), NUMBER(1)));
    program.has_idle_set |= mistakes_made() != mistakes;
}
