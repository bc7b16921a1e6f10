#include "core/enabled.h"

#include "registry/structures.h"
#include "util/text.h"

#include <stdlib.h>
#include <string.h>

// Returns EXTENSION_COUNT for a name that the layer has never heard of.
static ExtensionId enable(Device *device, const char *name)
{
    ExtensionId id = extension_named(name);
    device->newer_than_build |= id == EXTENSION_COUNT || !extension_table[id].in_build;
    if (id != EXTENSION_COUNT)
        device->enabled[id] = true;
    return id;
}

static ExtensionId enable_version(Device *device)
{
    char name[32];
    Text text = TEXT_IN(name);
    text_addf(&text, "VK_VERSION_%u_%u", VK_API_VERSION_MAJOR(device->api_version),
              VK_API_VERSION_MINOR(device->api_version));
    return enable(device, name);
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

static void read_extensions(Device *device, const VkDeviceCreateInfo *info)
{
    for (uint32_t i = 0; info->ppEnabledExtensionNames && i < info->enabledExtensionCount; i++) {
        const char *name = info->ppEnabledExtensionNames[i];
        if (strcmp(name, VK_EXT_ERROR_SCOPE_EXTENSION_NAME) == 0)
            device->has_error_scope = true;
        else
            enable(device, name);
    }
    for (ExtensionId id = 0; id < EXTENSION_COUNT; id++) {
        device->available[id] = extension_table[id].version
                                    ? extension_table[id].version <= device->api_version
                                    : device->enabled[id] || is_promoted(device, id);
        device->may_meet_unreviewed |= device->available[id] && extension_table[id].brings_doubt;
    }
}

static void read_defined_bits(Device *device)
{
    for (EnumId id = 0; id < ENUM_COUNT; id++) {
        for (uint32_t i = 0; enumerations[id].bitmask && i < enumerations[id].count; i++) {
            const Enumerant *bit = &enumerations[id].values[i];
            if (__builtin_popcountll((uint64_t)bit->value) == 1 && bit->reviewed &&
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
    features_add_assumed(features, device->available);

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

// Whether the command's name holds the noun, as vkCreateDataGraphPipelinesARM holds "pipeline".
static bool names_noun(const char *command, const char *noun)
{
    char joined[64];
    Text text = TEXT_IN(joined);
    for (; *noun; noun++)
        text_addf(&text, "%.*s", *noun != ' ', noun);
    return strcasestr(command, joined) != NULL;
}

void device_note_unseen_command(Device *device, const char *name)
{
    Doubts changes = command_changes(name);
    device_doubt(device, changes);
    bool creates = changes & DOUBT_HANDLES && strncmp(name, "vkCmd", strlen("vkCmd")) != 0;
    for (ObjectKind kind = 0; creates && kind < KIND_COUNT; kind++) {
        if (names_noun(name, object_kinds[kind].noun))
            atomic_store(&device->created_unseen[kind], true);
    }
}

VkExtensionProperties *device_offered_extensions(const Device *device, uint32_t *count)
{
    PFN_vkEnumerateDeviceExtensionProperties enumerate =
        device->instance->next.EnumerateDeviceExtensionProperties;
    *count = 0;
    if (enumerate(device->physical, NULL, count, NULL) < 0)
        return NULL;
    VkExtensionProperties *offered = calloc((size_t)*count + 1, sizeof *offered);
    if (offered && enumerate(device->physical, NULL, count, offered) >= 0)
        return offered;
    free(offered);
    return NULL;
}

// A later revision of an extension may have added values and structs to it. Without the driver's
// list, that has to be assumed.
static bool has_newer_revision(const Device *device)
{
    uint32_t count = 0;
    VkExtensionProperties *offered = device_offered_extensions(device, &count);
    bool newer = !offered;
    for (uint32_t i = 0; i < count && !newer; i++) {
        ExtensionId id = extension_named(offered[i].extensionName);
        newer = id != EXTENSION_COUNT && device->enabled[id] &&
                offered[i].specVersion > extension_table[id].revision;
    }
    free(offered);
    return newer;
}

bool device_read_enabled(Device *device, const VkDeviceCreateInfo *info)
{
    memcpy(device->enabled, device->instance->enabled, sizeof device->enabled);
    ExtensionId version = enable_version(device);
    read_extensions(device, info);
    bool lacks_names = device->newer_than_build;
    device->newer_than_build = lacks_names || has_newer_revision(device);
    device->may_meet_unreviewed |= device->newer_than_build;
    read_defined_bits(device);
    read_features(device, info);
    // Any command buffer may then start with what another one has bound.
    if (device->features.commandBufferInheritance)
        device_doubt(device,
                     DOUBT_PIPELINE | DOUBT_SETS | DOUBT_VERTEX | DOUBT_INDEX | DOUBT_DYNAMIC);
    // A new version has a struct of its own for the features that it took in.
    bool reviewed = version != EXTENSION_COUNT && extension_table[version].reviewed;
    if (!reviewed && chain_has_unreviewed(info->pNext))
        device_doubt(device, DOUBT_FEATURES);
    return lacks_names;
}
