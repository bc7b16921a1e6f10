// Controls the test driver: a Vulkan driver that does no work. See docs/testing.md.
// Its state is the process's. Commands are given by name, such as "vkCreateBuffer".
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <vulkan/vulkan_core.h>

#pragma GCC visibility push(default)

// The default queue families. The first has four queues, and the others two.
enum {
    TEST_FAMILY_GRAPHICS, // also compute, sparse binding, protected work and presenting
    TEST_FAMILY_COMPUTE,
    TEST_FAMILY_TRANSFER,
    TEST_FAMILY_COUNT
};

// The default memory types.
enum {
    TEST_MEMORY_DEVICE_LOCAL,
    TEST_MEMORY_COHERENT,
    TEST_MEMORY_NOT_COHERENT,
    TEST_MEMORY_PROTECTED,
    TEST_MEMORY_LAZY,
    TEST_MEMORY_TYPE_COUNT
};

#define TEST_MIP_TAIL_OFFSET (UINT64_C(1) << 48)

// By default: Vulkan 1.3, every feature, every device extension of the headers, desktop limits.
// Lists are comma-separated, and their text must outlive the test.
typedef struct {
    VkPhysicalDeviceFeatures features;
    VkPhysicalDeviceVulkan11Features features11; // these also answer for the promoted structs
    VkPhysicalDeviceVulkan12Features features12;
    VkPhysicalDeviceVulkan13Features features13;
    VkPhysicalDeviceProperties properties; // with apiVersion and limits
    VkPhysicalDeviceVulkan11Properties properties11;
    VkPhysicalDeviceVulkan12Properties properties12;
    VkPhysicalDeviceVulkan13Properties properties13;
    const char *extra_extensions;
    const char *hidden_extensions;

    uint32_t queue_family_count;
    VkQueueFamilyProperties queue_families[8];

    VkPhysicalDeviceMemoryProperties memory;
    VkDeviceSize buffer_alignment;
    VkDeviceSize image_alignment;
    uint32_t buffer_memory_types;
    uint32_t image_memory_types;
    bool requires_dedicated;

    VkSurfaceCapabilitiesKHR surface;
    bool swapchains_share_images; // a new swapchain takes over those of its oldSwapchain

    // The ways of real drivers in waits.
    VkResult expired_acquire; // by default VK_TIMEOUT. Mesa's window systems say VK_NOT_READY
    bool acquire_gives_up;    // at once, whatever the timeout
    bool present_waits;       // for its queue, as lavapipe's does
    bool query_results_wait;  // for the whole device, with or without WAIT, as lavapipe's do
    bool window_hidden;       // no present completes, and a wait for one gives up after 100 ms

    VkObjectType duplicated_type; // all live objects of this type have one handle
    bool recycles_handles;        // a new object gets the handle that was freed last

    uint64_t failing_pipelines; // bit N fails pipeline N of every batch
    VkResult pipeline_failure;  // with this, by default VK_ERROR_UNKNOWN

    const char *fault_description; // for VK_EXT_device_fault

    bool minimal; // has almost no device commands
    const char *missing_commands;
} TestDriverConfig;

// Restores the defaults, forgets counts, failures and replacements, and starts counting.
// Until it is called, as in a benchmark, nothing is counted and no call can be made to fail.
void test_driver_reset(void);
// Changes take effect at once. The layers read most of it when a device is created.
TestDriverConfig *test_driver_config(void);
// The driver's own copy of an extension's feature or property struct, to edit.
void *test_driver_struct(VkStructureType type);
void test_driver_set_format(VkFormat format, VkFormatProperties properties);

// The calls that arrived. As in test_driver_fail, a name covers its aliases and its `2` form.
uint64_t test_driver_calls(const char *command);
uint64_t test_driver_submitted_command_buffers(void);
uint64_t test_driver_live_objects(VkObjectType type);

#define TEST_EVERY_CALL 0
// Makes the `nth` call from now, counted from 1, return `result`. VK_SUCCESS withdraws that.
void test_driver_fail(const char *command, uint64_t nth, VkResult result);

// Has `replacement` answer a command and its aliases, to look at the arguments or to act inside
// the call. Returns the driver's own function. A name that Vulkan lacks adds a device command.
PFN_vkVoidFunction test_driver_replace(const char *command, PFN_vkVoidFunction replacement);

// Work finishes as soon as its waits allow, unless its queue is held. Null means every queue.
void test_driver_hold(VkQueue queue);
void test_driver_release(VkQueue queue);
// Lets the next `count` batches of a held queue finish.
void test_driver_finish(VkQueue queue, uint32_t count);
// Returns once `count` threads are blocked in the driver, or false after ten seconds.
bool test_driver_await_waiters(uint32_t count);
// From now on the device's submits, waits and status queries return VK_ERROR_DEVICE_LOST.
void test_driver_lose(VkDevice device);

#pragma GCC visibility pop
