#include "support/in_flight.h"

static VkResult submit_second_form(VkQueue queue, const OneBatch *batch)
{
    VkSemaphoreSubmitInfo wait = {STYPE(SEMAPHORE_SUBMIT_INFO), .semaphore = batch->wait,
                                  .value = batch->wait_value,
                                  .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkSemaphoreSubmitInfo signal = wait;
    signal.semaphore = batch->signal;
    signal.value = batch->signal_value;
    VkCommandBufferSubmitInfo commands = {STYPE(COMMAND_BUFFER_SUBMIT_INFO),
                                          .commandBuffer = batch->commands};
    VkSubmitInfo2 info = {
        STYPE(SUBMIT_INFO_2),
        .waitSemaphoreInfoCount = batch->wait ? 1 : 0,
        .pWaitSemaphoreInfos = &wait,
        .commandBufferInfoCount = batch->commands ? 1 : 0,
        .pCommandBufferInfos = &commands,
        .signalSemaphoreInfoCount = batch->signal ? 1 : 0,
        .pSignalSemaphoreInfos = &signal,
    };
    return vkQueueSubmit2(queue, 1, &info, batch->fence);
}

VkResult submit_one_batch(Test *t, OneBatch batch)
{
    VkQueue queue = batch.queue ? batch.queue : t->queue;
    if (batch.second_form)
        return submit_second_form(queue, &batch);
    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    VkTimelineSemaphoreSubmitInfo values = {
        STYPE(TIMELINE_SEMAPHORE_SUBMIT_INFO),
        .waitSemaphoreValueCount = batch.wait ? 1 : 0,
        .pWaitSemaphoreValues = &batch.wait_value,
        .signalSemaphoreValueCount = batch.signal ? 1 : 0,
        .pSignalSemaphoreValues = &batch.signal_value,
    };
    VkSubmitInfo info = {
        STYPE(SUBMIT_INFO),
        .pNext = batch.wait_value || batch.signal_value ? &values : NULL,
        .waitSemaphoreCount = values.waitSemaphoreValueCount,
        .pWaitSemaphores = &batch.wait,
        .pWaitDstStageMask = &stage,
        .commandBufferCount = batch.commands ? 1 : 0,
        .pCommandBuffers = &batch.commands,
        .signalSemaphoreCount = values.signalSemaphoreValueCount,
        .pSignalSemaphores = &batch.signal,
    };
    return vkQueueSubmit(queue, 1, &info, batch.fence);
}

Flight launch_on(Test *t, VkQueue queue, VkCommandBuffer commands)
{
    Flight flight = {make_timeline(t, 0), make_fence(t, false)};
    if (commands)
        end_commands(t, commands);
    submit_batch(t, .queue = queue, .wait = flight.gate, .wait_value = 1, .commands = commands,
                 .fence = flight.fence);
    return flight;
}

Flight launch(Test *t, VkCommandBuffer commands)
{
    return launch_on(t, t->queue, commands);
}

void land(Test *t, Flight flight)
{
    signal_timeline(t, flight.gate, 1);
    EXPECT_EQ(wait_for_fence(t, flight.fence), VK_SUCCESS);
}

void run_one_batch(Test *t, OneBatch batch)
{
    batch.fence = make_fence(t, false);
    submit_one_batch(t, batch);
    EXPECT_EQ(wait_for_fence(t, batch.fence), VK_SUCCESS);
}

VkCommandBuffer record_fill(Test *t, VkBuffer buffer, VkCommandBufferUsageFlags flags)
{
    VkCommandBuffer commands =
        make_command_buffer(t, VK_NULL_HANDLE, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, flags);
    vkCmdFillBuffer(commands, buffer ? buffer : make_buffer(t), 0, VK_WHOLE_SIZE, 0);
    vkEndCommandBuffer(commands);
    return commands;
}

VkResult wait_for_timeline(Test *t, VkSemaphore timeline, uint64_t value)
{
    VkSemaphoreWaitInfo info = {STYPE(SEMAPHORE_WAIT_INFO), .semaphoreCount = 1,
                                .pSemaphores = &timeline, .pValues = &value};
    return vkWaitSemaphores(t->device, &info, UINT64_C(60000000000));
}
