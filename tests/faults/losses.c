// Injected and real losses: what they say, and the clean-up after them.
#include "support/builders.h"

#include <string.h>

typedef struct {
    unsigned count;
    VkDeviceLostInfoEXT info;
} Heard;

static void VKAPI_CALL hear(VkDevice device, const VkDeviceLostInfoEXT *info, void *argument)
{
    Heard *heard = argument;
    heard->count++;
    heard->info = *info;
}

static Heard *listen_for_loss(Test *t)
{
    Heard *heard = test_allocate(sizeof *heard);
    vkSetDeviceLostCallbackEXT(t->device, hear, heard);
    return heard;
}

static VkCommandBuffer record_fill(Test *t, const char *label, const char *group)
{
    VkCommandBuffer work = begin_commands(t);
    set_label(t, COMMAND_BUFFER, work, label);
    begin_group(work, "Frame");
    begin_group(work, group);
    vkCmdFillBuffer(work, make_buffer(t), 0, 64, 1);
    end_group(work);
    end_group(work);
    end_commands(t, work);
    return work;
}

// Work that waits for a timeline value, which the app will never signal.
typedef struct {
    VkSemaphore timeline;
    VkFence fence;
} Gated;

static Gated submit_gated(Test *t, VkCommandBuffer work)
{
    Gated gated = {make_timeline(t, 0), make_fence(t, false)};
    VkTimelineSemaphoreSubmitInfo values = {STYPE(TIMELINE_SEMAPHORE_SUBMIT_INFO), NULL, 1,
                                            &(uint64_t){3}};
    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    VkSubmitInfo info = {STYPE(SUBMIT_INFO), &values, 1, &gated.timeline, &stage, 1, &work};
    ASSERT_EQ(vkQueueSubmit(t->queue, 1, &info, gated.fence), VK_SUCCESS);
    return gated;
}

