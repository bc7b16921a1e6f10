// One headless frame for the tests with other layers: a fill, optionally two mistakes, and another
// fill. It enables no instance extension, and captures the frame if RenderDoc is loaded.
//
// usage: frame_app [mistakes] [scopes]
#include "common/buffer.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BUFFER_SIZE = 256,
    FIRST_VALUE = 1111,
    REFUSED_VALUE = 2222,
    LAST_VALUE = 3333,
};

#if __has_include(<renderdoc_app.h>)
#include <renderdoc_app.h>

static void set_capturing(bool capturing)
{
    void *library = dlopen("librenderdoc.so", RTLD_NOW | RTLD_NOLOAD);
    pRENDERDOC_GetAPI get_api = library ? dlsym(library, "RENDERDOC_GetAPI") : NULL;
    RENDERDOC_API_1_1_2 *api = NULL;
    if (!get_api || !get_api(eRENDERDOC_API_Version_1_1_2, (void **)&api))
        return;
    if (capturing) {
        api->SetCaptureFilePathTemplate("./frame");
        api->StartFrameCapture(NULL, NULL);
    } else if (api->EndFrameCapture(NULL, NULL)) {
        puts("captured");
    }
}
#else
static void set_capturing(bool capturing)
{
}
#endif

#define MUST(call) must(call, #call)

static void must(VkResult result, const char *call)
{
    if (result < 0) {
        fprintf(stderr, "%s gave %d\n", call, result);
        exit(3);
    }
}

static VKAPI_ATTR VkResult VKAPI_CALL ignore_name(VkDevice device,
                                                  const VkDebugUtilsObjectNameInfoEXT *info)
{
    return VK_SUCCESS;
}

static void open_gpu(Gpu *gpu, bool scopes)
{
    *gpu = (Gpu){.set_object_name = ignore_name};
    VkApplicationInfo app = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1};
    VkInstanceCreateInfo instance = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                     .pApplicationInfo = &app};
    MUST(vkCreateInstance(&instance, NULL, &gpu->instance));
    MUST(vkEnumeratePhysicalDevices(gpu->instance, &(uint32_t){1}, &gpu->physical_device));
    vkGetPhysicalDeviceMemoryProperties(gpu->physical_device, &gpu->memory);
    vkGetPhysicalDeviceQueueFamilyProperties(gpu->physical_device, &(uint32_t){1},
                                             &(VkQueueFamilyProperties){0});
    if (scopes) {
        MUST(gpu_create_device(gpu));
        return;
    }
    VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo device = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1,
                                 .pQueueCreateInfos = &queue};
    MUST(vkCreateDevice(gpu->physical_device, &device, NULL, &gpu->device));
    vkGetDeviceQueue(gpu->device, 0, 0, &gpu->queue);
    VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    MUST(vkCreateCommandPool(gpu->device, &pool, NULL, &gpu->command_pool));
}

// Submits even after a failed vkEndCommandBuffer, as an app that checks no result does.
static void fill_word(const Gpu *gpu, const Buffer *buffer, VkDeviceSize offset, uint32_t value)
{
    VkCommandBuffer commands;
    MUST(gpu_begin_commands(gpu, &commands));
    vkCmdFillBuffer(commands, buffer->handle, offset, sizeof value, value);
    vkEndCommandBuffer(commands);
    VkSubmitInfo submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                           .pCommandBuffers = &commands};
    vkQueueSubmit(gpu->queue, 1, &submit, VK_NULL_HANDLE);
    MUST(vkQueueWaitIdle(gpu->queue));
}

static void make_mistakes(const Gpu *gpu, const Buffer *buffer)
{
    VkSamplerCreateInfo info = {VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO, .minLod = 2, .maxLod = 1};
    VkSampler sampler = VK_NULL_HANDLE;
    if (vkCreateSampler(gpu->device, &info, NULL, &sampler) == VK_SUCCESS)
        vkDestroySampler(gpu->device, sampler, NULL);
    fill_word(gpu, buffer, BUFFER_SIZE, REFUSED_VALUE);
}

static bool has_argument(char **arguments, const char *word)
{
    while (*arguments && strcmp(*arguments, word) != 0)
        arguments++;
    return *arguments != NULL;
}

int main(int count, char **arguments)
{
    bool scopes = has_argument(arguments, "scopes");
    Gpu gpu;
    open_gpu(&gpu, scopes);
    Buffer buffer;
    MUST(buffer_create(&gpu, &buffer, "words", BUFFER_SIZE, VK_BUFFER_USAGE_TRANSFER_DST_BIT));
    memset(buffer.bytes, 0, BUFFER_SIZE);

    set_capturing(true);
    if (scopes)
        MUST(gpu.push_error_scope(gpu.device, VK_ERROR_TYPE_VALIDATION_EXT));
    fill_word(&gpu, &buffer, 0, FIRST_VALUE);
    if (has_argument(arguments, "mistakes"))
        make_mistakes(&gpu, &buffer);
    fill_word(&gpu, &buffer, 12, LAST_VALUE);
    if (scopes) {
        VkErrorInfoEXT error = {VK_STRUCTURE_TYPE_ERROR_INFO_EXT};
        MUST(gpu.pop_error_scope(gpu.device, &error));
        printf("scope: [%s]\n", error.rule);
    }
    set_capturing(false);

    const uint32_t *words = buffer.bytes;
    printf("words: %u %u %u %u\n", words[0], words[1], words[2], words[3]);
    buffer_destroy(&gpu, &buffer);
    gpu_close(&gpu);
    return 0;
}
