// A device behind the real loader, under one configuration of layers.
#pragma once

#include "util/macros.h"

#include <stdbool.h>
#include <stddef.h>
#include <vkscope/vk_ext_error_scope.h>

#define STYPE(name) .sType = VK_STRUCTURE_TYPE_##name
#define MUST(call) must_succeed(call, #call)

typedef enum {
    TEST_DRIVER,
    LAVAPIPE,
    DRIVER_COUNT
} Driver;

typedef enum {
    BARE,
    KHRONOS,
    KHRONOS_LEAN, // without thread checks and handle wrapping
    VKSCOPE,
    VKSCOPE_SAFETY, // portability=off
    LAYERING_COUNT
} Layering;

typedef struct {
    Layering layering;
    VkInstance instance;
    VkDebugUtilsMessengerEXT messenger;
    VkPhysicalDevice physical_device;
    VkDevice device;
    VkQueue queue;
    VkFence fence;
    double opening_time;
    bool expects_errors; // otherwise a layer's error ends the process
    size_t error_count;
} Gpu;

_Noreturn void die(const char *format, ...) PRINTF_LIKE(1);
void must_succeed(VkResult result, const char *call);
void *must_allocate(size_t count, size_t size);
// The calling thread's CPU time, in nanoseconds.
double cpu_time(void);
// The bytes that the process holds from malloc.
double heap_size(void);

// Once in a process, since layers keep some of their settings in globals.
void gpu_open(Gpu *gpu, Driver driver, Layering layering, bool descriptor_indexing);
VkDeviceMemory gpu_allocate(Gpu *gpu, VkDeviceSize size, uint32_t type_bits);
VkBuffer gpu_create_buffer(Gpu *gpu, VkDeviceSize size, VkBufferUsageFlags usage);
// One that is bound to zeroed memory of its own.
VkBuffer gpu_make_buffer(Gpu *gpu, VkDeviceSize size, VkBufferUsageFlags usage);
// One with a pool of its own.
VkCommandBuffer gpu_make_commands(Gpu *gpu);
void gpu_begin(VkCommandBuffer commands);
// Waits for the work too, but returns the CPU time of vkQueueSubmit alone.
double gpu_submit(Gpu *gpu, VkCommandBuffer commands);
// Tries to create a sampler whose levels of detail are out of order.
void gpu_make_mistake(Gpu *gpu);

typedef struct {
    uint32_t *words;
    size_t size; // in bytes
} Code;

Code load_shader(const char *name);
VkShaderModule gpu_create_module(Gpu *gpu, Code code);
