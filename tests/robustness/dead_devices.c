// Calls on a destroyed or null device, through pointers that the app has kept. For a few commands,
// such as vkDestroyDevice, those lead to the loader, which reads the handle before any layer can.
#include "support/builders.h"

#define KEEP(name) PFN_vk##name name = (PFN_vk##name)vkGetDeviceProcAddr(gone->device, "vk" #name)
#define REFUSAL VK_ERROR_VALIDATION_FAILED_EXT

DEVICE_TEST(dead_devices, give_errors, .no_khronos = true, .untracked = true,
            .settings = "message_limit=100")
{
    Test *gone = open_sibling(t);
    KEEP(PushErrorScopeEXT);
    KEEP(PopErrorScopeEXT);
    KEEP(LoseDeviceEXT);
    KEEP(CreateFence);
    KEEP(GetBufferMemoryRequirements);
    KEEP(QueueWaitIdle);
    KEEP(DestroyFence);
    const VkDevice devices[] = {gone->device, VK_NULL_HANDLE};
    const VkQueue queues[] = {gone->queue, VK_NULL_HANDLE};
    close_device(gone);

    for (size_t i = 0; i < COUNT_OF(devices); i++) {
        EXPECT_EQ(PushErrorScopeEXT(devices[i], VK_ERROR_TYPE_VALIDATION_EXT), REFUSAL);
        VkErrorInfoEXT error = {VK_STRUCTURE_TYPE_ERROR_INFO_EXT,
                                .type = VK_ERROR_TYPE_INTERNAL_EXT};
        EXPECT_EQ(PopErrorScopeEXT(devices[i], &error), REFUSAL);
        EXPECT_EQ(error.type, VK_ERROR_TYPE_NONE_EXT);
        LoseDeviceEXT(devices[i], "again");
        VkFence fence = (VkFence)1;
        EXPECT_EQ(
            CreateFence(devices[i], &(VkFenceCreateInfo){STYPE(FENCE_CREATE_INFO)}, NULL, &fence),
            REFUSAL);
        EXPECT(!fence);
        VkMemoryRequirements needs = {.size = UINT64_MAX};
        GetBufferMemoryRequirements(devices[i], (VkBuffer)1, &needs);
        EXPECT_NE(needs.size, UINT64_MAX);
        EXPECT_EQ(QueueWaitIdle(queues[i]), REFUSAL);
        DestroyFence(devices[i], fence, NULL);
    }
    EXPECT_EQ(count_occurrences(read_report(t), "\"rule\":\"device.handle-alive\""), 14);
    EXPECT_CONTAINS(read_log(t), "[device.handle-alive] in vkPopErrorScopeEXT");
    EXPECT_CONTAINS(read_log(t), "belongs to no live device");
    EXPECT_CONTAINS(read_log(t), "queue is null");
    EXPECT_EQ(vkDeviceWaitIdle(t->device), VK_SUCCESS);
}

ISOLATED_TEST(dead_devices, are_told_on_stderr_once_the_instance_is_gone_too)
{
    Test *gone = open_device(.no_khronos = true);
    KEEP(PopErrorScopeEXT);
    VkDevice device = gone->device;
    close_device(gone);
    capture_stderr();
    EXPECT_EQ(PopErrorScopeEXT(device, NULL), REFUSAL);
    EXPECT_CONTAINS(captured_stderr(), "[device.handle-alive] in vkPopErrorScopeEXT");
}
