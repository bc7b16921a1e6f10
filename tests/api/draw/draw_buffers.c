// The vertex, index and indirect buffers of draws.
#include "support/draws.h"
#include "support/rule.h"

#define UINT16 VK_INDEX_TYPE_UINT16
#define UINT32 VK_INDEX_TYPE_UINT32
#define ROBUSTNESS_2 .test_driver = true, .extensions = "VK_EXT_robustness2"
#define MULTI_DRAW .extensions = "VK_EXT_multi_draw"

RULE_TEST(draw, index_usage)
{
    VkBuffer buffer = make_buffer(t, .usage = wrong ? USAGE(VERTEX) : USAGE(INDEX));
    vkCmdBindIndexBuffer(begin_commands(t), buffer, 0, UINT16);
}

RULE_TEST(draw, index_align)
{
    bind_indices(t, begin_commands(t), 16, 2, wrong ? UINT32 : UINT16);
}

RULE_TEST(draw, index_bind_bounds)
{
    bind_indices(t, begin_commands(t), 16, wrong ? 16 : 14, UINT16);
}

RULE_TEST(draw, index_type, .extensions = "VK_EXT_index_type_uint8")
{
    bind_indices(t, begin_commands(t), 16, 0, wrong ? VK_INDEX_TYPE_UINT8_EXT : UINT16);
}

RULE_TEST(draw, index_bound, .blocked = "vkCmdDrawIndexed")
{
    VkCommandBuffer commands = begin_drawing(t);
    draw_triangle(commands);
    if (!wrong)
        bind_indices(t, commands, 6, 0, UINT16);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
}

RULE_TEST(draw, index_range, .message = "the 4 indices")
{
    VkCommandBuffer commands = begin_drawing(t);
    bind_indices(t, commands, 64, 0, UINT16);
    vkCmdDrawIndexed(commands, 3, 1, 2, 0, 0);
    bind_indices(t, commands, 20, 4, UINT32);
    vkCmdDrawIndexed(commands, 3, 1, wrong ? 2 : 1, 0, 0);
}

RULE_VARIANT(draw, index_range, robust, ROBUSTNESS_2,
             .enable = wrong ? "robustBufferAccess" : "robustBufferAccess,robustBufferAccess2")
{
    VkCommandBuffer commands = begin_drawing(t);
    bind_indices(t, commands, 6, 0, UINT16);
    vkCmdDrawIndexed(commands, 3, 1, UINT32_MAX, 0, 0);
}

RULE_VARIANT(draw, index_range, multi, MULTI_DRAW)
{
    VkCommandBuffer commands = begin_drawing(t);
    bind_indices(t, commands, 12, 0, UINT16);
    VkMultiDrawIndexedInfoEXT draws[] = {{0, 3}, {wrong ? 4 : 3, 3}};
    vkCmdDrawMultiIndexedEXT(commands, 2, draws, 1, 0, sizeof draws[0], NULL);
}

RULE_TEST(draw, index_range_strict, ROBUSTNESS_2,
          .enable = "robustBufferAccess,robustBufferAccess2")
{
    VkCommandBuffer commands = begin_drawing(t);
    bind_indices(t, commands, 6, 0, UINT16);
    vkCmdDrawIndexed(commands, 3, 1, wrong, 0, 0);
}

RULE_TEST(draw, vertex_slot)
{
    bind_vertices(t, begin_commands(t), t->limits.maxVertexInputBindings - !wrong, 16, 0);
}

RULE_TEST(draw, vertex_slot_limit)
{
    bind_vertices(t, begin_commands(t), wrong ? 8 : 7, 16, 0);
}

RULE_TEST(draw, vertex_usage)
{
    VkBuffer buffer = make_buffer(t, .usage = wrong ? USAGE(INDEX) : USAGE(VERTEX));
    vkCmdBindVertexBuffers(begin_commands(t), 0, 1, &buffer, &(VkDeviceSize){0});
}

RULE_VARIANT(draw, vertex_usage, null, ROBUSTNESS_2, .enable = wrong ? NULL : "nullDescriptor")
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX));
    vkCmdBindVertexBuffers(commands, 0, 1, &(VkBuffer){VK_NULL_HANDLE}, &(VkDeviceSize){0});
    draw_triangle(commands);
}

RULE_VARIANT(memory, bound_before_use, vertex_buffer)
{
    VkBuffer buffer = make_unbound_buffer(t, .usage = USAGE(VERTEX));
    if (!wrong)
        bind_new_buffer_memory(t, buffer);
    vkCmdBindVertexBuffers(begin_commands(t), 0, 1, &buffer, &(VkDeviceSize){0});
}

