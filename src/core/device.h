// Everything that the layer knows about one device.
#pragma once

#include "core/dispatch.h"
#include "core/instance.h"
#include "core/object_table.h"
#include "errors/errors.h"
#include "registry/capabilities.h"
#include "registry/enums.h"
#include "registry/formats.h"
#include "util/interner.h"

// What breaking a rule does on this device.
typedef enum {
    RULE_IS_OFF,
    RULE_IS_NOTED,       // one warning, then counted
    RULE_IS_WARNED,      // a warning each time
    RULE_IS_LET_THROUGH, // an error each time, and the call goes on
    RULE_IS_ENFORCED,
} RuleMode;

typedef struct {
    VkFormatFeatureFlags2 linear;
    VkFormatFeatureFlags2 optimal;
    VkFormatFeatureFlags2 buffer;
} FormatFeatures;

typedef struct {
    atomic_bool known;
    _Atomic VkFormatFeatureFlags2 linear, optimal, buffer;
} CachedFormatFeatures;

// Counts of what can spoil a recording or a descriptor set that has been found in order. Such a
// finding holds for as long as the counts that concern it stay the same.
typedef struct {
    // For each Reach, the destructions of objects that have it. Each draw reads the first.
    atomic_uint_fast64_t destructions[REACH_COUNT];
    char apart[64];                // keeps the frequent writes below off that cache line
    atomic_uint_fast64_t rewrites; // of descriptor sets that recordings have bound
    atomic_uint_fast64_t mappings; // maps and unmaps of memory that has a Reach
    // For both, see api/image/layout_state.h.
    atomic_uint_fast64_t texture_layouts; // transitions of textures that sets have held
    atomic_uint_fast64_t layout_epoch;
} Changes;

typedef struct Progress Progress;
typedef struct QueryHistory QueryHistory;
typedef struct Watchdog Watchdog;

struct Device {
    VkDevice handle;
    void *dispatch_key;
    VkPhysicalDevice physical;
    uint64_t serial; // unlike its address, never another device's
    Instance *instance;
    const Settings *settings;
    DeviceDispatch next;
    PFN_vkSetDeviceLoaderData set_loader_data;
    PFN_vkQueueInsertDebugUtilsLabelEXT insert_capture_label; // only above RenderDoc

    uint32_t api_version;            // the lower of the app's and the driver's
    bool enabled[EXTENSION_COUNT];   // named by the app, for the device or its instance
    bool available[EXTENSION_COUNT]; // enabled, or part of the API version
    bool has_error_scope;
    bool can_describe_fault; // VK_EXT_device_fault is on, at the app's request or the layer's
    Features features;       // the enabled ones
    VkPhysicalDeviceLimits limits;
    ChainedProperties properties; // zero where the extension is not available
    VkPhysicalDeviceMemoryProperties memory;
    VkQueueFamilyProperties *queue_families;
    uint32_t queue_family_count;
    uint32_t physical_device_count;    // above 1 for a device group
    uint64_t defined_bits[ENUM_COUNT]; // those that are available and reviewed
    CachedFormatFeatures format_features[FORMAT_COUNT];

    uint8_t rule_modes[RULE_COUNT];
    uint8_t policy_modes[POLICY_COUNT]; // for a check whose policy is not its rule's
    bool safety_enforced;
    bool checks_portability;
    bool newer_than_build; // it uses a version, extension or revision that the build's vk.xml lacks
    bool may_meet_unreviewed; // the same, or one with structs or values that are not reviewed
    _Atomic Doubts unseen;    // what commands that the layer does not follow may have changed
    atomic_bool created_unseen[KIND_COUNT]; // such a command may create objects of this kind
    bool mints_invalid;                     // results=webgpu, as it is applied
    bool injecting;

    ObjectTable tables[KIND_COUNT];
    Interner interner; // for layouts and whatever else is compared by content
    Changes changes;
    _Atomic VkDeviceSize charged[VK_MAX_MEMORY_HEAPS]; // against memory_budget, by heap
    Progress *progress; // these two lie in one block with the record, see layer/device_record.c
    QueryHistory *queries;
    Watchdog *watchdog; // NULL without hang_timeout
    Errors errors;
    Report *report;
};

// Both give a Device. They go by the handle itself, since a destroyed one must not be read.
extern DispatchMap device_map;
extern DispatchMap queue_map;
// Shared by all devices, so that a vkCmd* call finds everything with one lookup.
extern ObjectTable command_buffers;

// NULL if the device is null or destroyed.
static inline Device *device_find(VkDevice handle)
{
    return dispatch_map_find(&device_map, handle);
}

static inline ObjectTable *device_table(Device *device, ObjectKind kind)
{
    return kind == KIND_CommandBuffer ? &command_buffers : &device->tables[kind];
}

ALWAYS_INLINE Object *device_lookup(Device *device, ObjectKind kind, uint64_t handle)
{
    return object_table_find(device_table(device, kind), handle);
}

// The record of a handle, or NULL: FIND(device, Buffer, info->buffer).
#define FIND(device, type, handle) ((type *)device_lookup(device, KIND_##type, (uint64_t)(handle)))

// `reach` is one bit.
static inline uint64_t device_destructions(const Device *device, Reach reach)
{
    return atomic_load_explicit(&device->changes.destructions[__builtin_ctz(reach)],
                                memory_order_acquire);
}

static inline void device_retire(Device *device, Object *object)
{
    Reach reach = object_reach(object);
    if (!object_table_retire(device_table(device, object->kind), device, object))
        return;
    FOR_EACH_BIT (way, reach)
        atomic_fetch_add(&device->changes.destructions[way], 1);
}

// Generated. Calls the vkDestroy* command of the kind.
void destroy_in_driver(Device *device, ObjectKind kind, uint64_t handle,
                       const VkAllocationCallbacks *allocator);

static inline uint32_t device_object_count(Device *device, ObjectKind kind)
{
    return atomic_load_explicit(&device->tables[kind].driver_objects, memory_order_relaxed);
}

// Whether an extension is enabled or part of the API version: HAS(device, KHR_maintenance1).
#define HAS(device, extension) ((device)->available[EXTENSION_##extension])

static inline bool device_is_lost(const Device *device)
{
    return loss_has_happened(&device->errors.loss);
}

static inline Doubts device_doubts(const Device *device)
{
    return atomic_load_explicit(&device->unseen, memory_order_relaxed);
}

static inline void device_doubt(Device *device, Doubts doubts)
{
    if (doubts & ~device_doubts(device))
        atomic_fetch_or(&device->unseen, doubts);
}

// Asks the driver once for each format. Has the 64-bit flags where the driver can give them.
FormatFeatures device_format_features(Device *device, VkFormat format);

// Whether some image of the format can have one of the features. A DRM modifier may add any.
bool format_may_have(Device *device, VkFormat format, VkFormatFeatureFlags2 wanted);

static inline bool device_has_properties2(const Device *device)
{
    return device->api_version >= VK_API_VERSION_1_1 ||
           device->enabled[EXTENSION_KHR_get_physical_device_properties2];
}
