#include "support/swapchains.h"

VkSwapchainKHR create_swapchain(Test *t, VkSwapchainCreateInfoKHR info)
{
    info.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR;
    if (!info.surface)
        info.surface = make_surface(t);
    VkSwapchainKHR swapchain = VK_NULL_HANDLE;
    vkCreateSwapchainKHR(t->device, &info, NULL, &swapchain);
    return swapchain;
}

VkImage swapchain_image(Test *t, VkSwapchainKHR swapchain, uint32_t index)
{
    VkImage images[16] = {0};
    uint32_t count = 0;
    vkGetSwapchainImagesKHR(t->device, swapchain, &count, NULL);
    ASSERT(index < count && count <= COUNT_OF(images));
    vkGetSwapchainImagesKHR(t->device, swapchain, &count, images);
    return images[index];
}

uint32_t acquire_image(Test *t, VkSwapchainKHR swapchain)
{
    uint32_t index = 0;
    VkFence fence = make_fence(t, false);
    vkAcquireNextImageKHR(t->device, swapchain, UINT64_MAX, VK_NULL_HANDLE, fence, &index);
    EXPECT_EQ(wait_for_fence(t, fence), VK_SUCCESS);
    return index;
}

VkCommandBuffer record_for_present(Test *t, VkImage image)
{
    VkImageMemoryBarrier barrier = {
        STYPE(IMAGE_MEMORY_BARRIER),
        .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
        .image = image,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1},
    };
    VkCommandBuffer commands = begin_commands(t);
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
    end_commands(t, commands);
    return commands;
}

VkResult present_image(Test *t, VkSwapchainKHR swapchain, uint32_t index, VkSemaphore wait)
{
    VkResult own_result = VK_INCOMPLETE;
    VkPresentInfoKHR info = {
        STYPE(PRESENT_INFO_KHR), .waitSemaphoreCount = wait ? 1 : 0, .pWaitSemaphores = &wait,
        .swapchainCount = 1,     .pSwapchains = &swapchain,          .pImageIndices = &index,
        .pResults = &own_result,
    };
    VkResult result = vkQueuePresentKHR(t->queue, &info);
    EXPECT_EQ(own_result, result);
    return result;
}