RULE_TEST(draw, vertex_bind_bounds)
{
    bind_vertices(t, begin_commands(t), 0, 16, wrong ? 16 : 15);
}

RULE_VARIANT(draw, vertex_bind_bounds, size)
{
    VkBuffer buffer = make_buffer(t, .size = 16, .usage = USAGE(VERTEX));
    VkDeviceSize size = wrong ? UINT64_MAX - 3 : 12;
    vkCmdBindVertexBuffers2(begin_commands(t), 0, 1, &buffer, &(VkDeviceSize){4}, &size, NULL);
}

RULE_TEST(draw, vertex_offset_align)
{
    bind_vertices(t, begin_commands(t), 0, 16, wrong ? 2 : 4);
}

RULE_TEST(draw, vertex_fetch_align)
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX));
    bind_vertices(t, commands, 0, 64, wrong ? 2 : 4);
    bind_indices(t, commands, 6, 0, UINT16);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
}

RULE_VARIANT(draw, vertex_fetch_align, stride,
             .tolerate = "VUID-vkCmdDraw-None-02721,VUID-vkCmdDraw-format-10390",
             .because = "it looks at the second element even where only the first is read")
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(18, INSTANCE));
    bind_vertices(t, commands, 0, 64, 0);
    vkCmdDraw(commands, 3, wrong ? 2 : 1, 0, 0);
}

RULE_TEST(draw, vertex_bound)
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX));
    bind_vertices(t, commands, wrong, 48, 0);
    vkCmdDrawIndirect(commands, make_arguments(t, 16), 0, 1, 0);
}

#define UNREAD_BINDING \
    VERTEX_BINDINGS({0, 16}), VERTEX_ATTRIBUTES({0, 0, VK_FORMAT_R32G32B32A32_SFLOAT})

RULE_TEST(draw, all_vertex_bound, .tolerate = "VUID-vkCmdDraw-None-04007,VUID-vkCmdDraw-None-02721",
          .because = "only bindings that the shader accesses need a buffer")
{
    VkCommandBuffer commands = begin_drawing(t, UNREAD_BINDING);
    if (!wrong)
        bind_vertices(t, commands, 0, 48, 0);
    draw_triangle(commands);
}

RULE_TEST(draw, vertex_range, .message = "vertex 3 ends at byte 112")
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(32, VERTEX));
    bind_vertices(t, commands, 0, 256, 0);
    vkCmdDraw(commands, 3, 1, 1, 0);
    bind_vertices(t, commands, 0, wrong ? 115 : 116, 4);
    vkCmdDraw(commands, 3, 1, 1, 0);
}

RULE_VARIANT(draw, vertex_range, robust, .enable = wrong ? NULL : "robustBufferAccess")
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX));
    bind_vertices(t, commands, 0, 16, 0);
    vkCmdDraw(commands, 3, 1, UINT32_MAX, 0);
}

RULE_VARIANT(draw, vertex_range, empty)
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX));
    bind_vertices(t, commands, 0, 16, 0);
    vkCmdDraw(commands, 3, wrong, 0, 0);
}

RULE_VARIANT(draw, vertex_range, other_pipeline)
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(0, VERTEX));
    bind_vertices(t, commands, 0, 48, 0);
    draw_triangle(commands);
    bind_graphics(commands, make_pipeline(t, READS_ELEMENTS(wrong ? 20 : 16, VERTEX)));
    draw_triangle(commands);
}

RULE_VARIANT(draw, vertex_range, dynamic_stride)
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(64, VERTEX),
                                             DYNAMIC_STATES(STATE(VERTEX_INPUT_BINDING_STRIDE)));
    VkBuffer buffer = make_buffer(t, .usage = USAGE(VERTEX));
    vkCmdBindVertexBuffers2(commands, 0, 1, &buffer, &(VkDeviceSize){0}, &(VkDeviceSize){48},
                            &(VkDeviceSize){wrong ? 20 : 16});
    draw_triangle(commands);
}

RULE_VARIANT(draw, vertex_range, multi, MULTI_DRAW)
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX));
    bind_vertices(t, commands, 0, 64, 0);
    VkMultiDrawInfoEXT draws[] = {{0, 3}, {99, 99}, {wrong ? 2 : 1, 3}};
    vkCmdDrawMultiEXT(commands, 2, draws, 1, 0, 2 * sizeof draws[0]);
}

