// Answers queries about the physical device from the configuration.
#include "driver/driver.h"

// The host copies in these layouts, both ways.
static bool fill_host_copy(VkBaseOutStructure *link)
{
#ifdef VK_EXT_host_image_copy
    static const VkImageLayout layouts[] = {VK_IMAGE_LAYOUT_GENERAL,
                                            VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                            VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};
    if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_HOST_IMAGE_COPY_PROPERTIES_EXT) {
        VkPhysicalDeviceHostImageCopyPropertiesEXT *host = (void *)link;
        ENUMERATE(layouts, COUNT_OF(layouts), &host->copySrcLayoutCount, host->pCopySrcLayouts);
        ENUMERATE(layouts, COUNT_OF(layouts), &host->copyDstLayoutCount, host->pCopyDstLayouts);
        return true;
    }
#endif
    return false;
}

static void fill_chain(VkBaseOutStructure *link)
{
    for (; link; link = link->pNext) {
        if (!fill_host_copy(link) && !fill_core_struct(link))
            fill_extension_struct(link);
    }
}

void driver_GetPhysicalDeviceFeatures(VkPhysicalDevice device, VkPhysicalDeviceFeatures *features)
{
    *features = config.features;
}

void driver_GetPhysicalDeviceFeatures2(VkPhysicalDevice device, VkPhysicalDeviceFeatures2 *features)
{
    features->features = config.features;
    fill_chain(features->pNext);
}

void driver_GetPhysicalDeviceProperties(VkPhysicalDevice device,
                                        VkPhysicalDeviceProperties *properties)
{
    *properties = config.properties;
}

void driver_GetPhysicalDeviceProperties2(VkPhysicalDevice device,
                                         VkPhysicalDeviceProperties2 *properties)
{
    properties->properties = config.properties;
    fill_chain(properties->pNext);
}

void driver_GetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice device, uint32_t *count,
                                                   VkQueueFamilyProperties *families)
{
    ENUMERATE(config.queue_families, config.queue_family_count, count, families);
}

void driver_GetPhysicalDeviceQueueFamilyProperties2(VkPhysicalDevice device, uint32_t *count,
                                                    VkQueueFamilyProperties2 *families)
{
    ENUMERATE_WRAPPED(config.queue_families, config.queue_family_count, count, families);
}

void driver_GetPhysicalDeviceMemoryProperties(VkPhysicalDevice device,
                                              VkPhysicalDeviceMemoryProperties *memory)
{
    *memory = config.memory;
}

void driver_GetPhysicalDeviceMemoryProperties2(VkPhysicalDevice device,
                                               VkPhysicalDeviceMemoryProperties2 *memory)
{
    memory->memoryProperties = config.memory;
    VkPhysicalDeviceMemoryBudgetPropertiesEXT *budget = find_in_chain(
        memory->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT);
    for (uint32_t heap = 0; budget && heap < VK_MAX_MEMORY_HEAPS; heap++) {
        bool exists = heap < config.memory.memoryHeapCount;
        budget->heapBudget[heap] = exists ? config.memory.memoryHeaps[heap].size : 0;
        budget->heapUsage[heap] = heap_usage(heap);
    }
}

static VkExternalMemoryProperties shareable_as(VkExternalMemoryHandleTypeFlags type)
{
    return (VkExternalMemoryProperties){VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT |
                                            VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT,
                                        type, type};
}

void driver_GetPhysicalDeviceExternalBufferProperties(
    VkPhysicalDevice device, const VkPhysicalDeviceExternalBufferInfo *info,
    VkExternalBufferProperties *properties)
{
    properties->externalMemoryProperties = shareable_as(info->handleType);
}

// As with memory, each handle type can be shared, and goes with no other.
void driver_GetPhysicalDeviceExternalFenceProperties(VkPhysicalDevice device,
                                                     const VkPhysicalDeviceExternalFenceInfo *info,
                                                     VkExternalFenceProperties *properties)
{
    properties->exportFromImportedHandleTypes = properties->compatibleHandleTypes =
        info->handleType;
    properties->externalFenceFeatures =
        VK_EXTERNAL_FENCE_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_FENCE_FEATURE_IMPORTABLE_BIT;
}

void driver_GetPhysicalDeviceExternalSemaphoreProperties(
    VkPhysicalDevice device, const VkPhysicalDeviceExternalSemaphoreInfo *info,
    VkExternalSemaphoreProperties *properties)
{
    properties->exportFromImportedHandleTypes = properties->compatibleHandleTypes =
        info->handleType;
    properties->externalSemaphoreFeatures =
        VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_SEMAPHORE_FEATURE_IMPORTABLE_BIT;
}

VkResult
driver_GetPhysicalDeviceImageFormatProperties2(VkPhysicalDevice device,
                                               const VkPhysicalDeviceImageFormatInfo2 *info,
                                               VkImageFormatProperties2 *properties)
{
    VkSamplerYcbcrConversionImageFormatProperties *ycbcr = find_in_chain(
        properties->pNext, VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_IMAGE_FORMAT_PROPERTIES);
    if (ycbcr)
        ycbcr->combinedImageSamplerDescriptorCount = 1;
    const VkPhysicalDeviceExternalImageFormatInfo *wanted =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    VkExternalImageFormatProperties *external =
        find_in_chain(properties->pNext, VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES);
    if (wanted && external)
        external->externalMemoryProperties = shareable_as(wanted->handleType);
    return driver_GetPhysicalDeviceImageFormatProperties(device, info->format, info->type,
                                                         info->tiling, info->usage, info->flags,
                                                         &properties->imageFormatProperties);
}
