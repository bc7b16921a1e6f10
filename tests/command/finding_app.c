// Gives `vkscope run --fail-on` the findings that its arguments name, and exits with 0.
#include "common/gpu.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static void create_sampler(const Gpu *gpu, VkSamplerCreateInfo info)
{
    info.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO;
    VkSampler sampler = VK_NULL_HANDLE;
    vkCreateSampler(gpu->device, &info, NULL, &sampler);
    vkDestroySampler(gpu->device, sampler, NULL);
}

// Kept apart from its caller, so that a debugger shows it by name.
__attribute__((noinline)) static void record_wrong_command(const Gpu *gpu)
{
    VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    VkCommandBufferAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandBufferCount = 1};
    VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    VkCommandBuffer commands = VK_NULL_HANDLE;
    vkCreateCommandPool(gpu->device, &pool, NULL, &info.commandPool);
    vkAllocateCommandBuffers(gpu->device, &info, &commands);
    vkBeginCommandBuffer(commands, &begin);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkEndCommandBuffer(commands);
    vkDestroyCommandPool(gpu->device, info.commandPool, NULL);
}

static bool cause(const Gpu *gpu, const char *finding)
{
    const VkSamplerCreateInfo wrong = {.minLod = 2, .maxLod = 1};
    if (strcmp(finding, "wrong") == 0) {
        create_sampler(gpu, wrong);
    } else if (strcmp(finding, "captured") == 0) {
        gpu->push_error_scope(gpu->device, VK_ERROR_TYPE_VALIDATION_EXT);
        create_sampler(gpu, wrong);
        gpu->pop_error_scope(gpu->device, NULL);
    } else if (strcmp(finding, "unportable") == 0) {
        create_sampler(
            gpu, (VkSamplerCreateInfo){.addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER});
    } else if (strcmp(finding, "recorded") == 0) {
        record_wrong_command(gpu);
    } else if (strcmp(finding, "lost") == 0) {
        gpu->lose_device(gpu->device, "\",\"reason\":\"destroyed");
    } else {
        fprintf(stderr, "finding_app: no such finding: %s\n", finding);
        return false;
    }
    return true;
}

int main(int argc, char **argv)
{
    Gpu gpu;
    bool works = gpu_open(&gpu, argv[0]) == VK_SUCCESS && gpu_create_device(&gpu) == VK_SUCCESS;
    for (int i = 1; works && i < argc; i++)
        works = cause(&gpu, argv[i]);
    gpu_close(&gpu);
    return works ? 0 : 3;
}
