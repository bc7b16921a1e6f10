// Four things go wrong, and the program carries on after each. Run it with scripts/run.
#include "common/buffer.h"
#include "common/gpu.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MEBIBYTE ((VkDeviceSize)1 << 20)
#define BUFFER_SIZE 256

// Closes the innermost scope, and shows its error if it caught one.
static bool pop_and_show_error(const Gpu *gpu)
{
    VkErrorInfoEXT error = {.sType = VK_STRUCTURE_TYPE_ERROR_INFO_EXT};
    if (gpu->pop_error_scope(gpu->device, &error) != VK_SUCCESS ||
        error.type == VK_ERROR_TYPE_NONE_EXT)
        return false;
    printf("%s\n", error.message);
    return true;
}

static bool catch_bad_sampler(const Gpu *gpu)
{
    puts("\n1. A sampler whose maxLod is below its minLod, in a validation scope\n");
    VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO, .minLod = 2, .maxLod = 1};
    VkSampler sampler = VK_NULL_HANDLE;

    gpu->push_error_scope(gpu->device, VK_ERROR_TYPE_VALIDATION_EXT);
    vkCreateSampler(gpu->device, &info, NULL, &sampler);
    bool caught = pop_and_show_error(gpu);

    vkDestroySampler(gpu->device, sampler, NULL);
    return caught;
}

static VkResult upload(const Gpu *gpu, const Buffer *from, const Buffer *to, VkDeviceSize size)
{
    VkCommandBuffer commands;
    VkResult result = gpu_begin_commands(gpu, &commands);
    if (result != VK_SUCCESS)
        return result;
    GPU_NAME(gpu, VK_OBJECT_TYPE_COMMAND_BUFFER, commands, "frame 1");
    VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                  .pLabelName = "Upload meshes"};
    VkMemoryBarrier for_host = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_HOST_READ_BIT,
    };
    gpu->begin_label(commands, &label);
    vkCmdCopyBuffer(commands, from->handle, to->handle, 1, &(VkBufferCopy){.size = size});
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &for_host, 0, NULL, 0, NULL);
    gpu->end_label(commands);
    return gpu_run_commands(gpu, commands);
}

// Copies `size` bytes into a buffer of BUFFER_SIZE, and tells whether they arrived.
static bool copy_vertices(const Gpu *gpu, VkDeviceSize size)
{
    Buffer staging = {0};
    Buffer vertices = {0};
    bool arrived = false;
    if (buffer_create(gpu, &staging, "staging", size, VK_BUFFER_USAGE_TRANSFER_SRC_BIT) ==
            VK_SUCCESS &&
        buffer_create(gpu, &vertices, "teapot vertices", BUFFER_SIZE,
                      VK_BUFFER_USAGE_TRANSFER_DST_BIT) == VK_SUCCESS) {
        memset(staging.bytes, 0x5A, size);
        memset(vertices.bytes, 0, BUFFER_SIZE);
        arrived = upload(gpu, &staging, &vertices, size) == VK_SUCCESS &&
                  memcmp(staging.bytes, vertices.bytes, BUFFER_SIZE) == 0;
    }
    buffer_destroy(gpu, &vertices);
    buffer_destroy(gpu, &staging);
    return arrived;
}

static bool catch_long_copy(const Gpu *gpu)
{
    puts("\n2. A copy that would write far past the end of a buffer\n");
    gpu->push_error_scope(gpu->device, VK_ERROR_TYPE_VALIDATION_EXT);
    bool arrived = copy_vertices(gpu, MEBIBYTE);
    return pop_and_show_error(gpu) && !arrived;
}

static bool allocate_what_fits(const Gpu *gpu)
{
    puts("\n3. An allocation that fails, retried at half the size\n");
    uint32_t type = gpu_memory_type(gpu, UINT32_MAX, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    VkDeviceSize heap_size = gpu->memory.memoryHeaps[gpu->memory.memoryTypes[type].heapIndex].size;
    VkDeviceSize too_much = heap_size + heap_size / 4;
    VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = too_much,
        .memoryTypeIndex = type,
    };
    for (; info.allocationSize >= MEBIBYTE; info.allocationSize /= 2) {
        VkDeviceMemory memory = VK_NULL_HANDLE;
        gpu->push_error_scope(gpu->device, VK_ERROR_TYPE_OUT_OF_MEMORY_EXT);
        VkResult result = vkAllocateMemory(gpu->device, &info, NULL, &memory);
        bool out_of_memory = pop_and_show_error(gpu);
        vkFreeMemory(gpu->device, memory, NULL);
        if (out_of_memory)
            continue;
        if (result != VK_SUCCESS || info.allocationSize == too_much)
            return false;
        printf("Allocated %" PRIu64 " MiB instead.\n", info.allocationSize / MEBIBYTE);
        return true;
    }
    return false;
}

// It runs inside the call that found the loss, so it only takes note.
static void VKAPI_CALL on_device_lost(VkDevice device, const VkDeviceLostInfoEXT *info,
                                      void *is_lost)
{
    if (info->reason == VK_DEVICE_LOST_REASON_DESTROYED_EXT)
        return;
    printf("The loss callback ran: %s\n", info->message);
    *(bool *)is_lost = true;
}

static bool replace_lost_device(Gpu *gpu)
{
    puts("\n4. A lost device, replaced by a new one\n");
    bool is_lost = false;
    gpu->set_device_lost_callback(gpu->device, on_device_lost, &is_lost);
    gpu->lose_device(gpu->device, "the demo pulled the plug");
    gpu_destroy_device(gpu);
    if (!is_lost || gpu_create_device(gpu) != VK_SUCCESS || !copy_vertices(gpu, BUFFER_SIZE))
        return false;
    printf("The new device copied %d bytes.\n", BUFFER_SIZE);
    return true;
}

int main(void)
{
    setvbuf(stdout, NULL, _IOLBF, 0); // in step with the layer's log on stderr
    Gpu gpu;
    VkResult result = gpu_open(&gpu, "vkscope_demo");
    if (result == VK_SUCCESS)
        result = gpu_create_device(&gpu);
    if (result != VK_SUCCESS) {
        fprintf(stderr, "The demo could not get a Vulkan device (VkResult %d).\n", result);
        gpu_close(&gpu);
        return EXIT_FAILURE;
    }
    printf("vkscope demo on %s\n", gpu.properties.deviceName);
    bool as_planned = catch_bad_sampler(&gpu) && catch_long_copy(&gpu) &&
                      allocate_what_fits(&gpu) && replace_lost_device(&gpu);
    gpu_close(&gpu);
    puts(as_planned
             ? "\nThe program survived all four. Its source is examples/demo/demo.c."
             : "This step did not go as planned. Does a VKSCOPE_ setting switch its rule off?");
    return as_planned ? EXIT_SUCCESS : EXIT_FAILURE;
}
