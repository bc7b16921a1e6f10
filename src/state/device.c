#include "state/device.h"

#include "registry/structures.h"
#include "state/command_buffer.h"
#include "util/text.h"

#include <stdlib.h>
#include <string.h>

DispatchMap device_map = {.mutex = MUTEX_INITIALIZER};
ObjectTable command_buffers;

// The first version or extension that the checks cannot vouch for. Empty if there is none.
typedef struct {
    char name[VK_MAX_EXTENSION_NAME_SIZE];
} Unreviewed;

static void review(Device *device, const char *name, Unreviewed *unreviewed)
{
    ExtensionId id = extension_named(name);
    bool in_build = id != EXTENSION_COUNT && extension_table[id].in_build;
    device->unknown_values_pass |= !in_build;
    if (id != EXTENSION_COUNT)
        device->enabled[id] = true;
    if (!(in_build && extension_table[id].reviewed) && !unreviewed->name[0]) {
        Text text = TEXT_IN(unreviewed->name);
        text_add_escaped(&text, name);
    }
}

// An instance extension is promoted by the instance's version, a device's by the device's.
static bool is_promoted(const Device *device, ExtensionId id)
{
    uint32_t version =
        extension_table[id].of_device ? device->api_version : device->instance->api_version;
    for (id = extension_table[id].promoted_to; id != EXTENSION_COUNT;
         id = extension_table[id].promoted_to) {
        if (extension_table[id].version ? extension_table[id].version <= version
                                        : device->enabled[id])
            return true;
    }
    return false;
}

static Unreviewed read_extensions(Device *device, const VkDeviceCreateInfo *info)
{
    Unreviewed unreviewed = {""};
    memcpy(device->enabled, device->instance->enabled, sizeof device->enabled);
    char version[32];
    Text text = TEXT_IN(version);
    text_addf(&text, "VK_VERSION_%u_%u", VK_API_VERSION_MAJOR(device->api_version),
              VK_API_VERSION_MINOR(device->api_version));
    review(device, version, &unreviewed);
    for (uint32_t i = 0; info->ppEnabledExtensionNames && i < info->enabledExtensionCount; i++) {
        const char *name = info->ppEnabledExtensionNames[i];
        if (strcmp(name, VK_EXT_ERROR_SCOPE_EXTENSION_NAME) == 0)
            device->has_error_scope = true;
        else
            review(device, name, &unreviewed);
    }
    for (ExtensionId id = 0; id < EXTENSION_COUNT; id++) {
        device->available[id] = extension_table[id].version
                                    ? extension_table[id].version <= device->api_version
                                    : device->enabled[id] || is_promoted(device, id);
    }
    return unreviewed;
}

static void read_defined_bits(Device *device)
{
    for (EnumId id = 0; id < ENUM_COUNT; id++) {
        for (uint32_t i = 0; enumerations[id].bitmask && i < enumerations[id].count; i++) {
            const Enumerant *bit = &enumerations[id].values[i];
            if (__builtin_popcountll((uint64_t)bit->value) == 1 &&
                enumerant_is_available(bit, device->available))
                device->defined_bits[id] |= (uint64_t)bit->value;
        }
    }
}

static void read_features(Device *device, const VkDeviceCreateInfo *info)
{
    Features *features = &device->features;
    const VkPhysicalDeviceFeatures2 *chained = CHAINED(info, VkPhysicalDeviceFeatures2);
    if (chained)
        features_add_core(features, &chained->features);
    if (info->pEnabledFeatures)
        features_add_core(features, info->pEnabledFeatures);
    FOR_EACH_LINK (link, info->pNext)
        features_add_struct(features, link);

    // Enabling one of these extensions enables the feature that a later version made of it.
    const bool *enabled = device->enabled;
    features->shaderDrawParameters |= enabled[EXTENSION_KHR_shader_draw_parameters];
    features->drawIndirectCount |= enabled[EXTENSION_KHR_draw_indirect_count];
    features->samplerMirrorClampToEdge |= enabled[EXTENSION_KHR_sampler_mirror_clamp_to_edge];
    features->descriptorIndexing |= enabled[EXTENSION_EXT_descriptor_indexing];
    features->samplerFilterMinmax |= enabled[EXTENSION_EXT_sampler_filter_minmax];
    features->shaderOutputViewportIndex |= enabled[EXTENSION_EXT_shader_viewport_index_layer];
    features->shaderOutputLayer |= enabled[EXTENSION_EXT_shader_viewport_index_layer];
}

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

