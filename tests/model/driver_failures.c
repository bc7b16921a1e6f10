// What becomes of each result that a driver can fail with.
#include "support/in_flight.h"
#include "support/pipelines.h"

static VkErrorInfoEXT error_of_failing_with(Test *t, VkResult failure)
{
    test_driver_fail("vkCreateEvent", 1, failure);
    VkEvent event = (VkEvent)(uintptr_t)1;
    EXPECT_EQ(
        vkCreateEvent(t->device, &(VkEventCreateInfo){STYPE(EVENT_CREATE_INFO)}, NULL, &event),
        failure);
    EXPECT_EQ(event, VK_NULL_HANDLE);
    return take_error(t);
}

DEVICE_TEST(driver_failures, four_results_are_out_of_memory, .test_driver = true)
{
    const VkResult results[] = {VK_ERROR_OUT_OF_HOST_MEMORY, VK_ERROR_OUT_OF_DEVICE_MEMORY,
                                VK_ERROR_TOO_MANY_OBJECTS, VK_ERROR_MEMORY_MAP_FAILED};
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        VkErrorInfoEXT error = error_of_failing_with(t, results[i]);
        EXPECT_EQ(error.type, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
        EXPECT_STREQ(error.rule, "driver.out-of-memory");
        EXPECT_CONTAINS(error.message, "in vkCreateEvent");
    }
}

DEVICE_TEST(driver_failures, other_failures_are_internal, .test_driver = true)
{
    const VkResult results[] = {VK_ERROR_UNKNOWN, VK_ERROR_INITIALIZATION_FAILED,
                                VK_ERROR_INVALID_SHADER_NV, (VkResult)-12345};
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        VkErrorInfoEXT error = error_of_failing_with(t, results[i]);
        EXPECT_EQ(error.type, VK_ERROR_TYPE_INTERNAL_EXT);
        EXPECT_STREQ(error.rule, "driver.internal");
    }
    EXPECT_EQ(vkGetDeviceLostInfoEXT(t->device, NULL), VK_SUCCESS);
}

DEVICE_TEST(driver_failures, routine_results_are_no_error, .test_driver = true)
{
    const VkResult results[] = {
        VK_ERROR_OUT_OF_POOL_MEMORY,   VK_ERROR_FRAGMENTED_POOL,
        VK_ERROR_OUT_OF_DATE_KHR,      VK_ERROR_SURFACE_LOST_KHR,
        VK_ERROR_FORMAT_NOT_SUPPORTED, VK_ERROR_IMAGE_USAGE_NOT_SUPPORTED_KHR,
        VK_ERROR_FEATURE_NOT_PRESENT,  VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
    };
    for (size_t i = 0; i < COUNT_OF(results); i++)
        EXPECT_EQ(error_of_failing_with(t, results[i]).type, VK_ERROR_TYPE_NONE_EXT);
}

DEVICE_TEST(driver_failures, a_pipeline_that_does_not_compile_is_internal, .test_driver = true)
{
    test_driver_config()->failing_pipelines = 1;
    push_scope(t, VK_ERROR_TYPE_INTERNAL_EXT);
    EXPECT_EQ(make_compute_pipeline(t, NULL, VK_NULL_HANDLE), VK_NULL_HANDLE);
    EXPECT_CONTAINS(EXPECT_ERROR(t, "driver.internal"), "vkCreateComputePipelines");
}

DEVICE_TEST(driver_failures, commands_that_create_nothing_raise_too, .test_driver = true)
{
    VkCommandBuffer commands = begin_commands(t);
    test_driver_fail("vkEndCommandBuffer", 1, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_EQ(vkEndCommandBuffer(commands), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_CONTAINS(EXPECT_UNCAPTURED(t, "driver.out-of-memory"), "vkEndCommandBuffer");
    EXPECT_EQ(submit_batch(t, .commands = commands), VK_ERROR_VALIDATION_FAILED_EXT);
    EXPECT_UNCAPTURED(t, "submit.executable");

    test_driver_fail("vkSetEvent", 1, VK_ERROR_OUT_OF_HOST_MEMORY);
    EXPECT_EQ(vkSetEvent(t->device, make_event(t)), VK_ERROR_OUT_OF_HOST_MEMORY);
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
}

// The Khronos layer would take the failed submit for one that happened.
DEVICE_TEST(driver_failures, a_submit_without_memory_signals_nothing_and_can_be_repeated,
            .test_driver = true, .no_khronos = true)
{
    OneBatch batch = {
        .wait = make_semaphore(t),
        .commands = record_fill(t, VK_NULL_HANDLE, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT),
        .signal = make_timeline(t, 0),
        .signal_value = 1,
        .fence = make_fence(t, false),
    };
    submit_batch(t, .signal = batch.wait);
    test_driver_fail("vkQueueSubmit", 1, VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_EQ(submit_one_batch(t, batch), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_UNCAPTURED(t, "driver.out-of-memory");
    EXPECT_EQ(vkGetFenceStatus(t->device, batch.fence), VK_NOT_READY);
    EXPECT_EQ(submit_one_batch(t, batch), VK_SUCCESS);
    EXPECT_EQ(wait_for_fence(t, batch.fence), VK_SUCCESS);
}

DEVICE_TEST(driver_failures, an_allocation_larger_than_its_heap_is_out_of_memory)
{
    push_scope(t, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
    EXPECT_EQ(make_memory(t, .allocationSize = t->memory.memoryHeaps[0].size + 1), VK_NULL_HANDLE);
    EXPECT_ERROR(t, "memory.allocation-size");
}

DEVICE_TEST(driver_failures, objects_left_at_the_end_are_no_error, .test_driver = true,
            .no_khronos = true, .untracked = true, .no_callback = true)
{
    record_fill(t, VK_NULL_HANDLE, 0);
    make_view(t, make_image(t));
    close_device(t);
    EXPECT_STREQ(read_log(t), "");
}