RULE_TEST(draw, instance_range)
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, INSTANCE));
    bind_vertices(t, commands, 0, 48, 0);
    bind_indices(t, commands, 6, 0, UINT16);
    vkCmdDrawIndexed(commands, 3, 2, 0, 0, wrong ? 2 : 1);
}

RULE_VARIANT(draw, instance_range, divisor, .extensions = "VK_EXT_vertex_attribute_divisor")
{
    VkPipelineVertexInputDivisorStateCreateInfoEXT divisors = {
        STYPE(PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT),
        .vertexBindingDivisorCount = COUNTED(VkVertexInputBindingDivisorDescriptionEXT, {0, 4})};
    VkCommandBuffer commands =
        begin_drawing(t, READS_ELEMENTS(16, INSTANCE), .vertex_input.pNext = &divisors);
    bind_vertices(t, commands, 0, 48, 0);
    vkCmdDraw(commands, 3, wrong ? 9 : 8, 0, 1);
}

RULE_TEST(draw, vertex_range_strict)
{
    VkCommandBuffer commands = begin_drawing(t, UNREAD_BINDING);
    bind_vertices(t, commands, 0, wrong ? 44 : 48, 0);
    draw_triangle(commands);
}

RULE_TEST(draw, sets_plus_vertex_buffers, .test_driver = true)
{
    VkCommandBuffer commands = begin_drawing(t);
    VkDescriptorSetLayout set_layout = make_set_layout(t, BINDING(0, SAMPLER));
    bind_vertices(t, commands, wrong ? 23 : 22, 16, 0);
    bind_set(commands, GRAPHICS, layout_of_sets(t, set_layout), 0, make_set(t, set_layout));
    draw_triangle(commands);
}

RULE_TEST(draw, indirect_usage)
{
    VkBuffer buffer = make_buffer(t, .usage = wrong ? USAGE(STORAGE) : USAGE(INDIRECT));
    vkCmdDrawIndirect(begin_drawing(t), buffer, 0, 1, 0);
}

RULE_TEST(draw, indirect_align)
{
    vkCmdDrawIndirect(begin_drawing(t), make_arguments(t, 32), wrong ? 2 : 4, 1, 0);
}

RULE_TEST(draw, indirect_bounds)
{
    VkCommandBuffer commands = begin_drawing(t);
    bind_indices(t, commands, 6, 0, UINT16);
    vkCmdDrawIndexedIndirect(commands, make_arguments(t, wrong ? 55 : 56), 4, 2, 32);
}

RULE_VARIANT(draw, indirect_bounds, no_draws)
{
    vkCmdDrawIndirect(begin_drawing(t), make_arguments(t, 16), UINT64_MAX - 3, wrong, 0);
}

RULE_VARIANT(draw, indirect_bounds, count, .message = "countBuffer")
{
    VkBuffer buffer = make_arguments(t, 16);
    vkCmdDrawIndirectCount(begin_drawing(t), buffer, 0, buffer, wrong ? 16 : 12, 1, 16);
}

RULE_TEST(draw, indirect_multi_valid)
{
    vkCmdDrawIndirect(begin_drawing(t), make_arguments(t, 64), 0, 2, wrong ? 12 : 16);
}

RULE_VARIANT(draw, indirect_multi_valid, feature, .disable = "multiDrawIndirect")
{
    vkCmdDrawIndirect(begin_drawing(t), make_arguments(t, 64), 0, wrong ? 2 : 1, 16);
}

RULE_TEST(draw, no_multi_draw)
{
    vkCmdDrawIndirect(begin_drawing(t), make_arguments(t, 64), 0, wrong ? 2 : 1, 16);
}

RULE_TEST(draw, no_count_buffer)
{
    VkBuffer buffer = make_arguments(t, 16);
    if (wrong)
        vkCmdDrawIndirectCount(begin_drawing(t), buffer, 0, buffer, 0, 1, 16);
    else
        vkCmdDrawIndirect(begin_drawing(t), buffer, 0, 1, 16);
}

RULE_TEST(draw, no_transform_feedback, .extensions = "VK_EXT_transform_feedback")
{
    VkCommandBuffer commands = begin_drawing(t);
    if (wrong)
        vkCmdDrawIndirectByteCountEXT(commands, 1, 0, make_arguments(t, 4), 0, 0, 16);
    else
        draw_triangle(commands);
}
