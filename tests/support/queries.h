// Terse query commands.
#pragma once

#include "support/builders.h"

enum {
    TEST_QUERY_COUNT = 130 // more than two words of bits
};

#define make_queries(t, type) make_query_pool(t, VK_QUERY_TYPE_##type, TEST_QUERY_COUNT)

// A new pool whose queries have been reset on the host.
static inline VkQueryPool make_ready_pool(Test *t, VkQueryType type)
{
    VkQueryPool pool = make_query_pool(t, type, TEST_QUERY_COUNT);
    if (pool)
        vkResetQueryPool(t->device, pool, 0, TEST_QUERY_COUNT);
    return pool;
}

#define make_ready_queries(t, type) make_ready_pool(t, VK_QUERY_TYPE_##type)

static inline void write_timestamp(VkCommandBuffer commands, VkQueryPool pool, uint32_t query)
{
    vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool, query);
}

// New command buffers, still recording, that hold one command.

static inline VkCommandBuffer record_timestamp(Test *t, VkQueryPool pool, uint32_t query)
{
    VkCommandBuffer commands = begin_commands(t);
    write_timestamp(commands, pool, query);
    return commands;
}

static inline VkCommandBuffer record_reset(Test *t, VkQueryPool pool, uint32_t first,
                                           uint32_t count)
{
    VkCommandBuffer commands = begin_commands(t);
    vkCmdResetQueryPool(commands, pool, first, count);
    return commands;
}

// Ends the buffer and submits it, after and before the value 1 of timelines that may be null.
static inline void submit_between(Test *t, VkQueue queue, VkSemaphore wait,
                                  VkCommandBuffer commands, VkSemaphore signal)
{
    end_commands(t, commands);
    VkSemaphoreSubmitInfo waits = {STYPE(SEMAPHORE_SUBMIT_INFO), .semaphore = wait, .value = 1,
                                   .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkSemaphoreSubmitInfo signals = waits;
    signals.semaphore = signal;
    VkCommandBufferSubmitInfo work = {STYPE(COMMAND_BUFFER_SUBMIT_INFO), .commandBuffer = commands};
    VkSubmitInfo2 info = {STYPE(SUBMIT_INFO_2),
                          .waitSemaphoreInfoCount = wait != VK_NULL_HANDLE,
                          .pWaitSemaphoreInfos = &waits,
                          .commandBufferInfoCount = 1,
                          .pCommandBufferInfos = &work,
                          .signalSemaphoreInfoCount = signal != VK_NULL_HANDLE,
                          .pSignalSemaphoreInfos = &signals};
    vkQueueSubmit2(queue, 1, &info, VK_NULL_HANDLE);
}