static VkResult call_by_name(Test *t, const char *name, Gated gated)
{
    uint64_t value = 3;
    VkSemaphoreWaitInfo wait = {STYPE(SEMAPHORE_WAIT_INFO), NULL, 0, 1, &gated.timeline, &value};
#define CALL_IF_NAMED(command, ...) \
    if (strcmp(name, #command) == 0) \
    return command(__VA_ARGS__)
    CALL_IF_NAMED(vkQueueSubmit2, t->queue, 0, NULL, VK_NULL_HANDLE);
    CALL_IF_NAMED(vkQueueWaitIdle, t->queue);
    CALL_IF_NAMED(vkDeviceWaitIdle, t->device);
    CALL_IF_NAMED(vkWaitForFences, t->device, 1, &gated.fence, VK_TRUE, UINT64_MAX);
    CALL_IF_NAMED(vkGetFenceStatus, t->device, gated.fence);
    CALL_IF_NAMED(vkWaitSemaphores, t->device, &wait, UINT64_MAX);
    CALL_IF_NAMED(vkGetSemaphoreCounterValue, t->device, gated.timeline, &value);
    CALL_IF_NAMED(vkGetEventStatus, t->device, make_event(t));
    FAIL("no call of %s", name);
}

static const char *const losing_commands[] = {
    "vkQueueSubmit2",   "vkQueueWaitIdle",  "vkDeviceWaitIdle",           "vkWaitForFences",
    "vkGetFenceStatus", "vkWaitSemaphores", "vkGetSemaphoreCounterValue", "vkGetEventStatus",
};

// The fixture destroys everything while the work is still pending, above the Khronos layer.
static void lose_in(const char *name)
{
    Test *t = open_device(.settings = test_format("fail=%s:device-lost@%d", name,
                                                  strstr(name, "Submit") ? 2 : 1));
    Heard *heard = listen_for_loss(t);
    Gated gated = submit_gated(t, record_fill(t, "frame 7", "Shadows"));
    EXPECT_EQ(call_by_name(t, name, gated), VK_ERROR_DEVICE_LOST);
    EXPECT_EQ(heard->count, 1);
    EXPECT_EQ(heard->info.reason, VK_DEVICE_LOST_REASON_UNKNOWN_EXT);
    EXPECT_CONTAINS(heard->info.message, test_format("device lost in %s\n", name));
    EXPECT_CONTAINS(heard->info.message, "injected");
    EXPECT_CONTAINS(heard->info.message, "\"frame 7\"");
    for (size_t i = 0; i < COUNT_OF(losing_commands); i++)
        EXPECT_EQ(call_by_name(t, losing_commands[i], gated), VK_ERROR_DEVICE_LOST);

    Test *replacement = open_sibling(t);
    EXPECT_EQ(submit_and_wait(replacement, record_fill(replacement, "again", "All")), VK_SUCCESS);
    close_device(replacement);
    close_device(t);
    EXPECT_EQ(heard->count, 1);
    EXPECT_LACKS(read_log(t), "leaked");
}

TEST(losses, can_be_injected_into_each_wait_and_submit)
{
    for (size_t i = 0; i < COUNT_OF(losing_commands); i++) {
        test_set_context(losing_commands[i]);
        run_child_to_success(lose_in, losing_commands[i]);
    }
}

DEVICE_TEST(losses, leave_nothing_behind_once_the_real_work_ends, .test_driver = true)
{
    test_driver_hold(t->queue);
    VkBuffer buffer = make_buffer(t);
    VkCommandBuffer work = begin_commands(t);
    vkCmdFillBuffer(work, buffer, 0, 64, 0);
    submit(t, work, VK_NULL_HANDLE);
    vkLoseDeviceEXT(t->device, "unplugged");
    vkDestroyBuffer(t->device, buffer, NULL);
    EXPECT_EQ(test_driver_live_objects(VK_OBJECT_TYPE_BUFFER), 1);
    close_device(t);
    EXPECT_EQ(test_driver_calls("vkDestroyBuffer"), 1);
    EXPECT_EQ(test_driver_calls("vkDestroyDevice"), 1);
}

static void describe_fault(TestDriverConfig *config)
{
    config->fault_description = "page fault at 0x1000 \033[2J%s";
}

// The app has not enabled VK_EXT_device_fault.
DEVICE_TEST(losses, name_unfinished_work_and_the_drivers_fault, .configure = describe_fault,
            .no_khronos = true)
{
    Heard *heard = listen_for_loss(t);
    set_label(t, QUEUE, t->queue, "main");
    submit_and_wait(t, record_fill(t, "frame 1", "Sky"));
    test_driver_hold(t->queue);
    VkFence fence = make_fence(t, false);
    submit(t, record_fill(t, "frame 2", "Shadows"), VK_NULL_HANDLE);
    submit(t, record_fill(t, "frame 3\n\"", "Water"), fence);
    test_driver_lose(t->device);
    EXPECT_EQ(wait_for_fence(t, fence), VK_ERROR_DEVICE_LOST);

    const char *message = heard->info.message;
    EXPECT_CONTAINS(message, "the driver says: page fault at 0x1000 \\x1b[2J%s");
    EXPECT_EQ(count_occurrences(message, "on queue \"main\""), 2);
    EXPECT_CONTAINS(line_containing(message, "\"frame 2\""), "\"Frame\" > \"Shadows\"");
    EXPECT_CONTAINS(line_containing(message, "\"frame 3"), "\"Frame\" > \"Water\"");
    EXPECT_LACKS(message, "frame 1");
    const char *line = line_containing(read_report(t), "\"event\":\"lost\"");
    EXPECT_CONTAINS(line, "page fault");
    EXPECT_CONTAINS(line, "Shadows");
    EXPECT_CONTAINS(read_log(t), message);
}

static void hide_fault_extension(TestDriverConfig *config)
{
    config->hidden_extensions = VK_EXT_DEVICE_FAULT_EXTENSION_NAME;
}

DEVICE_TEST(losses, do_without_the_fault_extension, .configure = hide_fault_extension,
            .no_khronos = true)
{
    test_driver_lose(t->device);
    EXPECT_EQ(vkDeviceWaitIdle(t->device), VK_ERROR_DEVICE_LOST);
    EXPECT_CONTAINS(read_log(t), "device lost in vkDeviceWaitIdle");
    EXPECT_EQ(test_driver_calls("vkGetDeviceFaultInfoEXT"), 0);
}

// Vulkan allows the question only on a device that is really lost.
DEVICE_TEST(losses, ask_for_no_fault_when_simulated, .test_driver = true)
{
    vkLoseDeviceEXT(t->device, "unplugged");
    EXPECT_CONTAINS(read_log(t), "unplugged");
    EXPECT_EQ(test_driver_calls("vkGetDeviceFaultInfoEXT"), 0);
}

DEVICE_TEST(losses, count_the_work_that_they_do_not_list, .test_driver = true)
{
    Heard *heard = listen_for_loss(t);
    test_driver_hold(t->queue);
    for (int i = 1; i <= 20; i++)
        submit(t, record_fill(t, test_format("frame %d", i), "Sky"), VK_NULL_HANDLE);
    vkLoseDeviceEXT(t->device, "unplugged");
    EXPECT_CONTAINS(heard->info.message, "\"frame 1\"");
    EXPECT_CONTAINS(heard->info.message, "and 14 more unfinished submissions");
}