static void apply_settings(Device *device, const Unreviewed *unreviewed)
{
    const Settings *settings = device->settings;
    device->safety_enforced = settings->safety == SAFETY_ENFORCE ||
                              (settings->safety == SAFETY_AUTO && !unreviewed->name[0]);
    device->checks_portability = settings->portability != PORTABILITY_OFF;
    device->mints_invalid = settings->results == RESULTS_WEBGPU && !device->unknown_values_pass;

    RuleMode safety = device->safety_enforced ? RULE_IS_ENFORCED : RULE_IS_WARNED;
    const RuleMode portability[] = {[PORTABILITY_WARN] = RULE_IS_NOTED,
                                    [PORTABILITY_OFF] = RULE_IS_OFF,
                                    [PORTABILITY_ENFORCE] = safety};
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        if (rules[rule].rule_class == RULE_CLASS_FAILURE)
            device->rule_modes[rule] = RULE_IS_ENFORCED;
        else if (settings->muted[rule])
            device->rule_modes[rule] = RULE_IS_OFF;
        else if (rules[rule].rule_class == RULE_CLASS_PORTABILITY)
            device->rule_modes[rule] = (uint8_t)portability[settings->portability];
        else
            device->rule_modes[rule] = (uint8_t)safety;
    }

    if (settings->safety == SAFETY_AUTO && !device->safety_enforced) {
        char notice[512];
        Text text = TEXT_IN(notice);
        text_addf(&text,
                  "safety=auto acts as warn: the checks of this build have not been reviewed "
                  "against %s. Set safety=enforce to refuse wrong calls all the same.",
                  unreviewed->name);
        outputs_notice(device->instance->outputs, notice);
    }
    if (settings->results == RESULTS_WEBGPU && !device->mints_invalid) {
        outputs_notice(device->instance->outputs,
                       "results=webgpu acts as vulkan: the device has commands that this build "
                       "does not know, and an invalid handle could reach the driver through them.");
    }
}

Device *device_create(Instance *instance, VkPhysicalDevice physical, const VkDeviceCreateInfo *info)
{
    Device *device = calloc(1, sizeof *device);
    if (!device)
        return NULL;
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

    Unreviewed unreviewed = read_extensions(device, info);
    read_defined_bits(device);
    read_features(device, info);
    apply_settings(device, &unreviewed);

    interner_init(&device->interner);
    progress_init(&device->progress, device);
    device->report = report_create(instance->outputs, device->safety_enforced);
    errors_init(&device->errors, instance->outputs, device->report, device->settings->on_error);
    if (!device->report || !read_physical_device(device) ||
        !dispatch_map_reserve(&device_map, device)) {
        device_destroy(device);
        return NULL;
    }
    return device;
}

static bool is_buffer_of(const Object *buffer, const Device *device)
{
    return ((const CommandBuffer *)buffer)->device == device;
}

// Command buffers end with their pools, but one that was allocated from a dead pool has none.
static void retire_stray_buffers(Device *device)
{
    for (Object *stray; (stray = object_table_find_any(&command_buffers, is_buffer_of, device));)
        device_retire(device, stray);
}

void device_destroy(Device *device)
{
    dispatch_map_remove(&device_map, device);
    progress_finish(&device->progress);
    // A record's finish may look at records of other kinds, so all end before any memory goes.
    for (ObjectKind kind = 0; kind < KIND_COUNT; kind++)
        object_table_retire_all(&device->tables[kind], device);
    retire_stray_buffers(device);
    for (ObjectKind kind = 0; kind < KIND_COUNT; kind++)
        object_table_finish(&device->tables[kind]);
    cause_release(device->queries.refusal);
    interner_finish(&device->interner);
    errors_finish(&device->errors);
    if (device->report)
        report_destroy(device->report);
    free(device->queue_families);
    free(device);
}

static FormatFeatures ask_format_features(const Device *device, VkFormat format)
{
    const InstanceDispatch *next = &device->instance->next;
    VkFormatProperties3 wide = {.sType = VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3};
    VkFormatProperties2 properties = {VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &wide};
    VkFormatProperties *narrow = &properties.formatProperties;
    if (HAS(device, KHR_format_feature_flags2) && next->GetPhysicalDeviceFormatProperties2)
        next->GetPhysicalDeviceFormatProperties2(device->physical, format, &properties);
    else
        next->GetPhysicalDeviceFormatProperties(device->physical, format, narrow);
    return (FormatFeatures){wide.linearTilingFeatures | narrow->linearTilingFeatures,
                            wide.optimalTilingFeatures | narrow->optimalTilingFeatures,
                            wide.bufferFeatures | narrow->bufferFeatures};
}

FormatFeatures device_format_features(Device *device, VkFormat format)
{
    uint32_t index = format_index(format);
    if (index == 0) {
        bool may_exist = format != VK_FORMAT_UNDEFINED && device->unknown_values_pass;
        return may_exist ? ask_format_features(device, format) : (FormatFeatures){0};
    }
    // Threads that race here store the same answer.
    CachedFormatFeatures *cached = &device->format_features[index];
    if (!atomic_load(&cached->known)) {
        FormatFeatures features = ask_format_features(device, format);
        cached->linear = features.linear;
        cached->optimal = features.optimal;
        cached->buffer = features.buffer;
        atomic_store(&cached->known, true);
    }
    return (FormatFeatures){cached->linear, cached->optimal, cached->buffer};
}

bool format_may_have(Device *device, VkFormat format, VkFormatFeatureFlags2 wanted)
{
    FormatFeatures features = device_format_features(device, format);
    return (features.linear | features.optimal) & wanted ||
           HAS(device, EXT_image_drm_format_modifier);
}
