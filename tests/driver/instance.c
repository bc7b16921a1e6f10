// What the loader calls: finding commands, and creating instances and devices.
#include "driver/driver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_EXTENSIONS 1024
#define MINIMAL_COMMANDS \
    "vkGetDeviceProcAddr,vkDestroyDevice,vkGetDeviceQueue,vkCreateCommandPool," \
    "vkDestroyCommandPool,vkAllocateCommandBuffers"

VkDevice all_devices;

bool list_has(const char *list, const char *name, size_t length)
{
    while (list && *list) {
        size_t item = strcspn(list, ",");
        if (item == length && !strncmp(list, name, length))
            return true;
        list += item + (list[item] == ',');
    }
    return false;
}

static bool lists_meet(const char *left, const char *right)
{
    for (size_t item = 0; *left; left += item + (left[item] == ',')) {
        item = strcspn(left, ",");
        if (list_has(right, left, item))
            return true;
    }
    return false;
}

void *find_in_chain(const void *chain, VkStructureType type)
{
    const VkBaseInStructure *link = chain;
    while (link && link->sType != type)
        link = link->pNext;
    return (void *)link;
}

VkResult enumerate(const void *items, uint32_t available, size_t size, uint32_t *count, void *out,
                   size_t stride, size_t offset)
{
    *count = out ? MIN(*count, available) : available;
    for (uint32_t i = 0; out && i < *count; i++)
        memcpy((char *)out + i * stride + offset, (const char *)items + i * size, size);
    return *count < available ? VK_INCOMPLETE : VK_SUCCESS;
}

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version)
{
    *version = MIN(*version, 5);
    return VK_SUCCESS;
}

PFN_vkVoidFunction driver_GetInstanceProcAddr(VkInstance instance, const char *name)
{
    CommandId id = command_named(name);
    if (id == COMMAND_COUNT)
        return added_command(name);
    bool is_device_level = command_table[id].traits & COMMAND_IS_DEVICE_LEVEL;
    if (list_has(config.missing_commands, name, strlen(name)) ||
        (config.minimal && is_device_level && !list_has(MINIMAL_COMMANDS, name, strlen(name))))
        return NULL;
    return entry_points[id].entry;
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name)
{
    return driver_GetInstanceProcAddr(instance, name);
}

PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char *name)
{
    CommandId id = command_named(name);
    bool fits = id == COMMAND_COUNT ? strstr(name, "PhysicalDevice") != NULL
                                    : entry_points[id].of_physical_device;
    return fits ? driver_GetInstanceProcAddr(instance, name) : NULL;
}

PFN_vkVoidFunction driver_GetDeviceProcAddr(VkDevice device, const char *name)
{
    CommandId id = command_named(name);
    if (id != COMMAND_COUNT) {
        const char *providers = entry_points[id].providers;
        if (!(command_table[id].traits & COMMAND_IS_DEVICE_LEVEL) ||
            (providers && !lists_meet(providers, device->providers)))
            return NULL;
    }
    return driver_GetInstanceProcAddr(NULL, name);
}

VkResult driver_EnumerateInstanceVersion(uint32_t *version)
{
    *version = MAX(config.properties.apiVersion, VK_HEADER_VERSION_COMPLETE);
    return VK_SUCCESS;
}

VkResult driver_EnumerateInstanceExtensionProperties(const char *layer, uint32_t *count,
                                                     VkExtensionProperties *properties)
{
    static const VkExtensionProperties offered[] = {
        {"VK_EXT_debug_utils", 2},
        {"VK_EXT_headless_surface", 1},
        {"VK_EXT_surface_maintenance1", 1},
        {"VK_KHR_device_group_creation", 1},
        {"VK_KHR_external_fence_capabilities", 1},
        {"VK_KHR_external_memory_capabilities", 1},
        {"VK_KHR_external_semaphore_capabilities", 1},
        {"VK_KHR_get_physical_device_properties2", 2},
        {"VK_KHR_get_surface_capabilities2", 1},
        {"VK_KHR_surface", 25},
    };
    return ENUMERATE(offered, COUNT_OF(offered), count, properties);
}

VkResult driver_CreateInstance(const VkInstanceCreateInfo *info,
                               const VkAllocationCallbacks *allocator, VkInstance *instance)
{
    *instance = malloc(sizeof **instance);
    if (!*instance)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    uint32_t version = info->pApplicationInfo ? info->pApplicationInfo->apiVersion : 0;
    **instance = (struct VkInstance_T){{ICD_LOADER_MAGIC}, {{ICD_LOADER_MAGIC}, version}};
    return VK_SUCCESS;
}

void driver_DestroyInstance(VkInstance instance, const VkAllocationCallbacks *allocator)
{
    free(instance);
}

VkResult driver_EnumeratePhysicalDevices(VkInstance instance, uint32_t *count,
                                         VkPhysicalDevice *devices)
{
    VkPhysicalDevice only = &instance->physical_device;
    return ENUMERATE(&only, 1, count, devices);
}

