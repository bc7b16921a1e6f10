// What a refused call does, under results=vulkan.
#include "support/swapchains.h"

#include <string.h>

#define REFUSED VK_ERROR_VALIDATION_FAILED_EXT

static VkCommandBuffer record_bad_fill(Test *t, VkBuffer buffer)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdFillBuffer(commands, buffer, 0, 4, 0);
    vkCmdFillBuffer(commands, buffer, 1024, 4, 0);
    EXPECT_EQ(vkEndCommandBuffer(commands), REFUSED);
    EXPECT_UNCAPTURED(t, "copy.write-bounds");
    return commands;
}

DEVICE_TEST(refusal, a_creation_gives_a_code_and_a_null_handle, .test_driver = true)
{
    VkSampler sampler = (VkSampler)(uintptr_t)1;
    VkSamplerCreateInfo info = {STYPE(SAMPLER_CREATE_INFO), .minLod = 2};
    EXPECT_EQ(vkCreateSampler(t->device, &info, NULL, &sampler), REFUSED);
    EXPECT_EQ(sampler, VK_NULL_HANDLE);
    EXPECT_UNCAPTURED(t, "sampler.lod-order");
    EXPECT_EQ(vkCreateSampler(t->device, &info, NULL, NULL), REFUSED);
    EXPECT_UNCAPTURED(t, "device.struct-well-formed");
    EXPECT_EQ(test_driver_calls("vkCreateSampler"), 0);
}

DEVICE_TEST(refusal, an_encoding_error_waits_for_the_end_and_drops_later_commands,
            .test_driver = true)
{
    VkBuffer buffer = make_buffer(t);
    VkCommandBuffer commands = begin_commands(t);
    set_label(t, BUFFER, buffer, "particles");
    set_label(t, COMMAND_BUFFER, commands, "frame 12");
    begin_group(commands, "Frame");
    begin_group(commands, "Over");
    end_group(commands);
    begin_group(commands, "Shadows");
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    vkCmdFillBuffer(commands, buffer, 1024, 4, 0);
    vkCmdFillBuffer(commands, buffer, 1, 4, 0);
    vkCmdFillBuffer(commands, buffer, 0, 4, 0);
    EXPECT_NO_ERROR(t);

    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    EXPECT_EQ(vkEndCommandBuffer(commands), REFUSED);
    const char *message = EXPECT_ERROR(t, "copy.write-bounds");
    EXPECT_CONTAINS(message, "in vkEndCommandBuffer on command buffer \"frame 12\"\n"
                             "  in vkCmdFillBuffer (command 5), inside \"Frame\" > \"Shadows\": ");
    EXPECT_CONTAINS(message, "\"particles\"");
    EXPECT_EQ(test_driver_calls("vkCmdFillBuffer"), 0);
}

DEVICE_TEST(refusal, a_spoiled_buffer_can_be_recorded_again)
{
    VkBuffer buffer = make_buffer(t);
    VkCommandBuffer commands = record_bad_fill(t, buffer);
    EXPECT_EQ(begin_command_buffer(commands, 0), VK_SUCCESS);
    vkCmdFillBuffer(commands, buffer, 0, 4, 42);
    EXPECT_EQ(submit_and_wait(t, commands), VK_SUCCESS);
    EXPECT_EQ(*(uint32_t *)map_buffer(t, buffer), 42);
}

DEVICE_TEST(refusal, a_submit_does_no_work_but_waits_and_signals)
{
    for (int second_form = 0; second_form < 2; second_form++) {
        VkBuffer buffer = make_buffer(t);
        uint32_t *words = map_buffer(t, buffer);
        words[0] = 7;
        OneBatch batch = {.wait = make_timeline(t, 0),
                          .wait_value = 1,
                          .commands = record_bad_fill(t, buffer),
                          .signal = make_semaphore(t),
                          .fence = make_fence(t, false),
                          .second_form = second_form};
        set_label(t, QUEUE, t->queue, "main");
        set_label(t, COMMAND_BUFFER, batch.commands, "frame 12");
        EXPECT_EQ(submit_one_batch(t, batch), REFUSED);
        EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "copy.write-bounds"),
                        " on queue \"main\"\n  pCommandBuffers[0] \"frame 12\" is invalid\n"
                        "  in vkCmdFillBuffer (command 2): ");

        EXPECT_EQ(vkGetFenceStatus(t->device, batch.fence), VK_NOT_READY);
        land(t, (Flight){batch.wait, batch.fence});
        EXPECT_EQ(submit_batch(t, .wait = batch.signal), VK_SUCCESS);
        EXPECT_EQ(vkQueueWaitIdle(t->queue), VK_SUCCESS);
        EXPECT_EQ(words[0], 7);
    }
}

DEVICE_TEST(refusal, a_submit_leaves_out_the_waits_that_are_wrong)
{
    VkSemaphore gone = make_semaphore(t);
    VkSemaphore never_signalled = make_semaphore(t);
    VkSemaphore done = make_timeline(t, 0);
    vkDestroySemaphore(t->device, gone, NULL);
    EXPECT_EQ(submit_batch(t, .wait = gone, .signal = done, .signal_value = 1), REFUSED);
    EXPECT_UNCAPTURED(t, "device.handle-alive");
    EXPECT_EQ(submit_batch(t, .wait = never_signalled, .signal = done, .signal_value = 2), REFUSED);
    EXPECT_UNCAPTURED(t, "submit.semaphore-wait");
    EXPECT_EQ(wait_for_timeline(t, done, 2), VK_SUCCESS);
}

