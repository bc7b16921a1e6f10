#include "core/device.h"

#include <stdlib.h>

DispatchMap device_map = {.mutex = MUTEX_INITIALIZER(LOCK_DISPATCH_MAP)};
DispatchMap queue_map = {.mutex = MUTEX_INITIALIZER(LOCK_DISPATCH_MAP)};
ObjectTable command_buffers;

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
        bool may_exist = format != VK_FORMAT_UNDEFINED && device->newer_than_build;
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