VkResult driver_EnumeratePhysicalDeviceGroups(VkInstance instance, uint32_t *count,
                                              VkPhysicalDeviceGroupProperties *groups)
{
    VkPhysicalDeviceGroupProperties only = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GROUP_PROPERTIES,
                                            .physicalDeviceCount = 1,
                                            .physicalDevices = {&instance->physical_device}};
    return ENUMERATE(&only, 1, count, groups);
}

static void offer(const char *name, size_t length, VkExtensionProperties *list, uint32_t *count)
{
    if (*count == MAX_EXTENSIONS || list_has(config.hidden_extensions, name, length))
        return;
    snprintf(list[*count].extensionName, VK_MAX_EXTENSION_NAME_SIZE, "%.*s", (int)length, name);
    list[(*count)++].specVersion = 1;
}

VkResult driver_EnumerateDeviceExtensionProperties(VkPhysicalDevice physical_device,
                                                   const char *layer, uint32_t *count,
                                                   VkExtensionProperties *properties)
{
    VkExtensionProperties *list = calloc(MAX_EXTENSIONS, sizeof *list);
    if (!list)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    uint32_t available = 0;
    for (const char *const *name = known_extensions; *name; name++) {
        if (!list_has(config.extra_extensions, *name, strlen(*name)))
            offer(*name, strlen(*name), list, &available);
    }
    size_t length = 0;
    for (const char *name = config.extra_extensions; name && *name;
         name += length + (name[length] == ',')) {
        length = strcspn(name, ",");
        offer(name, length, list, &available);
    }
    VkResult result = ENUMERATE(list, available, count, properties);
    free(list);
    return result;
}

static char *list_providers(VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info)
{
    char *list = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&list, &size);
    if (!text)
        return NULL;
    uint32_t version = MIN(physical_device->requested_version, config.properties.apiVersion);
    for (uint32_t minor = 0; minor <= VK_API_VERSION_MINOR(version); minor++)
        fprintf(text, "VK_VERSION_1_%u,", minor);
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++)
        fprintf(text, "%s,", info->ppEnabledExtensionNames[i]);
    fclose(text);
    return list;
}

static void add_queues(VkDevice device, const VkDeviceQueueCreateInfo *info)
{
    for (uint32_t i = 0; i < info->queueCount; i++) {
        device->queues[device->queue_count++] = (struct VkQueue_T){
            {ICD_LOADER_MAGIC}, device, info->flags, info->queueFamilyIndex, .index = i};
    }
}

VkResult driver_CreateDevice(VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info,
                             const VkAllocationCallbacks *allocator, VkDevice *created)
{
    size_t queue_count = 0;
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
        queue_count += info->pQueueCreateInfos[i].queueCount;
    VkDevice device = calloc(1, sizeof *device + queue_count * sizeof device->queues[0]);
    char *providers = list_providers(physical_device, info);
    if (!device || !providers ||
        create_object(NULL, VK_OBJECT_TYPE_DEVICE, (Object){0}, &device->object)) {
        free(device);
        free(providers);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    set_loader_magic_value(device);
    device->providers = providers;
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
        add_queues(device, &info->pQueueCreateInfos[i]);

    mutex_lock(&driver_mutex);
    device->next = all_devices;
    all_devices = device;
    mutex_unlock(&driver_mutex);
    *created = device;
    return VK_SUCCESS;
}

void driver_DestroyDevice(VkDevice device, const VkAllocationCallbacks *allocator)
{
    if (!device)
        return;
    mutex_lock(&driver_mutex);
    VkDevice *link = &all_devices;
    while (*link != device)
        link = &(*link)->next;
    *link = device->next;
    release_object(VK_OBJECT_TYPE_DEVICE, device->object);
    for (uint32_t i = 0; i < device->queue_count; i++)
        drop_batches(&device->queues[i]);
    mutex_unlock(&driver_mutex);

    for (; device->freed_count; device->freed_count--) {
        VkCommandBuffer buffer = device->first_freed;
        device->first_freed = buffer->next_freed;
        free(buffer);
    }
    free(device->providers);
    free(device);
}

void driver_GetDeviceQueue2(VkDevice device, const VkDeviceQueueInfo2 *info, VkQueue *found)
{
    *found = VK_NULL_HANDLE;
    for (VkQueue queue = device->queues; queue < device->queues + device->queue_count; queue++) {
        if (queue->flags == info->flags && queue->family == info->queueFamilyIndex &&
            queue->index == info->queueIndex)
            *found = queue;
    }
}

void driver_GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue)
{
    VkDeviceQueueInfo2 info = {.queueFamilyIndex = family, .queueIndex = index};
    driver_GetDeviceQueue2(device, &info, queue);
}

VkResult driver_GetDeviceFaultInfoEXT(VkDevice device, VkDeviceFaultCountsEXT *counts,
                                      VkDeviceFaultInfoEXT *info)
{
    counts->addressInfoCount = 0;
    counts->vendorInfoCount = 0;
    counts->vendorBinarySize = 0;
    if (info)
        snprintf(info->description, sizeof info->description, "%s", config.fault_description);
    return VK_SUCCESS;
}
