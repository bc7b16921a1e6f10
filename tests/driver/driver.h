// What the test driver's files share. A function driver_X implements vkX and its aliases; the
// generator supplies the commands that have none.
#pragma once

#include "driver/test_driver.h"
#include "generated/driver_commands.h"
#include "platform/thread.h"
#include "registry/commands.h"
#include "util/macros.h"

#include <stdatomic.h>

// Exports the functions that it declares for the loader.
#pragma GCC visibility push(default)
#include <vulkan/vk_icd.h>
#pragma GCC visibility pop

extern TestDriverConfig config;
// Guards objects and queues. No vkCmd* takes it.
extern Mutex driver_mutex;

typedef struct Batch Batch;

struct VkPhysicalDevice_T {
    VK_LOADER_DATA loader_data;
    uint32_t requested_version;
};

struct VkInstance_T {
    VK_LOADER_DATA loader_data;
    struct VkPhysicalDevice_T physical_device;
};

struct VkQueue_T {
    VK_LOADER_DATA loader_data;
    VkDevice device;
    VkDeviceQueueCreateFlags flags;
    uint32_t family;
    uint32_t index;
    Batch *first;
    Batch *last;
    bool held;
    uint32_t allowance; // batches that may finish although the queue is held
};

struct VkCommandBuffer_T {
    VK_LOADER_DATA loader_data;
    VkDevice device;
    void *object;
    VkCommandBuffer next_freed;
};

struct VkDevice_T {
    VK_LOADER_DATA loader_data;
    VkDevice next;
    void *object;
    char *providers; // the list of enabled versions and extensions
    bool lost;
    // Freed command buffers stay readable, so that a stale one gets through the loader.
    VkCommandBuffer first_freed;
    VkCommandBuffer last_freed;
    uint32_t freed_count;
    uint32_t queue_count;
    struct VkQueue_T queues[];
};

extern VkDevice all_devices;

static inline void *owner_of(VkDevice device)
{
    return device->object;
}

// Handles index a table, so that a stale or made-up one finds nothing and does no harm.
typedef struct {
    void *data;          // memory: its mapping. Command buffer: itself. Swapchain: its images.
    uint64_t size;       // of memory or a resource
    uint64_t value;      // of a fence, semaphore or event
    uint64_t promised;   // signals submitted to a binary semaphore
    uint64_t claimed;    // how many of those a wait has been submitted for
    uint32_t heap;       // of memory
    uint32_t only_types; // the memory types of a resource that cannot use the usual ones
    bool is_timeline;
} Object;

VkResult create_object(void *owner, VkObjectType type, Object object, void *handle_out);
VkResult create_batch(void *owner, VkObjectType type, uint32_t count, void **handles);
void destroy_object(VkObjectType type, const void *handle);
void destroy_children(VkObjectType type, const void *handle);
// A copy, or zeroes.
Object read_object(VkObjectType type, const void *handle);
// These need driver_mutex. The pointer lasts as long as that is held.
Object *find_object(VkObjectType type, const void *handle);
void retain_object(VkObjectType type, const void *handle);
void release_object(VkObjectType type, const void *handle);
void finish_memory(Object *memory);
void finish_command_buffer(Object *command_buffer);
void finish_swapchain(Object *swapchain);
void drop_batches(VkQueue queue);

VkDeviceSize heap_usage(uint32_t heap);
// Returns VK_SUCCESS, VK_TIMEOUT or VK_ERROR_DEVICE_LOST. `is_over` runs under driver_mutex.
VkResult block_until(VkDevice device, bool (*is_over)(void *), void *argument, uint64_t timeout);
// Lets work finish and wakes the waiters, and releases driver_mutex.
void advance_and_unlock(void);
void signal_at_once(VkSemaphore semaphore, VkFence fence);
VkResult submit_waits(VkQueue queue, uint32_t count, const VkSemaphore *semaphores, VkFence fence);

extern atomic_bool watching;
extern _Atomic uint64_t submitted_command_buffers;

static inline bool is_watching(void)
{
    return atomic_load_explicit(&watching, memory_order_relaxed);
}

// Counts a call, and returns the failure that it is to have.
VkResult observe_call(CommandId command);
PFN_vkVoidFunction replacement_of(CommandId canonical, PFN_vkVoidFunction own);
PFN_vkVoidFunction added_command(const char *name);
void reset_config(void);
void reset_formats(void);
void fill_extension_struct(VkBaseOutStructure *out);

bool list_has(const char *list, const char *name, size_t length);
void *find_in_chain(const void *chain, VkStructureType type);
// Answers an enumeration from `items`, placing each at `offset` in elements of `stride` bytes.
VkResult enumerate(const void *items, uint32_t available, size_t size, uint32_t *count, void *out,
                   size_t stride, size_t offset);
#define ENUMERATE(items, available, count, out) \
    enumerate(items, available, sizeof *(out), count, out, sizeof *(out), 0)
#define ENUMERATE_WRAPPED(items, available, count, out) \
    enumerate(items, available, sizeof *(items), count, out, sizeof *(out), \
              sizeof(VkBaseOutStructure))

// Generated.

typedef struct {
    PFN_vkVoidFunction entry;
    PFN_vkVoidFunction work;
    CommandId canonical;
    const char *providers; // NULL if an instance extension is one
    bool of_physical_device;
} EntryPoint;

typedef struct {
    VkStructureType type;
    size_t size; // 0 ends the table
    bool holds_features;
} ExtensionStruct;

typedef enum {
    FORMAT_UNKNOWN,
    FORMAT_COLOR,
    FORMAT_SRGB,
    FORMAT_INTEGER,
    FORMAT_DEPTH_STENCIL,
    FORMAT_COMPRESSED,
    FORMAT_YCBCR,
} FormatKind;

extern const EntryPoint entry_points[COMMAND_COUNT];
extern const ExtensionStruct extension_structs[];
extern const char *const known_extensions[];
bool fill_core_struct(VkBaseOutStructure *out);
FormatKind format_kind(VkFormat format);
