#include "support/in_flight.h"
#include "support/rule.h"

static VkCommandBuffer buffer_of(Test *t, VkCommandPool pool)
{
    return make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
}

RULE_TEST(encoder, recording, .message = "has not been begun")
{
    VkCommandBuffer commands = wrong ? buffer_of(t, VK_NULL_HANDLE) : begin_commands(t);
    vkCmdSetLineWidth(commands, 1);
}

RULE_VARIANT(encoder, recording, ended_twice, .message = "has already been ended")
{
    VkCommandBuffer commands = record_fill(t, VK_NULL_HANDLE, 0);
    if (!wrong)
        begin_command_buffer(commands, 0);
    vkEndCommandBuffer(commands);
}

RULE_TEST(encoder, still_valid, .message = "buffer \"staging\" has been destroyed")
{
    VkBuffer buffer = make_buffer(t);
    set_label(t, BUFFER, buffer, "staging");
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, buffer, 0, 4, 0);
    vkDestroyBuffer(t->device, wrong ? buffer : make_buffer(t), NULL);
}

RULE_TEST(encoder, queue_capability, .blocked = "vkCmdSetLineWidth")
{
    VkCommandBuffer commands =
        buffer_of(t, make_command_pool(t, wrong ? TEST_FAMILY_COMPUTE : TEST_FAMILY_GRAPHICS, 0));
    begin_command_buffer(commands, 0);
    vkCmdSetLineWidth(commands, 1);
}

static void leave_transfer_implied(TestDriverConfig *config)
{
    config->queue_families[TEST_FAMILY_COMPUTE].queueFlags = VK_QUEUE_COMPUTE_BIT;
}

DEVICE_TEST(encoder, compute_implies_transfer, .configure = leave_transfer_implied)
{
    VkCommandBuffer commands = buffer_of(t, make_command_pool(t, TEST_FAMILY_COMPUTE, 0));
    begin_command_buffer(commands, 0);
    vkCmdFillBuffer(commands, make_buffer(t), 0, 4, 0);
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_SUCCESS);
}

// The Khronos layer of this SDK predates the specification's leave for this.
DEVICE_TEST(encoder, labels_suit_a_transfer_queue, .test_driver = true, .no_khronos = true)
{
    VkCommandBuffer commands = buffer_of(t, make_command_pool(t, TEST_FAMILY_TRANSFER, 0));
    begin_command_buffer(commands, 0);
    begin_group(commands, "upload");
    end_group(commands);
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_SUCCESS);
}

RULE_TEST(encoder, begin_state, .message = "is already recording")
{
    VkCommandBuffer commands = begin_commands(t);
    if (!wrong)
        vkEndCommandBuffer(commands);
    begin_command_buffer(commands, 0);
}

RULE_VARIANT(encoder, begin_state, begun_again, .message = "lacks RESET_COMMAND_BUFFER")
{
    VkCommandPool pool = make_command_pool(t, 0, 0);
    VkCommandBuffer commands = buffer_of(t, pool);
    begin_command_buffer(commands, 0);
    vkEndCommandBuffer(commands);
    if (!wrong)
        vkResetCommandPool(t->device, pool, 0);
    begin_command_buffer(commands, 0);
}

RULE_VARIANT(encoder, begin_state, reset)
{
    VkCommandPoolCreateFlags flags = wrong ? 0 : VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT;
    vkResetCommandBuffer(buffer_of(t, make_command_pool(t, 0, flags)), 0);
}

// Does `action` to a buffer that is in flight if `wrong`, and has finished if not.
#define NOT_PENDING_TEST(variant, action) \
    RULE_VARIANT(encoder, not_pending, variant) \
    { \
        VkCommandPool pool = \
            make_command_pool(t, 0, VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT); \
        VkCommandBuffer commands = buffer_of(t, pool); \
        begin_command_buffer(commands, 0); \
        Flight flight = launch(t, commands); \
        if (!wrong) \
            land(t, flight); \
        action; \
        if (wrong) \
            land(t, flight); \
    }

NOT_PENDING_TEST(begin, begin_command_buffer(commands, 0))
NOT_PENDING_TEST(reset, vkResetCommandBuffer(commands, 0))
NOT_PENDING_TEST(free, vkFreeCommandBuffers(t->device, pool, 1, &commands))
NOT_PENDING_TEST(reset_pool, vkResetCommandPool(t->device, pool, 0))
NOT_PENDING_TEST(destroy_pool, vkDestroyCommandPool(t->device, pool, NULL))
