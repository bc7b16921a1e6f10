#include "support/in_flight.h"
#include "support/pipelines.h"
#include "support/rule.h"

#define ONE_TIME VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT
#define SIMULTANEOUS VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT

RULE_TEST(submit, executable, .message = "has not been ended")
{
    VkCommandBuffer commands = begin_commands(t);
    if (!wrong)
        vkEndCommandBuffer(commands);
    run_batch(t, .commands = commands);
}

RULE_VARIANT(submit, executable, reset, .message = "has not been recorded")
{
    VkCommandBuffer commands = record_fill(t, VK_NULL_HANDLE, 0);
    if (wrong)
        vkResetCommandBuffer(commands, 0);
    run_batch(t, .commands = commands, .second_form = true);
}

RULE_VARIANT(submit, executable, one_time, .message = "ONE_TIME_SUBMIT")
{
    VkCommandBuffer commands = record_fill(t, VK_NULL_HANDLE, wrong ? ONE_TIME : 0);
    run_batch(t, .commands = commands);
    run_batch(t, .commands = commands);
}

static VkCommandBuffer secondary_filling(Test *t, VkBuffer buffer, VkCommandBufferUsageFlags flags)
{
    VkCommandBuffer commands =
        make_command_buffer(t, VK_NULL_HANDLE, VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    VkCommandBufferInheritanceInfo inheritance = {STYPE(COMMAND_BUFFER_INHERITANCE_INFO)};
    vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO),
                                                               NULL, flags, &inheritance});
    vkCmdFillBuffer(commands, buffer, 0, 4, 0);
    vkEndCommandBuffer(commands);
    return commands;
}

static VkCommandBuffer primary_of(Test *t, VkCommandBuffer secondary)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdExecuteCommands(commands, 1, &secondary);
    vkEndCommandBuffer(commands);
    return commands;
}

RULE_VARIANT(submit, executable, secondary, .message = "is a secondary")
{
    VkCommandBuffer secondary = secondary_filling(t, make_buffer(t), 0);
    run_batch(t, .commands = wrong ? secondary : primary_of(t, secondary));
}

RULE_VARIANT(submit, executable, secondary_reset, .message = "reset or recorded again")
{
    VkCommandBuffer secondary = secondary_filling(t, make_buffer(t), 0);
    VkCommandBuffer primary = primary_of(t, secondary);
    if (wrong)
        vkResetCommandBuffer(secondary, 0);
    run_batch(t, .commands = primary);
}

RULE_TEST(submit, objects_alive, .message = "buffer \"particles\"")
{
    VkBuffer buffer = make_buffer(t);
    set_label(t, BUFFER, buffer, "particles");
    VkCommandBuffer commands = record_fill(t, buffer, 0);
    vkDestroyBuffer(t->device, wrong ? buffer : make_buffer(t), NULL);
    run_batch(t, .commands = commands);
}

RULE_VARIANT(submit, objects_alive, memory, .message = "has been freed")
{
    VkBuffer buffer = make_buffer(t);
    VkCommandBuffer commands = record_fill(t, buffer, 0);
    vkFreeMemory(t->device, memory_of(t, wrong ? buffer : make_buffer(t)), NULL);
    run_batch(t, .commands = commands);
}

RULE_VARIANT(submit, objects_alive, through_a_secondary)
{
    VkBuffer buffer = make_buffer(t);
    VkCommandBuffer commands = primary_of(t, secondary_filling(t, buffer, 0));
    vkDestroyBuffer(t->device, wrong ? buffer : make_buffer(t), NULL);
    run_batch(t, .commands = commands);
}

static void recycle_handles(TestDriverConfig *config)
{
    config->recycles_handles = true;
}

RULE_VARIANT(submit, objects_alive, recycled_handle, .configure = recycle_handles,
             .no_khronos = true)
{
    VkBuffer old = make_buffer(t);
    VkCommandBuffer stale = record_fill(t, old, 0);
    vkDestroyBuffer(t->device, old, NULL);
    VkBuffer fresh = make_buffer(t);
    ASSERT_EQ(fresh, old);
    run_batch(t, .commands = wrong ? stale : record_fill(t, fresh, 0));
}

RULE_VARIANT(memory, bound_before_use, recycled_handle, .configure = recycle_handles,
             .no_khronos = true)
{
    VkBuffer old = make_buffer(t);
    VkCommandBuffer commands = begin_commands(t);
    if (wrong)
        vkCmdFillBuffer(commands, old, 0, 4, 0);
    vkDestroyBuffer(t->device, old, NULL);
    VkBuffer fresh = wrong ? make_unbound_buffer(t) : make_buffer(t);
    ASSERT_EQ(fresh, old);
    vkCmdFillBuffer(commands, fresh, 0, 4, 0);
}

RULE_TEST(submit, not_pending, .message = "is still executing")
{
    VkCommandBuffer commands = record_fill(t, VK_NULL_HANDLE, wrong ? 0 : SIMULTANEOUS);
    Flight flight = launch(t, commands);
    submit_batch(t, .commands = commands);
    land(t, flight);
}

RULE_VARIANT(submit, not_pending, listed_twice, .message = "is submitted twice")
{
    VkCommandBuffer commands = record_fill(t, VK_NULL_HANDLE, wrong ? 0 : SIMULTANEOUS);
    VkSubmitInfo info = {STYPE(SUBMIT_INFO), .commandBufferCount = 1, .pCommandBuffers = &commands};
    vkQueueSubmit(t->queue, 2, (VkSubmitInfo[]){info, info}, VK_NULL_HANDLE);
}

