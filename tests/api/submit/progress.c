// However an app learns that work has ended, the layer agrees.
#include "support/in_flight.h"

typedef struct {
    VkBuffer buffer;
    VkCommandBuffer commands;
} Job;

static Job make_job(Test *t)
{
    VkBuffer buffer = make_buffer(t);
    return (Job){buffer, record_fill(t, buffer, 0)};
}

static void expect_reusable(Test *t, Job job)
{
    push_scope(t, VK_ERROR_TYPE_VALIDATION_EXT);
    EXPECT_EQ(vkResetCommandBuffer(job.commands, 0), VK_SUCCESS);
    vkDestroyBuffer(t->device, job.buffer, NULL);
    EXPECT_NO_ERROR(t);
}

DEVICE_TEST(progress, from_a_later_fence)
{
    Job job = make_job(t);
    submit_batch(t, .commands = job.commands);
    land(t, launch(t, VK_NULL_HANDLE));
    expect_reusable(t, job);
}

DEVICE_TEST(progress, from_an_idle_wait)
{
    Job job = make_job(t);
    submit_batch(t, .commands = job.commands, .fence = make_fence(t, false));
    vkDeviceWaitIdle(t->device);
    expect_reusable(t, job);
}

// The call's fence cannot show it, since the second batch has not run.
DEVICE_TEST(progress, from_a_timeline_value_in_the_middle_of_a_call)
{
    Job job = make_job(t);
    VkSemaphore timeline = make_timeline(t, 0);
    VkCommandBufferSubmitInfo commands = {STYPE(COMMAND_BUFFER_SUBMIT_INFO),
                                          .commandBuffer = job.commands};
    VkSemaphoreSubmitInfo first = {STYPE(SEMAPHORE_SUBMIT_INFO), .semaphore = timeline, .value = 1,
                                   .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
    VkSemaphoreSubmitInfo second = first;
    second.value = 2;
    VkSubmitInfo2 batches[] = {
        {STYPE(SUBMIT_INFO_2), .commandBufferInfoCount = 1, .pCommandBufferInfos = &commands,
         .signalSemaphoreInfoCount = 1, .pSignalSemaphoreInfos = &first},
        {STYPE(SUBMIT_INFO_2), .waitSemaphoreInfoCount = 1, .pWaitSemaphoreInfos = &second},
    };
    vkQueueSubmit2(t->queue, 2, batches, VK_NULL_HANDLE);
    wait_for_timeline(t, timeline, 1);
    expect_reusable(t, job);
    signal_timeline(t, timeline, 2);
}

DEVICE_TEST(progress, from_another_queue, .test_driver = true)
{
    Job job = make_job(t);
    VkSemaphore handover = make_semaphore(t);
    VkSubmitInfo batches[] = {
        {STYPE(SUBMIT_INFO), .commandBufferCount = 1, .pCommandBuffers = &job.commands,
         .signalSemaphoreCount = 1, .pSignalSemaphores = &handover},
        {STYPE(SUBMIT_INFO)},
    };
    test_driver_hold(t->queue);
    vkQueueSubmit(t->queue, 2, batches, VK_NULL_HANDLE);
    test_driver_finish(t->queue, 1);
    VkFence fence = make_fence(t, false);
    submit_batch(t, .queue = t->compute_queue, .wait = handover, .fence = fence);
    wait_for_fence(t, fence);
    expect_reusable(t, job);
    test_driver_release(NULL);
}

// This only warns, so the calls go on. The Khronos layer would call them errors.
DEVICE_TEST(progress, from_the_driver_although_the_app_never_asked, .test_driver = true,
            .no_khronos = true)
{
    Job job = make_job(t);
    submit_batch(t, .commands = job.commands);
    expect_reusable(t, job);
    EXPECT_EQ(test_driver_calls("vkDestroyBuffer"), 1);
    EXPECT_CONTAINS(read_warnings(t), "[submit.work-awaited]");
}

DEVICE_TEST(progress, one_busy_queue_does_not_hold_back_another, .test_driver = true)
{
    Flight blocked = launch(t, record_fill(t, VK_NULL_HANDLE, 0));
    Job job = make_job(t);
    land(t, launch_on(t, t->second_queue, job.commands));
    expect_reusable(t, job);
    land(t, blocked);
}

DEVICE_TEST(progress, the_layers_fences_are_reused, .test_driver = true)
{
    for (int i = 0; i < 200; i++) {
        submit_batch(t, .fence = VK_NULL_HANDLE);
        vkQueueWaitIdle(t->queue);
    }
    EXPECT_LE(test_driver_calls("vkCreateFence"), 2);
}

DEVICE_TEST(progress, the_layers_fences_are_bounded_if_nothing_is_awaited, .test_driver = true)
{
    for (int i = 0; i < 2000; i++)
        submit_batch(t, .fence = VK_NULL_HANDLE);
    EXPECT_LE(test_driver_calls("vkCreateFence"), 64);
}

DEVICE_TEST(progress, an_exportable_fence_is_never_asked, .test_driver = true, .no_khronos = true)
{
    VkExportFenceCreateInfo exported = {STYPE(EXPORT_FENCE_CREATE_INFO),
                                        .handleTypes = VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT};
    VkFence fence = VK_NULL_HANDLE;
    vkCreateFence(t->device, &(VkFenceCreateInfo){STYPE(FENCE_CREATE_INFO), &exported}, NULL,
                  &fence);
    Job job = make_job(t);
    submit_batch(t, .commands = job.commands, .fence = fence);
    expect_reusable(t, job);
    // Exporting it would have reset it.
    EXPECT_EQ(submit_batch(t, .fence = fence), VK_SUCCESS);
}

static void add_a_protected_queue(VkDeviceCreateInfo *info)
{
    VkDeviceQueueCreateInfo *requests = test_allocate(2 * sizeof *requests);
    requests[0] = requests[1] = info->pQueueCreateInfos[0];
    requests[0].queueCount = 2;
    requests[1].queueCount = 1;
    requests[1].flags = VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT;
    info->pQueueCreateInfos = requests;
    info->queueCreateInfoCount = 2;
}

DEVICE_TEST(progress, a_queue_may_come_only_from_get_device_queue2, .test_driver = true,
            .edit_device = add_a_protected_queue,
            .tolerate = "VUID-vkGetDeviceQueue-flags-01841 VUID-vkGetDeviceQueue-queueIndex-00385",
            .because = "it confuses two requests of one family")
{
    VkDeviceQueueInfo2 info = {STYPE(DEVICE_QUEUE_INFO_2),
                               .flags = VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT};
    VkQueue queue = VK_NULL_HANDLE;
    vkGetDeviceQueue2(t->device, &info, &queue);
    ASSERT(queue && queue != t->queue);
    Job job = make_job(t);
    land(t, launch_on(t, queue, job.commands));
    expect_reusable(t, job);
}

static void give_samplers_one_handle(TestDriverConfig *config)
{
    config->duplicated_type = VK_OBJECT_TYPE_SAMPLER;
}

DEVICE_TEST(handles, two_live_objects_may_have_the_same_one, .configure = give_samplers_one_handle,
            .no_khronos = true, .untracked = true)
{
    VkSampler sampler = make_sampler(t);
    ASSERT_EQ(make_sampler(t), sampler);
    vkDestroySampler(t->device, sampler, NULL);
    vkDestroySampler(t->device, sampler, NULL);
    EXPECT_EQ(take_error(t).type, VK_ERROR_TYPE_NONE_EXT);
    vkDestroySampler(t->device, sampler, NULL);
    EXPECT_UNCAPTURED(t, "device.handle-alive");
    EXPECT_EQ(test_driver_calls("vkDestroySampler"), 2);
}

static struct {
    Test *test;
    PFN_vkDestroySampler destroy;
    VkSampler taken;
} recycling;

// Does what another thread might, the moment that the driver has freed the handle.
static VKAPI_ATTR void VKAPI_CALL destroy_and_create(VkDevice device, VkSampler sampler,
                                                     const VkAllocationCallbacks *allocator)
{
    recycling.destroy(device, sampler, allocator);
    if (!recycling.taken)
        recycling.taken = make_sampler(recycling.test);
}

static void recycle_handles(TestDriverConfig *config)
{
    config->recycles_handles = true;
}

DEVICE_TEST(handles, one_may_be_taken_again_before_the_destroy_returns,
            .configure = recycle_handles, .no_khronos = true, .untracked = true)
{
    recycling.test = t;
    recycling.taken = VK_NULL_HANDLE;
    recycling.destroy = (PFN_vkDestroySampler)test_driver_replace(
        "vkDestroySampler", (PFN_vkVoidFunction)destroy_and_create);
    VkSampler sampler = make_sampler(t);
    set_label(t, SAMPLER, sampler, "old");
    vkDestroySampler(t->device, sampler, NULL);
    ASSERT_EQ(recycling.taken, sampler);
    vkDestroySampler(t->device, sampler, NULL);
    EXPECT_EQ(take_error(t).type, VK_ERROR_TYPE_NONE_EXT);
    vkDestroySampler(t->device, sampler, NULL);
    EXPECT_LACKS(EXPECT_UNCAPTURED(t, "device.handle-alive"), "\"old\"");
}
