// Allocating and mapping memory.
#include "api/memory/memory_checks.h"

#include "api/memory/budget.h"
#include "api/memory/map_checks.h"
#include "api/memory/option_checks.h"
#include "api/memory/placement.h"
#include "generated/hooks.h"

#include <string.h>

void hook_GetPhysicalDeviceMemoryProperties(VkPhysicalDevice physical,
                                            VkPhysicalDeviceMemoryProperties *properties)
{
    const Instance *instance = instance_find(physical);
    instance->next.GetPhysicalDeviceMemoryProperties(physical, properties);
    budget_cap_heaps(instance, properties);
}

void hook_GetPhysicalDeviceMemoryProperties2(VkPhysicalDevice physical,
                                             VkPhysicalDeviceMemoryProperties2 *properties)
{
    const Instance *instance = instance_find(physical);
    VkPhysicalDeviceMemoryBudgetPropertiesEXT *report = NULL;
    if (instance->settings.memory_budget)
        report = (void *)CHAINED(properties, VkPhysicalDeviceMemoryBudgetPropertiesEXT);
    // A driver without VK_EXT_memory_budget leaves the struct as it is.
    if (report)
        memset(report->heapBudget, 0, sizeof report->heapBudget);
    instance->next.GetPhysicalDeviceMemoryProperties2(physical, properties);
    budget_cap_heaps(instance, &properties->memoryProperties);
    if (report)
        budget_cap_report(instance, physical, &properties->memoryProperties, report);
}

static Outcome charge(Check *c, DeviceMemory *memory, VkDeviceSize size)
{
    VkDeviceSize used = 0;
    REQUIRE_ROOM(c, FAULT_BUDGET, VK_ERROR_OUT_OF_DEVICE_MEMORY,
                 budget_charge(c->device, memory, size, &used),
                 "allocationSize (%" PRIu64 ") does not fit in heap %u, where %" PRIu64
                 " of the memory_budget of %" PRIu64 " bytes are in use",
                 size, memory->heap, used, c->device->settings->memory_budget);
    return FINE;
}

VkResult hook_AllocateMemory(Call *call, VkDevice device, const VkMemoryAllocateInfo *info,
                             const VkAllocationCallbacks *allocator, VkDeviceMemory *handle)
{
    Check *c = &call->check;
    DeviceMemory *memory = CREATED(call, DeviceMemory);
    if (!allowed(call, check_allocation(c, info)))
        return REFUSED;
    memory_init(memory, c->device, info);
    if (!allowed(call, charge(c, memory, info->allocationSize)))
        return REFUSED;
    VkResult result = next_AllocateMemory(call, device, info, allocator, handle);
    // The record may live on as an invalid object.
    if (result < 0)
        memory_refund(memory, c->device);
    return result;
}

void hook_GetDeviceMemoryCommitment(Call *call, VkDevice device, VkDeviceMemory handle,
                                    VkDeviceSize *bytes)
{
    if (allowed(call,
                check_commitment(&call->check, FIND(call->check.device, DeviceMemory, handle))))
        next_GetDeviceMemoryCommitment(call, device, handle, bytes);
}

uint64_t
hook_GetDeviceMemoryOpaqueCaptureAddress(Call *call, VkDevice device,
                                         const VkDeviceMemoryOpaqueCaptureAddressInfo *info)
{
    const DeviceMemory *memory = FIND(call->check.device, DeviceMemory, info->memory);
    if (!allowed(call, check_memory_capture_address(&call->check, memory)))
        return 0;
    return next_GetDeviceMemoryOpaqueCaptureAddress(call, device, info);
}

void hook_GetDeviceGroupPeerMemoryFeatures(Call *call, VkDevice device, uint32_t heap,
                                           uint32_t local, uint32_t remote,
                                           VkPeerMemoryFeatureFlags *features)
{
    if (allowed(call, check_peer_memory(&call->check, heap, local, remote)))
        next_GetDeviceGroupPeerMemoryFeatures(call, device, heap, local, remote, features);
}

static VkResult record_map(Call *call, DeviceMemory *memory, VkDeviceSize offset, VkDeviceSize size,
                           VkResult result)
{
    if (result < 0)
        return result;
    ByteRange range = resolve_range(offset, size, memory->size);
    range.size = MAX(range.size, 1); // an empty range that was only warned of is mapped too
    memory_set_mapping(memory, call->check.device, range);
    if (call->check.device->checks_portability)
        placements_note_mapping(memory, range);
    return result;
}

VkResult hook_MapMemory(Call *call, VkDevice device, VkDeviceMemory handle, VkDeviceSize offset,
                        VkDeviceSize size, VkMemoryMapFlags flags, void **data)
{
    DeviceMemory *memory = FIND(call->check.device, DeviceMemory, handle);
    if (!allowed(call, check_map(&call->check, memory, offset, size)))
        return REFUSED;
    return record_map(call, memory, offset, size,
                      next_MapMemory(call, device, handle, offset, size, flags, data));
}

void hook_UnmapMemory(Call *call, VkDevice device, VkDeviceMemory handle)
{
    DeviceMemory *memory = FIND(call->check.device, DeviceMemory, handle);
    if (!allowed(call, check_unmap(&call->check, memory)))
        return;
    memory_set_mapping(memory, call->check.device, (ByteRange){0});
    next_UnmapMemory(call, device, handle);
}

#ifdef VK_KHR_map_memory2
VkResult hook_MapMemory2KHR(Call *call, VkDevice device, const VkMemoryMapInfoKHR *info,
                            void **data)
{
    DeviceMemory *memory = FIND(call->check.device, DeviceMemory, info->memory);
    if (!allowed(call, check_map(&call->check, memory, info->offset, info->size)))
        return REFUSED;
    return record_map(call, memory, info->offset, info->size,
                      next_MapMemory2KHR(call, device, info, data));
}

VkResult hook_UnmapMemory2KHR(Call *call, VkDevice device, const VkMemoryUnmapInfoKHR *info)
{
    DeviceMemory *memory = FIND(call->check.device, DeviceMemory, info->memory);
    if (!allowed(call, check_unmap(&call->check, memory)))
        return REFUSED;
    VkResult result = next_UnmapMemory2KHR(call, device, info);
    if (result >= 0)
        memory_set_mapping(memory, call->check.device, (ByteRange){0});
    return result;
}
#endif

VkResult hook_FlushMappedMemoryRanges(Call *call, VkDevice device, uint32_t count,
                                      const VkMappedMemoryRange *ranges)
{
    if (!allowed(call, check_mapped_ranges(&call->check, count, ranges)))
        return REFUSED;
    return next_FlushMappedMemoryRanges(call, device, count, ranges);
}

VkResult hook_InvalidateMappedMemoryRanges(Call *call, VkDevice device, uint32_t count,
                                           const VkMappedMemoryRange *ranges)
{
    if (!allowed(call, check_mapped_ranges(&call->check, count, ranges)))
        return REFUSED;
    return next_InvalidateMappedMemoryRanges(call, device, count, ranges);
}