RULE_TEST(submit, queue_family, .blocked = "vkQueueSubmit")
{
    run_batch(t, .queue = wrong ? t->compute_queue : t->second_queue,
              .commands = record_fill(t, VK_NULL_HANDLE, 0));
}

// Does `action` while the work is in flight if `wrong`, and after it if not.
#define DURING_OR_AFTER(flight, action) \
    do { \
        if (!wrong) \
            land(t, flight); \
        action; \
        if (wrong) \
            land(t, flight); \
    } while (0)

RULE_TEST(submit, resource_in_use, .message = "is in use by work that has not finished")
{
    VkBuffer buffer = make_buffer(t);
    Flight flight = launch(t, record_fill(t, buffer, 0));
    DURING_OR_AFTER(flight, vkDestroyBuffer(t->device, buffer, NULL));
}

RULE_VARIANT(submit, resource_in_use, memory_through_a_secondary)
{
    VkBuffer buffer = make_buffer(t);
    Flight flight = launch(t, primary_of(t, secondary_filling(t, buffer, 0)));
    DURING_OR_AFTER(flight, vkFreeMemory(t->device, memory_of(t, buffer), NULL));
}

RULE_VARIANT(submit, resource_in_use, on_the_slower_queue, .test_driver = true)
{
    VkBuffer buffer = make_buffer(t);
    Flight slow = launch(t, record_fill(t, buffer, 0));
    run_batch(t, .queue = t->second_queue, .commands = record_fill(t, buffer, 0));
    DURING_OR_AFTER(slow, vkDestroyBuffer(t->device, buffer, NULL));
}

RULE_TEST(submit, object_in_use)
{
    VkPipeline pipeline = make_compute_pipeline(t, NULL, VK_NULL_HANDLE);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdDispatch(commands, 1, 1, 1);
    Flight flight = launch(t, commands);
    DURING_OR_AFTER(flight, vkDestroyPipeline(t->device, pipeline, NULL));
}

RULE_TEST(submit, sync_in_use)
{
    Flight flight = launch(t, VK_NULL_HANDLE);
    DURING_OR_AFTER(flight, vkResetFences(t->device, 1, &flight.fence));
}

RULE_VARIANT(submit, sync_in_use, semaphore)
{
    VkSemaphore semaphore = make_semaphore(t);
    Flight flight = {make_timeline(t, 0), make_fence(t, false)};
    submit_batch(t, .wait = flight.gate, .wait_value = 1, .signal = semaphore,
                 .fence = flight.fence);
    DURING_OR_AFTER(flight, vkDestroySemaphore(t->device, semaphore, NULL));
}

RULE_TEST(submit, fence_ready)
{
    VkFence fence = make_fence(t, wrong);
    submit_batch(t, .fence = fence);
    EXPECT_EQ(wait_for_fence(t, fence), VK_SUCCESS);
}

RULE_VARIANT(submit, fence_ready, not_reset)
{
    VkFence fence = make_fence(t, false);
    vkQueueSubmit(t->queue, 0, NULL, fence);
    wait_for_fence(t, fence);
    if (!wrong)
        vkResetFences(t->device, 1, &fence);
    vkQueueSubmit(t->queue, 0, NULL, fence);
}

RULE_TEST(submit, buffers_unmapped)
{
    VkBuffer buffer = make_buffer(t);
    map_buffer(t, buffer);
    if (!wrong)
        vkUnmapMemory(t->device, memory_of(t, buffer));
    run_batch(t, .commands = record_fill(t, buffer, 0));
}

RULE_TEST(submit, once)
{
    VkCommandBuffer commands = record_fill(t, VK_NULL_HANDLE, 0);
    run_batch(t, .commands = commands);
    if (!wrong) {
        begin_command_buffer(commands, 0);
        vkEndCommandBuffer(commands);
    }
    run_batch(t, .commands = commands);
}

RULE_TEST(submit, single_queue, .test_driver = true)
{
    run_batch(t, .commands = record_fill(t, VK_NULL_HANDLE, 0));
    run_batch(t, .queue = wrong ? t->second_queue : t->queue,
              .commands = record_fill(t, VK_NULL_HANDLE, 0));
}

RULE_TEST(submit, no_host_gating)
{
    VkSemaphore timeline = make_timeline(t, 0);
    if (!wrong)
        signal_timeline(t, timeline, 1);
    submit_batch(t, .wait = timeline, .wait_value = 1);
    if (wrong)
        signal_timeline(t, timeline, 1);
}

// On the test driver, since lavapipe would spin until the event is set. Newer specifications forbid
// this too, so a newer Khronos layer rightly objects.
RULE_VARIANT(submit, no_host_gating, event, .test_driver = true, .no_khronos = wrong)
{
    VkEvent event = make_event(t);
    if (!wrong)
        vkSetEvent(t->device, event);
    VkCommandBuffer commands = begin_commands(t);
    vkCmdWaitEvents(commands, 1, &event, VK_PIPELINE_STAGE_HOST_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT,
                    0, NULL, 0, NULL, 0, NULL);
    submit_and_wait(t, commands);
}
