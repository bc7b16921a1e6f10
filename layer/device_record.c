#include "device_record.h"

#include "api/query/query_pool.h"
#include "core/enabled.h"
#include "queue/deferred.h"
#include "queue/own_fence.h"
#include "registry/structures.h"

#include <stdlib.h>

typedef struct {
    Device record;
    Progress progress;
    QueryHistory queries;
} WholeDevice;

static bool read_physical_device(Device *device)
{
    const InstanceDispatch *next = &device->instance->next;
    if (device_has_properties2(device) && next->GetPhysicalDeviceProperties2) {
        VkPhysicalDeviceProperties2 properties = {
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
            .pNext = properties_link(&device->properties, device->available),
        };
        next->GetPhysicalDeviceProperties2(device->physical, &properties);
    }
    next->GetPhysicalDeviceMemoryProperties(device->physical, &device->memory);
    uint32_t *count = &device->queue_family_count;
    next->GetPhysicalDeviceQueueFamilyProperties(device->physical, count, NULL);
    device->queue_families = calloc(*count + 1, sizeof *device->queue_families);
    if (device->queue_families)
        next->GetPhysicalDeviceQueueFamilyProperties(device->physical, count,
                                                     device->queue_families);
    return device->queue_families != NULL;
}

// `lacks_names` says that the device may have commands that the layer does not see.
static void apply_settings(Device *device, bool lacks_names)
{
    const Settings *settings = device->settings;
    device->safety_enforced = settings->safety != SAFETY_WARN;
    device->checks_portability = settings->portability != PORTABILITY_OFF;
    device->mints_invalid = settings->results == RESULTS_WEBGPU && !lacks_names;

    bool webgpu_asked_for = device->has_error_scope || settings->results == RESULTS_WEBGPU ||
                            settings->portability == PORTABILITY_ENFORCE;
    RuleMode refusing = device->safety_enforced ? RULE_IS_ENFORCED : RULE_IS_WARNED;
    device->policy_modes[POLICY_REFUSE] = (uint8_t)refusing;
    device->policy_modes[POLICY_IF_ASKED] =
        (uint8_t)(settings->safety == SAFETY_AUTO && !webgpu_asked_for ? RULE_IS_LET_THROUGH
                                                                       : refusing);
    device->policy_modes[POLICY_REPORT] = RULE_IS_WARNED;

    const RuleMode portability[] = {[PORTABILITY_WARN] = RULE_IS_NOTED,
                                    [PORTABILITY_OFF] = RULE_IS_OFF,
                                    [PORTABILITY_ENFORCE] = refusing};
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        if (rules[rule].rule_class == RULE_CLASS_FAILURE)
            device->rule_modes[rule] = RULE_IS_ENFORCED;
        else if (settings->muted[rule])
            device->rule_modes[rule] = RULE_IS_OFF;
        else if (rules[rule].rule_class == RULE_CLASS_PORTABILITY)
            device->rule_modes[rule] = (uint8_t)portability[settings->portability];
        else
            device->rule_modes[rule] = device->policy_modes[rules[rule].policy];
    }

    if (settings->results == RESULTS_WEBGPU && !device->mints_invalid) {
        outputs_notice(device->instance->outputs,
                       "results=webgpu acts as vulkan: the device has commands that this build "
                       "does not know, and an invalid handle could reach the driver through them.");
    }
}

Device *device_create(Instance *instance, VkPhysicalDevice physical, const VkDeviceCreateInfo *info)
{
    WholeDevice *whole = calloc(1, sizeof *whole);
    if (!whole)
        return NULL;
    Device *device = &whole->record;
    device->progress = &whole->progress;
    device->queries = &whole->queries;
    static atomic_uint_fast64_t created;
    device->serial = atomic_fetch_add(&created, 1) + 1;
    device->physical = physical;
    device->instance = instance;
    device->settings = &instance->settings;
    device->injecting = instance->injecting;
    VkPhysicalDeviceProperties properties = {0};
    instance->next.GetPhysicalDeviceProperties(physical, &properties);
    device->limits = properties.limits;
    uint32_t version = MIN(instance->api_version, major_and_minor(properties.apiVersion));
    device->api_version = MAX(version, VK_API_VERSION_1_0);
    const VkDeviceGroupDeviceCreateInfo *group = CHAINED(info, VkDeviceGroupDeviceCreateInfo);
    device->physical_device_count = group ? MAX(group->physicalDeviceCount, 1) : 1;

    apply_settings(device, device_read_enabled(device, info));

    interner_init(&device->interner);
    queues_init(device->progress, device);
    device->report = report_create(instance->outputs, device->safety_enforced);
    errors_init(&device->errors, instance->outputs, device->report, device->settings->on_error);
    if (!device->report || !read_physical_device(device) ||
        !dispatch_map_reserve(&device_map, device)) {
        device_destroy(device);
        return NULL;
    }
    return device;
}

static bool is_command_buffer_of(const Object *object, const Device *device)
{
    return ((const CommandBuffer *)object)->device == device;
}

// Command buffers end with their pools, but one that was allocated from a dead pool has none.
static void retire_stray_command_buffers(Device *device)
{
    for (Object *stray;
         (stray = object_table_find_any(&command_buffers, is_command_buffer_of, device));)
        device_retire(device, stray);
}

void device_destroy(Device *device)
{
    dispatch_map_remove(&device_map, device);
    dispatch_map_remove(&queue_map, device);
    // A timeline takes the progress lock as it ends.
    object_table_retire_all(&device->tables[KIND_Semaphore], device);
    own_fences_destroy(device->progress, false);
    deferred_abandon(device->progress);
    queues_finish(device->progress);
    // A record's finish may look at records of other kinds, so all end before any memory goes.
    for (ObjectKind kind = 0; kind < KIND_COUNT; kind++)
        object_table_retire_all(&device->tables[kind], device);
    retire_stray_command_buffers(device);
    for (ObjectKind kind = 0; kind < KIND_COUNT; kind++)
        object_table_finish(&device->tables[kind]);
    cause_release(device->queries->refusal);
    interner_finish(&device->interner);
    errors_finish(&device->errors);
    if (device->report)
        report_destroy(device->report);
    free(device->queue_families);
    free(device);
}
