#include "api/device/device_checks.h"

#include "core/guard.h"

GUARDED_BY_HAND(VkDeviceCreateInfo, ppEnabledLayerNames); // deprecated and ignored

static Outcome check_queue_request(Check *c, const VkDeviceCreateInfo *info, uint32_t index)
{
    const VkDeviceQueueCreateInfo *request = &info->pQueueCreateInfos[index];
    uint32_t family = request->queueFamilyIndex;
    INSIST(c, DEVICE_QUEUE_REQUEST, family < c->device->queue_family_count,
           "queue family %u does not exist: the device has %u", family,
           c->device->queue_family_count);
    uint64_t total = request->queueCount;
    for (uint32_t i = 0; i < index; i++) {
        const VkDeviceQueueCreateInfo *earlier = &info->pQueueCreateInfos[i];
        if (earlier->queueFamilyIndex != family)
            continue;
        REQUIRE(c, DEVICE_QUEUE_REQUEST, earlier->flags != request->flags,
                "queue family %u is also requested by pQueueCreateInfos[%u]", family, i);
        total += earlier->queueCount;
    }
    uint32_t offered = c->device->queue_families[family].queueCount;
    REQUIRE(c, DEVICE_QUEUE_REQUEST, request->queueCount > 0 && total <= offered,
            "%" PRIu64 " queues are requested of family %u, which offers 1..%u", total, family,
            offered);
    for (uint32_t i = 0; i < MIN(request->queueCount, offered); i++) {
        float priority = request->pQueuePriorities[i];
        REQUIRE(c, DEVICE_FLOAT_IN_RANGE, priority >= 0 && priority <= 1,
                "pQueuePriorities[%u] (%g) is outside 0..1", i, priority);
    }
    return FINE;
}

static Outcome check_portable_device(Check *c, const VkDeviceCreateInfo *info)
{
    REQUIRE(c, DEVICE_NO_GROUPS_OR_PROTECTED, c->device->physical_device_count == 1,
            "the device is a group of %u physical devices", c->device->physical_device_count);
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++) {
        REQUIRE(c, DEVICE_NO_GROUPS_OR_PROTECTED,
                !(info->pQueueCreateInfos[i].flags & VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT),
                "pQueueCreateInfos[%u] asks for protected queues", i);
    }
    return FINE;
}

Outcome check_device(Check *c, const VkDeviceCreateInfo *info)
{
    const Device *device = c->device;
    TRY(guard_VkDeviceCreateInfo(c, info));
    // An extension that the build does not know may stand in for a prerequisite.
    for (ExtensionId id = 0; id < EXTENSION_COUNT && !device->newer_than_build; id++) {
        REQUIRE(c, DEVICE_EXTENSION_DEPENDENCIES,
                !device->enabled[id] || !extension_table[id].of_device ||
                    extension_has_prerequisites(id, device->available),
                "%s is enabled without all that it needs: %s", extension_table[id].name,
                extension_table[id].depends);
    }
    REQUIRE(c, DEVICE_QUEUE_REQUEST,
            info->queueCreateInfoCount > 0 || device->features.maintenance9,
            "no queue is requested");
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
        WITHIN(c, check_queue_request(c, info, i), "pQueueCreateInfos[%u]", i);
    TRY_PORTABILITY(c, check_portable_device(c, info));
    return FINE;
}
