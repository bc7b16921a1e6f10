#include "gpu.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("bench: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    _Exit(1);
}

void must_succeed(VkResult result, const char *call)
{
    if (result != VK_SUCCESS)
        die("%s returned %d", call, result);
}

void *must_allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (!memory)
        die("out of memory");
    return memory;
}

double cpu_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

double heap_size(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static VKAPI_ATTR VkBool32 VKAPI_CALL receive_error(
    VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
    const VkDebugUtilsMessengerCallbackDataEXT *data, void *user_data)
{
    Gpu *gpu = user_data;
    if (!gpu->expects_errors)
        die("the workload is not valid: %s", data->pMessage);
    gpu->error_count++;
    return VK_FALSE;
}

// The user's own layers and settings must not count.
static void prepare_environment(Driver driver, Layering layering)
{
    clearenv();
    setenv("VK_ICD_FILENAMES",
           driver == LAVAPIPE ? LAVAPIPE_MANIFEST
                              : VKSCOPE_BUILD_FOLDER "/tests/driver/test_driver.json",
           1);
    setenv("XDG_DATA_DIRS", VKSCOPE_BUILD_FOLDER "/share:" KHRONOS_DATA_FOLDER, 1);
    setenv("XDG_CONFIG_DIRS", VKSCOPE_BUILD_FOLDER "/tests/bench", 1);
    setenv("XDG_CACHE_HOME", VKSCOPE_BUILD_FOLDER "/tests/bench", 1);
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    setenv("VKSCOPE_LOG_FILE", "/dev/null", 1);
    if (layering == VKSCOPE_SAFETY)
        setenv("VKSCOPE_PORTABILITY", "off", 1);
}

// Lavapipe allocates for each command. Left to itself, malloc scatters these a little more in each
// round, and the driver's own time then varies by more than the layer adds.
static void steady_heap(void)
{
    mallopt(M_MXFAST, 0);
    mallopt(M_TRIM_THRESHOLD, INT32_MAX);
}

static void create_instance(Gpu *gpu)
{
    const VkValidationFeatureDisableEXT disabled[] = {
        VK_VALIDATION_FEATURE_DISABLE_THREAD_SAFETY_EXT,
        VK_VALIDATION_FEATURE_DISABLE_UNIQUE_HANDLES_EXT,
    };
    VkValidationFeaturesEXT lean = {STYPE(VALIDATION_FEATURES_EXT),
                                    .disabledValidationFeatureCount = COUNT_OF(disabled),
                                    .pDisabledValidationFeatures = disabled};
    const char *layer =
        gpu->layering >= VKSCOPE ? "VK_LAYER_VKSCOPE_webgpu" : "VK_LAYER_KHRONOS_validation";
    VkInstanceCreateInfo info = {
        STYPE(INSTANCE_CREATE_INFO),
        .pNext = gpu->layering == KHRONOS_LEAN ? &lean : NULL,
        .pApplicationInfo =
            &(VkApplicationInfo){STYPE(APPLICATION_INFO), .apiVersion = VK_API_VERSION_1_3},
        .enabledLayerCount = gpu->layering != BARE,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = (const char *[]){VK_EXT_DEBUG_UTILS_EXTENSION_NAME},
    };
    MUST(vkCreateInstance(&info, NULL, &gpu->instance));

    VkDebugUtilsMessengerCreateInfoEXT messenger = {
        STYPE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT),
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = receive_error,
        .pUserData = gpu,
    };
    PFN_vkCreateDebugUtilsMessengerEXT create_messenger =
        (PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(gpu->instance,
                                                                  "vkCreateDebugUtilsMessengerEXT");
    MUST(create_messenger(gpu->instance, &messenger, NULL, &gpu->messenger));
}

void gpu_open(Gpu *gpu, Driver driver, Layering layering, bool descriptor_indexing)
{
    *gpu = (Gpu){.layering = layering};
    prepare_environment(driver, layering);
    if (driver == LAVAPIPE)
        steady_heap();
    double start = cpu_time();
    create_instance(gpu);
    MUST(vkEnumeratePhysicalDevices(gpu->instance, &(uint32_t){1}, &gpu->physical_device));

    VkPhysicalDeviceVulkan12Features indexing = {
        STYPE(PHYSICAL_DEVICE_VULKAN_1_2_FEATURES),
        .descriptorBindingSampledImageUpdateAfterBind = VK_TRUE,
        .runtimeDescriptorArray = VK_TRUE,
    };
    VkDeviceCreateInfo info = {
        STYPE(DEVICE_CREATE_INFO),
        .pNext = descriptor_indexing ? &indexing : NULL,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos =
            &(VkDeviceQueueCreateInfo){STYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1,
                                       .pQueuePriorities = &(float){1}},
        .enabledExtensionCount = layering >= VKSCOPE,
        .ppEnabledExtensionNames = (const char *[]){VK_EXT_ERROR_SCOPE_EXTENSION_NAME},
        .pEnabledFeatures = &(VkPhysicalDeviceFeatures){.shaderSampledImageArrayDynamicIndexing =
                                                            descriptor_indexing},
    };
    MUST(vkCreateDevice(gpu->physical_device, &info, NULL, &gpu->device));
    vkGetDeviceQueue(gpu->device, 0, 0, &gpu->queue);
    gpu->opening_time = cpu_time() - start;
    MUST(vkCreateFence(gpu->device, &(VkFenceCreateInfo){STYPE(FENCE_CREATE_INFO)}, NULL,
                       &gpu->fence));
}

VkDeviceMemory gpu_allocate(Gpu *gpu, VkDeviceSize size, uint32_t type_bits)
{
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(gpu->physical_device, &properties);
    for (uint32_t type = 0; type < properties.memoryTypeCount; type++) {
        VkMemoryPropertyFlags flags = properties.memoryTypes[type].propertyFlags;
        if (!(type_bits >> type & 1) || !(flags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT))
            continue;
        VkMemoryAllocateInfo info = {STYPE(MEMORY_ALLOCATE_INFO), .allocationSize = size,
                                     .memoryTypeIndex = type};
        VkDeviceMemory memory;
        MUST(vkAllocateMemory(gpu->device, &info, NULL, &memory));
        void *bytes;
        MUST(vkMapMemory(gpu->device, memory, 0, size, 0, &bytes));
        memset(bytes, 0, size);
        vkUnmapMemory(gpu->device, memory);
        return memory;
    }
    die("the driver has no coherent memory for a resource");
}

VkBuffer gpu_create_buffer(Gpu *gpu, VkDeviceSize size, VkBufferUsageFlags usage)
{
    VkBufferCreateInfo info = {STYPE(BUFFER_CREATE_INFO), .size = size, .usage = usage};
    VkBuffer buffer;
    MUST(vkCreateBuffer(gpu->device, &info, NULL, &buffer));
    return buffer;
}

VkBuffer gpu_make_buffer(Gpu *gpu, VkDeviceSize size, VkBufferUsageFlags usage)
{
    VkBuffer buffer = gpu_create_buffer(gpu, size, usage);
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gpu->device, buffer, &needs);
    VkDeviceMemory memory = gpu_allocate(gpu, needs.size, needs.memoryTypeBits);
    MUST(vkBindBufferMemory(gpu->device, buffer, memory, 0));
    return buffer;
}

