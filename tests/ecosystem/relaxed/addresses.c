// VK_KHR_device_address_commands: vertex and index buffers that are bound by address.
#include "ecosystem/relaxed/relaxed.h"
#include "support/draws.h"
#include "support/rule.h"

#ifdef VK_KHR_device_address_commands
#define ADDRESS 0x10000

static void bind_index_range(VkCommandBuffer commands, VkDeviceSize size)
{
    vkCmdBindIndexBuffer3KHR(commands,
                             &(VkBindIndexBuffer3InfoKHR){STYPE(BIND_INDEX_BUFFER_3_INFO_KHR),
                                                          .addressRange = {ADDRESS, size},
                                                          .indexType = VK_INDEX_TYPE_UINT16});
}

static void bind_vertex_range(VkCommandBuffer commands, uint32_t binding, VkDeviceSize size,
                              VkDeviceSize stride)
{
    vkCmdBindVertexBuffers3KHR(commands, binding, 1,
                               &(VkBindVertexBuffer3InfoKHR){
                                   STYPE(BIND_VERTEX_BUFFER_3_INFO_KHR), .setStride = stride != 0,
                                   .addressRange = {ADDRESS, size, stride}});
}

#define BY_ADDRESS \
    .test_driver = true, .no_khronos = true, .extensions = "VK_KHR_device_address_commands"
#define DYNAMIC_STRIDE READS_ELEMENTS(0, VERTEX), DYNAMIC_STATES(STATE(VERTEX_INPUT_BINDING_STRIDE))

RULE_VARIANT(draw, index_range, by_address, BY_ADDRESS, .message = "an address range")
{
    VkCommandBuffer commands = begin_drawing(t);
    bind_index_range(commands, wrong ? 4 : 6);
    vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
}

RULE_VARIANT(draw, vertex_range, by_address, BY_ADDRESS, .message = "an address range")
{
    VkCommandBuffer commands = begin_drawing(t, DYNAMIC_STRIDE);
    bind_vertex_range(commands, 0, 16, 32);
    bind_vertex_range(commands, 0, wrong ? 76 : 80, 0); // it keeps the stride
    draw_triangle(commands);
}

RULE_VARIANT(draw, vertex_slot, by_address, BY_ADDRESS)
{
    bind_vertex_range(begin_commands(t), t->limits.maxVertexInputBindings - !wrong, 16, 0);
}

RULE_VARIANT(draw, dynamic_state_set, stride_by_address, BY_ADDRESS)
{
    VkCommandBuffer commands = begin_drawing(t, DYNAMIC_STRIDE);
    bind_vertex_range(commands, 0, 48, wrong ? 0 : 16);
    draw_triangle(commands);
}

RULE_VARIANT(draw, index_bound, indirect_by_address, BY_ADDRESS)
{
    VkCommandBuffer commands = begin_drawing(t);
    if (!wrong)
        bind_index_range(commands, 6);
    vkCmdDrawIndexedIndirect2KHR(
        commands, &(VkDrawIndirect2InfoKHR){STYPE(DRAW_INDIRECT_2_INFO_KHR),
                                            .addressRange = {ADDRESS, 20, 20}, .drawCount = 1});
}

RULE_VARIANT(bind, pipeline_bound, indirect_by_address, BY_ADDRESS)
{
    vkCmdDispatchIndirect2KHR(wrong ? begin_commands(t) : begin_computing(t, NULL, VK_NULL_HANDLE),
                              &(VkDispatchIndirect2InfoKHR){STYPE(DISPATCH_INDIRECT_2_INFO_KHR),
                                                            .addressRange = {ADDRESS, 12}});
}
#endif

// Both buffers are too small, until others take their places.
RELAXES(KHR_device_address_commands, rebound_buffers, "draw.index-range")
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX));
    bind_vertices(t, commands, 0, 16, 0);
    bind_indices(t, commands, 4, 0, VK_INDEX_TYPE_UINT16);
    if (relaxed) {
#ifdef VK_KHR_device_address_commands
        bind_index_range(commands, 600);
        bind_vertex_range(commands, 0, 48, 0);
#else
        fetch_newer_command(t, "vkCmdBindIndexBuffer3KHR");
        fetch_newer_command(t, "vkCmdBindVertexBuffers3KHR");
#endif
    }
    vkCmdDrawIndexed(commands, 300, 1, 0, 0, 0);
    draw_triangle(commands);
}

RELAXES(KHR_device_address_commands, conditional_draw, "draw.vertex-range",
        .command = "vkCmdBeginConditionalRendering2EXT",
        .setup.extensions = "VK_EXT_conditional_rendering")
{
    VkCommandBuffer commands = begin_drawing(t, READS_ELEMENTS(16, VERTEX));
    bind_vertices(t, commands, 0, 16, 0);
#ifdef VK_KHR_device_address_commands
    if (relaxed)
        vkCmdBeginConditionalRendering2EXT(
            commands,
            &(VkConditionalRenderingBeginInfo2EXT){STYPE(CONDITIONAL_RENDERING_BEGIN_INFO_2_EXT),
                                                   .addressRange = {ADDRESS, 4}});
#endif
    draw_triangle(commands);
}