DEVICE_TEST(refusal, a_sparse_bind_still_signals, .test_driver = true)
{
    VkSparseBufferMemoryBindInfo bind = {VK_NULL_HANDLE};
    VkBindSparseInfo info = {STYPE(BIND_SPARSE_INFO), .bufferBindCount = 1, .pBufferBinds = &bind};
    VkFence fence = make_fence(t, false);
    EXPECT_EQ(vkQueueBindSparse(t->queue, 1, &info, fence), REFUSED);
    EXPECT_UNCAPTURED(t, "device.handle-alive");
    EXPECT_EQ(wait_for_fence(t, fence), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkQueueBindSparse"), 0);
}

DEVICE_TEST(refusal, an_acquire_still_signals_and_a_present_still_waits, WITH_SWAPCHAINS)
{
    VkSemaphore semaphore = make_semaphore(t);
    uint32_t index = 9;
    EXPECT_EQ(
        vkAcquireNextImageKHR(t->device, VK_NULL_HANDLE, 0, semaphore, VK_NULL_HANDLE, &index),
        REFUSED);
    EXPECT_UNCAPTURED(t, "swapchain.live");
    EXPECT_EQ(index, 0);
    EXPECT_EQ(present_image(t, make_swapchain(t), index, semaphore), REFUSED);
    EXPECT_UNCAPTURED(t, "swapchain.image-acquired");
    EXPECT_EQ(submit_batch(t, .signal = semaphore), VK_SUCCESS);
    EXPECT_EQ(test_driver_calls("vkQueuePresentKHR"), 0);
}

DEVICE_TEST(refusal, destruction_in_flight_is_carried_out_when_the_work_ends, .test_driver = true)
{
    VkBuffer buffer = make_buffer(t);
    VkDeviceMemory memory = memory_of(t, buffer);
    Flight flight = launch(t, record_fill(t, buffer, 0));
    vkDestroyBuffer(t->device, buffer, NULL);
    EXPECT_UNCAPTURED(t, "submit.resource-in-use");
    vkFreeMemory(t->device, memory, NULL);
    EXPECT_UNCAPTURED(t, "submit.resource-in-use");
    EXPECT_EQ(test_driver_calls("vkDestroyBuffer") + test_driver_calls("vkFreeMemory"), 0);
    land(t, flight);
    EXPECT_EQ(test_driver_calls("vkDestroyBuffer"), 1);
    EXPECT_EQ(test_driver_calls("vkFreeMemory"), 1);
}

DEVICE_TEST(refusal, a_command_buffer_freed_in_flight_goes_at_its_pools_next_call,
            .test_driver = true)
{
    VkCommandPool pool = make_command_pool(t, 0, 0);
    VkCommandBuffer commands = make_command_buffer(t, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin_command_buffer(commands, 0);
    Flight flight = launch(t, commands);
    vkFreeCommandBuffers(t->device, pool, 1, &commands);
    EXPECT_UNCAPTURED(t, "encoder.not-pending");
    land(t, flight);
    EXPECT_EQ(test_driver_calls("vkFreeCommandBuffers"), 0);
    vkResetCommandPool(t->device, pool, 0);
    EXPECT_EQ(test_driver_calls("vkFreeCommandBuffers"), 1);
}

DEVICE_TEST(refusal, a_query_gets_a_harmless_answer)
{
    VkMemoryDedicatedRequirements dedicated = {STYPE(MEMORY_DEDICATED_REQUIREMENTS),
                                               .requiresDedicatedAllocation = VK_TRUE};
    VkMemoryRequirements2 requirements = {STYPE(MEMORY_REQUIREMENTS_2), .pNext = &dedicated};
    vkGetBufferMemoryRequirements2(
        t->device, &(VkBufferMemoryRequirementsInfo2){STYPE(BUFFER_MEMORY_REQUIREMENTS_INFO_2)},
        &requirements);
    EXPECT_UNCAPTURED(t, "device.handle-alive");
    EXPECT(requirements.pNext == &dedicated && !dedicated.requiresDedicatedAllocation);
    EXPECT(requirements.memoryRequirements.size && requirements.memoryRequirements.alignment &&
           requirements.memoryRequirements.memoryTypeBits);
}

DEVICE_TEST(refusal, labels_stay_text, .no_callback = true)
{
    VkSampler sampler = make_sampler(t);
    set_label(t, SAMPLER, sampler, "%n%s\"}\n\x1b[2J\xff\xc3\xa9");
    vkDestroySampler(t->device, sampler, NULL);
    vkDestroySampler(t->device, sampler, NULL);
    EXPECT_CONTAINS(read_log(t), "\"%n%s\"}\\x0a\\x1b[2J\\xff\xc3\xa9\"");
    EXPECT_CONTAINS(read_report(t), "\\\"%n%s\\\"}\\\\x0a\\\\x1b[2J\\\\xff\xc3\xa9\\\"");
    EXPECT_EQ(count_occurrences(read_report(t), "\n"), 1);
}
