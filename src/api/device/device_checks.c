#include "api/device/device_checks.h"

#include "api/device/feature_checks.h"
#include "core/guard.h"

GUARDED_BY_HAND(VkDeviceCreateInfo, ppEnabledLayerNames); // deprecated and ignored

static VkQueueGlobalPriorityKHR global_priority(const VkDeviceQueueCreateInfo *request)
{
    const VkDeviceQueueGlobalPriorityCreateInfoKHR *given =
        CHAINED(request, VkDeviceQueueGlobalPriorityCreateInfoKHR);
    return given ? given->globalPriority : VK_QUEUE_GLOBAL_PRIORITY_MEDIUM_KHR;
}

static Outcome check_protected_queues(Check *c, uint32_t family)
{
    REQUIRE(c, DEVICE_CREATION_AGREES, c->device->features.protectedMemory,
            VUID("02861") "protected queues need the protectedMemory feature");
    REQUIRE(c, DEVICE_CREATION_AGREES,
            c->device->queue_families[family].queueFlags & VK_QUEUE_PROTECTED_BIT,
            VUID("06449") "queue family %u has no protected queues", family);
    return FINE;
}

static Outcome check_group(Check *c, const VkDeviceGroupDeviceCreateInfo *group)
{
    bool has_own = !group->physicalDeviceCount;
    for (uint32_t i = 0; i < MIN(group->physicalDeviceCount, VK_MAX_DEVICE_GROUP_SIZE); i++) {
        has_own |= group->pPhysicalDevices[i] == c->device->physical;
        for (uint32_t earlier = 0; earlier < i; earlier++)
            REQUIRE(c, DEVICE_CREATION_AGREES,
                    group->pPhysicalDevices[earlier] != group->pPhysicalDevices[i],
                    VUID("00375") "pPhysicalDevices[%u] repeats pPhysicalDevices[%u]", i, earlier);
    }
    REQUIRE(c, DEVICE_CREATION_AGREES, has_own,
            VUID("00377") "physicalDevice is not among pPhysicalDevices");
    return FINE;
}

static Outcome check_queue_request(Check *c, const VkDeviceCreateInfo *info, uint32_t index)
{
    const VkDeviceQueueCreateInfo *request = &info->pQueueCreateInfos[index];
    uint32_t family = request->queueFamilyIndex;
    INSIST(c, DEVICE_QUEUE_REQUEST, family < c->device->queue_family_count,
           VUID("00381") "queue family %u does not exist: the device has %u", family,
           c->device->queue_family_count);
    uint64_t total = request->queueCount;
    for (uint32_t i = 0; i < index; i++) {
        const VkDeviceQueueCreateInfo *earlier = &info->pQueueCreateInfos[i];
        if (earlier->queueFamilyIndex != family)
            continue;
        REQUIRE(c, DEVICE_QUEUE_REQUEST, earlier->flags != request->flags,
                VUID("02802") "queue family %u is also requested by pQueueCreateInfos[%u]", family,
                i);
        REQUIRE(c, DEVICE_CREATION_AGREES, global_priority(earlier) == global_priority(request),
                VUID("06654") "queue family %u gets the global priority %s, but %s from "
                              "pQueueCreateInfos[%u]",
                family, ENUM_NAME(VkQueueGlobalPriorityKHR, global_priority(request)),
                ENUM_NAME(VkQueueGlobalPriorityKHR, global_priority(earlier)), i);
        total += earlier->queueCount;
    }
    uint32_t offered = c->device->queue_families[family].queueCount;
    REQUIRE(c, DEVICE_QUEUE_REQUEST, request->queueCount > 0 && total <= offered,
            VUID("00382 06755") "%" PRIu64 " queues are requested of family %u, which offers 1..%u",
            total, family, offered);
    for (uint32_t i = 0; i < MIN(request->queueCount, offered); i++) {
        float priority = request->pQueuePriorities[i];
        REQUIRE(c, DEVICE_FLOAT_IN_RANGE, priority >= 0 && priority <= 1,
                VUID("00383") "pQueuePriorities[%u] (%g) is outside 0..1", i, priority);
    }
    return request->flags & VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT ? check_protected_queues(c, family)
                                                                 : FINE;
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
                VUID("01387") "%s is enabled without all that it needs: %s",
                extension_table[id].name, extension_table[id].depends);
    }
    REQUIRE(c, DEVICE_QUEUE_REQUEST,
            info->queueCreateInfoCount > 0 || device->features.maintenance9,
            VUID("10778") "no queue is requested");
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
        WITHIN(c, check_queue_request(c, info, i), "pQueueCreateInfos[%u]", i);
    const VkDeviceGroupDeviceCreateInfo *group = CHAINED(info, VkDeviceGroupDeviceCreateInfo);
    if (group)
        TRY(check_group(c, group));
    TRY(check_enabled_features(c, info));
    TRY_PORTABILITY(c, check_portable_device(c, info));
    return FINE;
}

Outcome check_private_data_slot(Check *c)
{
    REQUIRE(c, DEVICE_PRIVATE_DATA, c->device->features.privateData,
            VUID("04564") "a private data slot needs the privateData feature");
    return FINE;
}

static bool belongs_to_instance(VkObjectType type)
{
    return type == VK_OBJECT_TYPE_INSTANCE || type == VK_OBJECT_TYPE_PHYSICAL_DEVICE ||
           type == VK_OBJECT_TYPE_DISPLAY_KHR || type == VK_OBJECT_TYPE_DISPLAY_MODE_KHR ||
           type == VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT ||
           type == VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT;
}

// A driver keeps the data inside the object, and takes the handle for one of this device's.
Outcome check_private_data_owner(Check *c, VkObjectType type, uint64_t handle)
{
    const CommandBuffer *commands =
        type == VK_OBJECT_TYPE_COMMAND_BUFFER ? FIND(c->device, CommandBuffer, handle) : NULL;
    INSIST(c, DEVICE_HANDLE_ALIVE, type != VK_OBJECT_TYPE_UNKNOWN,
           VUID("04017 09498") "objectType is VK_OBJECT_TYPE_UNKNOWN");
    INSIST(c, DEVICE_HANDLE_SAME_DEVICE, !belongs_to_instance(type),
           VUID("04016 04018") "objectType is %s, which belongs to no device",
           ENUM_NAME(VkObjectType, type));
    INSIST(c, DEVICE_HANDLE_SAME_DEVICE,
           type != VK_OBJECT_TYPE_DEVICE || handle == (uintptr_t)c->device->handle,
           VUID("04016 04018") "objectHandle (0x%" PRIx64 ") is not this device (%p)", handle,
           (void *)c->device->handle);
    INSIST(c, DEVICE_HANDLE_SAME_DEVICE, !commands || commands->device == c->device,
           VUID("04016 04018") "objectHandle is %s, which belongs to another device",
           NAME(commands));
    // Mesa keeps data for a surface apart.
    REQUIRE(c, DEVICE_PRIVATE_DATA, type != VK_OBJECT_TYPE_SURFACE_KHR,
            VUID("04016 04018") "a surface belongs to no device");
    return FINE;
}
