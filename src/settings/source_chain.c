// Settings from VK_EXT_layer_settings.
#include "registry/structures.h"
#include "settings/layer_settings.h"
#include "settings/reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define NUMBER_CAPACITY 32

static const char *string_at(const VkLayerSettingEXT *setting, uint32_t index)
{
    const char *string = ((const char *const *)setting->pValues)[index];
    return string ? string : "";
}

// Every type becomes text, so that one parser judges all sources.
static void add_value(Text *text, const VkLayerSettingEXT *setting, uint32_t index)
{
    const void *values = setting->pValues;
    switch (setting->type) {
    case VK_LAYER_SETTING_TYPE_BOOL32_EXT:
        text_add(text, ((const VkBool32 *)values)[index] ? "true" : "false");
        break;
    case VK_LAYER_SETTING_TYPE_INT32_EXT:
        text_addf(text, "%" PRId32, ((const int32_t *)values)[index]);
        break;
    case VK_LAYER_SETTING_TYPE_INT64_EXT:
        text_addf(text, "%" PRId64, ((const int64_t *)values)[index]);
        break;
    case VK_LAYER_SETTING_TYPE_UINT32_EXT:
        text_addf(text, "%" PRIu32, ((const uint32_t *)values)[index]);
        break;
    case VK_LAYER_SETTING_TYPE_UINT64_EXT:
        text_addf(text, "%" PRIu64, ((const uint64_t *)values)[index]);
        break;
    case VK_LAYER_SETTING_TYPE_FLOAT32_EXT:
        text_addf(text, "%.17g", ((const float *)values)[index]);
        break;
    case VK_LAYER_SETTING_TYPE_FLOAT64_EXT:
        text_addf(text, "%.17g", ((const double *)values)[index]);
        break;
    case VK_LAYER_SETTING_TYPE_STRING_EXT:
        text_add(text, string_at(setting, index));
        break;
    default:
        text_addf(text, "(type %d)", (int)setting->type);
    }
}

static char *join_values(const VkLayerSettingEXT *setting)
{
    uint32_t count = setting->pValues ? setting->valueCount : 0;
    bool strings = setting->type == VK_LAYER_SETTING_TYPE_STRING_EXT;
    size_t capacity = 1;
    for (uint32_t i = 0; i < count; i++)
        capacity += 1 + (strings ? strlen(string_at(setting, i)) : NUMBER_CAPACITY);
    char *joined = malloc(capacity);
    if (!joined)
        return NULL;
    Text text = text_in(joined, capacity);
    for (uint32_t i = 0; i < count; i++) {
        text_add(&text, i ? "," : "");
        add_value(&text, setting, i);
    }
    return joined;
}

static void read_setting(Reader *reader, const VkLayerSettingEXT *setting)
{
    if (!setting->pLayerName || !words_equal(setting->pLayerName, LAYER_NAME))
        return;
    const char *key = setting->pSettingName ? setting->pSettingName : "";
    char *value = join_values(setting);
    if (value)
        reader_offer(reader, key, value, VK_EXT_LAYER_SETTINGS_EXTENSION_NAME);
    else
        reader->out_of_memory = true;
    free(value);
}

void read_instance_chain(Reader *reader, const VkInstanceCreateInfo *instance_info)
{
    FOR_EACH_LINK (link, instance_info->pNext) {
        if (link->sType != VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT)
            continue;
        const VkLayerSettingsCreateInfoEXT *info = (const void *)link;
        for (uint32_t i = 0; info->pSettings && i < info->settingCount; i++)
            read_setting(reader, &info->pSettings[i]);
    }
}
