// Gives `vkscope sweep` one call, vkCreateEvent, whose failure it meets as its argument says.
// Any other failure makes it exit with 3.
#include "common/gpu.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void create_wrong_sampler(const Gpu *gpu)
{
    VkSamplerCreateInfo info = {VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO, .minLod = 2, .maxLod = 1};
    VkSampler sampler;
    vkCreateSampler(gpu->device, &info, NULL, &sampler);
}

static void hang_with_a_child(void)
{
    if (fork() < 0)
        return;
    FILE *list = fopen("pids", "a");
    if (list) {
        fprintf(list, "%d\n", (int)getpid());
        fclose(list);
    }
    sleep(600);
}

static void react(const Gpu *gpu, const char *reaction)
{
    VkEvent event;
    if (strcmp(reaction, "abort") == 0)
        abort();
    if (strcmp(reaction, "hang") == 0)
        hang_with_a_child();
    if (strcmp(reaction, "misuse") == 0 || strcmp(reaction, "always-wrong") == 0)
        create_wrong_sampler(gpu);
    if (strcmp(reaction, "wild-pointer") == 0)
        vkCreateEvent(gpu->device, (const VkEventCreateInfo *)8, NULL, &event);
}

int main(int argc, char **argv)
{
    Gpu gpu;
    bool works =
        argc == 2 && gpu_open(&gpu, argv[0]) == VK_SUCCESS && gpu_create_device(&gpu) == VK_SUCCESS;
    if (!works)
        return 3;
    if (strcmp(argv[1], "always-wrong") == 0)
        create_wrong_sampler(&gpu);
    for (int round = 0; round < 3; round++) {
        VkEventCreateInfo info = {VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
        VkEvent event = VK_NULL_HANDLE;
        if (vkCreateEvent(gpu.device, &info, NULL, &event) == VK_ERROR_OUT_OF_DEVICE_MEMORY)
            react(&gpu, argv[1]);
        vkDestroyEvent(gpu.device, event, NULL);
    }
    gpu_close(&gpu);
    return 0;
}
