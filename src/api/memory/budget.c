#include "api/memory/budget.h"

#include "util/range.h"

#include <string.h>

bool budget_charge(Device *device, DeviceMemory *memory, VkDeviceSize size, VkDeviceSize *used)
{
    VkDeviceSize cap = device->settings->memory_budget;
    if (!cap)
        return true;
    _Atomic VkDeviceSize *charged = &device->charged[memory->heap];
    *used = atomic_load(charged);
    do {
        if (!range_fits(*used, size, cap))
            return false;
    } while (!atomic_compare_exchange_weak(charged, used, *used + size));
    memory->charged = size;
    return true;
}

void budget_cap_heaps(const Instance *instance, VkPhysicalDeviceMemoryProperties *properties)
{
    VkDeviceSize cap = instance->settings.memory_budget;
    for (uint32_t heap = 0; cap && heap < properties->memoryHeapCount; heap++)
        properties->memoryHeaps[heap].size = MIN(properties->memoryHeaps[heap].size, cap);
}

// Each device has the whole cap to itself, so only the fullest one's usage is safe to plan with.
static void read_usage(const Instance *instance, VkPhysicalDevice physical,
                       VkDeviceSize usage[VK_MAX_MEMORY_HEAPS])
{
    memset(usage, 0, VK_MAX_MEMORY_HEAPS * sizeof *usage);
    mutex_lock(&device_map.mutex);
    for (DispatchEntry *entry = device_map.entries; entry; entry = entry->next) {
        const Device *device = entry->owner;
        if (!device || device->instance != instance || device->physical != physical)
            continue;
        for (uint32_t heap = 0; heap < VK_MAX_MEMORY_HEAPS; heap++) {
            VkDeviceSize charged = atomic_load(&device->charged[heap]);
            usage[heap] = MAX(usage[heap], charged);
        }
    }
    mutex_unlock(&device_map.mutex);
}

void budget_cap_report(const Instance *instance, VkPhysicalDevice physical,
                       const VkPhysicalDeviceMemoryProperties *heaps,
                       VkPhysicalDeviceMemoryBudgetPropertiesEXT *report)
{
    read_usage(instance, physical, report->heapUsage);
    for (uint32_t heap = 0; heap < heaps->memoryHeapCount; heap++) {
        VkDeviceSize size = heaps->memoryHeaps[heap].size;
        VkDeviceSize real = report->heapBudget[heap];
        report->heapBudget[heap] = real ? MIN(real, size) : size;
    }
}