VkCommandBuffer gpu_make_commands(Gpu *gpu)
{
    VkCommandPoolCreateInfo pool = {STYPE(COMMAND_POOL_CREATE_INFO),
                                    .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    VkCommandBufferAllocateInfo info = {STYPE(COMMAND_BUFFER_ALLOCATE_INFO),
                                        .commandBufferCount = 1};
    MUST(vkCreateCommandPool(gpu->device, &pool, NULL, &info.commandPool));
    VkCommandBuffer commands;
    MUST(vkAllocateCommandBuffers(gpu->device, &info, &commands));
    return commands;
}

void gpu_begin(VkCommandBuffer commands)
{
    MUST(vkBeginCommandBuffer(commands,
                              &(VkCommandBufferBeginInfo){STYPE(COMMAND_BUFFER_BEGIN_INFO)}));
}

double gpu_submit(Gpu *gpu, VkCommandBuffer commands)
{
    VkSubmitInfo info = {STYPE(SUBMIT_INFO), .commandBufferCount = 1, .pCommandBuffers = &commands};
    double start = cpu_time();
    MUST(vkQueueSubmit(gpu->queue, 1, &info, gpu->fence));
    double time = cpu_time() - start;
    MUST(vkWaitForFences(gpu->device, 1, &gpu->fence, VK_TRUE, UINT64_MAX));
    MUST(vkResetFences(gpu->device, 1, &gpu->fence));
    return time;
}

void gpu_make_mistake(Gpu *gpu)
{
    VkSamplerCreateInfo info = {STYPE(SAMPLER_CREATE_INFO), .minLod = 2, .maxLod = 1};
    VkSampler sampler;
    vkCreateSampler(gpu->device, &info, NULL, &sampler);
}

Code load_shader(const char *name)
{
    enum {
        MOST_WORDS = 16384
    };
    char path[4096];
    snprintf(path, sizeof path, "%s/shaders/bench/%s.spv", VKSCOPE_BUILD_FOLDER, name);
    FILE *file = fopen(path, "rb");
    if (!file)
        die("cannot open %s", path);
    Code code = {must_allocate(MOST_WORDS, sizeof *code.words)};
    code.size = fread(code.words, 1, MOST_WORDS * sizeof *code.words, file);
    if (!feof(file))
        die("cannot read all of %s", path);
    fclose(file);
    return code;
}

VkShaderModule gpu_create_module(Gpu *gpu, Code code)
{
    VkShaderModuleCreateInfo info = {STYPE(SHADER_MODULE_CREATE_INFO), .codeSize = code.size,
                                     .pCode = code.words};
    VkShaderModule module;
    MUST(vkCreateShaderModule(gpu->device, &info, NULL, &module));
    return module;
}
